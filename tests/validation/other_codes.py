"""Against the results of Abaqus/Explicit and OpenRadioss."""

from evidence import PUBLISHED, against, compare, main
from harness import Run

STEEL = {"density": "7830 kg/m^3", "young_modulus": "206 GPa", "poisson_ratio": 0.3}


def test_a_steel_taylor_bar():
    """Taylor bar, Johnson–Cook

    Abaqus/Explicit's results in the manual of O. Pantalé's DynELA, on 5 × 50 elements. The bar is
    of 42CrMo4 steel and hits at 287 m/s. The strain and the temperature are those at the centre of
    its foot.
    """
    against(PUBLISHED)
    law = {"hardening": {"law": "ludwik", "yield_stress": 806, "strength": 614, "exponent": 0.168}}
    law["johnson_cook"] = {"rate_factor": 0.0089, "thermal_exponent": 1.1, "specific_heat": 4.6e8}
    law["johnson_cook"] |= {"room_temperature": "20 °C", "melting_temperature": "1540 °C"}
    case = {
        "analysis": {"geometry": "axisymmetric", "duration": "80 us"},
        "mesh": {"specimen": "cylinder", "diameter": 6.4, "height": 32.4, "element_size": 0.648},
        "materials": {"m": STEEL | law},
        "boundaries": {"bottom": {"fixed": ["y"]}},
        "initial_velocity": {"all": {"y": "-287 m/s"}},
        "output": {"probes": {"foot": [0, 0]}},
    }
    run = Run(case)
    compare("length", run["bounds"][1][1] - run["bounds"][1][0], 26.56, 0.003)
    compare("foot diameter", 2 * run["bounds"][0][1], 11.16, 0.01)
    compare("temperature, °C", run.last("foot.temperature") - 273.15, 591, 0.02)
    compare("plastic strain", run.last("foot.plastic_strain"), 1.81, 0.02)


def test_openradioss():
    """Against OpenRadioss

    Its commit bd4557b, on the same meshes. The Taylor bar has 2592 quadrilaterals. The notched
    round bar is of 4340 steel with Johnson and Cook's criterion, and its first drop is taken where
    the first element is deleted.
    """
    against(PUBLISHED)
    run = Run("taylor_bar", "mesh.element_size=0.2")
    assert run["elements"] == 2592
    compare("Taylor bar: length", run["bounds"][1][1], 21.43, 0.005)
    compare("Taylor bar: foot radius", run["bounds"][0][1], 7.18, 0.01)
    steel = STEEL | {"young_modulus": "200 GPa", "poisson_ratio": 0.29, "failure": {}}
    steel["hardening"] = {"law": "ludwik", "yield_stress": 792, "strength": 510, "exponent": 0.26}
    steel["fracture"] = {"criterion": "johnson_cook", "d1": 0.05, "d2": 3.44, "d3": -2.12}
    bar = {"specimen": "round_bar", "length": 40, "diameter": 18, "element_size": 0.25}
    case = {
        "analysis": {"geometry": "axisymmetric", "duration": "1 ms"},
        "mesh": bar | {"notch_radius": 4, "notch_diameter": 10},
        "materials": {"m": steel},
        "boundaries": {"top": {"displacement": {"y": 1}}},
    }
    run = Run(case)
    compare("notched bar: peak force, kN", run["peak_force"] / 1000, 108.25, 0.01)
    drop = run.at_time(run["first_failure_time"], "top.displacement_y")
    compare("notched bar: first drop", drop, 0.591, 0.05)


main(globals())
