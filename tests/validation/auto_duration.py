"""A run four times as long changes the force before the drop by under 0.5 % of its peak."""

from evidence import compare, main
from harness import Run

CASES = [
    ["round_bar_fracture"],
    ["round_bar_fracture", "mesh.element_size=0.5", "boundaries.top.displacement.y=5"],
    ["round_bar_fracture", "mesh.element_size=0.5", "mesh.length=200", "mesh.notch_radius=1"],
    ["round_bar_von_mises", "mesh.element_size=0.7", "boundaries.top.amplitude=linear"],
    ["necking_bar", "mesh.element_size=0.8", "boundaries.top.displacement.y=2.8"],  # to its peak
    ["rousselier_rod", "mesh.element_size=0.6"],
    ["flat_bar_von_mises", "mesh.element_size=1.2"],
    ["cam_clay_notched_bar", "materials.steel.phase_field=null", "mesh.element_size=0.2"],
]


def test_a_longer_run_gives_the_same_curve():
    """The automatic duration

    The largest change in force before the drop, over the peak, when the run is four times as
    long.
    """
    for case in CASES:
        short = Run(*case, "analysis.stop_at_force_fraction=0.5")
        end = short["fracture_displacement"] or short.last("top.displacement_y")
        slow = f"analysis.duration={4 * short['duration']}"
        long = Run(*case, "analysis.stop_at_force_fraction=0.5", slow)
        points = [0.95 * end * k / 200 for k in range(1, 201)]
        change = max(abs(short.at(u) - long.at(u)) for u in points) / long["peak_force"]
        compare(" ".join(case), change, 0, absolute=0.005)
        assert short["kinetic_ratio"] < 0.02


main(globals())
