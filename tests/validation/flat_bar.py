"""The solid flat bar, against A. Whelan's Abaqus results and Borden's digitised curve."""

from evidence import PUBLISHED, KnownMiss, against, compare, force_curve, main, plot
from harness import Run

LATE = "Abaqus's force falls sooner than ours in the last 0.03 mm before that run stops."
TAIL = {
    0.4355: (13.63, None),
    0.4582: (12.43, KnownMiss(13.12, LATE)),
    0.4632: (11.64, KnownMiss(12.96, LATE)),
}


def test_von_mises():
    """Flat notched bar, von Mises

    A. Whelan's Abaqus results, in kN.
    """
    against(PUBLISHED)
    run = Run("flat_bar_von_mises", threads=2)
    points = ((0.2, 10.36), (0.3, 14.68), (0.6, 15.98), (1.143, 16.77))
    plot("Flat bar, von Mises", {"cupcone": force_curve(run)}, points)
    for u, force in points:
        compare(f"force at {u}", run.at(u) / 1000, force, 0.015)


def test_lemaitre():
    """Flat notched bar, nonlocal Lemaitre

    A. Whelan's Abaqus results in kN, to the end of his curve.
    """
    against(PUBLISHED)
    run = Run("flat_bar_lemaitre", threads=2)
    compare("peak force", run["peak_force"] / 1000, 14.76, 0.02)
    compare("displacement at the peak", run["displacement_at_peak"], 0.33, absolute=0.03)
    compare("force at 0.4", run.at(0.4) / 1000, 14.35, 0.02)
    for u, (force, miss) in TAIL.items():
        compare(f"force at {u}", run.at(u) / 1000, force, 0.02, known_miss=miss)
    points = [(0.33, 14.76), (0.4, 14.35), *((u, force) for u, (force, _) in TAIL.items())]
    plot("Flat bar, Lemaitre", {"cupcone": force_curve(run)}, points)
    assert run["bounds"][1][0] > 0, "an element still joins the two halves"
    assert run["energy_error"] < 0.01


def test_phase_field():
    """Flat notched bar, phase field

    Borden's curve, digitised; the stress is in MPa.
    """
    against(PUBLISHED)
    run = Run("flat_bar_phase_field", threads=2)
    compare("net-section stress", run["peak_force"] / (17.28 * 2.37), 349, 0.03)
    compare("displacement at the drop", run["fracture_displacement"], 0.346, 0.1)
    assert run["energy_error"] < 0.01


main(globals())
