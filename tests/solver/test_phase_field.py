"""The phase field in one element and in a strip, against its formulas."""

import math

from blocks import ALL_GEOMETRIES, block, pull, section, write_grid
from harness import Run, main, near
from rates import ELASTIC, PLASTIC, E

GC, LENGTH = 1.0, 1.0


def cracking(functional, base=ELASTIC, **more):
    field = {"functional": functional, "toughness": GC, "length": LENGTH, "split": "none"}
    return base | {"poisson_ratio": 0, "phase_field": field | more}


def test_peak_stresses_in_every_geometry():
    peaks = {"at1": math.sqrt(3 / 8 * E), "at2": math.sqrt(27 / 256 * E)}
    for geometry in ALL_GEOMETRIES:
        for functional, peak in peaks.items():
            for split in ("none", "volumetric", "spectral"):
                material = cracking(functional, split=split)
                case = block(geometry, pull(0.003), material=material, duration=2e-4)
                run = Run(case, "output.rows=2000")
                near(run["peak_force"], peak * section(geometry), 6e-3)
                assert run["energy_error"] < 2e-3 and run.last("fracture_energy") > 0


def test_a_strip_dissipates_its_toughness():
    """Half of a strip. Its first element is soft, so it cracks before the rest takes any damage.
    The broken element adds its own length to the crack, at the energy density of d = 1. What
    is left of the error falls with the element size."""
    for functional, plateau in (("at1", 3 / 8), ("at2", 1 / 2)):
        for size in (1 / 4, 1 / 8):
            material = cracking(functional, residual_stiffness=0)
            case = block("plane_strain", pull(3), material=material, duration=3e-4)
            case["mesh"]["file"] = write_grid((1, round(5 / size)), (0.5, 5), lower_rows=1)
            case["materials"]["soft"] = material | {"young_modulus": 200, "elements": "lower"}
            run = Run(case, "analysis.kinematics=small")
            energy = run.last("fracture_energy") / 0.5
            near(energy, GC * (1 / 2 + plateau * size / LENGTH), size / 8)
            assert run["energy_error"] < 0.01


def test_a_crack_does_not_heal_and_bears_compression():
    table = [[0, 0], [1e-4, 1], [2e-4, 0], [3e-4, -0.1]]
    for split, bears in (("none", False), ("spectral", True)):
        top = pull(0.01) | {"amplitude": table}
        case = block("plane_strain", top, material=cracking("at1", split=split), duration=3e-4)
        run = Run(case, "analysis.kinematics=small")
        field = run.history["p.phase_field"]
        assert field == sorted(field) and field[0] == 0
        d = 1 - 3 / 8 / (E * 0.01**2)
        near(field[-1], d, 2e-3)
        near(
            run.last("p.stress_yy"), -E * 1e-3 * (1 if bears else (1 - d) ** 2), 0.2 - 0.19 * bears
        )


def test_plastic_work_drives_a_crack_that_can_be_deleted():
    for geometry in ALL_GEOMETRIES:
        material = cracking("at2", PLASTIC) | {"failure": {"critical": 0.95}}
        run = Run(block(geometry, pull(0.06), material=material, duration=5e-4))
        assert run["deleted_elements"] == 1 and run["energy_error"] < 0.01, run.summary
        # In a uniform field the crack's density is d^2 / 2l.
        near(run.last("fracture_energy"), GC * 0.95**2 / 2 * section(geometry), 0.02)


main(globals())
