"""Anisotropy, back stresses, the criteria and softening in a mesh, against their equations."""

import math
from pathlib import Path

from blocks import ALL_GEOMETRIES, STEEL, block, pull, section
from closed_forms import hill_in_plane, hosford_coulomb_strain
from harness import Run, case_file, cupcone, main, near, refused, table
from restarts import assert_restarts_change_nothing

E = STEEL["young_modulus"]
FLAT = {"law": "linear", "yield_stress": 300}
BACK = FLAT | {"kinematic": [{"modulus": 20e3, "rate": 100}, {"modulus": 1000}]}
LANKFORD = (1.8, 1.2, 2.3)
LOCUS = {"criterion": "table", "points": [[0, -1, 0.1], [0, 1, 0.08], [1, 1, 0.02], [1, -1, 0.1]]}
HOSFORD = {"criterion": "hosford_coulomb", "a": 1.3, "b": 0.06, "c": 0.08}
PRECISIONS = ("analysis.precision=double", "analysis.precision=mixed")


def test_a_sheet_that_is_free_to_shear_yields_as_hill_says():
    turn = math.radians(30)
    hill = {"lankford": LANKFORD, "orientation": {"axis_1": [math.sin(turn), math.cos(turn), 0]}}
    for geometry, precision in zip(("plane_stress", "solid"), PRECISIONS):
        case = block(
            geometry,
            pull(0.01),
            material={"hardening": FLAT, "hill": hill},
            kinematics="small",
            duration=2e-4,
            damping=1e6,
        )
        del case["boundaries"]["left"]
        near(
            Run(case, precision).last("p.stress_yy"), 300 * hill_in_plane(LANKFORD, turn)[0], 0.003
        )


def test_an_axisymmetric_body_takes_its_axes_in_any_order():
    hill = {
        "r11": 1.3,
        "r22": 1.1,
        "r33": 1.1,
        "orientation": {"axis_1": {"y": 1}, "axis_2": {"z": 1}},
    }
    case = block(
        "axisymmetric",
        pull(0.01),
        material={"hardening": FLAT, "hill": hill},
        kinematics="small",
        duration=1e-4,
    )
    run = Run(case)
    near(run.last("top.force_y"), 390 * math.pi, 0.002)
    assert not run["warnings"]
    refused(case, "materials.m.hill.orientation.axis_1=[0, 1, 1]", says="must lie along z")


def test_axes_and_back_stresses_turn_with_the_body():
    """It is stretched, pressed back, turned through a right angle, and stretched again."""
    for geometry, precision in zip(("solid", "plane_stress"), PRECISIONS):
        case = block(
            geometry,
            None,
            (1, 7, 1),
            (1, 3.5, 1),
            material={"hardening": BACK, "hill": {"r22": 1.2}},
            damping=3e5,
        )
        turned = {"rotation": {"z": 90}, "about": [0, 0, 0]}
        case["boundaries"] = {"bottom": {"fixed": ["y"]}}
        case["steps"] = [
            {"duration": 6e-5, "boundaries": {"top": pull(0.05)}},
            {"duration": 6e-5, "boundaries": {"top": pull(0)}},
            {"duration": 3e-4, "boundaries": {"bottom": turned, "top": turned}},
            {"duration": 8e-5, "boundaries": {"top": turned | {"displacement": {"x": -0.02}}}},
        ]
        run = Run(case, precision)
        ends = [
            0,
            *(run.at_time(t, "p.plastic_strain") for t in (6e-5, 4.2e-4)),
            run.last("p.plastic_strain"),
        ]
        # The plastic strain along the fibre is alpha / r22, so each modulus counts for less.
        fading = linear = 0
        for sign, start, end in zip((1, -1, 1), ends, ends[1:]):
            limit = sign * 200 / 1.2
            fading = limit + (fading - limit) * math.exp(-100 * (end - start))
            linear += sign * 1000 / 1.2 * (end - start)
        assert ends[3] - ends[2] > 0.001
        across = (run.last("p.stress_yy") + run.last("p.stress_zz")) / 2
        near(run.last("p.stress_xx") - across, fading + linear + 1.2 * 300, 0.01)


def test_each_criterion_breaks_a_block_at_its_strain():
    for geometry, precision in zip(ALL_GEOMETRIES, PRECISIONS * 2):
        eta, xi = (1 / math.sqrt(3), 0) if geometry == "plane_strain" else (1 / 3, 1)
        for law, strain in (
            (HOSFORD, hosford_coulomb_strain(eta, xi, 1.3, 0.06, 0.08)),
            ({"criterion": "rice_tracey", "constant": 0.1}, 0.1 * math.exp(-1.5 * eta)),
            (LOCUS, (1 - xi) / 20 + (1 + xi) / 2 * (0.08 - 0.06 * eta)),
        ):
            material = {"hardening": FLAT, "fracture": law, "failure": {"critical": 0.05 / strain}}
            run = Run(block(geometry, pull(0.06), material=material, duration=1e-4), precision)
            near(run["first_failure_strain"], 0.05, 0.012)
            near(run["first_failure_triaxiality"], eta, 0.01)
            near(run["first_failure_lode"], xi, absolute=0.03)


def test_softening_takes_the_same_energy_for_any_size_of_element():
    law = {"criterion": "rice_tracey", "constant": 1e-4}
    material = {"hardening": FLAT, "fracture": law, "failure": {"evolution": {"energy": 6}}}
    for geometry, size in (("solid", 1), ("solid", 0.5), ("axisymmetric", 2), ("plane_stress", 2)):
        case = block(
            geometry,
            pull(0.05),
            size=(size,) * 3,
            material=material,
            kinematics="small",
            duration=1e-4 * size,
        )
        run = Run(case)
        near(run.last("plastic_energy") / section(geometry, (size,) * 3), 6, 0.012)
        assert run["deleted_elements"] == 1 and run["energy_error"] < 0.005


def notched_bar():
    metal = STEEL | {
        "hardening": BACK,
        "hill": {"r22": 0.9},
        "fracture": LOCUS,
        "nonlocal": {"length": 1},
    }
    return {
        "analysis": {"geometry": "axisymmetric", "duration": 1e-4},
        "mesh": {
            "specimen": "round_bar",
            "length": 8,
            "diameter": 6,
            "notch_radius": 2,
            "notch_diameter": 4,
            "element_size": 0.5,
        },
        "materials": {"m": metal | {"failure": {"evolution": {"displacement": 0.03}}}},
        "boundaries": {"top": pull(0.25)},
        "output": {"gauge_length": 6, "frames": 0},
    }


def test_all_of_them_keep_their_bits_across_a_restart_and_in_a_batch():
    whole, stops = assert_restarts_change_nothing(notched_bar(), most_stops=4)
    assert stops >= 2 and whole["fracture_elongation"] > 0
    assert (
        Path("stopped.out/crack_start.csv").read_text()
        == (whole.folder / "crack_start.csv").read_text()
    )
    cupcone(
        "sweep", case_file(notched_bar()), "--vary", "materials.m.hill.r22=0.9,1.1", "-o", "both"
    )
    same, other = table("both/results.csv")
    assert float(same["fracture_elongation"]) == whole["fracture_elongation"]
    assert float(other["peak_force"]) != whole["peak_force"]


main(globals())
