"""Problems with exact answers, which the tests and the validation share.

Each returns what cupcone found, and then the formula's value.
"""

import math

from blocks import STEEL, block, pull
from harness import Run

YOUNG, POISSON = STEEL["young_modulus"], STEEL["poisson_ratio"]


def cantilever(geometry, cells):
    """The force that deflects a beam of unit section, against Timoshenko's."""
    length = 10
    case = block(geometry, None, cells, (1, length, 1), kinematics="small")
    held = ["x", "y", "z"][: 2 + (geometry == "solid")]
    case["boundaries"] = {"top": {"displacement": {"x": 0.01}}, "bottom": {"fixed": held}}
    modulus = YOUNG / (1 - POISSON**2) if geometry == "plane_strain" else YOUNG
    compliance = 4 * length**3 / modulus + 1.2 * length * 2 * (1 + POISSON) / YOUNG
    return Run(case, "output.rows=50").last("top.force_x"), 0.01 / compliance


def failed_cell(configuration, stretch, cells_away):
    """With D = 1 in a cell of width w, D - l^2 D'' gives sinh(w / 2l) exp(-x / l) beyond it. In a
    bar that is stretched by s, a length l on the current mesh is l / s on the undeformed one."""
    material = {"poisson_ratio": 0, "hardening": {"law": "linear", "yield_stress": 1e6}}
    material |= {"lemaitre": {"strength": 1e9}}
    material |= {"nonlocal": {"length": 1, "configuration": configuration}}
    case = block("plane_strain", None, (1, 51), (0.2, 10), material=material, duration=2e-6)
    case["analysis"]["diffusion"] = {"every_step": True, "tolerance": 1e-5}
    rows = {f"row{k}": 10 * k / 51 for k in range(52)}
    case["sets"] = {name: {"plane": {"y": y}} for name, y in rows.items()}
    case["sets"]["flaw"] = {"min": {"y": 4.95}, "max": {"y": 5.05}}
    case["boundaries"] = {name: pull((stretch - 1) * y) for name, y in rows.items()}
    case["initial_damage"] = {"flaw": 1}
    x = 10 * cells_away / 51
    case["output"] = {"rows": 2, "probes": {"p": [0.1, 5 + x]}}
    length = 1 / stretch if configuration == "current" else 1
    exact = math.sinh(5 / 51 / length) * math.cosh((5 - x) / length) / math.sinh(5 / length)
    return Run(case).last("p.nonlocal_damage"), exact


def hosford_coulomb_strain(triaxiality, lode, a, b, c, n=0.1):
    """As Mohr and Marcadet write it, with the normalised Lode angle."""
    angle = math.acos(lode) / 3
    f = [2 / 3 * math.cos(angle - k * 2 * math.pi / 3) for k in (0, 1, -1)]
    hosford = (sum(abs(f[k] - f[k - 1]) ** a for k in range(3)) / 2) ** (1 / a)
    denominator = hosford + c * (2 * triaxiality + f[0] + f[2])
    return b * ((1 + c) / denominator) ** (1 / n) if denominator > 0 else math.inf


def hill_in_plane(lankford, angle):
    """A sheet's yield stress over that along its first axis, and Lankford's ratio, at an angle."""
    r0, r45, r90 = lankford
    g, h = 1 / (1 + r0), r0 / (1 + r0)
    f = h / r90
    n = (r45 + 0.5) * (f + g)
    s, c = math.sin(angle) ** 2, math.cos(angle) ** 2
    share = (f * s * s + g * c * c + h * (c - s) ** 2 + 2 * n * s * c) ** -0.5
    return share, (h + (2 * n - f - g - 4 * h) * s * c) / (f * s + g * c)
