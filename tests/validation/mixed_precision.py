"""Mixed precision against double."""

from evidence import OWN, against, compare, main
from harness import Run

CASES = [
    ["round_bar_fracture"],
    ["round_bar_gtn", "analysis.stop_at_force_fraction=0.3"],
    ["round_bar_solid", "mesh.element_size=0.8"],
    ["rousselier_crack"],
    ["necking_bar"],
    ["plane_bar_gradient"],
    ["plane_bar_phase_field"],
    ["edge_notched_tension", "mesh.element_size=0.012"],
    ["cam_clay_bar", "mesh.element_size=0.02"],
    ["wire_drawing", "mesh.element_size=0.5"],
]


def test_forces_and_fracture():
    """Mixed precision

    Each case against itself in double precision.
    """
    against(OWN)
    for case in CASES:
        double, mixed = (Run(*case, f"analysis.precision={word}") for word in ("double", "mixed"))
        force = "drawing_force" if "drawing_force" in double.summary else "peak_force"
        compare(f"`{case[0]}`: force", mixed[force], double[force], 0.005)
        if double["fracture_displacement"]:
            drops = (run["fracture_displacement"] for run in (mixed, double))
            compare(f"`{case[0]}`: fracture", *drops, 0.02)


main(globals())
