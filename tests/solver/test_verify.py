"""`cupcone verify`: its error bars hold answers that are known in closed form."""

import json
from pathlib import Path

from blocks import STEEL, block, pull, tiny_bar
from harness import Run, case_file, cupcone, main, near, setting_words, table
from wires import drawing

E = STEEL["young_modulus"]


def verified(case, *words, folder="out"):
    cupcone("verify", case_file(case), "-o", folder, "--force", *words)
    return json.loads(Path(folder, "summary.json").read_text())


def test_a_cantilever_tends_to_timoshenkos_force():
    """It is 6 long and 1 deep, with nu = 0, so the shear stiffness 5 G A / 6 is 5 E / 12."""
    case = block("plane_stress", None, (3, 1), (6, 1), material={"poisson_ratio": 0})
    case["analysis"]["kinematics"] = "small"
    case["boundaries"] = {"right": pull(0.01), "left": {"fixed": ["x", "y"]}}
    exact = 0.01 * E / (4 * 6**3 + 6 * 12 / 5)
    summary = verified(case)
    force = summary["quantities"]["peak_force"]
    true_error = abs(force["value"] / exact - 1)
    assert force["converged"] and 0.01 < true_error < force["error"] < 3 * true_error
    near(force["extrapolated"], exact, true_error / 10)
    assert [(run["refinement"], run["slowdown"]) for run in summary["runs"]] == [
        (1, 1),
        (2, 1),
        (4, 1),
        (1, 4),
    ]
    assert force["value"] == Run(case)["peak_force"]


def test_inertia_is_found_in_a_run_that_is_too_fast():
    case = block("plane_stress", pull(1e-3), kinematics="small", slowdown=0.05)
    force = verified(case, "--meshes", 2)["quantities"]["peak_force"]
    assert 0.01 < abs(force["value"] / (E * 1e-3) - 1) < force["error"]


def test_a_given_duration_is_kept_and_a_scaled_time_step_shrinks():
    summary = verified(tiny_bar(), "--set", "analysis.mass_scaling.time_step=3e-7")
    assert not summary["rate_checked"] and summary["quantities"]["peak_force"]["rate_error"] is None
    for row, refinement in zip(table("out/results.csv"), (1, 1.5, 2.25), strict=True):
        near(float(row["first_time_step"]), 3e-7 / refinement, 0.1)


def test_local_softening_does_not_converge():
    case = tiny_bar(lemaitre={"strength": 0.05}, failure={"critical": 0.8})
    settings = ["mesh.imperfection=0.05", "mesh.diameter=3", "mesh.element_size=0.75"]
    summary = verified(case, *setting_words([*settings, "boundaries.top.displacement.y=0.6"]))
    fracture = summary["quantities"]["fracture_displacement"]
    assert not fracture["converged"] and fracture["extrapolated"] is None
    assert any("local damage" in text and "nonlocal" in text for text in summary["warnings"])


def test_meshes_that_are_all_alike_prove_nothing():
    summary = verified(tiny_bar(), "--set", "mesh.element_size=100")
    assert all(not q["converged"] and q["error"] is None for q in summary["quantities"].values())
    assert any("added no elements" in text for text in summary["warnings"])


def test_a_drawing_has_its_own_results():
    summary = verified(drawing(size=0.6), "--meshes", 2)
    assert summary["rate_checked"] and "peak_force" not in summary["quantities"]
    assert (
        summary["quantities"]["drawing_force"]["value"] == Run(drawing(size=0.6))["drawing_force"]
    )


def test_it_goes_on_where_it_stopped_and_leaves_a_run_alone():
    path = case_file(tiny_bar())
    cupcone("run", path)
    folder = Path(f"{path.stem}.out")
    of_run = (folder / "summary.json").read_text()
    assert "job 3 is done" in cupcone("verify", path).stderr
    first = (folder / "verify/summary.json").read_text()
    (folder / "verify/jobs/0002/summary.json").unlink()
    said = cupcone("verify", path).stderr
    assert "job 2 is done" in said and "job 3 is done" not in said
    assert (folder / "verify/summary.json").read_text() == first
    assert (folder / "summary.json").read_text() == of_run
    assert "earlier results" in cupcone("verify", path, "--meshes", 2, status=2).stderr


def test_a_case_that_fails_exits_3():
    case = block("axisymmetric", pull(-2), duration=1e-5)
    assert "element 9" in cupcone("verify", case_file(case), "-o", "out", status=3).stderr
    assert json.loads(Path("out/summary.json").read_text())["status"] == "failed"


main(globals())
