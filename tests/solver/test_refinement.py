"""mesh.refinement and analysis.slowdown, on which `cupcone verify` is built."""

import json
import math
from pathlib import Path

from blocks import STEEL, block, pull, section, split_cells, tiny_bar
from harness import Run, case_file, cupcone, main, near, refused, setting_words
from restarts import assert_restarts_change_nothing
from wires import drawing

E = STEEL["young_modulus"]
SHAPES = [
    ("axisymmetric", None),
    ("plane_stress", ["012", "023"]),
    ("solid", None),
    ("solid", ["0126", "0236", "0376", "0746", "0456", "0516"]),
    ("solid", ["012456", "023467"]),
]


def described(case, *settings):
    return json.loads(cupcone("check", case_file(case), "--json", *setting_words(settings)).stdout)


def cut_block(geometry, pieces, *arguments, **options):
    case = block(geometry, *arguments, **options)
    if pieces:
        split_cells(case["mesh"]["file"], pieces)
    return case


def test_refined_elements_join_and_keep_their_sets():
    """Twice halved, a grid of any shape of element has the nodes of a grid four times as fine."""
    for geometry, pieces in SHAPES:
        case = cut_block(geometry, pieces, pull(0.01), (1, 2, 1), duration=1e-6)
        coarse, fine = described(case), described(case, "mesh.refinement=4")
        solid = geometry == "solid"
        assert fine["nodes"] == 5 * 9 * (5 if solid else 1)
        assert fine["elements"] == coarse["elements"] * (64 if solid else 16)
        assert fine["sets"]["top"]["nodes"] == (25 if solid else 5)
        assert fine["sets"]["top"]["faces"] == coarse["sets"]["top"]["faces"] * (16 if solid else 4)
        assert fine["sets"]["lower"]["nodes"] == (125 if solid else 25)


def test_two_materials_under_a_traction():
    for geometry, pieces in SHAPES:
        options = {"material": {"poisson_ratio": 0}, "kinematics": "small", "duration": 4e-5}
        case = cut_block(geometry, pieces, {"traction": {"y": 100}}, (1, 2, 1), **options)
        soft = {"young_modulus": E / 4, "poisson_ratio": 0, "elements": "upper"}
        case["materials"]["soft"] = STEEL | soft
        run = Run(case, "mesh.refinement=2")
        near(run.last("top.displacement_y"), 250 / E, 5e-3)
        near(run.last("bottom.force_y"), -100 * section(geometry), 5e-3)


def test_a_set_on_both_sides_of_a_thin_wall_does_not_fill_it():
    nodes = [f"{3 * j + i + 1}, {i}, {j}" for j in range(3) for i in range(3)]
    lines = ["*Node", *nodes, "*Element, type=CPS4", "7, 1, 2, 5, 4", "8, 2, 3, 6, 5"]
    lines += ["*Nset, nset=ends", "1, 4, 3, 6", "*Nset, nset=corner", "1, 2, 4"]
    Path("wall.inp").write_text("\n".join([*lines, "*Nset, nset=every", "1, 2, 3, 4, 5, 6", ""]))
    case = block("plane_stress", None, duration=1e-6)
    case |= {"mesh": {"file": "wall.inp"}, "boundaries": {"ends": pull(0.1)}}
    sets = described(case, "mesh.refinement=2")["sets"]
    assert [sets[name]["nodes"] for name in ("ends", "corner", "every")] == [6, 5, 15]


def test_a_specimen_is_meshed_as_with_the_smaller_size():
    for case, size in ((tiny_bar(), 1.5), (drawing(size=0.6), 0.6)):
        refined = Run(case, "mesh.refinement=1.5")
        smaller = Run(case, f"mesh.element_size={size / 1.5}")
        assert refined["elements"] == smaller["elements"] > Run(case)["elements"]
        near(refined["max_plastic_strain"], smaller["max_plastic_strain"], 1e-6)
        again = Run(refined.folder / "case.yaml")
        assert again.text == refined.text


def test_the_default_mesh_of_a_wire_is_refined_too():
    for remesh in ("true", "false"):
        sizes = [
            described("wire_drawing", f"drawing.remesh={remesh}", f"mesh.refinement={factor}")
            for factor in (1, 2)
        ]
        near(sizes[1]["elements"] / sizes[0]["elements"], 4, 0.1)


def test_slowdown_lengthens_only_what_is_automatic():
    automatic = block("axisymmetric", pull(0.001))
    steps = automatic | {"steps": [{}, {"boundaries": {"top": pull(0)}}]}
    for case, factor in ((automatic, 3), (steps, 3), (drawing(), 3), (tiny_bar(), 1)):
        slow = described(case, "analysis.slowdown=3")["duration"]
        near(slow, factor * described(case)["duration"], 0.05 if "drawing" in case else 1e-12)


def test_a_restart_changes_nothing():
    case = block("plane_strain", pull(0.01), (2, 2), distortion=0.3, slowdown=2)
    case["mesh"]["refinement"] = 2
    assert_restarts_change_nothing(case)


def test_what_cannot_be_refined_is_refused():
    case = block("solid", pull(0.01), duration=1e-6)
    refused(case, "mesh.refinement=3", says="power of 2")
    corners = [
        f"{k + 1}, {math.cos(k * math.pi / 2)}, 0, {-math.sin(k * math.pi / 2)}" for k in range(4)
    ]
    lines = [
        "*Node",
        *corners,
        "5, 0, 1, 0",
        "*Element, type=C3D8R",
        "9, 1, 2, 3, 4, 5, 5, 5, 5",
        "",
    ]
    Path("pyramid.inp").write_text("\n".join(lines))
    case |= {"mesh": {"file": "pyramid.inp", "refinement": 2}, "boundaries": {"all": pull(1)}}
    refused(case, says=["mesh.refinement", "element 9"])


main(globals())
