"""A run of automatic duration sets its own pace."""

import itertools
import json
import math
from pathlib import Path

from blocks import STEEL, block, pull, tiny_bar
from harness import Run, case_file, cupcone, main, near, table
from restarts import assert_restarts_change_nothing

NOTCHED = ["round_bar_fracture", "mesh.element_size=1.3"]
SWIFT = {"law": "swift", "strength": 900, "offset": 0.002, "exponent": 0.125}


def test_a_smooth_bar_necks_at_consideres_strain():
    """Its force peaks where the plastic strain is the exponent. The narrowing of its neck is
    compared with our own, three times as slow."""
    case = tiny_bar(hardening=SWIFT, young_modulus=5e4)
    case["analysis"] = {"geometry": "axisymmetric"}
    case["mesh"] |= {"length": 12, "diameter": 3, "imperfection": 0.002, "element_size": 0.75}
    case["boundaries"]["top"] = pull(1.3)
    case["output"] = {"rows": 400, "probes": {"neck": [1.5, 0]}}
    run, slow = Run(case), Run(case, "analysis.slowdown=3")
    stress = 900 * 0.125**0.125
    area = math.pi * (1.5 * 0.998) ** 2 * math.exp(-0.123 - stress / 5e4)
    near(run["peak_force"], stress * area, 0.002)
    near(run.last("neck.displacement_x"), slow.last("neck.displacement_x"), 0.02)
    near(slow["duration"], 3 * run["duration"], 0.1)


def test_rows_follow_the_loading_and_not_the_time():
    run = Run(*NOTCHED, "analysis.stop_when_parted=false", "output.rows=40", frames=4)
    moved = run.history["top.displacement_y"]
    assert len(moved) == 41 and len(list(run.folder.glob("fields/*.cgns"))) == 5
    for row in range(5, 36):
        s = (row - 0.5) / 40
        near(moved[row], 0.8 * s**3 * (10 - 15 * s + 6 * s * s), absolute=0.003)
    spans = [b - a for a, b in itertools.pairwise(run.history["time"])]
    assert max(spans) > 1.5 * min(spans)
    assert run["duration"] == run["end_time"] and run["energy_error"] < 0.01
    near(run.last("time"), run["end_time"], 1e-9)


def test_output_does_not_steer_it():
    case = [*NOTCHED, "boundaries.top.displacement.y=0.5"]
    one, other = Run(*case, "output.rows=7"), Run(*case, "output.rows=900", frames=5)
    assert all(one[key] == other[key] for key in ("steps", "duration", "bounds"))


def test_the_real_time_follows_the_loading():
    """Johnson and Cook's factor is that of the real strain rate, which is 100 / s at the end."""
    law = {"hardening": {"law": "linear", "yield_stress": 300}}
    law["johnson_cook"] = {"rate_factor": 0.05, "melting_temperature": 1e6, "specific_heat": 1e12}
    top = pull(0.05) | {"amplitude": "accelerating"}
    run = Run(block("axisymmetric", top, material=law, kinematics="small", real_duration=1e-3))
    near(run.last("p.stress_yy"), 300 * (1 + 0.05 * math.log(100)), 0.003)
    near(run.last("real_time"), 1e-3, 1e-9)


def test_a_brittle_bar_breaks_at_its_strength():
    case = block("plane_stress", pull(0.02), (1, 4), (1, 4), material={"poisson_ratio": 0})
    failure = {"criterion": "principal_stress", "critical": 200}
    case["materials"]["weak"] = case["materials"]["m"] | {"elements": "lower", "failure": failure}
    run = Run(case, "output.rows=2000")
    near(run["fracture_displacement"], 4 * 200 / STEEL["young_modulus"], 0.015)


def test_a_given_force_near_the_limit_load():
    """A bar bears its true stress on the area A exp(-strain), at most at the strain 0.125."""
    case = block("axisymmetric", None, (1, 2), (1, 4), material={"hardening": SWIFT})
    stress = 900 * 0.052**0.125
    force = math.pi * stress * math.exp(-0.05 - stress / STEEL["young_modulus"])
    case["boundaries"]["top"] = {"force": {"y": force}}
    run = Run(case)
    near(run["max_plastic_strain"], 0.05, 0.02)
    assert not run["warnings"]
    beyond = Run(case, f"boundaries.top.force.y={1.1 * force}", status=None)
    assert any("more than the body can bear" in text for text in beyond["warnings"])


def test_a_linear_ramp_and_a_tool_that_starts_clear():
    hard = {"hardening": {"law": "linear", "yield_stress": 300, "slope": 1000}}
    case = block("plane_stress", pull(-0.1), (2, 4), (1, 2), material=hard, kinematics="small")
    smooth, linear = Run(case), Run(case, "boundaries.top.amplitude=linear")
    platen = {"shape": "plane", "point": {"y": 2.1}, "normal": {"y": -1}} | pull(-0.2)
    del case["boundaries"]["top"]
    pressed = Run(case | {"contact": {"platen": platen}})
    for run in (smooth, linear, pressed):
        near(run["peak_force"], (300 + 1000 * 0.05) / (1 + 1000 / STEEL["young_modulus"]), 0.005)
        assert not run["warnings"]
    assert linear["steps"] < 2 * smooth["steps"]


def test_it_is_the_same_in_a_batch_and_across_restarts():
    steps = "steps=[{boundaries: {top: {displacement: {y: 0.2}}}}, {duration: 2e-5},"
    steps += " {boundaries: {top: {displacement: {y: 0.8}}}}]"
    for case in (NOTCHED, [*NOTCHED, steps]):
        whole, stops = assert_restarts_change_nothing(*case, most_stops=25)
        assert stops >= 2
        words = [word for setting in case[1:] for word in ("--set", setting)]
        varied = ["--vary", "materials.aluminium.lemaitre.strength=1.1,0.6", "--force"]
        cupcone("sweep", case_file(case[0]), *words, *varied, "-o", "sweep")
        job = json.loads(Path("sweep/jobs/0001/summary.json").read_text())
        assert all(job[key] == whole[key] for key in ("steps", "duration", "bounds"))
        assert table("sweep/results.csv")[1]["duration"] != str(whole["duration"])


main(globals())
