"""Calibration on one element, against the closed form of its curve."""

import json
import math
from pathlib import Path

from blocks import STEEL, block, pull
from harness import Run, case_file, cupcone, main, near

E = STEEL["young_modulus"]


def lemaitre_curve(alpha):
    """The strain, stress and damage for yield = 200 + 1000 alpha and S = 0.5."""
    steps, plastic = 200, 0
    intact = [
        math.sqrt(1 - ((200 + 1000 * alpha * k / steps) ** 3 - 200**3) / (1500 * E))
        for k in range(steps + 1)
    ]
    plastic = sum(alpha / steps * 2 / (a + b) for a, b in zip(intact, intact[1:]))
    return plastic + (200 + 1000 * alpha) / E, intact[-1] * (200 + 1000 * alpha), 1 - intact[-1]


def test_hardening_and_damage_are_recovered():
    curve = [lemaitre_curve(alpha) for alpha in (0.02, 0.1, 0.2, 0.3, 0.35)]
    guess = {"hardening": {"law": "linear", "yield_stress": 200}, "lemaitre": {"strength": 2}}
    case = block("plane_stress", pull(0.42), material=guess, kinematics="small", duration=2.5e-4)
    bounds = {
        "materials.m.hardening.slope": ["0.5 GPa", "2 GPa"],
        "materials.m.lemaitre.strength": [0.3, 2],
    }
    data = [{"points": [point[:2] for point in curve]}]
    case["calibrate"] = {"data": data, "parameters": bounds, "set_critical": True, "starts": 1}
    cupcone("calibrate", case_file(case), "-o", "fit")
    summary = json.loads(Path("fit/summary.json").read_text())
    near(summary["parameters"]["materials.m.hardening.slope"], 1, 0.02)
    near(summary["parameters"]["materials.m.lemaitre.strength"], 0.5, 0.02)
    near(summary["critical_damage"], curve[-1][2], 0.02)
    near(Run(Path("fit/calibrated.yaml"))["fracture_displacement"], curve[-1][0], 0.01)
    assert not summary["warnings"] and len(Path("fit/fit.csv").read_text().splitlines()) == 6


main(globals())
