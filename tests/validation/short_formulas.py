"""Limit loads, a beam and a damage profile, against their closed forms."""

import math

from blocks import STEEL, write_stack
from closed_forms import cantilever, failed_cell
from evidence import FORMULA, against, compare, main, observe
from harness import Run

PERFECT = STEEL | {"hardening": {"law": "linear", "yield_stress": 240}}
SHEAR_STRENGTH = 240 / math.sqrt(3)


def plastic(geometry, mesh, boundaries, **more):
    analysis = {"geometry": geometry, "kinematics": "small"}
    case = {"analysis": analysis, "mesh": mesh, "materials": {"m": PERFECT}}
    return Run(case | {"boundaries": boundaries} | more, "output.rows=100")


def grid(cells, size, origin=(0, 0)):
    return {"file": write_stack(2, [(cells, size, origin)], numbered=False)}


def punch_pressure(elements):
    """Half of a smooth punch of half-width 1, over Prandtl's pressure."""
    boundaries = {"punch": {"displacement": {"y": -0.08}}, "bottom": {"fixed": ["x", "y"]}}
    boundaries |= {"left": {"fixed": ["x"]}, "right": {"fixed": ["x"]}}
    sets = {"punch": {"min": {"y": 2}, "max": {"x": 1}}}
    mesh = grid((4 * elements, 2 * elements), (4, 2))
    run = plastic("plane_strain", mesh, boundaries, sets=sets)
    return -run.last("punch.force_y") / ((2 + math.pi) * SHEAR_STRENGTH)


def test_limit_loads():
    """Limit loads

    Perfect plasticity, with the shear strength k. Hill's thick cylinder has radii 10 and 20 and no
    axial strain, and bears 2k ln 2. Prandtl's punch bears (2 + π)k, and a round bar in torsion
    2πR³k/3. The punch is in effect half an element wider than its nodes.
    """
    against(FORMULA)
    boundaries = {"left": {"displacement": {"x": 0.3}}, "all": {"fixed": ["y"]}}
    run = plastic("axisymmetric", grid((20, 1), (10, 0.5), (10, 0)), boundaries)
    pressure = run.last("left.force_x") / (2 * math.pi * 10 * 0.5)
    compare("thick cylinder, MPa", pressure, 2 * SHEAR_STRENGTH * math.log(2), 0.005)
    errors = [punch_pressure(elements) - 1 for elements in (4, 8, 16)]
    observe(
        "punch, with 4, 8 and 16 elements in its half-width",
        "converges",
        ", ".join(f"{100 * error:+.1f} %" for error in errors),
        0 < errors[2] < 0.6 * errors[1] < 0.36 * errors[0],
    )
    bar = {"specimen": "cylinder", "diameter": 2, "height": 0.5, "element_size": 0.17}
    boundaries = {"top": {"rotation": {"y": 1}}, "bottom": {"fixed": ["x", "y", "z"]}}
    run = plastic("solid", bar | {"symmetry": False}, boundaries)
    compare("torsion, N mm", run.last("top.moment_y"), 2 * math.pi * SHEAR_STRENGTH / 3, 0.03)


def test_a_cantilever():
    """Cantilever

    Timoshenko's beam, ten times as long as it is deep, with two elements through its depth. The
    force is in N.
    """
    against(FORMULA)
    for geometry in ("plane_stress", "solid"):
        compare(geometry, *cantilever(geometry, (2, 20, 2)), 0.03)


def test_one_failed_cell():
    """A bar with one failed cell

    Whelan's test of the nonlocal operator on the current mesh. The damage is read eight cells from
    the failed one, and compared with the exact profile in one dimension.
    """
    against(FORMULA)
    for name, stretch in (("stretched", 1.2), ("compressed", 0.8)):
        compare(f"{name} by 20 %", *failed_cell("current", stretch, 8), 0.02)


main(globals())
