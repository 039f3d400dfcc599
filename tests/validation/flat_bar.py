"""The solid flat bar, against A. Whelan's Abaqus results and Borden's digitised curve."""

from harness import Run, main, near


def test_von_mises():
    run = Run("flat_bar_von_mises", threads=2)
    for u, force in ((0.2, 10.36), (0.3, 14.68), (0.6, 15.98), (1.143, 16.77)):
        near(run.at(u) / 1000, force, 0.015, label=f"force at {u}")


def test_lemaitre():
    run = Run("flat_bar_lemaitre", threads=2)
    near(run["peak_force"] / 1000, 14.76, 0.02, label="peak force")
    near(run["displacement_at_peak"], 0.33, absolute=0.03, label="displacement at the peak")
    near(run.at(0.4) / 1000, 14.35, 0.02, label="force at 0.4")
    assert run["bounds"][1][0] > 0, "an element still joins the two halves"
    assert run["energy_error"] < 0.01


def test_phase_field():
    run = Run("flat_bar_phase_field", threads=2)
    near(run["peak_force"] / (17.28 * 2.37), 349, 0.03, label="net-section stress")
    near(run["fracture_displacement"], 0.346, 0.1, label="displacement at the drop")
    assert run["energy_error"] < 0.01


main(globals())
