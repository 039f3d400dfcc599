"""Every kind of boundary and tool, with an automatic and a given duration, with mass scaling, and
across a restart. Each shortens an elastic bar by the same strain, whose stress is known."""

import itertools

from blocks import GEOMETRIES, STEEL, block, pull, section, write_stack
from harness import Run, main, near
from restarts import assert_restarts_change_nothing

E, RHO = STEEL["young_modulus"], STEEL["density"]
STRAIN, TIME = 1e-3, 4e-5
PUSH = pull(-STRAIN)
PLANE = {"shape": "plane", "point": {"y": 1}, "normal": {"y": -1}}
ROUND = {"centre": {"y": 1 + 1e6}, "radius": 1e6}
WELD = {"weld": {"surface": "bottom1", "against": "top0"}}
RIGID = {"cap": {"elements": "lower1", "rigid": True, "density": RHO}}


def kinds(geometry):
    """By name: what the case gains, and whether it needs a given duration."""
    weight = E * STRAIN * section(geometry)
    speed = {"velocity": {"y": -STRAIN / TIME}}
    fall = {"initial_velocity": {"y": -STRAIN / TIME}, "mass": 1}
    table = {"amplitude": [[0, 0], [TIME, 1]]}
    capped = {"boundaries": {"top1": PUSH}, "materials": RIGID}
    again = [{"contact": {"tool": pull(-STRAIN / 2)}}, {"contact": {"tool": PUSH}}]
    loaded = [
        {"boundaries": {"top0": pull(STRAIN)}},
        {"boundaries": {"top0": {"pressure": E * STRAIN}}},
    ]
    yield "displacement", {"boundaries": {"top0": PUSH}}, False
    yield "velocity", {"boundaries": {"top0": speed}}, True
    yield "table", {"boundaries": {"top0": PUSH | table}}, True
    yield "traction", {"boundaries": {"top0": {"traction": {"y": -E * STRAIN}}}}, False
    yield "pressure", {"boundaries": {"top0": {"pressure": E * STRAIN}}}, False
    yield "force", {"boundaries": {"top0": {"force": {"y": -weight}}}}, False
    yield "plane", {"contact": {"tool": PLANE | PUSH}}, False
    yield "moving plane", {"contact": {"tool": PLANE | speed}}, True
    yield "sphere", {"contact": {"tool": {"shape": "sphere"} | ROUND | PUSH}}, False
    yield "cylinder", {"contact": {"tool": {"shape": "cylinder"} | ROUND | PUSH}}, False
    yield "striker", {"contact": {"tool": PLANE | fall}}, True
    yield "rigid part", capped | {"contact": "all"}, False
    yield "tie", capped | {"ties": WELD}, False
    yield "steps", {"steps": loaded}, False
    yield "tool in steps", {"contact": {"tool": PLANE}, "steps": again}, False
    yield "gravity", {"gravity": {"y": -2 * E * STRAIN / RHO}}, None
    if geometry != "axisymmetric":
        lever = {"about": [-1e4, 1, 0][: 2 + (geometry == "solid")]}
        angle = f"{-STRAIN / 1e4} rad"
        yield "rotation", {"boundaries": {"top0": lever | {"rotation": {"z": angle}}}}, False
        spin = {"angular_velocity": {"z": f"{-STRAIN / 1e4 / TIME} rad/s"}}
        yield "angular velocity", {"boundaries": {"top0": lever | spin}}, True


def bar_with(geometry, gains, duration):
    dimension = 3 if geometry == "solid" else 2
    case = block(geometry, None, material={"poisson_ratio": 0}, kinematics="small")
    parts = [((2, 1, 1), (1, 1, 1), (0, 0, 0)), ((1, 1, 1), (1, 1, 1), (0, 1, 0))]
    case["mesh"]["file"] = write_stack(dimension, parts[: 1 + ("materials" in gains)])
    case["boundaries"] = {"bottom0": {"fixed": list("xyz"[:dimension])}}
    case["output"] = {"rows": 100, "probes": {"p": [0.25, 0.5, 0.5][:dimension]}}
    for key, value in gains.items():
        case[key] = case[key] | value if key in case else value
    if "steps" in case:
        case["steps"] = [step | {"duration": duration} for step in case["steps"]]
    else:
        case["analysis"]["duration"] = duration
    return case


def test_each_kind_gives_the_stress_with_any_duration_and_mass():
    for geometry in GEOMETRIES:
        for name, gains, timed in kinds(geometry):
            durations = {True: [TIME], False: [TIME, "auto"], None: ["auto"]}[timed]
            for duration, scaling in itertools.product(durations, ("null", "{factor: 2}")):
                run = Run(bar_with(geometry, gains, duration), f"analysis.mass_scaling={scaling}")
                try:
                    near(run.last("p.stress_yy"), -E * STRAIN, 0.02)
                    assert run["energy_error"] < 0.01
                except AssertionError as error:
                    raise AssertionError((name, geometry, duration, scaling, error)) from None


def test_each_kind_goes_through_a_restart():
    stops = 0
    for name, gains, timed in kinds("plane_strain"):
        print(" ", name)
        case = bar_with("plane_strain", gains, 4 * TIME if timed else "auto")
        stops += assert_restarts_change_nothing(case, most_stops=4)[1]
    assert stops > 20


main(globals())
