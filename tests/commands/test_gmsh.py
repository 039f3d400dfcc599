"""Meshes that Gmsh itself makes, in each of its formats."""

import json
import shutil
import subprocess
from pathlib import Path

from blocks import STEEL, write_grid
from harness import Run, cupcone, main, near, refused, skip

if not shutil.which("gmsh"):
    skip("gmsh is not installed")

# The loop runs clockwise, so that the elements come inside out.
PLATE = """
Point(1) = {0, 0, 0, 0.6}; Point(2) = {2, 0, 0, 0.6};
Point(3) = {2, 3, 0, 0.4}; Point(4) = {0, 3, 0, 0.6};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {-4, -3, -2, -1}; Plane Surface(1) = {1};
"""
QUADS = "Recombine Surface{1}; Mesh.RecombinationAlgorithm = 3;\n"
GROUPS = """
Physical Curve("bottom") = {1}; Physical Curve("the top") = {3}; Physical Curve("left") = {4};
Physical Curve("ends") = {1, 3}; Physical Curve(77) = {2}; Physical Point("corner") = {1};
Physical Surface("plate") = {1}; Physical Surface("again") = {1};
"""
SLAB = """
out[] = Extrude {0, 0, 1} {Surface{1}; Layers{2}; Recombine;};
Physical Volume("plate") = {out[1]}; Physical Surface("back") = {1};
Physical Surface("left") = {out[2]}; Physical Surface("the top") = {out[3]};
Physical Surface("bottom") = {out[5]};
"""
FORMATS = [["-format", name, *binary] for name in ("msh22", "msh41") for binary in ([], ["-bin"])]


def mesh(geometry, *options):
    Path("part.geo").write_text(geometry)
    command = ["gmsh", "-3", "part.geo", "-o", "part.msh", *options]
    subprocess.run(command, capture_output=True, check=True)
    return Path("part.msh")


def facts(path):
    return json.loads(cupcone("check", path, "--json").stdout)


def tension(geometry):
    held = {"bottom": {"fixed": ["y"]}, "left": {"fixed": ["x"]}}
    held |= {"back": {"fixed": ["z"]}} if geometry == "solid" else {}
    return {
        "analysis": {"geometry": geometry, "kinematics": "small"},
        "mesh": {"file": "part.msh"},
        "materials": {"m": STEEL | {"elements": "plate", "poisson_ratio": 0}},
        "boundaries": {"the top": {"pressure": -100}} | held,
    }


def test_every_format_gives_the_same_mesh_and_the_right_answer():
    for geometry, script in (("plane_strain", GROUPS), ("solid", SLAB)):
        found = []
        for options in FORMATS:
            found.append(facts(mesh(PLATE + QUADS + script, *options)))
            near(found[-1]["measure"], 6, 1e-12)
        for key in ("nodes", "elements", "sets"):
            assert all(each[key] == found[0][key] for each in found)
        assert found[0]["sets"]["plate"]["elements"] == found[0]["elements"]
        near(Run(tension(geometry)).last("the top.displacement_y"), 3 * 100 / 200e3, 2e-3)


def test_groups_become_sets():
    found = facts(mesh(PLATE + QUADS + GROUPS, "-save_parametric"))
    sets = found["sets"]
    assert sets["ends"]["faces"] == sets["bottom"]["faces"] + sets["the top"]["faces"]
    assert sets["corner"] == {"nodes": 1, "elements": 0, "faces": 0} and "curve_77" in sets
    assert sets["again"] == sets["plate"] and found["flipped_elements"] == found["elements"]


def test_the_file_may_be_in_other_units():
    mesh(PLATE + QUADS + GROUPS)
    run = Run(tension("plane_strain"), "mesh.units=in")
    near(run["peak_force"], 100 * 2 * 25.4, 1e-6)


def test_quadratic_simplices_pass_a_uniform_stress():
    for geometry, script in (
        ("plane_strain", GROUPS),
        ("solid", SLAB.replace("Layers{2}; Recombine;", "")),
    ):
        mesh(PLATE + script, "-order", "2", "-clscale", "4")
        run = Run(tension(geometry))
        near(run["peak_force"], 200, 1e-6)
        near(
            run.last("external_work"),
            100**2 / 2 / STEEL["young_modulus"] * facts("part.msh")["measure"],
            0.01,
        )
        assert "quadratic" in run.stderr


def test_other_meshes_are_refused_with_the_reason():
    refused(mesh(PLATE + GROUPS, "-order", "3"), says="tri10")
    refused(mesh(PLATE + QUADS + GROUPS, "-order", "2"), says="quad9")
    refused(mesh(PLATE + 'Physical Curve("edge") = {1};'), says="physical group")
    refused(mesh(PLATE + QUADS + GROUPS, "-format", "msh40"), says="msh41")
    mesh(PLATE + QUADS + GROUPS)
    refused(tension("solid"), says="3 dimensions")
    mesh((PLATE + QUADS + GROUPS).replace("{2, ", "{-2, ", 2).replace("{-2, 3};", "{2, 3};"))
    refused(tension("axisymmetric"), says="x >= 0")


def test_groups_keep_their_names_in_cgns_and_stay_apart():
    script = PLATE + QUADS + 'Physical Curve("top") = {3}; Physical Surface("top") = {1};\n'
    wanted = facts(mesh(PLATE + QUADS + GROUPS))
    mesh(script)
    files = ["part.msh"]
    if not subprocess.run(
        ["gmsh", "-2", "part.geo", "-o", "part.cgns"], capture_output=True, check=False
    ).returncode:
        files.append("part.cgns")
    for path in files:
        found = facts(path)
        edge = wanted["sets"]["the top"]
        assert found["sets"]["top.curve"] == edge and "share a name" in found["warnings"][0]
        assert found["sets"]["top"] == edge | {"elements": wanted["elements"]}


def test_a_damaged_file_is_refused_with_its_line():
    path = Path(write_grid((1, 1), (1, 1), 0))
    text = path.read_text()
    for right, wrong, cause in [
        ("2 0.0 1.0 0", "2 0.0 one 0", "expected a number"),
        ("2 0.0 1.0 0", "1 0.0 1.0 0", "defined twice"),
        ("7 1 3 4 2", "7 1 3 4 99", "node 99"),
        ("7 1 3 4 2", "7 1 3 3 1", "no area"),
    ]:
        path.write_text(text.replace(right, wrong))
        refused(path, says=[f".msh:{text[: text.index(right)].count(chr(10)) + 1}:", cause])
    path.write_text(text.replace("$Nodes\n4", "$Nodes\n4000000000000"))
    refused(path, says="expected a whole number")
    for options in FORMATS:
        whole = mesh(PLATE + QUADS + GROUPS, *options).read_bytes()
        for length in range(0, len(whole) - 20, len(whole) // 15):
            Path("cut.msh").write_bytes(whole[:length])
            refused(Path("cut.msh"), says="cut.msh")


main(globals())
