"""The notched round bar with GTN and Rousselier porosity, and with weakening."""

from harness import Run, interpolate, main, near


def test_gtn_follows_abaqus_and_separates():
    run = Run("round_bar_gtn")
    for u, force in ((0.1, 24.94), (0.2, 29.52), (0.3, 30.91)):
        near(run.at(u) / 1000, force, 0.01, label=f"force at {u}")
    curve = zip(run.history["top.displacement_y"], run.history["top.force_y"])
    collapse = next(u for u, force in curve if u > 0.3 and force < 0.9 * run["peak_force"])
    near(collapse, 0.38, absolute=0.01, label="collapse")
    assert run["first_failure_x"] < 0.25 and run["energy_error"] < 0.01
    tail = run.history["top.force_y"][-400:]
    assert abs(sum(tail)) / len(tail) < 0.005 * run["peak_force"]


def test_rousselier_rod():
    run = Run("rousselier_rod")
    for u, force in ((0.2, 66.8), (0.5, 67.4), (0.8, 62.2)):
        near(run.at(u) / 1000, force, 0.015, label=f"force at {u}")
    u = interpolate(run.history["centre.damage"], run.history["top.displacement_y"], 0.01)
    near(u, 0.63, 0.05, label="displacement at a porosity of 0.01")
    assert run["energy_error"] < 0.01


def test_weakening_drops_the_force_abruptly():
    """Without it, Abaqus has 27.18 kN at 0.6 and still 20.77 kN at 0.7."""
    run = Run("round_bar_weaken")
    near(run.at(0.6) / 1000, 27.18, 0.01, label="force at 0.6")
    assert 0.6 < run["fracture_displacement"] < 0.66
    assert run["deleted_elements"] == 0 and run["energy_error"] < 0.01


main(globals())
