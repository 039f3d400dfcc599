"""The benchmark's sections on whole jobs."""

import random
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from figures import Table
from taylor_mesh import hexahedra, write_gmsh
from timing import run_program, time_case

REPEATS = 5
PLAIN_DEMO = ["analysis.mass_scaling=null", "analysis.stop_when_parted=false"]
JOBS = {
    "notched bar to fracture": ("round_bar_fracture", []),
    "phase-field crack": ("edge_notched_tension", ["mesh.element_size=0.015"]),
    "drawing pass": ("wire_drawing", ["mesh.element_size=0.5"]),
    "the same, deformable die": ("wire_deformable_die", ["mesh.element_size=0.7"]),
}


def jobs(table: Table) -> None:
    """Whole time loops on one thread, and where their time goes."""
    for name, (case, settings) in JOBS.items():
        staged = time_case(case, settings, level="staged")
        runs = [time_case(case, settings) for _ in range(3)]
        table.add(name, [run.ns for run in runs], "ns", f"{runs[0].seconds:.1f} s; {staged.split}")
    pairs = [
        (
            time_case("round_bar_fracture", PLAIN_DEMO).seconds,
            time_case("round_bar_fracture", []).seconds,
        )
        for _ in range(REPEATS)
    ]
    table.ratio("the demo's gain from mass scaling and stopping", pairs, least=2)


def schedule(table: Table) -> None:
    """The shipped schedule of nine passes, with heat, on one thread."""
    nine = time_case("wire_nine_passes", [])
    table.under("nine passes", [nine.seconds], "s", 120)
    first = [
        "drawing.schedule.passes=3",
        f"drawing.schedule.final_diameter={5.5 * (2 / 5.5) ** (1 / 3)}",
    ]
    table.ratio(
        "nine passes over the first three",
        [(nine.seconds, time_case("wire_nine_passes", first).seconds)],
        most=3,
    )


def cost(
    table: Table, name: str, case: str, plain: list[str], changed: list[str], most: float
) -> None:
    pairs = [(time_case(case, changed).ns, time_case(case, plain).ns) for _ in range(REPEATS)]
    table.ratio(name, pairs, most=most)


# The laws whose cost is measured, each with the most that it may take beside von Mises.
STRAINS = [[k / 10, 900 - 40 * k] for k in range(-3, 18)]
LAWS = {
    "Cockcroft-Latham": ("fracture={criterion: cockcroft_latham, work: 1e6}", 1.25),
    "Rice-Tracey": ("fracture={criterion: rice_tracey, constant: 1000}", 1.25),
    "Hosford-Coulomb": ("fracture={criterion: hosford_coulomb, a: 1.4, b: 1000, c: 0.05}", 1.25),
    "Johnson-Cook's criterion": ("fracture={criterion: johnson_cook, d1: 90, d2: 9, d3: -2}", 1.25),
    "a table of 21 rows": (f"fracture={{criterion: table, points: {STRAINS}}}", 1.25),
    "Hill": ("hill={lankford: [1.8, 1.2, 2.3]}", 2),
    "two back stresses": ("hardening.kinematic=[{modulus: 3e3, rate: 60}, {modulus: 300}]", 2),
}


def lab_laws(table: Table) -> None:
    """A step with a criterion or an anisotropy, over one of von Mises, in a bar that all flows."""
    for shape, geometry, size, steps in (
        ("quadrilaterals", "axisymmetric", 0.1, 1500),
        ("hexahedra", "solid", 0.6, 500),
    ):
        plain = [
            f"analysis={{geometry: {geometry}, duration: {4e-4 * size}}}",
            f"mesh={{specimen: cylinder, diameter: 10, height: 8, element_size: {size}}}",
            "boundaries={top: {displacement: {y: 2}, amplitude: linear}, bottom: {fixed: [x, y]}}",
            "materials.steel.fracture=null",
            "materials.steel.failure=null",
        ]
        for name, (law, most) in LAWS.items():
            fails = ["materials.steel.failure={action: delete}"] * law.startswith("fracture")
            changed = [*plain, f"materials.steel.{law}", *fails]
            # Many short pairs, since the differences are as small as the machine's own.
            pairs = [
                (
                    time_case("tensile_round", changed, steps).ns,
                    time_case("tensile_round", plain, steps).ns,
                )
                for _ in range(3 * REPEATS)
            ]
            table.ratio(f"{name}, {shape}", pairs, most=most)


def features(table: Table) -> None:
    """A step with a feature, over one without."""
    local = ["materials.aluminium.nonlocal=null", "materials.aluminium.lemaitre.strength=5"]
    cost(table, "nonlocal damage", "round_bar_fracture", PLAIN_DEMO + local, PLAIN_DEMO, 1.5)
    short = ["analysis.duration=1e-3"]
    cost(
        table,
        "sharp cracks",
        "rousselier_crack",
        [*short, "materials.steel.failure=null"],
        short,
        1.3,
    )
    for ratio in (2, 4, 8, 30):
        plain = ["mesh.element_size=0.04", "analysis.duration=2.5e-5"]
        plain += ["analysis.stop_at_force_fraction=null", "boundaries.top.displacement.y=0.05"]
        field = f"length: {0.04 * ratio}, toughness: {16 * ratio}, plastic_threshold: 50"
        changed = [*plain, f"materials.steel.phase_field={{{field}}}"]
        plain += ["materials.steel.phase_field=null"]
        cost(
            table,
            f"phase field, l/h = {ratio}",
            "plane_bar_phase_field",
            plain,
            changed,
            2 * (ratio <= 4),
        )
        run = time_case("plane_bar_phase_field", changed, level="staged")
        table.add(
            f"sweeps a solve, l/h = {ratio}",
            [run.sweeps / run.solves],
            remark=f"diffusion {100 * run.stages[2]:.0f} %",
        )


def bars(count: int, settings: list[str], *words: str) -> tuple[float, int]:
    strengths = f"materials.aluminium.lemaitre.strength=1:1.1:{count}"
    return run_program("sweep", "round_bar_fracture", settings, "--vary", strengths, *words)


def sweep(table: Table) -> None:
    """Notched bars pulled to fracture in a sweep."""
    cpu = ["--backend", "cpu", "--threads"]
    pairs = [(bars(4, [], *cpu, "1")[0], bars(4, [], *cpu, "2")[0]) for _ in range(3)]
    table.add("on two cores", [4 * 3600 / two for _, two in pairs], "an hour")
    table.ratio("a sweep on two cores against one", pairs)
    for count in (100, 1000):
        peak = bars(count, ["mesh.element_size=1", "analysis.duration=2e-5"], *cpu, "2")[1]
        table.add(f"memory for {count} small jobs", [peak / 1e6], "MB")


def gpu_sweep(table: Table) -> None:
    """The same on this machine's GPU."""
    table.add("a batch of 256", [256 * 3600 / bars(256, [], "--backend", "cuda")[0]], "an hour")


def write_large_mesh(side: int) -> int:
    mesh = hexahedra(side)
    write_gmsh(mesh, Path("large.msh"))
    return len(mesh.elements)


def memory(table: Table) -> None:
    """Running a million hexahedra with frames, and reading them from a file."""
    settings = ["mesh.element_size=0.066", "analysis.duration=5e-8", "output.frames=1"]
    elements = time_case("taylor_bar_solid", [settings[0], "analysis.duration=1e-9"]).elements
    table.add(
        "memory for each element",
        [run_program("run", "taylor_bar_solid", settings, "--backend", "cpu")[1] / elements],
        "bytes",
    )
    for side in (12, 26):
        # In a process of its own, since a child's peak memory starts from its parent's.
        with ProcessPoolExecutor(1) as pool:
            count = pool.submit(write_large_mesh, side).result()
        seconds, peak = run_program("check", Path("large.msh"), [])
        table.add(
            f"reading {count} hexahedra",
            [1e6 * seconds / count],
            "us each",
            f"{peak / count:.0f} bytes each",
        )


TINY_FIT = """
analysis: {geometry: axisymmetric, duration: 0.1 ms}
mesh: {specimen: round_bar, length: 10, diameter: 6, element_size: 1.5}
materials:
  steel:
    density: 7.85e-9
    young_modulus: 2e5
    poisson_ratio: 0.3
    hardening: {law: linear, slope: 1200, yield_stress: 350}
boundaries: {top: {displacement: {y: 0.25}}}
output: {rows: 100}
calibrate:
  data: [{file: 100.csv}]
  parameters: {materials.steel.hardening.yield_stress: [200, 500]}
"""


def long_curve(table: Table) -> None:
    """A whole calibration of a bar of eight elements, against a long curve over a short one."""
    chance = random.Random(1)
    Path("fit.yaml").write_text(TINY_FIT)
    for rows in (100, 100000):
        travels = [0.02 + 0.2 * k / rows for k in range(rows)]
        lines = [f"{u},{9.9 + 5 * u + chance.gauss(0, 0.02)}\n" for u in travels]
        Path(f"{rows}.csv").write_text("Travel (mm),Load (kN)\n" + "".join(lines))

    def seconds(rows: int) -> float:
        data = [f"calibrate.data.0.file={rows}.csv"]
        return run_program("calibrate", Path("fit.yaml"), data, "--force", "--threads", "1")[0]

    table.ratio(
        "100 000 rows of 17 digits, over 100",
        [(seconds(100000), seconds(100)) for _ in range(15)],
        most=2,
    )
