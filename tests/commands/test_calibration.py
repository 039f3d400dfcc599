"""The forms of data, the objectives, the warnings and the restart of a calibration."""

import json
import math
import random
import signal
from pathlib import Path

from blocks import STEEL, block, pull
from closed_forms import hosford_coulomb_strain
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
    near(
        fit(bar([{"points": POINTS}], {YIELD: [-200, 500]}, samples=10))["parameters"][YIELD],
        300,
        0.01,
    )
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


def machine_curve(slack=0.0, stiffness=math.inf, scale=1.0):
    """Most of its rows are elastic, as a machine that goes by time writes them."""
    strains = [0.0015 * k / 300 for k in range(300)] + [0.002 + 0.018 * k / 40 for k in range(41)]
    forces = [scale * AREA * min(200e3 * e, stress(e)) for e in strains]
    return [[4 * e + slack + f / stiffness, f] for e, f in zip(strains, forces)]


def test_a_curve_counts_by_its_length_and_not_by_its_rows():
    """A tenth of the stroke is 10 % too high, and has most of the rows."""
    dense = [
        [0.02 + 0.006 * k / 700, 1.1 * AREA * stress(0.005 + 0.0015 * k / 700)] for k in range(700)
    ]
    sparse = [[0.08 - 0.054 * k / 300, AREA * stress(0.02 - 0.0135 * k / 300)] for k in range(300)]
    summary = fit(bar([{"points": dense + sparse[::-1]}], objective="rms"))
    near(summary["parameters"][YIELD], 300 + 0.01 * 329, 0.002)


def test_slack_a_soft_machine_compression_and_a_broken_end_are_allowed_for():
    rows = machine_curve(0.3, 2e4)
    loop = [
        [u - 0.002 * k, f - 35 * k]
        for u, f in rows[320:321]
        for k in (*range(20), *range(20, 0, -1))
    ]
    rows = [[0.05 * k, 0.1] for k in range(6)] + rows[:321] + loop + rows[321:]
    rows[-9][1] *= 2.5
    rows += [[rows[-1][0] + 0.001 * k, 5] for k in range(1, 400)]
    summary = fit(bar([{"points": rows}]))
    near(summary["parameters"][YIELD], 300, 0.002)
    near(summary["curves"][0]["slack"], 0.3, 0.002)
    near(summary["curves"][0]["machine_stiffness"], 2e4, 0.02)
    pressed = [{"points": [[12 - u, -f] for u, f in machine_curve()]}]
    near(fit(bar(pressed) | {"boundaries": {"top": pull(-0.1)}})["parameters"][YIELD], 300, 0.002)
    refused(bar(pressed), says="as in compression", command="calibrate")
    cycle = machine_curve() + [[0.08 - u, -f] for u, f in machine_curve()]
    refused(bar([{"points": cycle}]), says="load is reversed", command="calibrate")
    whole = [[2 * u, f] for u, f in machine_curve()]
    assert "whole_specimen: true" in " ".join(fit(bar([{"points": whole}]))["warnings"])
    near(fit(bar([{"points": whole, "whole_specimen": True}]))["parameters"][YIELD], 300, 0.002)


def test_the_uncertainties_are_those_of_a_straight_line_through_noise():
    chance = random.Random(5)
    strains = [0.005 + 0.015 * k / 299 for k in range(300)]
    rows = [[4 * e, AREA * (stress(e) + chance.gauss(0, 4))] for e in strains]
    slope = "materials.m.hardening.slope"
    summary = fit(
        bar([{"points": rows}], {YIELD: [100, 500], slope: [2000, 9000]}, objective="rms")
    )
    plastic = [e - stress(e) / 200e3 for e in strains]
    mean, squares = sum(plastic) / 300, sum(e * e for e in plastic) / 300
    spread = 4 * 1.025 / math.sqrt(300 * (squares - mean**2))
    near(summary["uncertainties"][slope], spread, 0.15)
    near(summary["uncertainties"][YIELD], spread * math.sqrt(squares), 0.15)
    near(summary["correlations"][YIELD][slope], -mean / math.sqrt(squares), 0.01)
    assert summary["parameter_units"][YIELD] == "MPa"


def test_repeats_share_a_run_and_a_held_out_curve_is_only_predicted():
    thick = {
        "points": machine_curve(scale=4.4),
        "set": {"mesh": {"specimen": "round_bar", "length": 8, "diameter": 4, "element_size": 1}},
    }
    data = [{"points": machine_curve(scale=s)} for s in (0.98, 1.02)] + [thick | {"held_out": True}]
    summary = fit(bar(data, objective="rms"))
    assert 0.98 * 300 - 2 < summary["parameters"][YIELD] < 1.02 * 300 + 2
    first, second = summary["specimens"]
    assert first["curves"] == [1, 2] and second["held_out"]
    near(first["measured_peak"][1] / first["measured_peak"][0], 1.02 / 0.98, 1e-9)
    assert 0.06 < summary["curves"][2]["rms_over_peak"] < 0.11
    assert len(Path("fit/runs.jsonl").read_text().splitlines()) == summary["trials"]


def test_a_criterion_is_fitted_from_one_run_of_each_specimen():
    """Even stretch in tension and in plane strain fixes Hosford's a and b by their formula."""
    law = {"criterion": "hosford_coulomb", "a": 1.9, "b": 0.3, "c": 0}
    hardening = {"law": "linear", "yield_stress": 300, "slope": 5000}
    case = block(
        "plane_stress",
        pull(0.3),
        material={"hardening": hardening, "fracture": law, "failure": {}},
        kinematics="small",
        duration=4e-4,
    )
    strain = hosford_coulomb_strain(1 / math.sqrt(3), 0, 1.4, 0.2, 0)
    scale = math.sqrt(3) / 2
    ends = (0.2 + 1300 / 200e3, scale * strain + 0.91 * (300 + 5000 * strain) / scale / 200e3)
    data = [{"fracture_displacement": end} for end in ends]
    data[1]["set"] = {"analysis.geometry": "plane_strain"}
    case["calibrate"] = {
        "data": data,
        "parameters": {"materials.m.fracture.a": [1, 2], "materials.m.fracture.b": [0.05, 0.5]},
    }
    summary = fit(case)
    near(summary["parameters"]["materials.m.fracture.a"], 1.4, 0.01)
    near(summary["parameters"]["materials.m.fracture.b"], 0.2, 0.01)
    assert summary["trials"] == 1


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
