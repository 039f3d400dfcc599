"""Steady drawing against A. Whelan's damage, a second solver's forces, and Roh's experiments."""

import functools

from evidence import (
    CROSS_CHECK,
    EXPERIMENT,
    PUBLISHED,
    KnownMiss,
    against,
    compare,
    main,
    note,
    observe,
    plot,
)
from harness import Run, near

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


MISSED = {
    (20, 10): KnownMiss(
        0.778,
        "The cross-check too is high there, with 0.71 at size 0.4. Ours is like that on so "
        "coarse a mesh, and rises to this value as the mesh is refined.",
    )
}


@functools.cache
def draw(reduction, angle, classic=False):
    die = f"drawing.dies=[{{reduction: {reduction} %, half_angle: {angle}, blend_radius: 2}}]"
    law = [f"materials.steel.{setting}" for setting in CLASSIC if classic]
    return Run("wire_drawing", die, *law).summary


def test_forces_and_ko_ratios():
    """Drawing: forces and Ko damage

    On the default mesh, by reduction in % and half angle. Forces in kN are the cross-check's,
    and the steady D/Dc on the axis is Whelan's.
    """
    for die, (_, ratio, force) in TABLE.items():
        run = draw(*die)
        against(CROSS_CHECK)
        compare(f"{die}: force", run["drawing_force"] / 1000, force, 0.03)
        against(PUBLISHED)
        miss = MISSED.get(die)
        compare(f"{die}: Ko", run["damage_ratio"], ratio, absolute=0.15, known_miss=miss)
        near(run["die_force"], run["drawing_force"], 0.01)
        assert run["steady"] and run["max_penetration"] < 0.02 and run["energy_error"] < 0.01


def test_classic_ratios():
    """Drawing: classic damage

    The steady D/Dc on the axis, against Whelan's.
    """
    against(PUBLISHED)
    for die, (ratio, _, _) in TABLE.items():
        if ratio:
            compare(f"{die}: classic", draw(*die, True)["damage_ratio"], ratio, absolute=0.08)


def test_every_broken_wire_ranks_above_every_sound_one():
    """Drawing: Roh's experiments

    As tabulated by Whelan, the wires broke at half angles of 12° and more.
    """
    against(EXPERIMENT)
    dies = [(20, 2)] + [(reduction, angle) for reduction in (20, 36) for angle in range(4, 17, 2)]
    ratios = {die: draw(*die)["damage_ratio"] for die in dies}
    sound = max(ratio for (_, angle), ratio in ratios.items() if angle < 12)
    broken = min(ratio for (_, angle), ratio in ratios.items() if angle >= 12)
    observe(
        "least ratio of a broken wire",
        f"above {sound:.3f}, the most of a sound one",
        f"{broken:.3f}",
        broken > sound,
    )
    right = sum((ratio >= 1) == (angle >= 12) for (_, angle), ratio in ratios.items())
    note("classified rightly by the critical damage", "", f"{right} of {len(dies)}")
    last = draw(36, 2)
    note(
        "(36, 2), a prediction",
        "",
        "snaps" if last["snapped"] else f"draws at {last['drawing_stress']:.0f} MPa",
    )
    lines = {
        f"{r} %": [list(range(4, 17, 2)), [ratios[r, a] for a in range(4, 17, 2)]] for r in (20, 36)
    }
    points = [(angle, row[1]) for (_, angle), row in TABLE.items()]
    plot("Drawing, Ko damage", lines, points, ("half angle, degrees", "D/Dc on the axis"))


main(globals())
