"""Times cupcone and prints a table. Name sections to run only those."""

import contextlib
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from taylor_mesh import cupcone_settings, hexahedra, quadrilaterals
from timing import PROGRAM, Result, calculix_nanoseconds, profiled_share, run_cupcone, run_sweep

REPEATS = 5
CONTACT_FUNCTIONS = "surface|contact|list_pairs|facet|touch|fold_interface|shares"


def spread(values: list[float], unit: str) -> str:
    digits = 0 if min(values) >= 100 else 1 if min(values) >= 10 else 2
    low, middle, high = min(values), statistics.median(values), max(values)
    return f"{middle:.{digits}f}{unit} ({low:.{digits}f} to {high:.{digits}f})"


def calculix() -> None:
    """The Taylor bar beside CalculiX, per element-step."""
    for name, mesh in (("quadrilaterals", quadrilaterals(16)), ("hexahedra", hexahedra(4))):
        settings = [*cupcone_settings(mesh, Path("taylor.msh").resolve()), "analysis.duration=30us"]
        ours, theirs = [], []
        # Turn and turn about, so that a machine that is busy for a while slows both.
        for _ in range(REPEATS):
            ours.append(run_cupcone("taylor_bar", settings).nanoseconds)
            theirs.append(calculix_nanoseconds(mesh, 100))
        print(f"  {len(mesh.elements)} {name}")
        print(f"    cupcone   {spread(ours, ' ns')}")
        print(f"    CalculiX  {spread(theirs, ' ns')}")
        print(f"    ratio     {spread([b / a for a, b in zip(ours, theirs)], ' times')}")


def threads() -> None:
    """The Taylor bar on two threads against one."""
    for case, size, duration in (("taylor_bar", 0.1, 1e-5), ("taylor_bar_solid", 0.3, 1.5e-5)):
        settings = [f"mesh.element_size={size}", f"analysis.duration={duration}"]
        pairs = [[run_cupcone(case, settings, n) for n in (1, 2)] for _ in range(REPEATS)]
        gains = [one.nanoseconds / two.nanoseconds for one, two in pairs]
        print(f"  {case}, {pairs[0][0].summary['elements']} elements: {spread(gains, ' times')}")


def memory() -> None:
    """A million hexahedra, with frames."""
    settings = ["mesh.element_size=0.064", "analysis.duration=2e-7", "output.frames=1"]
    result = run_cupcone("taylor_bar_solid", settings)
    elements = result.summary["elements"]
    print(f"  {elements} elements: at most {result.peak_bytes / elements:.0f} bytes each")


LAWS = {
    "Lemaitre": "lemaitre={strength: 50}",
    "Lemaitre, closure and Ko": "lemaitre={strength: 50, closure: 0.2, denominator: ko}",
    "Lemaitre, Malcher": "lemaitre={strength: 50, denominator: malcher, shear_strength: 30}",
    "GTN": "gtn={initial_porosity: 0.002}",
    "GTN, nucleation and shear": "gtn={initial_porosity: 0.002, shear: 1, "
    "nucleation: {fraction: 0.02, mean_strain: 0.3, deviation: 0.1}}",
    "Rousselier": "rousselier={initial_porosity: 0.002, sigma1: 400}",
    "Cam-Clay": "cam_clay={m: 0.3}",
}


def cost_ratios(case: str, plain: list[str], changed: list[str]) -> tuple[list[float], Result]:
    """The cost per element-step with the changed settings over that with the plain ones."""
    pairs = [(run_cupcone(case, plain), run_cupcone(case, changed)) for _ in range(REPEATS)]
    return [b.nanoseconds / a.nanoseconds for a, b in pairs], pairs[0][1]


def laws() -> None:
    """Each law's cost on the Taylor bar, over that of von Mises."""
    for name, law in LAWS.items():
        cells = []
        for case, size in (("taylor_bar", 0.2), ("taylor_bar_solid", 0.6)):
            plain = [f"mesh.element_size={size}", "analysis.duration=30us"]
            cells.append(
                spread(cost_ratios(case, plain, [*plain, f"materials.copper.{law}"])[0], "")
            )
        print(f"  {name:26} quadrilaterals {cells[0]}, hexahedra {cells[1]}")


def diffusion() -> None:
    """The cost of a diffused field, over that of the same run without one."""
    local = ["materials.aluminium.nonlocal=null", "materials.aluminium.lemaitre.strength=5"]
    print(f"  nonlocal round bar: {spread(cost_ratios('round_bar_fracture', local, [])[0], '')}")
    for ratio in (2, 4, 8, 30):
        plain = ["mesh.element_size=0.04", "analysis.duration=5e-5"]
        plain += ["analysis.stop_at_force_fraction=null", "boundaries.top.displacement.y=0.1"]
        field = f"length: {0.04 * ratio}, toughness: {16 * ratio}, plastic_threshold: 50"
        costs, result = cost_ratios(
            "plane_bar_phase_field",
            [*plain, "materials.steel.phase_field=null"],
            [*plain, f"materials.steel.phase_field={{{field}}}"],
        )
        sweeps = result.summary["diffusion_sweeps"] / result.summary["diffusion_solves"]
        share = 100 * (1 - 1 / statistics.median(costs))
        print(f"  phase field, l/h = {ratio}: {spread(costs, '')}", end="")
        print(f", or {share:.0f} % of the run; {sweeps:.1f} sweeps a solve")


def drawing() -> None:
    """A drawing pass, and the share of its time that perf finds in contact and its search."""
    for case in ("wire_drawing", "wire_deformable_die"):
        runs = [run_cupcone(case, ["mesh.element_size=0.4"]) for _ in range(REPEATS)]
        print(f"  {case}: {spread([run.nanoseconds for run in runs], ' ns')}", end="")
        share = profiled_share(case, ["mesh.element_size=0.4"], CONTACT_FUNCTIONS)
        print("" if share is None else f"; contact adds {100 * share / (1 - share):.1f} %")


def sweep() -> None:
    """Notched bars pulled to fracture in a sweep, and its memory."""
    pairs = [[run_sweep(4, [], count) for count in (1, 2)] for _ in range(REPEATS)]
    print(f"  two cores: {spread([4 * 3600 / two[0] for _, two in pairs], ' bars an hour')}")
    print(f"  against one core: {spread([one[0] / two[0] for one, two in pairs], ' times')}")
    for jobs in (100, 1000):
        _, peak_bytes = run_sweep(jobs, ["mesh.element_size=1", "analysis.duration=2e-5"], 2)
        print(f"  {jobs} small jobs: {peak_bytes / 1e6:.1f} MB")


SECTIONS: list[Callable[[], None]] = [calculix, threads, memory, laws, diffusion, drawing, sweep]


def main() -> None:
    by_name = {section.__name__: section for section in SECTIONS}
    if not set(sys.argv[1:]) <= set(by_name):
        raise SystemExit(f"the sections are: {', '.join(by_name)}")
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(processor[1] if processor else "unknown processor", flush=True)
    subprocess.run([PROGRAM, "--version"], check=True)
    print(f"Figures are the median and range of {REPEATS} runs, on one thread unless stated.")
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name in sys.argv[1:] or by_name:
            print(f"\n{by_name[name].__doc__}", flush=True)
            by_name[name]()


if __name__ == "__main__":
    main()
