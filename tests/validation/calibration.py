"""Calibration of a notched bar to its own curve, and of a smooth bar to a measured one."""

import json
import os
from pathlib import Path

from evidence import EXPERIMENT, OWN, against, compare, main
from harness import ROOT, Run, Unavailable, case_file, cupcone, setting_words

# Sandia's tensile test of 304L, from github.com/sandialabs/matcal, in mm and kN.
MEASURED = Path(
    os.environ.get("CUPCONE_304L", ROOT.parent / "shared/reference/tensile_304L_sandia.csv")
)


def fit(case, *settings):
    cupcone("calibrate", case_file(case), *setting_words(settings), "-o", "fit", "--threads", 2)
    return json.loads(Path("fit/summary.json").read_text())


def test_known_parameters_are_recovered():
    """Calibration to a known answer

    The notched bar is fitted to a curve that it made itself, from wide bounds.
    """
    against(OWN)
    made = Run("calibration")
    points = [[u / 20, made.at(u / 20)] for u in range(1, 13)]
    exponent = "calibrate.parameters.'materials.aluminium.hardening.exponent'=[0.1, 0.35]"
    found = fit("calibration", f"calibrate.data=[{{points: {points}}}]", exponent)["parameters"]
    for (name, value), known in zip(found.items(), (589, 1.1, 0.216)):
        compare(name, value, known, 0.02)


KNOWN = {"hardening.strength": 820, "hardening.offset": 0.012, "hardening.exponent": 0.17}
KNOWN |= {"fracture.a": 1.35, "fracture.b": 0.72, "fracture.c": 0.075}
ROUND = {"specimen": "round_bar", "length": 24, "diameter": 10, "element_size": 0.25}
FLAT = {"specimen": "flat_bar", "length": 24, "width": 10, "element_size": 0.25}
SPECIMENS = [
    ("axisymmetric", ROUND | {"diameter": 6, "imperfection": 0.01, "flattening": 2}, 5),
    ("axisymmetric", ROUND | {"notch_radius": 2, "notch_diameter": 6}, 1.2),
    ("plane_strain", FLAT | {"notch_radius": 8, "notch_width": 6}, 1.5),
    ("axisymmetric", ROUND | {"notch_radius": 10, "notch_diameter": 6}, 2),
    ("axisymmetric", ROUND | {"notch_radius": 4, "notch_diameter": 6}, 1.5),
]


def test_a_labs_whole_loop():
    """Hardening and Hosford-Coulomb from four specimens

    A known material makes the curves of a smooth bar, two notched bars and a notched strip, each to
    its end. The calibration starts from other values and wide bounds, and then predicts a fifth.
    """
    against(OWN)
    steel = {"density": 7.8e-9, "young_modulus": 205e3, "poisson_ratio": 0.3, "failure": {}}
    steel["hardening"] = {"law": "swift", "strength": 1100, "offset": 0.004, "exponent": 0.1}
    steel["fracture"] = {"criterion": "hosford_coulomb", "a": 1.8, "b": 1.2, "c": 0.02}
    case = {"analysis": {"geometry": "axisymmetric", "stop_when_parted": True}, "mesh": ROUND}
    case |= {"materials": {"m": steel}, "boundaries": {"top": {"displacement": {"y": 1}}}}
    data = []
    for geometry, mesh, stroke in SPECIMENS:
        own = {"analysis.geometry": geometry, "mesh": mesh, "boundaries.top.displacement.y": stroke}
        settings = own | {f"materials.m.{key}": value for key, value in KNOWN.items()}
        made = Run(case, *(f"{key}={json.dumps(value)}" for key, value in settings.items()))
        points = list(zip(made.history["top.displacement_y"], made.history["top.force_y"]))
        data.append({"points": points, "set": own, "held_out": len(data) == 4})
    bounds = ([500, 1400], [0.001, 0.05], [0.05, 0.35], [1, 2], [0.2, 1.6], [0, 0.2])
    case["calibrate"] = {"data": data, "parameters": {f"materials.m.{key}": own for key, own in zip(KNOWN, bounds)}}
    summary = fit(case)
    for name, known in KNOWN.items():
        compare(name, summary["parameters"][f"materials.m.{name}"], known, 0.03)
    compare("the fifth specimen's fracture", summary["specimens"][4]["predicted_fracture"], made["fracture_displacement"], 0.03)


def test_the_measured_304l_curve_through_necking():
    """Calibration to measured 304L steel

    Sandia's tensile test, from the MatCal project, through necking. The file is not shipped:
    CUPCONE_304L gives its path, and without it this is left out.
    """
    against(EXPERIMENT)
    if not MEASURED.exists():
        raise Unavailable(f"there is no {MEASURED}")
    voce = {
        "yield_stress": [200, 450],
        "saturation_stress": [500, 1600],
        "rate": [0.5, 6],
        "slope": [0, 700],
    }
    steel = {"density": "7900 kg/m^3", "young_modulus": "195 GPa", "poisson_ratio": 0.27}
    data = {"file": str(MEASURED), "displacement": "extensometer_mm", "force": "force_kN"}
    case = {
        "analysis": {"geometry": "axisymmetric", "duration": 1.5e-3},
        "mesh": {
            "specimen": "round_bar",
            "length": 25,
            "diameter": 6.35,
            "imperfection": 0.005,
            "element_size": 0.55,
        },
        "materials": {
            "m": steel | {"hardening": {"law": "voce"} | {k: v[1] for k, v in voce.items()}}
        },
        "boundaries": {"top": {"displacement": {"y": 9.7}}},
        "calibrate": {
            # The file's elongation over its strain gives the gauge length.
            "data": [data | {"gauge_length": 19.29, "from": 0.1}],
            "parameters": {f"materials.m.hardening.{key}": bounds for key, bounds in voce.items()},
            "objective": "rms",
            "tolerance": 5e-3,
            "trials": 200,
        },
    }
    summary = fit(case)
    compare("RMS error over the peak", summary["curves"][0]["rms_over_peak"], 0, absolute=0.02)


main(globals())
