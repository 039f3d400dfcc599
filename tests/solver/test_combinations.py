"""Every law in every geometry, with every failure action, in both precisions. Each combination
breaks a block with its energy in balance, or is refused with its reason."""

import itertools

from blocks import ALL_GEOMETRIES, block, pull
from harness import Run, main, near, refused

CURVE = {"hardening": {"law": "swift", "strength": 600, "offset": 0.004, "exponent": 0.2}}
FIELD = {"phase_field": {"toughness": 20, "length": 1}}
HOT = {"melting_temperature": 1800, "specific_heat": 4.5e8, "rate_factor": 0.01, "d1": 0.5}
WORK = {"fracture": {"criterion": "cockcroft_latham", "work": 50}}
DIRECTED = {"hardening": CURVE["hardening"] | {"kinematic": [{"modulus": 5e3, "rate": 50}]}}
RICE_TRACEY = {"criterion": "rice_tracey", "constant": 0.5}
# Each with a damage that it reaches.
LAWS = {
    "elastic": ({}, None),
    "von Mises": (CURVE, None),
    "Cam-Clay": (CURVE | {"cam_clay": {"m": 0.5}}, None),
    "Lemaitre": (CURVE | {"lemaitre": {"strength": 0.1}}, 0.05),
    "nonlocal Lemaitre": (CURVE | {"lemaitre": {"strength": 0.1}, "nonlocal": {"length": 1}}, 0.05),
    "GTN": (CURVE | {"gtn": {"initial_porosity": 0.05}}, 0.052),
    "Rousselier": (CURVE | {"rousselier": {"initial_porosity": 0.05, "sigma1": 200}}, 0.054),
    "Johnson-Cook": (CURVE | {"johnson_cook": HOT}, 0.05),
    "nonlocal Cockcroft-Latham": (CURVE | WORK | {"nonlocal": {"length": 1}}, 0.1),
    "Cam-Clay with a criterion": (CURVE | WORK | {"cam_clay": {"m": 0.5}}, 0.1),
    "hot Lemaitre": (CURVE | {"lemaitre": {"strength": 0.1}, "johnson_cook": HOT}, 0.05),
    "hot GTN": (CURVE | {"gtn": {"initial_porosity": 0.05}, "johnson_cook": HOT}, 0.052),
    "anisotropic": (DIRECTED | {"hill": {"r22": 1.1}, "fracture": RICE_TRACEY}, 0.1),
    "brittle phase field": (FIELD, 0.3),
    "ductile phase field": (CURVE | FIELD, 0.3),
}


def refusal(law, critical, geometry, action):
    if action == "crack" and "phase_field" in law:
        return "a crack already"
    if critical is None and action not in (None, "crack"):
        return "no damage to fail by"
    if action == "weaken" and "phase_field" in law:
        return "itself weakens"
    return "deletion" if action == "crack" and geometry == "solid" else None


def test_each_runs_or_is_refused():
    actions = (None, "none", "delete", "weaken", "crack")
    for (name, (law, critical)), geometry, action in itertools.product(
        LAWS.items(), ALL_GEOMETRIES, actions
    ):
        failure = {"action": action, "critical": critical or 0.02}
        if action == "crack":
            failure |= {"cohesive": {"toughness": 100}}
            failure |= {} if critical else {"criterion": "principal_strain"}
        material = law | ({"failure": failure} if action else {})
        case = block(geometry, pull(0.07), (1, 2, 1), material=material, duration=3e-5)
        case["output"]["rows"] = 30
        if reason := refusal(law, critical, geometry, action):
            refused(case, says=reason)
            continue
        run = Run(case)
        failed = run["deleted_elements"] + run["weakened_elements"] + run["cracks"] > 0
        label = f"{name}, {geometry}, {action}"
        assert failed == (action not in (None, "none")) and run["energy_error"] < 0.02, label
        if action is None:
            mixed = Run(case, "analysis.precision=mixed")
            near(mixed["peak_force"], run["peak_force"], 1e-3)
            near(mixed["max_damage"], run["max_damage"], 1e-3)


main(globals())
