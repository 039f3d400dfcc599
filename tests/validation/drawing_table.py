"""Steady drawing against A. Whelan's damage, a second solver's forces, and Roh's experiments."""

import functools

from harness import Run, main, near

CLASSIC = ["lemaitre.denominator=classic", "lemaitre.strength=13.81", "failure.critical=0.078"]
# By reduction and half angle: the classic and Ko ratios of the paper, and the force in kN.
TABLE = {
    (20, 6): (0.54, 0.23, 55.1),
    (20, 10): (0.89, 0.58, 54.6),
    (36, 4): (0.68, 0.34, 86.3),
    (36, 8): (0.93, 0.35, 74.4),
    (36, 10): (1.23, 0.57, 72.3),
    (20, 12): (None, 0.90, 55.9),
    (36, 12): (None, 0.91, 71.6),
}


@functools.cache
def draw(reduction, angle, classic=False):
    die = f"drawing.dies=[{{reduction: {reduction} %, half_angle: {angle}, blend_radius: 2}}]"
    law = [f"materials.steel.{setting}" for setting in CLASSIC if classic]
    return Run("wire_drawing", die, *law, threads=2).summary


def test_forces_and_ko_ratios():
    for die, (_, ratio, force) in TABLE.items():
        run = draw(*die)
        near(run["drawing_force"] / 1000, force, 0.03, label=f"{die}: force")
        near(run["damage_ratio"], ratio, absolute=0.15, label=f"{die}: Ko")
        near(run["die_force"], run["drawing_force"], 0.01)
        assert run["steady"] and run["max_penetration"] < 0.02 and run["energy_error"] < 0.01


def test_classic_ratios():
    for die, (ratio, _, _) in TABLE.items():
        if ratio:
            near(draw(*die, True)["damage_ratio"], ratio, absolute=0.08, label=f"{die}: classic")


def test_every_broken_wire_ranks_above_every_sound_one():
    """Roh's wires broke at half angles of 12 degrees and more."""
    dies = [(20, 2)] + [(reduction, angle) for reduction in (20, 36) for angle in range(4, 17, 2)]
    ratios = {die: draw(*die)["damage_ratio"] for die in dies}
    print("  " + ", ".join(f"{die}: {ratio:.2f}" for die, ratio in ratios.items()))
    right = sum((ratio >= 1) == (angle >= 12) for (_, angle), ratio in ratios.items())
    print(f"  the critical damage classifies {right} of {len(dies)} rightly")
    sound = max(ratio for (_, angle), ratio in ratios.items() if angle < 12)
    assert all(ratio > sound for (_, angle), ratio in ratios.items() if angle >= 12)
    last = draw(36, 2)
    print(f"  (36, 2): snapped {last['snapped']}, drawing stress {last['drawing_stress']}")


main(globals())
