"""Schedules, the default mesh, and the heat of drawing."""

import itertools
import math

from evidence import FORMULA, OWN, against, compare, main, note
from harness import Run, interpolate

C82 = "materials.c82"
ONE_PASS = ["drawing.schedule.passes=1", "drawing.schedule.final_diameter=4.915"]


def test_the_default_mesh_is_converged():
    """Drawing: the default mesh

    Against our own result on square elements of 1/130 of the diameter.
    """
    against(OWN)
    dies = {"20 %, 10°": "{reduction: 0.2, half_angle: 10, blend_radius: 2}"}
    dies["20 %, 6°, bearing"] = "{reduction: 0.2, half_angle: 6, bearing_length: 3.5}"
    dies["6 %, 6°, bearing"] = "{reduction: 0.06, half_angle: 6, bearing_length: 3}"
    for name, die in dies.items():
        default = Run("wire_drawing", f"drawing.dies.0={die}")
        fine = Run("wire_drawing", f"drawing.dies.0={die}", "mesh.element_size=0.1", threads=2)
        compare(f"{name}: force", default["drawing_force"], fine["drawing_force"], 0.01)
        compare(f"{name}: damage", default["axis_damage"], fine["axis_damage"], 0.02)
        forces = default.history["front.force_y"][-200:]
        ripple = math.sqrt(sum((f / default["drawing_force"] - 1) ** 2 for f in forces) / 200)
        note(f"{name}: ripple of the force, RMS", "", f"{100 * ripple:.1f} %")
        assert default["steady"] and ripple < 0.03


def test_nine_passes_follow_siebel():
    """Drawing: nine passes

    `wire_nine_passes`. The drawing stress over Siebel's formula, which is only a guide, against the
    mean of that ratio. The formula takes the mean of the flow stresses before and after the pass,
    which are our own. With those of an evenly stretched wire it lacks the hardening that redundant
    strain has added, and so falls further behind in each pass.
    """
    against(OWN)
    run = Run("wire_nine_passes")
    curve = [(0, 800), (0.1, 1273), (0.15, 1296), (0.25, 1330), (0.5, 1416), (1, 1605), (1.5, 1818)]
    curve += [(2, 2060)]
    strain, angle = 2 * math.log(5.5 / 2) / 9, math.radians(6)
    factor = (1 + 0.05 / angle) * strain + angle * 2 / 3
    ratios, even = [], []
    for number, pair in enumerate(itertools.pairwise(run["passes"]), 1):
        flow = sum(one["drawing_stress"] / one["stress_ratio"] for one in pair) / 2
        ratios.append(pair[1]["drawing_stress"] / (flow * factor))
        even.append(ratios[-1] * flow / interpolate(*zip(*curve), (number + 0.5) * strain))
    for number, ratio in enumerate(ratios, 2):
        compare(f"pass {number}", ratio, sum(ratios) / 8, 0.02)
    note("passes 2 and 9, for an evenly stretched wire", "", f"{even[0]:.3f} and {even[-1]:.3f}")
    assert all(one["steady"] for one in run["passes"]) and not run["warnings"]


def test_similar_passes_repeat():
    """Drawing: ten similar passes

    A wire that does not harden, on elements of 1/36 of the diameter, against its own second pass.
    """
    against(OWN)
    steel = [f"{C82}.hardening={{law: linear, yield_stress: 600}}", f"{C82}.lemaitre=null"]
    steel += [f"{C82}.failure=null", "mesh.element_size=0.153"]
    passes = Run("wire_nine_passes", *steel, "drawing.schedule.passes=10")["passes"]
    gains = [
        b["axis_plastic_strain"] - a["axis_plastic_strain"] for a, b in itertools.pairwise(passes)
    ]
    stresses = [one["drawing_stress"] for one in passes[1:]]
    for name, values in (("drawing stress", stresses), ("strain on the axis", gains)):
        furthest = max(values, key=lambda value, first=values[0]: abs(value - first))
        compare(f"{name}, furthest of passes 3 to 10", furthest, values[0], 0.02)


def test_remeshed_passes_match_the_whole_wire():
    """Drawing: two passes, remeshed

    The second pass, against our own whole wire. Both have elements of 1/65 of the diameter.
    """
    against(OWN)
    die = "{reduction: 0.2, half_angle: 8, bearing_length: 3}"
    case = ["wire_drawing", f"drawing.dies=[{die}, {die}]", "mesh.element_size=0.2"]
    own, whole = Run(*case), Run(*case, "drawing.remesh=false", threads=2)
    for key in ("drawing_force", "axis_damage", "surface_residual_stress"):
        compare(key, own[key], whole[key], 0.03)


def test_heat_is_the_work_done_at_any_speed():
    """Drawing: heat

    The first of the nine passes. With all work kept in the wire, its mean temperature rises by the
    drawing stress over ρc. The rise at the surface is compared with our own at twice the
    simulated speed.
    """
    against(FORMULA)
    kept = Run(
        "wire_nine_passes", *ONE_PASS, "drawing.friction_heat=1", f"{C82}.thermal.heat_fraction=1"
    )
    work = kept["drawing_stress"] / (7.85e-9 * 4.7e8)
    compare("mean rise, K", kept["mean_temperature"] - 303.15, work, 0.03)
    against(OWN)
    slow = Run("wire_nine_passes", *ONE_PASS)
    fast = Run("wire_nine_passes", *ONE_PASS, f"drawing.speed={2 * slow['drawing_speed']}")
    rises = [run["surface_temperature"] - 303.15 for run in (slow, fast)]
    compare("rise at the surface, K", *rises, 0.02)


main(globals())
