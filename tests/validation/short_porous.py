"""The notched round bar with GTN and Rousselier porosity, and with weakening."""

from evidence import CROSS_CHECK, OWN, PUBLISHED, against, compare, force_curve, main, observe, plot
from harness import Run, interpolate

DELETING = "materials.aluminium.failure.action=delete"


def test_gtn_follows_abaqus_and_separates():
    """Round bar, GTN

    A. Whelan's Abaqus results, in kN. They end at 96 % of their peak, so the displacement at which
    the force collapses is the cross-check's. The porosity for deletion is a stand-in.
    """
    against(PUBLISHED)
    run = Run("round_bar_gtn")
    points = ((0.1, 24.94), (0.2, 29.52), (0.3, 30.91))
    plot("Round bar, GTN", {"cupcone": force_curve(run)}, points)
    for u, force in points:
        compare(f"force at {u}", run.at(u) / 1000, force, 0.01)
    against(CROSS_CHECK)
    curve = zip(run.history["top.displacement_y"], run.history["top.force_y"])
    collapse = next(u for u, force in curve if u > 0.3 and force < 0.9 * run["peak_force"])
    compare("collapse", collapse, 0.38, absolute=0.01)
    assert run["first_failure_x"] < 0.25 and run["energy_error"] < 0.01
    tail = run.history["top.force_y"][-400:]
    assert abs(sum(tail)) / len(tail) < 0.005 * run["peak_force"]


def test_rousselier_rod():
    """Notched rod, Rousselier

    The cross-check, in kN. Ahmad gives no outline or hardening, so those are stand-ins.
    """
    against(CROSS_CHECK)
    run = Run("rousselier_rod")
    for u, force in ((0.2, 66.8), (0.5, 67.4), (0.8, 62.2)):
        compare(f"force at {u}", run.at(u) / 1000, force, 0.015)
    u = interpolate(run.history["centre.damage"], run.history["top.displacement_y"], 0.01)
    compare("displacement at a porosity of 0.01", u, 0.63, 0.05)
    assert run["energy_error"] < 0.01


def test_weakening_drops_the_force_abruptly():
    """Round bar, weakening

    Whelan's force drops abruptly once elements are weakened. Without weakening, his Abaqus model
    still bears 20.77 kN at 0.7. Where the drop starts is compared with our own run with deletion.
    """
    run, deleting = Run("round_bar_weaken"), Run("round_bar_weaken", DELETING)
    against(PUBLISHED)
    after = [f for u, f in zip(*force_curve(run)) if 0.69 < u < 0.71]
    force = sum(after) / len(after)
    observe("force at 0.7", "below half of 20.77", f"{force:.2f}", force < 20.77 / 2)
    against(OWN)
    starts = [r.at_time(r["first_failure_time"], "top.displacement_y") for r in (run, deleting)]
    compare("displacement at the first failure", *starts, 0.001)
    assert run["weakened_elements"] > 0 and starts[0] < 0.69
    assert 0.6 < run["fracture_displacement"] < 0.66
    assert run["deleted_elements"] == 0 and run["energy_error"] < 0.01


main(globals())
