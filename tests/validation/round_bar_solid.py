"""The solid round bar against the axisymmetric one."""

from evidence import OWN, against, compare, main
from harness import Run


def test_solid_is_within_two_per_cent():
    """Round bar as a solid

    Against the axisymmetric model, in N.
    """
    against(OWN)
    solid, rings = Run("round_bar_solid", threads=2), Run("round_bar_von_mises")
    for u in (0.1, 0.3, 0.6, 1.0):
        compare(f"force at {u}", solid.at(u), rings.at(u), 0.02)
    assert solid["energy_error"] < 0.01


main(globals())
