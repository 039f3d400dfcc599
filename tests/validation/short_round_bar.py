"""The notched round bar, against A. Whelan's Abaqus results in kN."""

from harness import Run, main, near

DISPLACEMENTS = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 1.0]
VON_MISES = [25.14, 30.20, 32.75, 34.19, 34.98, 35.31, 35.30, 33.81]
LEMAITRE = [25.06, 29.75, 31.53, 31.66, 30.29, 27.18, 20.77]


def test_von_mises():
    run = Run("round_bar_von_mises")
    for u, force in zip(DISPLACEMENTS, VON_MISES):
        near(run.at(u) / 1000, force, 0.01, label=f"force at {u}")
    assert run["energy_error"] < 0.01 and not run["warnings"]


def test_lemaitre():
    run = Run("round_bar_lemaitre")
    for u, force in zip(DISPLACEMENTS, LEMAITRE):
        near(run.at(u) / 1000, force, 0.04 if u == 0.7 else 0.01, label=f"force at {u}")
    near(run.at(0.6, "max_damage"), 0.46, absolute=0.02, label="damage at 0.6")
    assert run["energy_error"] < 0.01 and not run["warnings"]


def test_lemaitre_on_the_reference_mesh():
    run = Run("round_bar_lemaitre", "materials.aluminium.nonlocal.configuration=reference")
    near(run.at(0.6) / 1000, 27.63, 0.01, label="force at 0.6")
    near(run.at(0.6, "max_damage"), 0.40, absolute=0.02, label="damage at 0.6")


def test_the_bar_cracks_from_its_axis_and_separates():
    run = Run("round_bar_fracture")
    assert run["first_failure_x"] < 0.25 and run["first_failure_y"] < 0.25
    assert run["bounds"][1][0] > 0.1, "an element still joins the two halves"
    assert 0.6 < run["fracture_displacement"] < 0.7
    assert run["energy_error"] < 0.01 and run["kinetic_ratio"] < 0.01 and not run["warnings"]


main(globals())
