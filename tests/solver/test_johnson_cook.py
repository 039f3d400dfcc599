"""Johnson and Cook's law against its formula, at a point and in an element."""

import math

from blocks import ALL_GEOMETRIES, STEEL, block
from harness import Run, case_file, columns, cupcone, interpolate, main, near, refused

LAW = {"rate_factor": 0.014, "reference_rate": "1 /s", "thermal_exponent": 1.03}
LAW |= {"melting_temperature": 1793, "specific_heat": "477 J/(kg K)"}
LAW |= {"d1": 0.05, "d2": 3.44, "d3": -2.12, "d4": 0.002, "d5": 0.61}
CURVE = {"law": "ludwik", "yield_stress": 792, "strength": 510, "exponent": 0.26}
MATERIAL = STEEL | {"hardening": CURVE, "johnson_cook": LAW}


def formula(alpha, rate, triaxiality, steps=4000):
    """The stress, the rise in temperature and the damage, by the midpoint rule."""
    log_rate, heat, damage, step = math.log(max(rate, 1)), 0, 0, alpha / steps
    for k in range(steps):
        melted = heat / (1793 - 293)
        stress = (792 + 510 * ((k + 0.5) * step) ** 0.26) * (1 + 0.014 * log_rate)
        stress *= 1 - melted**1.03
        heat += 0.9 * stress * 1e6 * step / (7800 * 477)
        failure = (0.05 + 3.44 * math.exp(-2.12 * triaxiality)) * (1 + 0.002 * log_rate)
        damage += step / (failure * (1 + 0.61 * melted))
    return {"mises": stress, "temperature_rise": heat, "damage": damage}


def test_a_point_at_any_rate():
    for rate, triaxiality in ((0, 1 / 3), (1e3, 1 / 3), (1e5, 1)):
        path = {"path": "triaxiality", "triaxiality": triaxiality, "strain_rate": rate}
        case = {"analysis": {"kinematics": "small"}, "materials": {"m": MATERIAL}, "point": path}
        found = columns(cupcone("point", case_file(case)).stdout.splitlines())
        for alpha in (0.05, 0.4):
            for name, value in formula(alpha, rate, triaxiality).items():
                near(interpolate(found["plastic_strain"], found[name], alpha), value, 3e-3)


def test_an_element_heats_and_fails_at_a_damage_of_one():
    for geometry in ALL_GEOMETRIES:
        top = {"velocity": {"y": 1000}, "amplitude": [[0, 0], [1e-5, 1], [1, 1]]}
        material = MATERIAL | {"failure": {"critical": 1}}
        run = Run(block(geometry, top, material=material, duration=2.5e-3, kinematics="small"))
        strained = geometry == "plane_strain"
        rate, triaxiality = (2000 / math.sqrt(3), 1 / math.sqrt(3)) if strained else (1000, 1 / 3)
        for name, value in formula(run.at(0.5, "p.plastic_strain"), rate, triaxiality).items():
            near(run.at(0.5, f"p.{name}"), value, 0.01)
        near(formula(run["max_plastic_strain"], rate, triaxiality)["damage"], 1, 0.01)
        assert run["deleted_elements"] == 1 and run["energy_error"] < 0.01


def test_senseless_input_is_refused():
    refused(
        "taylor_johnson_cook", "materials.copper.johnson_cook.melting_temperature=200", says="room"
    )
    refused(
        "taylor_johnson_cook",
        "materials.copper.johnson_cook.specific_heat=383 J",
        says="specific heat",
    )


main(globals())
