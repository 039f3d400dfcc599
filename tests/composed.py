"""A composed material in axisymmetric flow at a fixed triaxiality, integrated from the equations of
docs/models.md. It shares nothing with the return maps: the stress is found by bisection, and the
flow from the yield function's gradient by differences."""

import math

from blocks import STEEL

CURVE = {"hardening": {"law": "linear", "yield_stress": 400, "slope": 500}}
PLASTICITIES = {
    "von_mises": {},
    "lemaitre": {"lemaitre": {"strength": 1.5}},
    "gtn": {"gtn": {"initial_porosity": 0.04}},
    "rousselier": {"rousselier": {"initial_porosity": 0.04, "sigma1": 300}},
    "cam_clay": {"cam_clay": {"m": 0.9}},
}
# A small specific heat, so that a short pull softens the material by a tenth.
HOT = {"johnson_cook": {"rate_factor": 0.03, "melting_temperature": 1293, "specific_heat": 1.5e8}}
WORK = 250
CRITERION = {"fracture": {"criterion": "cockcroft_latham", "work": WORK}}


def material(name, *more):
    whole = STEEL | CURVE | PLASTICITIES[name]
    for part in more:
        whole = whole | part
    return whole


def yield_function(name, q, p, s, f):
    if name == "gtn":
        return (q / s) ** 2 + 3 * f * math.cosh(1.5 * p / s) - 1 - 2.25 * f * f
    if name == "rousselier":
        return q / (1 - f) + 2 * 300 * f * math.exp(p / (1 - f) / 300) - s
    return math.hypot(q, 0.9 * p if name == "cam_clay" else 0) - s


def flow(name, triaxiality, s, damage):
    """The undamaged q, and the dilation and alpha for each unit of equivalent plastic strain."""
    low, high = 0, 2 * s
    for _ in range(45):
        q = (low + high) / 2
        low, high = (
            (low, q) if yield_function(name, q, triaxiality * q, s, damage) > 0 else (q, high)
        )
    p = triaxiality * q

    def slope(dq, dp):
        ends = [yield_function(name, q + k * dq, p + k * dp, s, damage) for k in (1, -1)]
        return ends[0] - ends[1]

    dilation = slope(0, 0.01) / slope(0.01, 0)
    alpha = {
        "gtn": (q + p * dilation) / ((1 - damage) * s),
        "cam_clay": math.hypot(1, dilation / 0.9),
        "lemaitre": 1 - damage,
    }
    return q, dilation, alpha.get(name, 1)


def rates(name, state, triaxiality, axial_rate):
    """The von Mises stress, and the growth of the state for each unit of equivalent plastic strain.
    `axial_rate` is None for a material without Johnson and Cook's terms."""
    alpha, damage, rise, _ = state
    factor = 1
    for _ in range(1 if axial_rate is None else 4):
        q, dilation, hardening = flow(name, triaxiality, factor * (400 + 500 * alpha), damage)
        if axial_rate is not None:
            rate = axial_rate / (1 + dilation / 3) * (1 if name == "lemaitre" else hardening)
            factor = (1 + 0.03 * math.log(max(rate, 1))) * (1 - rise / 1000)
    growth = (1 - damage) * dilation if name in ("gtn", "rousselier") else 0
    if name == "lemaitre":
        growth = q * q / (2 * 200e3) * (2 / 3 * 1.3 + 3 * 0.4 * triaxiality**2) / 1.5
        q *= 1 - damage
    heating = 0 if axial_rate is None else 0.9 / (7.8e-9 * 1.5e8)
    largest = max(q * (triaxiality + 2 / 3), 0)
    return q, [hardening, growth, heating * q * (1 + triaxiality * dilation), largest / WORK]


def integrate(name, strain, triaxiality=1 / 3, axial_rate=None, steps=40):
    """The outputs at an equivalent plastic strain, by the midpoint rule."""
    state, step = [0, 0.04 if name in ("gtn", "rousselier") else 0, 0, 0], strain / steps
    for _ in range(steps):
        early = rates(name, state, triaxiality, axial_rate)[1]
        middle = [value + step / 2 * rate for value, rate in zip(state, early)]
        late = rates(name, middle, triaxiality, axial_rate)[1]
        state = [value + step * rate for value, rate in zip(state, late)]
    names = ("plastic_strain", "damage", "temperature_rise", "fracture_indicator")
    outputs = dict(zip(names, state)) | {"mises": rates(name, state, triaxiality, axial_rate)[0]}
    if name in ("von_mises", "cam_clay"):
        outputs["damage"] = outputs["fracture_indicator"]
    return outputs
