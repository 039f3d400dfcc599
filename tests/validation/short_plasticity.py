"""The Taylor bar and the necking bar."""

from evidence import CROSS_CHECK, PUBLISHED, against, compare, main
from harness import Run


def test_taylor_bar():
    """Taylor bar

    The range holds DYNA3D's 21.66 and 7.02, and the cross-check's 21.43 and 7.18.
    """
    against(PUBLISHED)
    for case in ("taylor_bar", "taylor_bar_solid"):
        run = Run(case)
        compare(f"{case}: length", run["bounds"][1][1], 21.5, absolute=0.2)
        compare(f"{case}: foot radius", run["bounds"][0][1], 7.125, absolute=0.175)
        assert run["energy_error"] < 0.01 and not run["warnings"]


def test_necking_bar():
    """Necking bar

    The cross-check's peak force in N, and the benchmark's radii.
    """
    against(CROSS_CHECK)
    run = Run("necking_bar")
    radius = 6.413 * (1 - 0.018)
    compare("peak force", run["peak_force"], 77.7e3, 0.01)
    against(PUBLISHED)
    compare("neck at 5", radius + run.at(5, "neck.displacement_x"), 4.6, absolute=0.15)
    compare("neck at 7", radius + run.last("neck.displacement_x"), 2.5, absolute=0.15)
    assert run["energy_error"] < 0.01 and not run["warnings"]


main(globals())
