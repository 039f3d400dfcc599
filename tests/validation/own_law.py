"""Builds cupcone with the example of a user's law, from a folder outside the tree, and runs it."""

import math
import shutil
import subprocess
from pathlib import Path

import harness
from blocks import STEEL, block, pull
from harness import ROOT, Run, case_file, columns, cupcone, main, near, refused, skip
from restarts import assert_restarts_change_nothing

LAW = {"hardening": {"law": "linear", "yield_stress": 300}, "my_law": {"failure_strain": 0.2}}


def test_the_example_runs_on_both_back_ends():
    Path("laws").mkdir()
    shutil.copy(ROOT / "examples/law/nonlinear_damage.h", "laws/my_law.h")
    options = [
        f"-DCUPCONE_LAW={Path('laws').resolve()}",
        "-DCMAKE_CUDA_ARCHITECTURES=80",
        "-DCUPCONE_STRICT=ON",
    ]
    subprocess.run(["cmake", "-S", ROOT, "-B", "build", "-G", "Ninja", *options], check=True)
    subprocess.run(["cmake", "--build", "build", "--target", "cupcone", "cupcone_test"], check=True)
    harness.PROGRAM = str(Path("build/tests/cupcone_test").resolve())

    case = {"materials": {"m": STEEL | LAW}, "point": {"path": "shear", "strain": 0.2, "steps": 4}}
    path = columns(cupcone("point", case_file(case)).stdout.splitlines())
    used = path["plastic_strain"][-1] * math.exp(-0.5) / 0.2
    near(path["used_ductility"][-1], used, 1e-4)
    near(path["mises"][-1], 300 * (1 - used**2), 1e-4)
    refused(case, "materials.m.my_law.exponent=0", says="must be at least 1")

    material = LAW | {"nonlocal": {"length": 1}, "failure": {"critical": 0.25}}
    for geometry, precision in (("solid", "mixed"), ("plane_stress", "double")):
        case = block(geometry, pull(0.12), material=material, duration=2e-4, precision=precision)
        for target in ("cpu", "double"):
            run = Run(case, target=target)
            near(run["first_failure_strain"], 0.1, 0.01)
            assert run["energy_error"] < 0.01
    assert_restarts_change_nothing(case, "analysis.duration=2e-2", most_stops=3)


if harness.TARGET != "cpu":
    skip("it builds its own program")
main(globals())
