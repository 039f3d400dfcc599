"""Coarse drawings of a wire that does not harden, and their closed forms."""

import math

PERFECT = {"density": 7.8e-9, "young_modulus": 6e4, "poisson_ratio": 0.3}
PERFECT |= {"hardening": {"law": "linear", "yield_stress": 100}}


def drawing(geometry="axisymmetric", size=0.34, **block):
    return {
        "analysis": {"geometry": geometry},
        "mesh": {"specimen": "wire", "diameter": 2, "element_size": size},
        "materials": {"m": dict(PERFECT)},
        "drawing": {"dies": [{"reduction": 0.2, "half_angle": 3}], "friction": 0.02} | block,
        "output": {"rows": 300},
    }


def slab_stress(geometry, back=0, friction=0.02):
    """Sachs' solution, which holds for a long, slender die."""
    b = friction / math.tan(math.radians(3))
    flow = 100 * (2 / math.sqrt(3) if geometry == "plane_strain" else 1)
    return flow * (1 + b) / b * (1 - 0.8**b) + back * 0.8**b
