"""Every law in every geometry, on one element, against its differential equation."""

import math

from blocks import ALL_GEOMETRIES, block, pull, section
from harness import Run, main, near
from rates import LAWS, NU, PLASTIC, E, integrate

QUICK = {"kinematics": "small", "duration": 1.5e-4}


def test_uniaxial_tension():
    for geometry in ("axisymmetric", "solid", "plane_stress"):
        for index, (name, law) in enumerate(LAWS):
            smoothing = {"nonlocal": {"length": 2}} if index in (1, 6, 8) else {}
            material = PLASTIC | {name: law} | smoothing
            case = block(geometry, pull(0.25), material=material, **QUICK)
            run = Run(case, "analysis.diffusion.tolerance=3e-4")
            mises, damage = integrate(name, law, 1 / 3, 1, run.last("p.plastic_strain"), 40)
            near(run.last("top.force_y"), mises * section(geometry), 5e-3)
            near(run.last("p.damage"), damage, 5e-3)
            assert run["energy_error"] < 2e-3


def test_a_sheet_thins_as_a_solid_does():
    for name, law in [LAWS[0], LAWS[6], LAWS[8], LAWS[9]]:
        runs = []
        for geometry in ("plane_stress", "solid"):
            case = block(geometry, pull(0.3), material=PLASTIC | {name: law}, duration=1.5e-4)
            case["boundaries"]["right"] = {"fixed": ["x"]}
            runs.append(Run(case))
        sheet, solid = runs
        near(sheet.last("p.thickness"), solid["bounds"][2][1], 1e-3)
        near(sheet.last("top.force_y"), solid.last("top.force_y"), 3e-3)
        near(sheet.last("p.damage"), solid.last("p.damage"), 3e-3)
        assert sheet.last("p.thickness") < 0.95 and sheet["energy_error"] < 2e-3
        near(sheet.last("p.stress_zz"), 0, absolute=0.01)


def test_an_elastic_sheet():
    run = Run(block("plane_stress", pull(1e-3), (3, 3), distortion=0.3, thickness=2))
    near(run.last("top.force_y"), 2 * E * 1e-3, 3e-3)
    near(run.last("p.thickness"), 2 * (1 - NU * 1e-3), 1e-5)


def test_a_weakened_element_keeps_a_hundredth_and_stops_damaging():
    for geometry in ALL_GEOMETRIES:
        for name, law in (LAWS[0], LAWS[6]):
            material = PLASTIC | {name: law, "failure": {"critical": 0.02, "action": "weaken"}}
            run = Run(block(geometry, pull(0.3), material=material, **QUICK))
            assert run["weakened_elements"] == 1 and run["deleted_elements"] == 0
            assert run.last("p.status") == 1 and run["first_failure_time"] > 0
            near(run.last("p.damage"), 0.02, 0.01)
            assert run.last("p.mises") < 1.001 * 0.01 * (300 + 800 * run.last("p.plastic_strain"))
            assert run["energy_error"] < 0.01


def test_a_flat_bar_gives_the_force_of_its_whole_section():
    bar = {"specimen": "flat_bar", "length": 8, "width": 3, "thickness": 2, "element_size": 1}
    for geometry in ("plane_stress", "solid"):
        for symmetry in (True, False):
            case = {"analysis": {"geometry": geometry, **QUICK}, "materials": {"m": PLASTIC}}
            case |= {"mesh": bar | {"symmetry": symmetry}, "boundaries": {"top": pull(0.2)}}
            run = Run(case)
            near(run.last("top.force_y"), 6 * (300 + 800 * 0.05) / (1 + 800 / E), 5e-3)
            assert math.isclose(run["bounds"][1][0], 0 if symmetry else -4.2)


main(globals())
