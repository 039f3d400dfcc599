"""A run that is stopped and resumed equals the unbroken run, bit for bit."""

from harness import main
from restarts import assert_restarts_change_nothing

BAR = ["round_bar_fracture", "mesh.element_size=0.9", "analysis.duration=2e-4"]
CRITERION = "materials.aluminium.fracture={criterion: cockcroft_latham, work: 100}"
CASES = [
    BAR,
    [*BAR, "analysis.precision=mixed"],
    ["plane_bar_phase_field", "mesh.element_size=0.25", "analysis.duration=4e-5"],
    [
        "wire_chevrons",
        "mesh={specimen: wire, diameter: 13, element_size: 1.7, length: 50}",
        "drawing.window=true",
        "drawing.speed=1e5",
    ],
    ["rousselier_crack", "mesh.element_size=0.9", "analysis.duration=2e-4"],
    ["kalthoff_crack", "mesh.element_size=2.5", "analysis.duration=3e-4"],
    ["perforation", "mesh.element_size=0.5"],
    ["wire_deformable_die", "mesh.element_size=1.7", "drawing.speed=1e5", "drawing.remesh=false"],
    [
        *BAR,
        "materials.aluminium.lemaitre=null",
        CRITERION,
        "materials.aluminium.failure.critical=1",
    ],
    [
        *BAR,
        CRITERION,
        "materials.aluminium.johnson_cook="
        "{melting_temperature: 900, specific_heat: 9e8, rate_factor: 0.02}",
    ],
]


def test_stopping_again_and_again_changes_nothing():
    for case in CASES:
        assert assert_restarts_change_nothing(*case)[1] >= 2


main(globals())
