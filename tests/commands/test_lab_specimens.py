"""A lab's specimens, and its results, against formulas."""

import json
import math
from pathlib import Path

from blocks import STEEL, block, pull
from harness import Run, case_file, columns, cupcone, main, near, refused

E = STEEL["young_modulus"]
SWIFT = {"law": "swift", "strength": 800, "offset": 0.01, "exponent": 0.15}
FLAT = {"law": "linear", "yield_stress": 300}


def specimen(geometry, mesh, hardening=None, **more):
    metal = STEEL | ({"hardening": hardening} if hardening else {})
    return {"analysis": {"geometry": geometry}, "mesh": mesh, "materials": {"m": metal}} | more


def described(geometry, mesh, **more):
    case = specimen(geometry, mesh, **(more or {"boundaries": {"top": pull(0.01)}}))
    return json.loads(cupcone("check", case_file(case), "--json").stdout)


def vee_area(depth, radius, degrees):
    """Of half of a V-notch: the triangle of its flank, less the tip beyond its root."""
    half = math.radians(degrees / 2)
    sharp = depth - radius + radius / math.sin(half)
    return sharp**2 * math.tan(half) / 2 - radius**2 * (1 / math.tan(half) - math.pi / 2 + half) / 2


def test_each_outline_has_its_area():
    flat = {"specimen": "flat_bar", "length": 40, "width": 10}
    turn = math.acos(1 - 2 / 8)
    fillet = 8 * math.sin(turn)
    shoulder = 13 * fillet - 32 * (turn + math.sin(turn) * math.cos(turn))
    grips = {"grip_width": 14, "parallel_length": 20, "shoulder_radius": 8, "imperfection": 0}
    cut = 100 - 50 - shoulder - 7 * (10 - fillet)
    for mesh, missing in (
        (flat | grips, cut),
        (flat | {"hole_diameter": 4}, math.pi),
        (flat | grips | {"hole_diameter": 4}, cut + math.pi),
        *(
            (flat | {"notch_width": 6, "notch_radius": 0.5, "notch_angle": a}, vee_area(2, 0.5, a))
            for a in (20, 60, 95, 130)
        ),
    ):
        found = described("plane_strain", mesh)
        near(100 - found["measure"], missing, 0.004)
        assert found["worst_quality"] > 0.03
    charpy = described("solid", {"specimen": "bend_bar"}, contact={"striker": pull(-1)})
    near(275 - charpy["measure"] / 5, vee_area(2, 0.25, 45), 0.01)
    for offset in (-0.8, 0, 0.8):
        plate = described("plane_stress", {"specimen": "shear_plate", "notch_offset": offset})
        near(800 - plate["measure"], 4 * (10 - offset) + math.pi, 0.001)
    tube = described("solid", {"specimen": "tube", "diameter": 10, "thickness": 1, "length": 5})
    near(tube["measure"], math.pi * 9 * 5, 0.003)


def test_a_standard_bar_gives_the_results_of_its_hardening_curve():
    mesh = {
        "specimen": "round_bar",
        "preset": "astm_e8",
        "diameter": "0.25 in",
        "element_size": 0.8,
    }
    run = Run(specimen("axisymmetric", mesh, SWIFT, boundaries={"top": pull(3.2)}))
    near(run["gauge_length"], 25.4, 1e-9)
    near(run["proof_stress"], 800 * 0.012**0.15 * math.exp(-0.004), 0.004)
    # Considere: the neck starts at a plastic strain of n less the offset.
    near(run["tensile_strength"], 800 * 0.15**0.15 * math.exp(-0.14 - 600 / E), 0.003)
    near(run["elongation_at_peak"] / 25.4, math.exp(0.14 + 600 / E) - 1, 0.1)
    near(run["absorbed_energy"], 2 * run.last("external_work"), 1e-12)
    assert "an elongation of" in run.stderr and not run["warnings"]


def test_even_stretch_is_measured_alike_by_every_mesh_and_mirror():
    hard = {"law": "linear", "yield_stress": 300, "slope": 3000}
    across = {"from": [-1, 0.3], "to": [1, 0.3]}
    output = {"gauge_length": 1.3, "extensometers": {"across": across}}
    cases = []
    for geometry, mirrored in (("solid", "xyz"), ("plane_stress", "xy"), ("axisymmetric", "y")):
        case = block(geometry, None, (2, 3, 2), distortion=0.2, material={"hardening": hard})
        case["mesh"]["mirrored"] = list(mirrored)
        cases.append((case, {"solid": 4, "plane_stress": 2}.get(geometry, math.pi)))
    bar = {"specimen": "round_bar", "length": 2, "diameter": 2, "element_size": 0.4}
    cases.append((specimen("axisymmetric", bar | {"symmetry": False}, hard), math.pi))
    for case, area in cases:
        run = Run(case | {"boundaries": {"top": pull(0.1)}, "output": output})
        stress = (300 + 3000 * math.log(1.1)) / (1 + 3000 / E)
        narrowing = math.exp(-math.log(1.1) / 2 + 0.2 * stress / E)
        near(run.last("elongation"), 0.13, 0.002)
        near(run.last("across.elongation"), 2 * narrowing - 2, 0.003)
        near(run["section_area"], area, 1e-9)
        near(run["reduction_of_area"], 1 - narrowing**2, 0.003)
        near(run["tensile_strength"], stress / 1.1, 0.003)
    refused(
        cases[0][0] | {"boundaries": {"top": pull(0.1)}},
        "output.gauge_length=3",
        says="only 2 long",
    )
    sideways = Run(
        cases[1][0] | {"boundaries": {"right": {"displacement": {"x": 0.1}}}, "output": output}
    )
    near(sideways["tensile_strength"], stress / 1.1, 0.003)


def test_the_whole_elongation_is_told_and_a_half_is_labelled():
    run = Run("vee_notched_bar", "mesh.element_size=0.3")
    assert run["fracture_elongation"] == 2 * run["fracture_displacement"]
    assert "of the whole specimen" in run.stderr and "half of the stroke" in run.stderr
    path = columns((run.folder / "crack_start.csv").read_text().splitlines())
    strains = [0, *path["equivalent_plastic_strain"]]
    rates = [math.exp(1.5 * eta) / 1.6 for eta in path["triaxiality"]]
    rates = [rates[0], *rates]
    damage = sum(
        (b - a) * (p + q) / 2 for a, b, p, q in zip(strains, strains[1:], rates, rates[1:])
    )
    near(damage, 1, 0.02)


def test_a_bend_bar_has_a_beams_stiffness_and_a_striker_loses_the_absorbed_energy():
    mesh = {"specimen": "bend_bar", "notch_depth": 0, "width": 2, "element_size": 0.5}
    beam = 40**3 / (48 * E * 10 * 8 / 12) + 1.2 * 40 / (4 * E / 2.6 * 20)
    for symmetry in (True, False):
        case = specimen(
            "plane_stress", mesh | {"symmetry": symmetry}, contact={"striker": pull(-0.05)}
        )
        run = Run(case)
        near(-run.last("striker.force_y"), 0.05 / beam, 0.03)
    again = Run(run.folder / "case.yaml", "mesh.span=20")
    assert again.last("striker.force_y") < 5 * run.last("striker.force_y")
    run = Run("charpy", "mesh.element_size=0.5", "analysis.duration=5e-4")
    speed = (
        run.at_time(4.5e-4, "striker.displacement_y")
        - run.at_time(4.98e-4, "striker.displacement_y")
    ) / 4.8e-5
    lost = 0.01 * (5500**2 - speed**2) + run.at_time(4.87e-4, "striker.force_y") * -speed * 2.6e-5
    near(run["absorbed_energy"], lost, 0.01)
    refused(specimen("plane_strain", mesh, boundaries={"striker": pull(-1)}), says="block contact")
    refused(
        specimen("plane_strain", mesh, contact={"hammer": pull(-1)}), says="'striker' and 'anvil'"
    )


def test_a_tube_twists_and_a_ligament_shears_at_their_limit_loads():
    tube = {"specimen": "tube", "diameter": 10, "thickness": 1, "length": 2, "element_size": 0.5}
    run = Run(specimen("solid", tube, FLAT, boundaries={"top": {"rotation": {"y": 1}}}))
    near(run["peak_moment"], 2 * math.pi / 3 * (125 - 64) * 300 / math.sqrt(3), 0.01)
    run = Run(specimen("axisymmetric", tube, FLAT, boundaries={"top": pull(0.01)}))
    near(run["peak_force"], math.pi * 9 * 300, 0.01)
    plate = {
        "specimen": "shear_plate",
        "length": 14,
        "width": 12,
        "element_size": 0.25,
        "thickness": 1,
        "notch_offset": 0,
    }
    run = Run(specimen("plane_strain", plate, FLAT, boundaries={"top": pull(0.06)}))
    near(run["peak_force"], 3 * 300 / math.sqrt(3), 0.05)


def test_the_small_punch_is_the_same_as_a_solid():
    """Both are our own results."""
    settings = ["mesh.element_size=0.17", "contact.punch.displacement.y=-0.5"]
    flat = Run("small_punch", *settings)
    near(
        Run("small_punch", *settings, "analysis.geometry=solid")["peak_force"],
        flat["peak_force"],
        0.03,
    )


def test_dimensions_that_do_not_fit_are_refused():
    bar = {"specimen": "flat_bar", "length": 40, "width": 10}
    for mesh, says in (
        (bar | {"grip_width": 14}, "shoulders need all"),
        (bar | {"preset": "astm_e8"}, "already"),
        (bar | {"notch_angle": 60}, "needs both"),
        (bar | {"hole_diameter": 10}, "less than the bar's"),
        ({"specimen": "flat_bar", "length": 4}, "'width' is missing"),
        ({"specimen": "shear_plate", "width": 6}, "at least 9.6 wide"),
        ({"specimen": "bend_bar", "span": 60}, "less than the length"),
    ):
        refused(specimen("plane_strain", mesh, boundaries={"top": pull(1)}), says=says)
    refused(
        "tensile_flat",
        "materials.aluminium.hill.orientation.axis_1=[1, 1, 0]",
        says="symmetry: false",
    )


def test_quadratic_simplices_are_split_with_their_sets():
    corners = [(0, 0, 0), (2, 0, 0), (0, 2, 0), (0, 0, 2)]
    pairs = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)]
    for shift in ((0, 0, 0), (-1.5, 0.2, 0), (0.3, -1.7, 0), (1.8, 1.6, 0)):
        ends = [*corners[:3], tuple(map(sum, zip(corners[3], shift)))]
        nodes = ends + [tuple((p + q) / 2 for p, q in zip(ends[a], ends[b])) for a, b in pairs]
        lines = ["*Node", *(f"{k + 1}, {x}, {y}, {z}" for k, (x, y, z) in enumerate(nodes))]
        lines += [
            "*Element, type=C3D10M, elset=body",
            "7, 1,2,3,4,5,6,7,8,9,10",
            "*Surface, name=base",
            "7, S1",
        ]
        Path("one.inp").write_text("\n".join(lines))
        found = json.loads(cupcone("check", "one.inp", "--json").stdout)
        assert (found["elements"], found["flipped_elements"], found["sets"]["base"]["faces"]) == (
            8,
            0,
            4,
        )
        near(found["measure"], 8 / 6, 1e-12)
        assert "split into 8" in found["warnings"][0]
    triangle = (
        "*Node\n1,0,0\n2,2,0\n3,0,2\n4,1,{}\n5,1,1\n6,0,1\n*Element, type=CPE6\n1,1,2,3,4,5,6"
    )
    Path("curved.inp").write_text(triangle.format(-0.2))
    near(json.loads(cupcone("check", "curved.inp", "--json").stdout)["measure"], 2.2, 1e-12)
    Path("curved.inp").write_text(triangle.format(1.2))
    assert "so curved" in cupcone("check", "curved.inp", status=2).stderr


main(globals())
