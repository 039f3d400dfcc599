"""The notched round bar with GTN and Rousselier porosity, and with weakening."""

from evidence import compare, force_curve, main, plot
from harness import Run, interpolate


def test_gtn_follows_abaqus_and_separates():
    """Round bar, GTN

    A. Whelan's Abaqus results, in kN. The porosity for deletion is a stand-in.
    """
    run = Run("round_bar_gtn")
    points = ((0.1, 24.94), (0.2, 29.52), (0.3, 30.91))
    plot("Round bar, GTN", {"cupcone": force_curve(run)}, points)
    for u, force in points:
        compare(f"force at {u}", run.at(u) / 1000, force, 0.01)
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
    run = Run("rousselier_rod")
    for u, force in ((0.2, 66.8), (0.5, 67.4), (0.8, 62.2)):
        compare(f"force at {u}", run.at(u) / 1000, force, 0.015)
    u = interpolate(run.history["centre.damage"], run.history["top.displacement_y"], 0.01)
    compare("displacement at a porosity of 0.01", u, 0.63, 0.05)
    assert run["energy_error"] < 0.01


def test_weakening_drops_the_force_abruptly():
    """Round bar, weakening

    Without it, Abaqus has 27.18 kN at 0.6 and still 20.77 kN at 0.7.
    """
    run = Run("round_bar_weaken")
    compare("force at 0.6", run.at(0.6) / 1000, 27.18, 0.01)
    assert 0.6 < run["fracture_displacement"] < 0.66
    assert run["deleted_elements"] == 0 and run["energy_error"] < 0.01


main(globals())
