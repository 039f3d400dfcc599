"""Hourglass control on coarse meshes, and the stable step under a large stress."""

import math

from blocks import block, pull
from closed_forms import POISSON, YOUNG, cantilever
from harness import Run, main, near


def bent(geometry, cells, size, degrees, material=None):
    """A beam along y whose top is turned against its bottom. Its sections are free to contract."""
    case = block(geometry, None, cells, size, material=material, kinematics="small")
    rise = math.radians(degrees) * size[0] / 2
    case["sets"] = {"pin": {"max": {"x": 0, "y": 0}}}
    case["boundaries"] = {"bottom": {"fixed": ["y"]}, "pin": {"fixed": ["x"]}}
    for k in range(cells[0] + 1):
        x = size[0] * k / cells[0]
        case["sets"][f"fibre{k}"] = {"plane": {"x": x, "y": size[1]}}
        case["boundaries"][f"fibre{k}"] = pull(rise * (2 * k / cells[0] - 1))
    return case


def moment_of(run, cells, depth, row=-1):
    forces = [run.history[f"fibre{k}.force_y"][row] for k in range(cells + 1)]
    return sum(force * depth * (k / cells - 0.5) for k, force in enumerate(forces))


def test_pure_bending_is_exact_however_long_the_elements():
    moduli = {"plane_stress": YOUNG, "plane_strain": YOUNG / (1 - POISSON**2), "solid": YOUNG}
    for geometry, modulus in moduli.items():
        for cells, length in (((1, 1, 1), 1), ((1, 1, 1), 8), ((2, 1, 1), 0.2)):
            run = Run(bent(geometry, cells, (1, length, 1), 0.01))
            exact = modulus / 12 * math.radians(0.01) / length
            near(moment_of(run, cells[0], 1), exact, 0.003)
            near(run.last("elastic_energy"), exact * math.radians(0.01) / 2, 0.003)
            assert run["hourglass_ratio"] < 1e-6 and run["energy_error"] < 1e-3


def test_a_cantilever_of_one_or_two_elements_through_its_depth():
    for geometry in ("plane_stress", "plane_strain", "solid"):
        for cells in ((1, 10, 1), (2, 10, 1)):
            near(*cantilever(geometry, cells), 0.03)


def test_a_plate_twists_as_kirchhoffs():
    """Corner forces P twist a square plate of side a by P a^2 / (2 D (1 - nu))."""
    case = block("solid", None, (2, 1, 2), (4, 0.5, 4), kinematics="small")
    case["boundaries"] = {}
    case["sets"] = {}
    for k, (x, z) in enumerate(((0, 0), (4, 0), (4, 4), (0, 4))):
        case["sets"][f"c{k}"] = {"plane": {"x": x, "z": z}}
        case["boundaries"][f"c{k}"] = pull(1e-3 * (-1) ** k)
    rigidity = YOUNG * 0.5**3 / (12 * (1 - POISSON**2))
    near(Run(case).last("c0.force_y"), 2 * rigidity * (1 - POISSON) * 4e-3 / 16, 0.05)


def test_a_coarse_beam_does_not_lock_at_its_limit_moment():
    perfect = {"hardening": {"law": "linear", "yield_stress": 300}}
    for geometry in ("plane_stress", "solid"):
        for across in (1, 2, 3, 4):
            run = Run(bent(geometry, (across, 1, 1), (1, 0.5, 1), 2, perfect))
            near(moment_of(run, across, 1), 300 / 4, 0.03)
            rows = range(len(run.history["time"]))
            assert max(moment_of(run, across, 1, row) for row in rows) < 1.06 * 300 / 4


def test_an_elastic_block_is_crushed_stably():
    """Confined, a Hencky solid bears -M ln(s) / s at the stretch s."""
    for geometry in ("plane_strain", "solid"):
        for ratio, stretch in ((0, 0.5), (0.4, 0.3)):
            foam = {"young_modulus": 10, "poisson_ratio": ratio, "density": 1e-10}
            case = block(geometry, pull(4 * (stretch - 1)), (1, 8, 1), (1, 4, 1), material=foam)
            case["boundaries"]["all"] = {"fixed": ["x", "z"][: 1 + (geometry == "solid")]}
            run = Run(case, "analysis.duration=1e-3")
            modulus = 10 * (1 - ratio) / ((1 + ratio) * (1 - 2 * ratio))
            near(run["peak_force"], -modulus * math.log(stretch) / stretch, 0.002)
            assert run["energy_error"] < 1e-3


main(globals())
