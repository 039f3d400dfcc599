"""What shortens a run: added mass, the accelerating ramp, stopping, and mixed precision."""

from blocks import STEEL, block, pull
from harness import Run, main, near

BAR = [
    "round_bar_fracture",
    "mesh.element_size=0.9",
    "analysis.duration=6e-4",
    "boundaries.top.displacement.y=1.3",
]


def test_added_mass_goes_to_the_small_elements_and_the_run_stops_once_separated():
    plain = Run(*BAR, "analysis.mass_scaling=null", "analysis.stop_when_parted=false")
    short = Run(*BAR)
    near(short["added_mass_ratio"], 0.2, 0.02)
    # Spread evenly, it would lengthen the step by a tenth.
    assert short["first_time_step"] > 1.25 * plain["first_time_step"]
    near(short["peak_force"], plain["peak_force"], 0.01)
    assert short["reason"] == "the specimen has separated" and short["end_time"] < short["duration"]
    assert short["deleted_elements"] == plain["deleted_elements"] and short["bounds"][1][0] > 0.1


def test_the_accelerating_ramp_is_shorter_and_as_static():
    plastic = {"hardening": {"law": "linear", "yield_stress": 200, "slope": 1000}}
    case = block("plane_stress", pull(0.05), (1, 4), material=plastic, kinematics="small")
    smooth, quick = Run(case), Run(case, "boundaries.top.amplitude=accelerating")
    near(quick.history["top.displacement_y"][100], 0.05 / 4, 0.02)
    near(quick.at(0.04), (200 + 1000 * 0.04) / (1 + 1000 / STEEL["young_modulus"]), 3e-3)
    assert quick["steps"] < 0.9 * smooth["steps"] and quick["kinetic_ratio"] < 0.02


def test_mixed_precision_adds_up_tiny_increments():
    """Each step adds a few millionths to a plastic strain that reaches 0.5, in SI units too."""
    for units, metre, pascal in (("mm", 1, 1), ("si", 1e-3, 1e6)):
        curve = {"law": "linear", "yield_stress": 200 * pascal, "slope": 1000 * pascal}
        material = {"hardening": curve, "young_modulus": "200 GPa", "density": "7800 kg/m^3"}
        case = block("plane_stress", pull(0.5 * metre), size=(metre, metre), material=material)
        case["analysis"] |= {"kinematics": "small", "precision": "mixed", "duration": 5e-3}
        run = Run(case | {"units": units})
        near(run["max_plastic_strain"], (0.5 - 200 / 200e3) / (1 + 1000 / 200e3), 2e-5)


main(globals())
