"""Hardening, damage, deletion and failures of the run, against formulas."""

import math

from blocks import GEOMETRIES, STEEL, block, pull, section
from harness import Run, main, near

E, NU = STEEL["young_modulus"], STEEL["poisson_ratio"]
LINEAR = {"hardening": {"law": "linear", "yield_stress": 200, "slope": 1000}}
LEMAITRE = LINEAR | {"lemaitre": {"strength": 0.5, "exponent": 1}}
VOCE = {"yield_stress": 300, "saturation_stress": 600, "rate": 12, "saturation_slope": 80}
LAWS = [
    (LINEAR["hardening"], lambda a: 200 + 1000 * a),
    (
        {"law": "ludwik", "yield_stress": 700, "strength": 300, "exponent": 0.1},
        lambda a: 700 + 300 * a**0.1,
    ),
    (
        {"law": "swift", "strength": 589, "offset": 1e-4, "exponent": 0.216},
        lambda a: 589 * (1e-4 + a) ** 0.216,
    ),
    (
        {"law": "voce", "slope": 50} | VOCE,
        lambda a: 300 + (300 + 80 * a) * (1 - math.exp(-12 * a)) + 50 * a,
    ),
    (
        {"law": "table", "points": [[0, 250], [0.02, 240], [0.1, 400]]},
        lambda a: 250 - 500 * a if a < 0.02 else min(200 + 2000 * a, 400),
    ),
]


def test_each_hardening_law_in_uniaxial_tension():
    for geometry in ("axisymmetric", "solid"):
        for hardening, curve in LAWS:
            case = block(geometry, pull(0.15), material={"hardening": hardening})
            run = Run(case, "analysis.kinematics=small", "analysis.duration=1e-4")
            rows = zip(run.history["p.plastic_strain"], run.history["p.mises"])
            plastic = [(strain, stress) for strain, stress in rows if 1e-9 < strain < 0.14]
            assert len(plastic) > 50
            for strain, stress in plastic:
                near(stress, curve(strain), 1e-6)
            strain = run.last("p.plastic_strain")
            near(strain + curve(strain) / E, 0.15, 1e-3)
            assert run["energy_error"] < 1e-3


def test_finite_strain_gives_true_stress_on_the_current_area():
    for geometry in ("axisymmetric", "solid"):
        run = Run(block(geometry, pull(1), material=LINEAR, duration=3e-4))
        kirchhoff = (200 + 1000 * math.log(2)) / (1 + 1000 / E)
        near(run.last("top.force_y"), kirchhoff / 2 * section(geometry), 1e-3)
        near(run.last("p.stress_yy"), kirchhoff / math.exp((1 - 2 * NU) * kirchhoff / E), 1e-3)
        assert run["energy_error"] < 1e-3


def test_plane_strain_flows_at_two_over_root_three():
    perfect = {"hardening": {"law": "linear", "yield_stress": 200}}
    case = block("plane_strain", pull(0.1), (2, 2), distortion=0.3, material=perfect)
    run = Run(case, "analysis.kinematics=small")
    near(run.at(0.05), 400 / math.sqrt(3), 2e-3)
    near(run.at(0.05, "p.lode"), 0, absolute=0.01)


def test_lemaitre_damage_follows_its_closed_form():
    for geometry in ("axisymmetric", "solid"):
        for smoothing in ({}, {"nonlocal": {"length": 2}}):
            case = block(geometry, pull(0.4), material=LEMAITRE | smoothing, duration=4e-4)
            run = Run(case, "analysis.kinematics=small")
            stress = 200 + 1000 * run.last("p.plastic_strain")
            intact = math.sqrt(1 - (stress**3 - 200**3) / (3 * E * 0.5 * 1000))
            near(1 - run.last("p.damage"), intact, 2e-3)
            near(run.last("top.force_y"), intact * stress * section(geometry), 3e-3)
            near(run["max_damage"], 1 - intact, absolute=2e-3)
            assert intact < 0.8 and run["energy_error"] < 1e-3


def breaking(geometry, **analysis):
    """The lower element is the weaker, and breaks."""
    fails = LEMAITRE | {"failure": {"critical": 0.2}, "elements": "lower"}
    case = block(geometry, pull(0.6), (1, 2, 1), (1, 2, 1), material=fails, **analysis)
    case["materials"]["strong"] = STEEL
    case["output"]["probes"]["p"][1] = 0.5
    return case


def test_a_failed_element_is_deleted_and_its_energy_booked():
    for geometry in GEOMETRIES:
        run = Run(breaking(geometry, duration=3e-4), "materials.m.failure.critical=0.05")
        assert run["deleted_elements"] == 1 and run.last("p.status") == 2
        assert run.last("p.mises") == 0 and run.last("bottom.force_y") == 0
        near(run["max_damage"], 0.05, 0.02)
        near(run["first_failure_y"], 0.5, 1e-9)
        assert run.last("deleted_energy") > 0 and run["energy_error"] < 0.01
        assert run["displacement_at_peak"] <= run["fracture_displacement"] < 0.6


def test_failure_with_no_action_deletes_nothing():
    failure = "materials.m.failure={critical: 0.05, action: none}"
    run = Run(breaking("axisymmetric", duration=1e-4), failure)
    assert run["deleted_elements"] == 0 and run["max_damage"] > 0.05


def test_the_run_stops_when_the_force_has_fallen():
    case = breaking("axisymmetric", duration=3e-4, stop_at_force_fraction=0.3)
    run = Run(case, "materials.m.failure.critical=0.05", frames=4)
    assert run["status"] == "done" and run["end_time"] < 0.8 * run["duration"]
    assert run["fracture_displacement"] is not None


def test_a_crushed_element_stops_the_run_or_is_deleted():
    for geometry in GEOMETRIES:
        for speed, cause in ((-1e5, "time step"), (-1e8, "inside out")):
            case = block(geometry, {"velocity": {"y": speed}}, material=LINEAR, duration=2e-5)
            run = Run(case, status=3, frames=3)
            assert run["status"] == "failed" and cause in run["reason"], run["reason"]
            assert "element " in run.stderr and "at time" in run.stderr
            assert run.history["time"] and len(list(run.folder.glob("fields/*.cgns"))) >= 2
            deleting = Run(case, "analysis.on_inversion=delete", "analysis.duration=1.1e-5")
            assert deleting["deleted_elements"] == 1
            assert any("inverted or crushed" in warning for warning in deleting["warnings"])


def test_overflow_is_reported():
    load = {"traction": {"y": 1e30}, "amplitude": "step"}
    extreme = {"density": 1e-280, "young_modulus": 1e-266}
    case = block("plane_strain", load, material=extreme, kinematics="small", duration=1e-5)
    run = Run(case, status=3)
    assert "nan" not in run.text and "inf" not in run.text


main(globals())
