"""The notched round bar, against A. Whelan's Abaqus results in kN."""

from evidence import CROSS_CHECK, PUBLISHED, against, compare, force_curve, main, plot
from harness import Run

DISPLACEMENTS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 1.0]
VON_MISES = [25.14, 30.20, 32.75, 34.19, 34.98, 35.31, 35.30, 33.81]
LEMAITRE = [25.06, 29.75, 31.53, 31.66, 30.29, 27.18, 20.77]


def test_von_mises():
    """Round bar, von Mises

    A. Whelan's Abaqus results, in kN.
    """
    against(PUBLISHED)
    run = Run("round_bar_von_mises")
    for u, force in zip(DISPLACEMENTS, VON_MISES):
        compare(f"force at {u}", run.at(u) / 1000, force, 0.01)
    plot("Round bar, von Mises", {"cupcone": force_curve(run)}, zip(DISPLACEMENTS, VON_MISES))
    assert run["energy_error"] < 0.01 and not run["warnings"]


def test_lemaitre():
    """Round bar, nonlocal Lemaitre

    A. Whelan's Abaqus results in kN, and the cross-check's damage.
    """
    against(PUBLISHED)
    run = Run("round_bar_lemaitre")
    for u, force in zip(DISPLACEMENTS, LEMAITRE):
        compare(f"force at {u}", run.at(u) / 1000, force, 0.04 if u == 0.7 else 0.01)
    against(CROSS_CHECK)
    compare("damage at 0.6", run.at(0.6, "max_damage"), 0.46, absolute=0.02)
    plot("Round bar, Lemaitre", {"cupcone": force_curve(run)}, zip(DISPLACEMENTS, LEMAITRE))
    assert run["energy_error"] < 0.01 and not run["warnings"]


def test_lemaitre_on_the_reference_mesh():
    """Round bar, smoothed on the reference mesh

    The cross-check, in kN.
    """
    against(CROSS_CHECK)
    run = Run("round_bar_lemaitre", "materials.aluminium.nonlocal.configuration=reference")
    compare("force at 0.6", run.at(0.6) / 1000, 27.63, 0.01)
    compare("damage at 0.6", run.at(0.6, "max_damage"), 0.40, absolute=0.02)


def test_the_bar_cracks_from_its_axis_and_separates():
    run = Run("round_bar_fracture")
    assert run["first_failure_x"] < 0.25 and run["first_failure_y"] < 0.25
    assert run["bounds"][1][0] > 0.1, "an element still joins the two halves"
    assert 0.6 < run["fracture_displacement"] < 0.7
    assert run["energy_error"] < 0.01 and run["kinetic_ratio"] < 0.01 and not run["warnings"]


main(globals())
