"""The Taylor bar and the necking bar. The sources of the figures are in docs/validation.md."""

from harness import Run, main, near


def test_taylor_bar():
    for case in ("taylor_bar", "taylor_bar_solid"):
        run = Run(case)
        near(run["bounds"][1][1], 21.5, absolute=0.2, label=f"{case}: length")
        near(run["bounds"][0][1], 7.125, absolute=0.175, label=f"{case}: foot radius")
        assert run["energy_error"] < 0.01 and not run["warnings"]


def test_necking_bar():
    run = Run("necking_bar")
    radius = 6.413 * (1 - 0.018)
    near(run["peak_force"], 77.7e3, 0.01, label="peak force")
    near(radius + run.at(5, "neck.displacement_x"), 4.6, absolute=0.15, label="neck at 5")
    near(radius + run.last("neck.displacement_x"), 2.5, absolute=0.15, label="neck at 7")
    assert run["energy_error"] < 0.01 and not run["warnings"]


main(globals())
