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
