"""Sharp cracks: the notched rod, the compact tension specimen, and Kalthoff and Winkler's plate."""

import math

from evidence import (
    CROSS_CHECK,
    EXPERIMENT,
    FORMULA,
    OWN,
    PUBLISHED,
    against,
    compare,
    force_curve,
    main,
    observe,
    plot,
)
from harness import Run, columns


def first_path(run):
    paths = columns((run.folder / "cracks.csv").read_text().splitlines())
    return [row[1:] for row in zip(*paths.values()) if row[0] == 1]


def others_of(run):
    """The heights of the points of the cracks after the first."""
    paths = columns((run.folder / "cracks.csv").read_text().splitlines())
    return [y for crack, y in zip(paths["crack"], paths["y"]) if crack > 1]


def angle_to(point):
    """From the tip of Kalthoff's notch."""
    return math.degrees(math.atan2(point[1] - 25, point[0] - 50))


def test_the_notched_rod():
    """Notched rod with a sharp crack

    Ahmad's method, with the cross-check's forces in kN before the crack. The outline, the
    hardening, the critical porosity and the toughness are stand-ins.
    """
    against(CROSS_CHECK)
    run = Run("rousselier_crack", threads=2)
    points = ((0.2, 66.8), (0.5, 67.4))
    for u, force in points:
        compare(f"force at {u}", run.at(u) / 1000, force, 0.015)
    against(PUBLISHED)
    start = min(first_path(run), key=lambda point: point[2])
    observe("origin", "on the axis", f"radius {start[0]:.2f}", start[0] < 0.3)
    against(FORMULA)
    compare("crack length", run["crack_length"], 5, 0.01)
    area = math.pi * (5 + run.last("root.displacement_x")) ** 2
    compare("work of separation in the half", run.last("cohesive_energy"), 50 * area / 2, 0.05)
    against(OWN)
    compare("energy error", run["energy_error"], 0, absolute=0.02)
    assert run["deleted_elements"] == 0 and run["bounds"][1][0] > 0.05
    fine = Run("rousselier_crack", "mesh.element_size=0.1667", threads=2)
    drops = [r["fracture_displacement"] for r in (fine, run)]
    compare("fracture displacement with elements a third smaller", *drops, 0.1)
    lines = {"size 0.25": force_curve(run), "size 0.167": force_curve(fine)}
    plot("Notched rod, sharp crack", lines, points)


def test_compact_tension():
    """Compact tension

    The compliance at the mouth, as E B V / P, against Saxena and Hudak's formula as in ASTM E647.
    The width, the hardening and the crack's parameters are stand-ins.
    """
    a = 16.1 / 25
    series = 1.61369 + 12.6778 * a - 14.2311 * a**2 - 16.6102 * a**3 + 35.0499 * a**4
    formula = (1 + 0.25 / a) * ((1 + a) / (1 - a)) ** 2 * (series - 14.4943 * a**5)
    lines = {}
    for geometry, modulus in (("plane_strain", 210e3 / 0.91), ("plane_stress", 210e3)):
        setting = f"analysis.geometry={geometry}"
        elastic = Run(
            "compact_tension",
            setting,
            "boundaries.top.displacement.y=0.005",
            "analysis.duration=5e-4",
        )
        found = modulus * elastic.last("mouth_opening") / elastic.last("top.force_y")
        against(FORMULA)
        compare(f"{geometry}: compliance", found, formula, 0.03)
        against(PUBLISHED)
        travel = 2 if geometry == "plane_strain" else 4
        run = Run("compact_tension", setting, f"boundaries.top.displacement.y={travel}", threads=2)
        lengths = run.history["crack_length"]
        jump = max(b - a for a, b in zip(lengths, lengths[1:]))
        observe(
            f"{geometry}: tearing",
            "stable",
            f"{lengths[-1]:.2f} mm, by {jump:.2f} at most",
            lengths[-1] > 1 and jump < 0.6,
        )
        ahead = run["first_failure_x"] - 16.1
        observe(
            f"{geometry}: porosity", "highest at the tip", f"{ahead:.2f} mm ahead", abs(ahead) < 0.3
        )
        assert run["energy_error"] < 0.02 and run["deleted_elements"] == 0
        lines[geometry] = (run.history["mouth_opening"], force_curve(run)[1])
    plot("Compact tension", lines, axes=("mouth opening, mm", "force, kN per mm"))


def test_kalthoff_and_winkler():
    """Kalthoff and Winkler

    The experiment's crack runs at about 70° to the notch. The sharp crack's angle is taken where it
    leaves the plate, and again 30 mm above the notch, where the phase field's is too. The strength
    and the length are stand-ins. With them, the reflected wave also splits the plate from its far
    side, along the plane of symmetry. On the finest meshes, the part below the notch cracks again
    in the last 10 µs.
    """
    against(EXPERIMENT)
    for size in (1.25, 1, 0.8, 0.6, 0.5):
        run = Run("kalthoff_crack", f"mesh.element_size={size}", threads=2)
        path = first_path(run)
        compare(f"sharp crack, size {size}", angle_to(path[-1]), 70, absolute=5)
        assert path[-1][1] > 99.9 and all(y < 25 for y in others_of(run)), "it is not one crack"
    middle = next(point for point in path if point[1] > 55)
    compare("its first 30 mm, size 0.5", angle_to(middle), 67.5, absolute=7.5)
    places = [50 + k / 2 for k in range(60)]
    probes = ", ".join(f"p{k}: [{x}, 55]" for k, x in enumerate(places))
    run = Run("kalthoff_phase_field", f"output.probes={{{probes}}}", threads=2)
    x = max((run.last(f"p{k}.phase_field"), x) for k, x in enumerate(places))[1]
    compare("phase field", angle_to((x, 55)), 67.5, absolute=7.5)


main(globals())
