"""The notched bar on triangles and tetrahedra, and two bars from other people's Abaqus files."""

import subprocess
from pathlib import Path

from evidence import CROSS_CHECK, OWN, PUBLISHED, KnownMiss, against, compare, main
from harness import ROOT, Run, Unavailable

SAMPLES = ROOT.parent / "shared" / "meshes"
OUTLINE = """SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 9, 20}; Disk(2) = {9, 0, 0, 4};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Field[1] = MathEval; Field[1].F = "SIZE * (1 + (y / 5)^2)"; Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromPoints = 0;
"""
QUARTER_TURN = "Extrude {{0, 1, 0}, {0, 0, 0}, -Pi / 2} {Surface{3};}\n"
THIN_NECK = KnownMiss(2.82, "Inertia delays a neck, and a faster run is within the tolerance.")


def test_triangles_and_tetrahedra_against_quadrilaterals():
    """Triangles and tetrahedra

    The notched round bar on Gmsh's meshes, against our quadrilaterals; forces are in N.
    """
    against(OWN)
    probe = "output.probes={centre: [0.05, 0.1, 0.05]}"
    quadrilaterals = Run("round_bar_von_mises", probe)
    for dimension, size, sections in ((2, 0.3, 1), (3, 0.55, 4)):
        Path("bar.geo").write_text(
            OUTLINE.replace("SIZE", str(size)) + QUARTER_TURN * (dimension == 3)
        )
        subprocess.run(["gmsh", f"-{dimension}", "bar.geo"], check=True, capture_output=True)
        axes = "yxz"[: 1 if dimension == 2 else 3]
        settings = [f"mesh={{file: {Path('bar.msh').resolve()}}}", "sets.top.plane.y=20", probe]
        settings += [f"sets.{axis}0.plane.{axis}=0" for axis in axes]
        settings += [f"boundaries.{axis}0.fixed={axis}" for axis in axes]
        settings += ["analysis.geometry=solid", "analysis.duration=5e-4"] * (dimension == 3)
        run = Run("round_bar_von_mises", *settings, threads=2)
        for u in (0.2, 0.6, 1.0):
            compare(f"{dimension}D: force at {u}", sections * run.at(u), quadrilaterals.at(u), 0.03)
            triaxiality = [r.at(u, "centre.triaxiality") for r in (run, quadrilaterals)]
            compare(f"{dimension}D: triaxiality at {u}", *triaxiality, 0.1)
        assert run["energy_error"] < 0.01


def test_abaqus_files():
    """Other people's Abaqus meshes

    A. Whelan's Abaqus results in kN, and the cross-check for the necking bar. The files are not
    shipped, and without them this is left out.
    """
    against(PUBLISHED)
    if not SAMPLES.exists():
        raise Unavailable(f"there is no {SAMPLES}")
    held = ["sets={top: {min: {y: TOP}}, middle: {plane: {y: 0}}}", "boundaries.middle.fixed=y"]
    notched = [
        f"mesh={{file: {SAMPLES}/notched_bar_cax4t.inp}}",
        held[0].replace("TOP", "20"),
        held[1],
    ]
    run = Run("round_bar_lemaitre", *notched, "analysis.duration=6e-4", threads=2)
    for u, force in ((0.1, 25.06), (0.3, 31.53), (0.5, 30.29), (0.6, 27.18), (0.7, 20.77)):
        compare(f"force at {u}", run.at(u) / 1000, force, 0.04 if u == 0.7 else 0.01)
    smooth = [
        f"mesh={{file: {SAMPLES}/bar_necking_axi.inp}}",
        held[0].replace("TOP", "26.67"),
        held[1],
    ]
    run = Run("necking_bar", *smooth, "output.probes.neck=[6.4, 0]")
    against(CROSS_CHECK)
    compare("peak force", run["peak_force"], 78.6e3, 0.01)
    compare("neck at 5", 6.35 + run.at(5, "neck.displacement_x"), 4.91, absolute=0.15)
    neck = 6.35 + run.last("neck.displacement_x")
    compare("neck at 7", neck, 3.02, absolute=0.15, known_miss=THIN_NECK)


main(globals())
