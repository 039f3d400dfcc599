"""Nonlocal damage converges with the mesh, and local damage does not."""

from evidence import OWN, KnownMiss, against, compare, exceed, main
from harness import Run


def spread(case, sizes, *settings):
    runs = [Run(case, f"mesh.element_size={size}", *settings) for size in sizes]
    coarse, fine = (run["fracture_displacement"] for run in runs)
    print(f"  {case} {' '.join(settings)}: {coarse:.4f} and {fine:.4f}")
    return abs(coarse / fine - 1)


def test_azinpours_plane_strain_bar():
    """Mesh convergence of Azinpour's plane-strain bar

    The change in fracture displacement from size 0.0625 to 0.04. The outline is a stand-in.
    """
    against(OWN)
    compare("nonlocal", spread("plane_bar_gradient", (0.0625, 0.04)), 0, absolute=0.03)
    local = spread("plane_bar_gradient", (0.0625, 0.04), "materials.steel.nonlocal=null")
    exceed("local", local, 0.15)


def test_gtn_on_the_round_bar():
    """Mesh convergence of GTN on the round bar

    The change in fracture displacement between two sizes of element. No figure is published, so
    the bounds are our own, and the nonlocal one is that of Azinpour's bar.
    """
    against(OWN)
    common = ["analysis.stop_at_force_fraction=0.3", "boundaries.top.displacement.y=1.4"]
    smoothed = [*common, "materials.aluminium.nonlocal.length=0.6325"]
    miss = KnownMiss(0.0556, "Deletion comes a little late on elements larger than a fifth of ℓ.")
    coarse = spread("round_bar_gtn", (0.25, 0.125), *smoothed)
    compare("nonlocal, 0.25 to 0.125", coarse, 0, absolute=0.03, known_miss=miss)
    fine = spread("round_bar_gtn", (0.125, 0.08), *smoothed)
    compare("nonlocal, 0.125 to 0.08", fine, 0, absolute=0.03)
    local = spread("round_bar_gtn", (0.25, 0.125), *common)
    near_miss = KnownMiss(0.098, "The local model depends on the mesh a little less than expected.")
    exceed("local, 0.25 to 0.125", local, 0.1, near_miss)


main(globals())
