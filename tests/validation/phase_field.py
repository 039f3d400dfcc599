"""The phase-field benchmarks, and their independence of the diffusion solver."""

import json
import math

from evidence import (
    CROSS_CHECK,
    OWN,
    PUBLISHED,
    KnownMiss,
    against,
    compare,
    force_curve,
    main,
    observe,
    plot,
)
from harness import Run


def onset(run):
    """The row in which the phase field leaves zero."""
    return next(k for k, d in enumerate(run.history["max_damage"]) if d > 0)


def test_brittle_tension():
    """Brittle edge-notched tension

    Miehe's phase-field benchmark, in N per mm.
    """
    against(PUBLISHED)
    run = Run("edge_notched_tension", threads=2)
    compare("peak force", run["peak_force"], 700, 0.07)
    compare("elongation at the peak", run["displacement_at_peak"], 0.0056, 0.07)
    plot("Edge-notched tension", {"cupcone": force_curve(run)}, [(0.0056, 0.7)])
    assert run["energy_error"] < 0.01


def test_brittle_shear():
    """Brittle edge-notched shear

    Miehe's second phase-field benchmark, in N per mm, on the default mesh. His curve was digitised
    for M. Castillón's phasefieldx.
    """
    against(PUBLISHED)
    rollers = {side: {"fixed": ["y"]} for side in ("right", "left_below", "left_above")}
    ends = {"top": {"displacement": {"x": 0.011}, "fixed": ["y"]}, "bottom": {"fixed": ["x", "y"]}}
    settings = [f"boundaries={json.dumps(ends | rollers)}", "mesh.element_size=auto"]
    run = Run("edge_notched_tension", *settings, threads=2)
    compare("peak force", run["peak_force"], 531, 0.04)
    early = KnownMiss(0.00877, "Our peak comes earlier on finer meshes, for no known reason.")
    compare("displacement at the peak", run["displacement_at_peak"], 0.0096, 0.04, known_miss=early)


def test_ductile_shear():
    """Ductile shear of an edge-notched plate

    Azinpour's case; the outline is a stand-in.
    """
    against(OWN)
    stop = "analysis.stop_at_force_fraction=0.5"
    coarse, fine = (Run("edge_notched_shear", stop, f"mesh.element_size={h}") for h in (0.06, 0.04))
    compare("peak force at size 0.06, against 0.04", coarse["peak_force"], fine["peak_force"], 0.05)
    probes = "output.probes={a: [6, 4.95], b: [8, 4.9], c: [9.9, 4.85], off: [8, 4]}"
    whole = Run("edge_notched_shear", probes)
    band = min(whole.last(f"{probe}.phase_field") for probe in "abc")
    straight = band > 0.5 and whole.last("off.phase_field") < 0.1
    against(PUBLISHED)
    observe("crack", "horizontal, to the far edge", f"d over {band:.2f} along it", straight)


def test_cam_clay_bar():
    """Cam-Clay smooth bar

    The Cam-Clay paper's mean strain and stress at the onset of damage.
    """
    against(PUBLISHED)
    run = Run("cam_clay_bar", "output.probes.far=[0, 0.45]")
    compare("onset", run.history["top.displacement_y"][onset(run)] / 0.5, 0.014, absolute=0.001)
    compare("stress", run["peak_force"] / (math.pi * 0.05**2), 728, 0.01)
    assert run.last("centre.phase_field") > 0.5 and run.last("far.phase_field") == 0


def test_cam_clay_notched_bars():
    """Cam-Clay notched bars

    The cross-check's onset, since the paper's figures contradict its own threshold.
    """
    against(CROSS_CHECK)
    for radius, strain in ((1, 0.0096), (2, 0.0108)):
        run = Run("cam_clay_notched_bar", f"mesh.notch_radius={radius}", threads=2)
        row = onset(run)
        compare(
            f"radius {radius}: mean strain",
            run.history["top.displacement_y"][row] / 17.5,
            strain,
            0.07,
        )
        compare(
            f"radius {radius}: α on the axis", run.history["centre.plastic_strain"][row], 0.48, 0.02
        )
        assert run.history["centre.phase_field"][row] == run.history["max_damage"][row]


OUTLINES = {
    "smooth": [],
    "half-round notches": ["mesh.notch_radius=0.5", "mesh.width=1.9"],
    "shallow notches": ["mesh.notch_radius=0.5"],
}


def test_cam_clay_plane_strain():
    """Cam-Clay in plane strain

    The Cam-Clay paper's trends for M = 0.005 against 0.5, which it gives for its smooth bar alone.
    The outlines are stand-ins.
    """
    for name, outline in OUTLINES.items():
        run = Run("cam_clay_plane_strain", *outline, threads=2)
        fine = Run("cam_clay_plane_strain", *outline, "mesh.element_size=0.028", threads=2)
        if not outline:
            small = Run("cam_clay_plane_strain", "materials.steel.cam_clay.m=0.005", threads=2)
            against(PUBLISHED)
            low, high = (r["peak_force"] for r in (run, small))
            observe(f"{name}: load", f"above {low:.0f} N", f"{high:.0f} N", high > low)
            early, late = (r.history["top.displacement_y"][onset(r)] for r in (run, small))
            observe(f"{name}: onset", f"after {early:.4f}", f"{late:.4f}", late > early)
        against(OWN)
        drops = [r["fracture_displacement"] for r in (run, fine)]
        compare(f"{name}: drop, against a finer mesh", *drops, 0.05)


def test_the_solver_does_not_matter():
    """The diffusion solver

    The fracture displacement with a tighter solver, against that with the defaults.
    """
    against(OWN)
    cases = [["plane_bar_phase_field"], ["cam_clay_bar", "mesh.element_size=0.02"]]
    cases += [["edge_notched_tension", "mesh.element_size=0.012"]]
    for case in cases:
        usual = Run(*case)["fracture_displacement"]
        for setting in ("tolerance=1e-4", "every_step=true"):
            other = Run(*case, f"analysis.diffusion.{setting}")["fracture_displacement"]
            compare(f"{case[0]}, {setting}", other, usual, 0.01)


main(globals())
