"""The solid round bar against the axisymmetric one."""

from harness import Run, main, near


def test_solid_is_within_two_per_cent():
    solid, rings = Run("round_bar_solid", threads=2), Run("round_bar_von_mises")
    for u in (0.1, 0.3, 0.6, 1.0):
        near(solid.at(u), rings.at(u), 0.02, label=f"force at {u}")
    assert solid["energy_error"] < 0.01


main(globals())
