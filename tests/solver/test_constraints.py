"""Contact between meshes, ties and rigid bodies against statics and the laws of impact."""

import itertools
import math
import random
from pathlib import Path

from blocks import GEOMETRIES, STEEL, block, pull, section, split_cells, write_stack
from harness import Run, main, near, refused

E, RHO = STEEL["young_modulus"], STEEL["density"]
SPEED = math.sqrt(E / RHO)
BAR = {"poisson_ratio": 0}
TETRAHEDRA = ["0126", "0236", "0376", "0746", "0456", "0516"]


def dimension_of(geometry):
    return 3 if geometry == "solid" else 2


def stack(geometry, upper, lower, gap=0, **analysis):
    """Block 0 stands on block 1, and its top is pushed down by 0.002."""
    dimension = dimension_of(geometry)
    case = block(geometry, None, material=BAR, **({"duration": 2e-5} | analysis))
    parts = [(upper, (1, 1, 1), (0, 1 + gap, 0)), (lower, (1, 1, 1), (0, 0, 0))]
    case["mesh"]["file"] = write_stack(dimension, parts)
    case["boundaries"] = {"top0": pull(-0.002 - gap), "bottom1": {"fixed": ["y"]}}
    places = [(x, y, x) for x in (0.05, 0.45, 0.95) for y in (0.99, 1.01 + gap)]
    case["output"] = {"rows": 50, "probes": {f"p{k}": p[:dimension] for k, p in enumerate(places)}}
    return case


def pair(surface, against, **more):
    return {"joint": {"shape": "surface", "surface": surface, "against": against, **more}}


def assert_uniform(run, stress):
    for k in range(6):
        near(run.last(f"p{k}.stress_yy"), stress, 0.01)
    assert run["energy_error"] < 0.01 and run["max_penetration"] < 1e-3


def move_nodes(path, place):
    """`place` takes a node's index and its point, and gives the new point."""
    head, rest = Path(path).read_text().split("$Nodes\n")
    listed, tail = rest.split("$EndNodes")
    count, *lines = listed.splitlines()
    points = [place(k, [float(x) for x in line.split()[1:]]) for k, line in enumerate(lines)]
    lines = [f"{k + 1} {' '.join(map(repr, point))}" for k, point in enumerate(points)]
    Path(path).write_text("\n".join([f"{head}$Nodes", count, *lines, f"$EndNodes{tail}"]))


def turn(point, axis, angle):
    a, b = (axis + 1) % 3, (axis + 2) % 3
    turned = list(point)
    turned[a] = point[a] * math.cos(angle) - point[b] * math.sin(angle)
    turned[b] = point[a] * math.sin(angle) + point[b] * math.cos(angle)
    return turned


def test_a_uniform_pressure_passes_between_any_meshes():
    for geometry in GEOMETRIES:
        for upper in ((2, 2, 2), (5, 2, 3)):
            case = stack(geometry, upper, (2, 2, 2), gap=0.001)
            runs = [
                Run(case | {"contact": contact})
                for contact in (pair("bottom0", "top1"), pair("top1", "bottom0"), "all")
            ]
            for run in runs:
                assert_uniform(run, -0.001 * E)
            near(runs[0].last("joint.force_y"), 0.001 * E * section(geometry), 0.01)
            assert runs[1].last("joint.force_y") == -runs[0].last("joint.force_y")


def test_a_uniform_pressure_passes_between_tetrahedra():
    case = stack("solid", (2, 1, 2), (2, 1, 2), duration=1e-5) | {"contact": "all"}
    split_cells(case["mesh"]["file"], TETRAHEDRA)
    assert_uniform(Run(case), -0.001 * E)


def test_rings_with_unlike_meshes_fit_as_lame_says():
    """Two rings make one tube from r = 5 to 15, which either has a pressure inside or is shrunk."""
    for geometry, overlap in itertools.product(("plane_strain", "solid"), (0, 0.01)):
        dimension = dimension_of(geometry)
        case = block(geometry, None, material=BAR, duration=2e-4, kinematics="small")
        parts = [((8, 12, 1), (5 + overlap, 1, 1), (5, 0, 0)), ((6, 17, 1), (5, 1, 1), (10, 0, 0))]
        case["mesh"]["file"] = write_stack(dimension, parts)
        move_nodes(case["mesh"]["file"], lambda _, p: turn([p[0], 0, p[2]], 2, p[1] * math.pi / 2))
        case["boundaries"] = {f"bottom{k}": {"fixed": ["y"]} for k in (0, 1)}
        case["boundaries"] |= {f"top{k}": {"fixed": ["x"]} for k in (0, 1)}
        case["boundaries"]["left0"] = {"pressure": 0 if overlap else 10}
        case["output"] = {"rows": 20}
        run = Run(case | {"contact": pair("left1", "right0")})
        pressure = E * overlap / 10 / (325 / 125 + 125 / 75) if overlap else 10 / 8 * (2.25 - 1)
        near(run.last("joint.force_x"), 10 * pressure, 0.03)
        assert run["energy_error"] < 0.01 and run["max_penetration"] < 0.002


def test_a_tie_passes_a_uniform_tension():
    for geometry in GEOMETRIES:
        for names in (("bottom0", "top1"), ("top1", "bottom0")):
            case = stack(geometry, (5, 2, 3), (3, 2, 2))
            case["boundaries"]["top0"] = pull(0.002)
            case["ties"] = {"weld": dict(zip(("surface", "against"), names))}
            run = Run(case)
            assert_uniform(run, 0.001 * E)
            near(run.last("top0.force_y"), 0.001 * E * section(geometry), 0.005)
    refused(case, "ties.weld.against=top0", says="do not face each other")


def throw(geometry, chance):
    """Two free blocks, turned at random, of which the first is thrown at the second."""
    dimension = dimension_of(geometry)
    cells = [[chance.randint(1, 5 - dimension) for _ in range(3)] for _ in range(2)]
    sizes = [[chance.uniform(0.7, 1.5) for _ in range(3)] for _ in range(2)]
    parts = [(c, s, [-x / 2 for x in s]) for c, s in zip(cells, sizes)]
    angles = [[chance.uniform(0, math.pi) for _ in range(3)] for _ in range(2)]
    first_count = math.prod(n + 1 for n in cells[0][:dimension])
    reach = sum(math.hypot(*s[:dimension]) for s in sizes) / 2
    aside = chance.uniform(-0.4, 0.4)

    def place(index, point):
        for axis in range(3) if dimension == 3 else [2]:
            point = turn(point, axis, angles[index >= first_count][axis])
        return [point[0] + aside, point[1] + reach, point[2]] if index < first_count else point

    speed = chance.uniform(0.02, 0.04) * SPEED
    case = block(geometry, None, duration=(reach + 0.5) / speed)
    case["mesh"]["file"] = write_stack(dimension, parts)
    points = []
    move_nodes(case["mesh"]["file"], lambda k, p: points.append(place(k, p)) or points[-1])
    del case["boundaries"]
    case["initial_velocity"] = {name: {"y": -speed} for name in ("lower0", "upper0")}
    if cells[0][1] == 1:
        del case["initial_velocity"]["upper0"]
    case["contact"] = {"c": {"shape": "surface", "friction": chance.choice([0, 0.3])}}
    case["output"] = {"rows": 100, "probes": {f"n{k}": p[:dimension] for k, p in enumerate(points)}}
    return case, [(c[:dimension], s[:dimension]) for c, s in zip(cells, sizes)], points


def lumped_masses(cells, size):
    masses = [RHO]
    for n, length in zip(cells, size):
        masses = [m * length / n / (1 + (k in (0, n))) for m in masses for k in range(n + 1)]
    return masses


def depth_in_box(point, nodes, cells):
    """In sides of the parallelepiped on the block's first corner; negative outside."""
    strides = [math.prod(n + 1 for n in cells[axis + 1 :]) for axis in range(len(cells))]
    depths = []
    for n, stride in zip(cells, strides):
        side = [b - a for a, b in zip(nodes[0], nodes[n * stride])]
        along = sum(s * (p - a) for s, p, a in zip(side, point, nodes[0])) / sum(
            s * s for s in side
        )
        depths.append(min(along, 1 - along))
    return min(depths)


def test_blocks_thrown_at_random_keep_momentum_gain_no_energy_and_stay_apart():
    chance = random.Random(16)
    for geometry in ["plane_strain", "solid"] * 5:
        case, blocks, points = throw(geometry, chance)
        run = Run(case)
        axes = "xyz"[: dimension_of(geometry)]
        masses = [m for shape in blocks for m in lumped_masses(*shape)]

        def momentum(row, axis, run=run, masses=masses):
            return sum(m * run.history[f"n{k}.velocity_{axis}"][row] for k, m in enumerate(masses))

        for axis in axes:
            near(momentum(-1, axis), momentum(0, axis), absolute=1e-9 * abs(momentum(0, "y")))
        start = run.history["kinetic_energy"][0]
        assert run.last("internal_energy") > 0, "they have missed"
        assert min(run.history["contact_energy"]) > -1e-3 * start
        assert run.last("kinetic_energy") + run.last("internal_energy") < start
        assert run["max_penetration"] < 0.02
        ends = [
            [p[i] + run.last(f"n{k}.displacement_{axis}") for i, axis in enumerate(axes)]
            for k, p in enumerate(points)
        ]
        count = len(lumped_masses(*blocks[0]))
        assert all(depth_in_box(p, ends[count:], blocks[1][0]) < 0.02 for p in ends[:count])
        assert all(depth_in_box(p, ends[:count], blocks[0][0]) < 0.02 for p in ends[count:])


def test_edges_meet_edges():
    """Two bars of one element stand on their edges, crosswise. No vertex comes near a face."""
    case = block("solid", None, duration=2e-5)
    parts = [((1, 1, 1), (1, 1, 4), (-0.5, -0.5, -2)), ((1, 1, 1), (4, 1, 1), (-2, -0.5, -0.5))]
    case["mesh"]["file"] = write_stack(3, parts)

    def place(index, point):
        x, y, z = turn(point, 2 if index < 8 else 0, math.pi / 4)
        return [x, y + (index < 8) * (math.sqrt(2) + 0.01), z]

    move_nodes(case["mesh"]["file"], place)
    case |= {"boundaries": {}, "initial_velocity": {"lower0": {"y": -1e4}}, "output": {}}
    run = Run(case | {"contact": pair("lower0", "lower1")})
    # Equal masses exchange between half of the momentum, if they stick, and all of it.
    times = run.history["time"]
    forces = run.history["joint.force_y"][1:]
    impulse = sum(f * (b - a) for f, a, b in zip(forces, times, times[1:]))
    assert 0.5 < impulse / (4 * RHO * 1e4) <= 1 and run["max_penetration"] < 1e-3


def test_a_tool_that_is_smaller_than_a_face_meets_it():
    """It shortens one element by its travel, less the 0.05 R^2 / h that it may enter."""
    for geometry, shape in (*zip(GEOMETRIES, ["sphere"] * 3), ("solid", "cylinder")):
        case = block(geometry, None, material=BAR, duration=2e-5, kinematics="small")
        middle = 2 / 3 if geometry == "axisymmetric" else 0.5
        centre = [middle, 1.2, 0.5][: dimension_of(geometry)]
        case["contact"] = {"tool": {"shape": shape, "centre": centre, "radius": 0.2} | pull(-0.003)}
        run = Run(case)
        near(run["peak_force"], run.last("bottom.force_y"), 0.01)
        near(-run.last("tool.force_y"), 0.001 * E * section(geometry), 0.03)


def test_a_plug_that_deletion_frees_stays_in_contact():
    for geometry in GEOMETRIES:
        dimension = dimension_of(geometry)
        plastic = {"hardening": {"law": "linear", "yield_stress": 300, "slope": 500}}
        brittle = {"fracture": {"criterion": "johnson_cook", "d1": 0.3}, "failure": {}}
        case = block(geometry, None, material=plastic | brittle, duration=4e-6)
        parts = [((2, 4, 1), (0.9, 2, 0.5), (0, 1.01, 0)), ((7, 2, 1), (3.5, 1, 0.5), (0, 0, 0))]
        case["mesh"]["file"] = write_stack(dimension, parts, lower_rows=9)
        case["materials"]["hard"] = STEEL | {"elements": "lower0"}
        case["boundaries"] = {"right1": {"fixed": ["x", "y"]}}
        case["boundaries"] |= {f"left{k}": {"fixed": ["x"]} for k in (0, 1)}
        case["initial_velocity"] = {"lower0": {"y": -5e5}}
        case["output"] = {"rows": 40, "probes": {"tail": [0, 3, 0][:dimension]}}
        one, other = (
            Run(case | {"contact": pair(*names)})
            for names in (("lower0", "lower1"), ("lower1", "lower0"))
        )
        assert one["deleted_elements"] > 0 and one["max_penetration"] < 0.02
        assert one.history["tail.velocity_y"] == other.history["tail.velocity_y"]


def test_what_the_method_misses_is_reported():
    """A boundary drives the nodes through the wall, and no force can stop them."""
    case = block("plane_strain", pull(0.2), duration=1e-5)
    case["contact"] = {"wall": {"shape": "plane", "point": [0, 1.1], "normal": [0, -1]}}
    run = Run(case)
    near(run["max_penetration"], 0.1, 0.01)
    assert any("inside another, near" in warning for warning in run["warnings"])


def test_steady_sliding_has_the_coefficient_that_is_given():
    for geometry in ("plane_strain", "solid"):
        case = block(geometry, None, (7, 2, 1), (5, 1.5, 0.7), duration=4e-4)
        case["boundaries"] = {"top": {"pressure": 50, "displacement": {"x": 0.4}}}
        floor = {"shape": "plane", "point": {"y": 0}, "normal": {"y": 1}, "friction": 0.1}
        run = Run(case | {"contact": {"floor": floor}})
        sums = [sum(run.history[f"floor.force_{axis}"][80:160]) for axis in "xy"]
        near(-sums[0] / sums[1], 0.1, 0.01)
        near(run.last("friction_energy"), 0.1 * 50 * section(geometry, (5, 1, 0.7)) * 0.2, 0.02)


def test_a_block_slides_down_a_slope_while_it_rings():
    """Gravity comes at once, so the pressure is far from steady. The mean friction must hold."""
    case = block("plane_strain", None, (4, 2), (10, 5), duration=1e-3) | {"boundaries": {}}
    floor = {"shape": "plane", "point": {"y": 0}, "normal": {"y": 1}, "friction": 0.3}
    run = Run(case | {"contact": {"floor": floor}, "gravity": {"x": 5000, "y": -8000}})
    near(run.last("gravity.displacement_x"), (5000 - 0.3 * 8000) * 1e-6 / 2, 0.015)


def test_homogeneous_upsetting():
    """Without friction the force is the yield stress times the area, which grows as 1 / height."""
    for geometry in GEOMETRIES:
        steel = {"hardening": {"law": "linear", "yield_stress": 300, "slope": 600}}
        case = block(geometry, None, (2, 2, 2), material=steel)
        platen = {"shape": "plane", "point": {"y": 1}, "normal": {"y": -1}} | pull(-0.4)
        run = Run(case | {"contact": {"platen": platen}})
        factor = 2 / math.sqrt(3) if geometry == "plane_strain" else 1
        flow = (300 - 600 * factor * math.log(0.6)) / (1 + 600 / E)
        near(run["peak_force"], factor * flow * section(geometry) / 0.6, 0.01)


def spring(geometry, **analysis):
    """A bar 4 long, whose top is free."""
    return block(geometry, None, (1, 4, 1), (1, 4, 1), material=BAR, **analysis)


def test_a_heavy_striker_rebounds_as_from_a_spring():
    """It stays for half a period, pi sqrt(m / k), and pushes with v sqrt(k m) at most."""
    for geometry in GEOMETRIES:
        stiffness, mass = E * section(geometry) / 4, 2000 * RHO * section(geometry)
        period = 2 * math.pi * math.sqrt(mass / stiffness)
        case = spring(geometry, duration=0.75 * period)
        striker = {"shape": "plane", "point": {"y": 4}, "normal": {"y": -1}, "mass": mass}
        run = Run(case | {"contact": {"striker": striker | {"initial_velocity": {"y": -200}}}})
        near(run["peak_force"], 200 * math.sqrt(stiffness * mass), 0.05)
        near(run["displacement_at_peak"], 200 * period / (2 * math.pi), 0.05)
        near(run.last("striker.displacement_y"), 200 * period / 4, 0.02)
        near(run.history["kinetic_energy"][0], mass * 200**2 / 2, 1e-3)
        assert run["energy_error"] < 0.005 and not run["warnings"]


def test_a_rigid_part_presses_and_rebounds():
    for geometry in GEOMETRIES:
        case = stack(geometry, (3, 1, 2), (2, 2, 2)) | {"contact": "all"}
        case["materials"]["tool"] = {"elements": "lower0", "rigid": True, "density": 500 * RHO}
        case["output"] = {"rows": 200, "probes": {"p": [0, 2, 0][: dimension_of(geometry)]}}
        stiffness, mass = E * section(geometry), 500 * RHO * section(geometry)
        pressed = Run(case)
        near(pressed.last("bottom1.force_y"), 0.002 * stiffness, 0.01)
        near(pressed.last("top0.force_y"), -0.002 * stiffness, 0.02)
        del case["boundaries"]["top0"]
        case["initial_velocity"] = {"lower0": {"y": -200}}
        run = Run(case)
        near(max(run.history["bottom1.force_y"]), 200 * math.sqrt(stiffness * mass), 0.05)
        near(run.last("p.velocity_y"), 200, 0.02)
        assert run["energy_error"] < 0.005


def test_a_rigid_bar_swings_as_a_pendulum():
    """Hinged at a corner and let go level, it passes below with m g (drop) of kinetic energy."""
    for geometry in ("plane_strain", "solid"):
        dimension = dimension_of(geometry)
        case = block(geometry, None, duration=1.2e-4)
        parts = [((4, 1, 1), (4, 1, 1), (0, 0, 0)), ((1, 1, 1), (1, 1, 1), (9, 9, 0))]
        case["mesh"]["file"] = write_stack(dimension, parts)
        case["materials"]["bar"] = {"elements": "lower0", "rigid": True, "density": RHO}
        case["sets"] = {"hinge": {"plane": {"x": 0, "y": 0}}}
        case["boundaries"] = {n: {"fixed": list("xyz"[:dimension])} for n in ("hinge", "lower1")}
        case["gravity"] = {"y": -1e9}
        case["output"] = {"rows": 400, "probes": {"tip": [4, 0, 0][:dimension]}}
        run = Run(case)
        drop = 0.5 + math.hypot(2, 0.5)
        near(max(run.history["kinetic_energy"]), 4 * RHO * 1e9 * drop, 0.002)
        tip = 4 + run.last("tip.displacement_x"), run.last("tip.displacement_y")
        near(math.hypot(*tip), 4, 1e-5)


main(globals())
