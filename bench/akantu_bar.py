"""Prints Akantu's nanoseconds per element-step on the Taylor bar."""

import time
from pathlib import Path

import akantu  # type: ignore[import-not-found]

from taylor_mesh import SPEED, hexahedra

STEPS = 100
MATERIAL = """material plastic_linear_isotropic_hardening [
  name = copper
  rho = 8.93e-9
  E = 117000
  nu = 0.35
  sigma_y = 400
  h = 100
  finite_deformation = true
]
"""


def main() -> None:
    bar = hexahedra(4)
    lines = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", str(len(bar.nodes))]
    lines += [f"{n + 1} {x} {y} {z}" for n, (x, y, z) in enumerate(bar.nodes)]
    lines += ["$EndNodes", "$Elements", str(len(bar.elements))]
    lines += [f"{n + 1} 5 2 1 1 {' '.join(map(str, e))}" for n, e in enumerate(bar.elements)]
    Path("akantu.msh").write_text("\n".join([*lines, "$EndElements", ""]))
    Path("copper.dat").write_text(MATERIAL)
    akantu.parseInput("copper.dat")
    mesh = akantu.Mesh(3)
    mesh.read("akantu.msh")
    model = akantu.SolidMechanicsModel(mesh)
    model.initFull(_analysis_method=akantu._explicit_lumped_mass)
    held = abs(mesh.getNodes()) < 1e-9
    model.getBlockedDOFs()[:] = held
    model.getVelocity()[:, 1] = -SPEED * ~held[:, 1]
    model.setTimeStep(0.3 * model.getStableTimeStep())
    start = time.perf_counter()
    for _ in range(STEPS):
        model.solveStep()
    print(1e9 * (time.perf_counter() - start) / (STEPS * len(bar.elements)))


if __name__ == "__main__":
    main()
