"""A run that sets its own pace, against one that is four times as slow."""

from evidence import OWN, KnownMiss, against, compare, main
from harness import Run

CURVES = [
    ["round_bar_fracture"],
    ["round_bar_fracture", "mesh.element_size=0.5", "boundaries.top.displacement.y=5"],
    ["round_bar_fracture", "mesh.element_size=0.5", "mesh.length=200", "mesh.notch_radius=1"],
    ["round_bar_von_mises", "mesh.element_size=0.7", "boundaries.top.amplitude=linear"],
    ["necking_bar", "mesh.element_size=0.8"],
    ["rousselier_rod", "mesh.element_size=0.6"],
    ["flat_bar_von_mises", "mesh.element_size=1.2"],
    ["cam_clay_notched_bar", "materials.steel.phase_field=null", "mesh.element_size=0.2"],
]
SMOOTH = ["cup_and_cone", "analysis={geometry: axisymmetric}", "boundaries.top.displacement.y=7"]
BAR = "mesh={{specimen: round_bar, length: 40, diameter: 8, element_size: 0.4, imperfection: {}}}"
FRACTURES = {
    "`round_bar_fracture`": ["round_bar_fracture"],
    "`round_bar_gtn`": ["round_bar_gtn"],
    "`round_bar_weaken`": ["round_bar_weaken"],
    "`plane_bar_gradient`": ["plane_bar_gradient"],
    "`plane_bar_phase_field`": ["plane_bar_phase_field"],
    "`edge_notched_tension`, at size 0.015": [
        "edge_notched_tension",
        "mesh.element_size=0.015",
        "boundaries.top.displacement.y=0.009",
    ],
    "a smooth GTN bar, imperfection 0.001": [*SMOOTH, BAR.format(0.001)],
    "a smooth GTN bar, imperfection 0.01": [*SMOOTH, BAR.format(0.01)],
}
MISSED = {
    "cam_clay_notched_bar": KnownMiss(0.00548, "The Cam-Clay bar rings after its notch yields."),
    "`round_bar_fracture`": KnownMiss(
        0.633,
        "On this mesh the first dip of the force only just reaches half of the peak, and in the "
        "slower run it does not. Finer meshes give 0.627.",
    ),
}


def at_two_paces(case):
    stop = "analysis.stop_at_force_fraction=0.45"
    return Run(*case, stop), Run(*case, stop, "analysis.slowdown=4")


def test_a_slower_run_gives_the_same_curve():
    """The automatic duration: forces

    The largest change in force before the drop, over the peak, when the run is four times as
    slow.
    """
    against(OWN)
    for case in CURVES:
        fast, slow = at_two_paces(case)
        end = fast["fracture_displacement"] or fast.last("top.displacement_y")
        points = [0.95 * end * k / 200 for k in range(1, 201)]
        change = max(abs(fast.at(u) - slow.at(u)) for u in points) / slow["peak_force"]
        compare(" ".join(case), change, 0, absolute=0.005, known_miss=MISSED.get(case[0]))
        assert fast["kinetic_ratio"] < 0.02


def test_a_slower_run_breaks_at_the_same_displacement():
    """The automatic duration: fracture

    The fracture displacement, against that of a run four times as slow.
    """
    against(OWN)
    for name, case in FRACTURES.items():
        drops = (run["fracture_displacement"] for run in at_two_paces(case))
        compare(name, *drops, 0.015, known_miss=MISSED.get(name))


main(globals())
