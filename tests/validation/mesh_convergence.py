"""Nonlocal damage converges with the mesh, and local damage does not."""

from harness import Run, main, near


def spread(case, sizes, *settings):
    runs = [Run(case, f"mesh.element_size={size}", *settings) for size in sizes]
    coarse, fine = (run["fracture_displacement"] for run in runs)
    print(f"  {case} {' '.join(settings)}: {coarse:.4f} and {fine:.4f}")
    return abs(coarse / fine - 1)


def test_azinpours_plane_strain_bar():
    near(spread("plane_bar_gradient", (0.0625, 0.04)), 0, absolute=0.03)
    assert spread("plane_bar_gradient", (0.0625, 0.04), "materials.steel.nonlocal=null") > 0.15


def test_gtn_on_the_round_bar():
    common = ["analysis.stop_at_force_fraction=0.3"]
    smoothed = spread(
        "round_bar_gtn", (0.25, 0.125), *common, "materials.aluminium.nonlocal.length=0.6325"
    )
    near(smoothed, 0, absolute=0.03)
    assert spread("round_bar_gtn", (0.25, 0.125), *common) > 0.1


main(globals())
