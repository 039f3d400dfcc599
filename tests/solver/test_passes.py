"""Schedules of passes, each on a mesh of its own, and the heat of drawing."""

import itertools
import math

from harness import Run, case_file, columns, cupcone, main, near, refused
from restarts import assert_restarts_change_nothing
from wires import PERFECT, drawing, slab_stress

DIE = {"reduction": 0.2, "half_angle": 3}
THERMAL = {"specific_heat": 1e8, "conductivity": 20, "heat_fraction": 1}
CAPACITY = PERFECT["density"] * 1e8


def hot(*arguments, **block):
    case = drawing(*arguments, **{"line_speed": "2 m/s"} | block)
    case["materials"]["m"]["thermal"] = dict(THERMAL)
    return case


def test_similar_passes_repeat_and_cost_alike():
    schedule = {"final_diameter": 2 * 0.8**2.5, "passes": 5, "half_angle": 4}
    run = Run(drawing(), "drawing.dies=null", f"drawing.schedule={schedule}")
    passes = run["passes"]
    gain = passes[1]["axis_plastic_strain"] - passes[0]["axis_plastic_strain"]
    near(gain, -math.log(0.8), 0.05)
    for before, after in itertools.pairwise(passes):
        near(after["drawing_stress"], passes[1]["drawing_stress"], 0.02)
        near(after["axis_plastic_strain"] - before["axis_plastic_strain"], gain, 0.02)
        near(after["delta"], math.radians(4) / 0.2 * (1 + math.sqrt(0.8)) ** 2, 1e-9)
        assert after["steady"]
    one = Run(drawing(dies=[DIE | {"half_angle": 4}]))
    assert run["elements"] == one["elements"] and run["steps"] < 7 * one["steps"]
    assert run["energy_error"] < 0.002 and not run["warnings"]
    assert "peak force" not in run.stderr and "stress" in run.stderr


def test_each_die_has_its_friction_and_back_tension_on_either_mesh():
    dies = [DIE | {"back_tension": 10}, DIE | {"friction": 0.05, "back_tension": 25}]
    runs = [Run(drawing(size=0.25, dies=dies, remesh=remesh)) for remesh in (True, False)]
    for run in runs:
        first, second = run["passes"]
        near(first["drawing_stress"], slab_stress("axisymmetric", 10), 0.1)
        near(second["drawing_stress"], slab_stress("axisymmetric", 25, 0.05), 0.1)
        near(second["drawing_force"] - second["die_force"], 25 * 0.8 * math.pi, 0.02)
        near(second["stress_ratio"], second["drawing_stress"] / 100, 1e-6)
        # The axial balance of a cone.
        ring = 0.2 * 0.8 * math.pi * (1 + 0.05 / math.tan(math.radians(3)))
        near(second["die_pressure"], second["die_force"] / ring, 0.05)
        assert second["die_pressure"] < second["peak_die_pressure"] < 2 * second["die_pressure"]
    near(runs[0]["drawing_force"], runs[1]["drawing_force"], 0.02)


def test_the_heat_in_the_wire_is_the_work_done():
    for geometry in ("axisymmetric", "plane_strain", "solid"):
        run = Run(hot(geometry, 0.34, friction=0.05, friction_heat=1))
        near(run["mean_temperature"] - 293, run["drawing_stress"] / CAPACITY, 0.03)
        near(run["power"], run["drawing_force"] * 2000, 1e-12)
        assert run["surface_temperature"] > run["mean_temperature"] + 1
    slow = Run(hot(friction=0.05, friction_heat=1, line_speed="2 mm/s"))
    near(slow["surface_temperature"] - 293, slow["drawing_stress"] / CAPACITY, 0.03)
    adiabatic = Run(hot(friction=0.05, friction_heat=1), "materials.m.thermal.conductivity=none")
    near(adiabatic["mean_temperature"] - 293, adiabatic["drawing_stress"] / CAPACITY, 0.03)


def test_a_wire_stays_hot_or_is_cooled_on_either_mesh():
    dies = [DIE | {"entry_temperature": 300}, DIE, DIE | {"entry_temperature": "37 °C"}]
    for remesh in (True, False):
        case = hot(dies=dies, remesh=remesh, friction_heat=1)
        run = Run(case, "materials.m.thermal.expansion=1e-5")
        passes = run["passes"]
        for entry, one in zip((300, passes[0]["mean_temperature"], 310.15), passes):
            near(one["mean_temperature"] - entry, one["drawing_stress"] / CAPACITY, 0.04)
        near(passes[0]["power"], passes[0]["drawing_force"] * 2000 * 0.64, 1e-9)
        profile = columns((run.folder / "profile.csv").read_text().splitlines())
        # The axis has only its own plastic work, and the skin that of friction too.
        near(profile["temperature"][0] - 300, -100 * math.log(0.8) / CAPACITY, 0.1)
        assert profile["temperature"][2] > passes[0]["mean_temperature"]
        assert run["energy_error"] < 0.01


def test_a_die_that_conducts_takes_heat_from_the_wire():
    """Without friction or plastic heat, a thin wire cools as exp(-h A / (rho c Q))."""
    case = hot(dies=[DIE | {"entry_temperature": 393, "conductance": 50}], friction=0)
    case["materials"]["m"]["thermal"] |= {"heat_fraction": 0, "conductivity": 500}
    case["materials"]["die"] = {"density": 7.8e-9, "young_modulus": 1e7, "poisson_ratio": 0.2}
    cone = 0.2 * math.pi / math.sin(math.radians(3))
    loss = 100 * (1 - math.exp(-50 * cone / (CAPACITY * 2000 * 0.8 * math.pi)))
    # Half an element at each end of the cone touches too.
    near(393 - Run(case)["mean_temperature"], loss, 0.1)
    deformable = Run(
        case,
        "drawing.dies.0.material=die",
        "materials.die.thermal={specific_heat: 1e11, conductivity: 100}",
    )
    near(393 - deformable["mean_temperature"], loss, 0.1)


def test_a_deformable_die_settles_on_its_casing():
    """What is left of its ringing comes from the rows that pass, and falls with their height."""
    case = drawing(dies=[DIE | {"material": "die"}] * 2)
    case["materials"]["die"] = {"density": 1.5e-8, "young_modulus": 6e5, "poisson_ratio": 0.2}
    run = Run(case)
    force = run["drawing_force"]
    near(sum(run.history["die_2_casing.force_y"][-60:]) / 60, -force, 0.02)
    near(sum(run.history["die_2_damper.force_y"][-60:]) / 60, 0, absolute=0.01 * force)
    case["drawing"]["dies"].pop()
    fine = Run(case, "mesh.element_size=0.1")
    strays = [held / fine["drawing_force"] + 1 for held in fine.history["die_casing.force_y"][-60:]]
    assert math.sqrt(sum(stray**2 for stray in strays) / 60) < 0.35


def test_a_residual_stress_at_yield_enters_the_next_die_quietly():
    """The skin of a strip from a slender die yields again as the pull is let go."""
    case = drawing("plane_strain", 0.1, dies=[{"reduction": 0.15, "half_angle": 4}] * 2)
    run = Run(case, "drawing.speed=2e4")
    profile = columns((run.folder / "profile.csv").read_text().splitlines())
    across = dict(zip(profile["pass"], profile["residual_radial_stress"]))
    # The yield stress bounds the difference of the Kirchhoff stresses, in a compressed volume.
    bound = 100 * 2 / math.sqrt(3)
    bound *= math.exp(bound / 2 * 3 * (1 - 2 * PERFECT["poisson_ratio"]) / PERFECT["young_modulus"])
    for number, one in enumerate(run["passes"], 1):
        assert one["steady"] and across[number] - bound <= one["surface_residual_stress"] < -80
    assert run["max_plastic_strain"] < 0.5


def test_a_pass_near_to_snapping_and_long_elements_are_warned_of():
    near_snap = Run(drawing(dies=[{"reduction": 0.47, "half_angle": 5}], friction=0.06))
    assert "pass 1 is near to snapping" in near_snap.stderr and not near_snap["snapped"]
    whole = Run(drawing(size=0.5, dies=[DIE | {"half_angle": 5}] * 2, remesh=False))
    assert "too long for a cone" in whole.stderr and not whole["steady"]


def test_a_restart_and_a_batch_change_nothing():
    dies = [DIE | {"material": "die", "conductance": 50}, DIE | {"back_tension": 10}]
    case = hot(size=0.5, dies=dies, speed=2.5e4)
    case["materials"]["die"] = {"density": 7.8e-9, "young_modulus": 1e6, "poisson_ratio": 0.2}
    case["materials"]["m"] |= {"lemaitre": {"strength": 2}, "nonlocal": {"length": 0.6}}
    case["materials"]["m"]["thermal"]["expansion"] = 1e-5
    whole, stops = assert_restarts_change_nothing(case, most_stops=12)
    assert stops >= 2 and len(list(whole.folder.glob("fields/*"))) == 4
    vary = ["--vary", "drawing.dies.*.half_angle=4,3", "--threads", 2]
    printed = cupcone("sweep", case_file(case), *vary, "-o", "out").stderr
    with open("out/jobs/0002/history.csv") as job:
        assert job.read() == whole.text
    assert f"{whole['drawing_force']:.5g}" in printed


def test_what_cannot_be_remeshed_is_refused():
    refused(drawing(remesh=True), "analysis.duration=1e-3", says="analysis.duration")
    refused(drawing(), "drawing.dies.0.entry_temperature=300", says="'thermal' block")
    refused(drawing(back_tension=500), says="would break the wire")
    refused(hot(), "analysis.real_duration=1", says="drawing.line_speed")
    schedule = "drawing.schedule={final_diameter: 3, passes: 2, half_angle: 5}"
    refused(drawing(), schedule, says="just one of 'dies' and 'schedule'")
    refused(drawing(), schedule, "drawing.dies=null", says="less than the wire's 2")
    refused(drawing(), "drawing.nothing.*.friction=0", says="has none there")


main(globals())
