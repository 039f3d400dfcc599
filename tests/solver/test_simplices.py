"""Triangles, tetrahedra and wedges: exact where they should be, and free of locking."""

import math

from blocks import STEEL, block, pull, section, split_cells
from harness import Run, main, near
from rates import LAWS, PLASTIC, E, integrate

TRIANGLES = ["012", "023"]
TETRAHEDRA = ["0126", "0236", "0376", "0746", "0456", "0516"]
SHAPES = [
    ("axisymmetric", TRIANGLES),
    ("plane_stress", TRIANGLES),
    ("solid", TETRAHEDRA),
    ("solid", ["012456", "023467"]),
]


def cut_block(geometry, pieces, *arguments, **options):
    case = block(geometry, *arguments, **options)
    split_cells(case["mesh"]["file"], pieces)
    return case


def test_a_uniform_traction_on_distorted_elements_of_two_materials():
    for geometry, pieces in SHAPES:
        case = cut_block(
            geometry,
            pieces,
            {"traction": {"y": 100}},
            (2, 2, 2),
            distortion=0.3,
            kinematics="small",
            duration=4e-5,
        )
        run = Run(case)
        near(run.last("top.displacement_y"), 100 / E, 2e-3)
        near(run.last("p.stress_yy"), 100, 2e-3)
        near(run.last("bottom.force_y"), -100 * section(geometry), 2e-3)
        # With nu = 0 each half stretches by itself.
        case = cut_block(
            geometry,
            pieces,
            {"traction": {"y": 100}},
            (2, 2, 2),
            material={"poisson_ratio": 0},
            duration=8e-5,
        )
        case["materials"]["soft"] = STEEL | {
            "young_modulus": E / 4,
            "poisson_ratio": 0,
            "elements": "upper",
        }
        near(Run(case, "analysis.kinematics=small").last("top.displacement_y"), 250 / E, 2e-3)


def test_a_free_body_has_the_mass_of_its_volume():
    for geometry, pieces in SHAPES:
        case = cut_block(geometry, pieces, None, (2, 2, 2), distortion=0.3, duration=1e-7)
        del case["boundaries"]["bottom"]
        run = Run(case, "initial_velocity.all.y=1000")
        near(run.last("kinetic_energy"), STEEL["density"] * section(geometry) * 1e6 / 2, 1e-9)


def test_nonlocal_damage_and_contact():
    name, law = LAWS[6]
    for geometry, pieces in SHAPES:
        material = PLASTIC | {name: law, "nonlocal": {"length": 1}}
        run = Run(
            cut_block(
                geometry, pieces, pull(0.1), material=material, kinematics="small", duration=6e-5
            )
        )
        mises, damage = integrate(name, law, 1 / 3, 1, run.last("p.plastic_strain"), 40)
        near(run.last("top.force_y"), mises * section(geometry), 0.01)
        near(run.last("p.damage"), damage, 0.01)
        case = cut_block(geometry, pieces, None, (2, 2, 2), duration=4e-5)
        case["contact"] = {
            "lid": {"shape": "plane", "point": {"y": 1}, "normal": {"y": -1}} | pull(-1e-3)
        }
        near(Run(case).last("lid.force_y"), -E * 1e-3 * section(geometry), 0.01)


def test_a_square_between_rough_plates_flows_at_its_limit_load():
    """Elements that lock would bear ever more."""
    perfect = {"hardening": {"law": "linear", "yield_stress": 200}}
    top = pull(-0.05) | {"fixed": ["x"]}
    forces = []
    for pieces in (None, TRIANGLES):
        case = block(
            "plane_strain", top, (10, 10), material=perfect, kinematics="small", duration=4e-5
        )
        if pieces:
            split_cells(case["mesh"]["file"], pieces)
        run = Run(case)
        forces.append(-run.last("top.force_y"))
        assert run["energy_error"] < 0.01
    # The square shears along its diagonals, at exactly the plane-strain flow stress.
    for force in forces:
        near(force, 400 / math.sqrt(3), 0.08)


main(globals())
