"""The forms of data, the objectives, the warnings and the restart of a calibration."""

import json
import math
import random
import signal
from pathlib import Path

from blocks import STEEL, pull
from harness import case_file, columns, cupcone, main, near, refused, start, wait_for

YIELD = "materials.m.hardening.yield_stress"
AREA = math.pi


def bar(data, parameters=None, **options):
    """A smooth bar that hardens too fast to neck."""
    hardening = {"law": "linear", "yield_stress": 100, "slope": 5000}
    return {
        "analysis": {"geometry": "axisymmetric", "kinematics": "small", "duration": 1e-4},
        "mesh": {"specimen": "round_bar", "length": 8, "diameter": 2, "element_size": 1},
        "materials": {"m": STEEL | {"hardening": hardening}},
        "boundaries": {"top": pull(0.1)},
        "output": {"rows": 100},
        "calibrate": {"data": data, "parameters": parameters or {YIELD: [100, 500]}, **options},
    }


def stress(strain):
    return (300 + 5000 * strain) / (1 + 5000 / STEEL["young_modulus"])


POINTS = [[4 * strain, AREA * stress(strain)] for strain in (0.005, 0.01, 0.02)]


def fit(case, *words):
    cupcone("calibrate", case_file(case), "-o", "fit", *(words or ["--force"]))
    return json.loads(Path("fit/summary.json").read_text())


def test_each_form_of_data_gives_the_same_value():
    rows = [
        f"{k};{u / 10};{f / 1000};{u * 25};{f / AREA}".replace(".", ",")
        for k, (u, f) in enumerate(POINTS)
    ]
    text = "\r\n".join(
        ["Test 7", "n;Travel;Load;Strain;Stress", "-;cm;kN;%;N/mm²", "0;0;0;0;0", *rows]
    )
    Path("test.csv").write_bytes(text.encode("cp1252"))
    thick = [[u, 4 * f] for u, f in POINTS]
    for data in (
        [{"file": "test.csv", "displacement": "Travel", "force": 3}],
        [{"file": "test.csv", "strain": "strain", "stress": "Stress", "gauge_length": 5}],
        [
            {
                "points": [[u * 1.5, f / 1000] for u, f in POINTS],
                "units": ["mm", "kN"],
                "gauge_length": 6,
            }
        ],
        [{"points": [*POINTS, [0.09, 1]], "to": 0.085}],
        [{"points": POINTS}, {"points": thick, "set": {"mesh.diameter": 4}}],
    ):
        near(fit(bar(data))["parameters"][YIELD], 300, 0.01)
    refused(bar([{"file": "test.csv", "force": "Force"}]), says=["no column 'Force'", "Travel"])
    refused(
        bar([{"points": POINTS}], {YIELD: [5, 1]}), says="lower and a higher", command="calibrate"
    )
    refused(bar([{"points": POINTS}], {"mesh.girth": [1, 2]}), says="girth", command="calibrate")


def test_the_conservative_objective_stays_above_the_data():
    scatter = [[0.04, AREA * (stress(0.01) + offset)] for offset in (-20, -10, 0, 10, 20)]
    near(fit(bar([{"points": scatter}]))["parameters"][YIELD], 300, 0.01)
    near(
        fit(bar([{"points": scatter}], objective="conservative"))["parameters"][YIELD], 320.5, 0.01
    )


def test_bounds_idle_parameters_and_failed_trials_are_told():
    bounds = {YIELD: [100, 250], "materials.m.poisson_ratio": [0.2, 0.3]}
    warnings = " ".join(fit(bar([{"points": POINTS}], bounds))["warnings"])
    assert "yield_stress ended on its upper bound" in warnings
    assert "poisson_ratio hardly affects" in warnings
    near(fit(bar([{"points": POINTS}], {YIELD: [-200, 500]}))["parameters"][YIELD], 300, 0.01)
    assert ",1000\n" in Path("fit/trials.csv").read_text()


def test_forces_in_the_wrong_unit_are_told_and_not_blamed_on_the_bounds():
    case = bar([{"points": [[u, f / 1000] for u, f in POINTS]}])
    said = cupcone("calibrate", case_file(case), "-o", "fit").stderr
    assert said.count("times smaller") == 1 and said.index("times smaller") < said.index("error of")
    assert "widen" not in said and "check the units" in Path("fit/summary.json").read_text()


def test_a_long_unsorted_curve_with_a_ripple_is_fitted_as_a_whole():
    chance = random.Random(2)
    strains = [chance.uniform(0.005, 0.02) for _ in range(20000)]
    rows = [(4 * e, AREA * stress(e) * (1.1 if k % 2 else 0.9)) for k, e in enumerate(strains)]
    Path("long.csv").write_text("".join(f"{u},{f}\n" for u, f in rows))
    summary = fit(bar([{"file": "long.csv"}], objective="rms"))
    near(summary["parameters"][YIELD], 300, 0.01)
    fitted = columns(Path("fit/fit.csv").read_text().splitlines())
    assert fitted["displacement"] == [u for u, _ in rows[19::20]]
    # Each row is 10 % off the true curve, and those of fit.csv are all above it.
    rms = 0.1 * math.sqrt(sum((AREA * stress(e)) ** 2 for e in strains) / len(rows))
    near(summary["objective"], rms / max(f for _, f in rows), 0.01)
    near(fitted["fitted_force"][-1], AREA * stress(strains[-1]), 0.005)


def test_a_stopped_calibration_resumes_on_the_same_path():
    case = bar([{"points": POINTS}])
    case["analysis"]["duration"] = 2e-3
    whole = fit(case)
    Path("fit").rename("whole")
    process = start("calibrate", case_file(case), "-o", "fit")
    wait_for(Path("fit/trials.csv").exists)
    process.send_signal(signal.SIGUSR1)
    assert process.wait() == 75
    cupcone("calibrate", case_file(case), "-o", "fit", status=2)
    assert fit(case, "--resume")["parameters"] == whole["parameters"]


main(globals())
