"""Contact and friction against theory."""

import math

from blocks import ALL_GEOMETRIES, GEOMETRIES, STEEL, block, pull, section, write_grid, write_stack
from harness import Run, main, near, refused

E, RHO = STEEL["young_modulus"], STEEL["density"]
BAR = {"poisson_ratio": 0}
SPEED = math.sqrt(E / RHO)
FLOOR = {"shape": "plane", "surface": "bottom", "point": {"y": 0}, "normal": {"y": 1}}


def loose(geometry, top, **options):
    case = block(geometry, top, material=BAR, **options)
    del case["boundaries"]["bottom"]
    return case


def test_an_elastic_bar_rebounds():
    """It presses with density x wave speed x velocity for two crossings, and leaves as fast."""
    for geometry in ALL_GEOMETRIES:
        crossing = 40 / SPEED
        case = loose(geometry, None, cells=(1, 100, 1), size=(1, 40, 1), duration=3 * crossing)
        case |= {"initial_velocity": {"all": {"y": -1000}}, "contact": {"wall": FLOOR}}
        run = Run(case)
        force = RHO * SPEED * 1000 * section(geometry)
        near(run.at_time(crossing, "wall.force_y"), force, 0.01)
        assert run.at_time(2.3 * crossing, "wall.force_y") == 0
        impulse = sum(run.history["wall.force_y"]) * 3 * crossing / 200
        near(impulse, 2 * RHO * 40 * section(geometry) * 1000, 0.03)
        assert run["energy_error"] < 0.01 and run["max_penetration"] < 1e-6


def slider(geometry, rigid):
    """A flat block, pressed on a floor and then pushed along it by a rising traction."""
    dimension = 3 if geometry == "solid" else 2
    case = loose(geometry, None, kinematics="finite", duration=1.6e-4)
    case["mesh"]["file"] = write_stack(
        dimension,
        [((8, 1, 1), (8, 1, 1), (0, 0, 0))] + [((3, 1, 1), (12, 1, 3), (-1, -1, -1))] * (not rigid),
    )
    case["boundaries"] = {
        "top0": {"pressure": 100, "amplitude": [[0, 0], [4e-5, 1]]},
        "bottom0": {"traction": {"x": 40}, "amplitude": [[0, 0], [6e-5, 0], [1.4e-4, 1]]},
    }
    floor = FLOOR if rigid else {"shape": "surface", "against": "top1"}
    case["contact"] = {"floor": floor | {"surface": "bottom0", "friction": 0.3}}
    if not rigid:
        case["boundaries"]["bottom1"] = {"fixed": ["x", "y", "z"][:dimension]}
    case["output"]["probes"]["p"] = [4, 0, 0][:dimension]
    return case


def test_a_block_sticks_and_then_slides():
    for geometry in ("plane_strain", "solid"):
        for rigid in (True, False):
            run = Run(slider(geometry, rigid))
            near(run.at_time(1e-4, "floor.force_x"), -8 * 20, 0.05)
            assert abs(run.at_time(1e-4, "p.displacement_x")) < 2e-3
            # From row to row, a deformable floor makes the force chatter by a few percent.
            along, across = (sum(run.history[f"floor.force_{axis}"][-40:]) for axis in "xy")
            near(along, -0.3 * across, 5e-3)
            # The push passes the friction of 30 at 120 us, and is 10 above it from 140 us.
            speed = (10 * 2e-5 / 2 + 10 * 2e-5) / RHO
            near(run.last("p.velocity_x"), speed, 0.05)
            near(run.last("friction_energy"), 240 * run.last("p.displacement_x"), 0.08)
            near(run["energy_error"], 0, absolute=0.01)
            assert run["max_penetration"] < 0.02


def test_hertz_cylinder():
    """A rigid cylinder on a block: the peak pressure is sqrt(P E' / pi R)."""
    case = block("plane_strain", None, (40, 16), (2, 1.6), duration=1.5e-5)
    punch = {"shape": "cylinder", "surface": "top", "centre": [0, 51.6], "radius": 50}
    case["contact"] = {"punch": punch | pull(-0.004)}
    case["output"]["probes"] = {"p": [0, 1.6]}
    case["output"]["probes"] |= {f"x{k}": [0.05 * k, 1.6] for k in range(16)}
    run = Run(case)
    load, modulus = -2 * run.last("punch.force_y"), E / (1 - 0.3**2)
    near(-run.last("p.stress_yy"), math.sqrt(load * modulus / (math.pi * 50)), 0.05)
    places = [(0.05 * k + run.last(f"x{k}.displacement_x"), f"x{k}") for k in range(16)]
    gaps = [x**2 / 100 - 0.004 - run.last(f"{probe}.displacement_y") for x, probe in places]
    touching = sum(gap < 2e-6 for gap in gaps)
    near(0.05 * (touching - 0.5), math.sqrt(4 * load * 50 / (math.pi * modulus)), absolute=0.03)
    near(run["peak_force"], load / 2, 0.01)
    assert run["energy_error"] < 0.01


def test_two_bodies_share_a_load_across_unlike_meshes():
    for geometry in GEOMETRIES:
        dimension = 3 if geometry == "solid" else 2
        parts = [((5, 2, 3), (1, 1, 1), (0, 1.001, 0)), ((2, 2, 2), (1, 1, 1), (0, 0, 0))]
        case = block(geometry, None, material=BAR, duration=1e-4)
        case["mesh"]["file"] = write_stack(dimension, parts)
        case["boundaries"] = {"top0": pull(-0.005), "bottom1": {"fixed": ["y"]}}
        case["contact"] = {"joint": {"shape": "surface", "surface": "bottom0", "against": "top1"}}
        run = Run(case)
        near(run.last("joint.force_y"), E * 0.002 * section(geometry), 0.12)
        near(run.last("bottom1.force_y"), run.last("joint.force_y"), 0.01)
        assert run["energy_error"] < 0.01 and run["max_penetration"] < 0.02


def test_faces_bared_by_deletion_meet_a_moving_sphere():
    """The soft lower row is crushed away, and the sphere, from far off, goes on to the upper."""
    soft = STEEL | {"hardening": {"law": "linear", "yield_stress": 100}, "elements": "lower"}
    soft |= {"lemaitre": {"strength": 0.01}, "failure": {"critical": 0.05}}
    case = loose("axisymmetric", {"fixed": ["y"]}, duration=4e-4)
    case["mesh"]["file"] = write_grid((2, 2), (0.2, 0.2))
    case["materials"]["soft"] = soft
    del case["output"]["probes"]
    ball = {"shape": "sphere", "surface": "bottom", "centre": [0, -1001], "radius": 1000}
    case["contact"] = {"ball": ball | pull(1.101)}
    run = Run(case)
    assert run["deleted_elements"] == 2
    near(run.last("ball.force_y"), E * 0.01 * math.pi * 0.2**2, 0.03)


def test_an_overlap_at_the_start_is_reported():
    case = loose("plane_strain", pull(-0.001), duration=1e-6)
    case["contact"] = {"wall": FLOOR | {"point": {"y": 0.01}}}
    assert any("overlap at the start by 0.01" in warning for warning in Run(case)["warnings"])
    refused(case, "contact.wall.point.y=0.5", says="overlap at the start by 0.5")
    refused(case, "contact.wall.surface=floor", says="no set 'floor'")
    refused(case, "contact.wall.normal.y=0", says="must not be zero")


main(globals())
