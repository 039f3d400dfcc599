"""Coarse drawing passes, against the slab method and the conservation of volume."""

import math

from harness import Run, columns, main, near, refused
from wires import drawing, slab_stress


def test_the_pull_is_the_slab_methods_and_the_dies_reaction():
    for geometry, back in (("axisymmetric", 0), ("plane_strain", 20), ("solid", 0)):
        run = Run(drawing(geometry, 0.5 if geometry == "solid" else 0.34, back_tension=back))
        near(run["drawing_stress"], slab_stress(geometry, back), 0.12)
        near(run["die_force"] + 2 * back, run["drawing_force"], 0.015)
        strain = -math.log(0.8) * (2 / math.sqrt(3) if geometry == "plane_strain" else 1)
        near(run["axis_plastic_strain"], strain, 0.05)
        assert run["energy_error"] < 0.01 and run["max_penetration"] < 0.02 and run["steady"]
        profile = columns((run.folder / "profile.csv").read_text().splitlines())
        assert profile["radius"] == sorted(profile["radius"]) and profile["radius"][-1] < 0.9


def test_a_window_a_profile_and_a_stiff_die_change_little():
    plain = Run(drawing(), "mesh.length=14")
    own = Run(drawing())
    near(own["drawing_force"], plain["drawing_force"], 0.01)
    window = Run(drawing(window=True), "mesh.length=14")
    assert window["elements"] < 0.6 * plain["elements"] and window["energy_error"] < 0.01
    near(window["drawing_force"], plain["drawing_force"], 0.01)
    near(window.last("front.displacement_y"), plain.last("front.displacement_y"), 0.01)
    throat = math.sqrt(0.8)
    points = [[-3, throat + 3 * math.tan(math.radians(3))], [0, throat], [1, throat + 0.1]]
    near(Run(drawing(dies=[{"profile": points}]))["drawing_force"], plain["drawing_force"], 0.03)
    case = drawing()
    case["materials"]["stiff"] = {"density": 7.8e-9, "young_modulus": 1e7, "poisson_ratio": 0.2}
    stiff = Run(case, "drawing.dies.0.material=stiff")
    near(stiff["drawing_force"], plain["drawing_force"], 0.03)
    near(stiff["first_time_step"], own["first_time_step"], 0.02)
    assert stiff["energy_error"] < 0.01


def test_passes_add_up_and_the_front_is_spared():
    case = drawing(dies=[{"reduction": 0.2, "half_angle": 6}] * 2)
    case["output"]["probes"] = {"front": [0, 8], "middle": [0, 4]}
    run = Run(case, "materials.m.lemaitre.strength=2", "mesh.length=8")
    first, second = run["passes"]
    near(second["exit_diameter"], 1.6, 1e-12)
    near(second["axis_plastic_strain"], -2 * math.log(0.8), 0.06)
    assert second["axis_damage"] > 1.5 * first["axis_damage"] > 0
    assert run.last("front.damage") == 0 and run.last("middle.damage") > 0


def test_a_wire_that_snaps_is_a_result():
    run = Run(drawing(dies=[{"reduction": 0.5, "half_angle": 4}], friction=0.2))
    assert run["status"] == "done" and run["snapped"] and "snapped under the pull" in run.stderr
    assert run["drawing_force"] is None and run["fracture_displacement"] > 0


def test_a_short_wire_is_warned_of_and_bad_dies_are_refused():
    assert "no steady state" in Run(drawing(), "mesh.length=4").stderr
    refused(drawing(), "drawing.dies.0.exit_diameter=1", says="just one of")
    refused(drawing(dies=[{"exit_diameter": 3, "half_angle": 5}]), says="must be narrower")
    refused(drawing(dies=[{"reduction": 0.2}]), says="'half_angle' is missing")
    refused(drawing(), "drawing.dies.0.material=x", says="one of the materials")
    refused(drawing(), "analysis.kinematics=small", says="finite kinematics")


main(globals())
