"""The fracture of a smooth bar."""

from evidence import EXPERIMENT, against, main, observe
from harness import Run


def test_a_smooth_bar():
    """Cup and cone

    The shape that tensile bars of ductile steel show. The material is a stand-in.
    """
    against(EXPERIMENT)
    heights = [k * 0.03 - 1.2 for k in range(81)]
    probes = ", ".join(f"p{k}: [3.9, {y}]" for k, y in enumerate(heights))
    run = Run("cup_and_cone", f"output.probes={{{probes}}}", "output.rows=500")
    radius, height = run["first_failure_x"], run["first_failure_y"]
    observe(
        "origin",
        "the centre of the neck",
        f"({radius:.2f}, {height:.2f})",
        radius < 0.2 and abs(height) < 0.1,
    )
    lip = min(abs(y) for k, y in enumerate(heights) if run.last(f"p{k}.status") == 2)
    observe("lip", "off the plane of the neck", f"{lip:.2f} mm off, undeformed", lip > 0.2)
    assert run["reason"] == "the specimen has separated" and run["energy_error"] < 0.01


main(globals())
