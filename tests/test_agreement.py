"""Back ends agree with each other, and thread counts and output settings change no bit."""

from harness import Run, cupcone, main, near

BARS = [
    ("round_bar_fracture", "mesh.element_size=0.8", "analysis.duration=2e-4"),
    ("taylor_bar_solid", "mesh.element_size=1.1", "analysis.duration=3e-5"),
    ("rousselier_crack", "mesh.element_size=1", "analysis.duration=1e-4"),
    ("plane_bar_phase_field", "mesh.element_size=0.2", "analysis.duration=1e-5"),
    (
        "round_bar_gtn",
        "mesh.element_size=1",
        "analysis.duration=1e-4",
        "boundaries.top.displacement.y=0.3",
    ),
]


def available(target):
    hardware = cupcone("--version", target=target).stdout
    return "cannot run" not in hardware and (target != "double" or "test double" in hardware)


def test_every_build_agrees_with_the_baseline():
    for bar in BARS:
        reference = Run(*bar, target="baseline")
        for target in ("avx2", "avx512", "avx512_emulated", "one_lane", "double"):
            if not available(target):
                print(f"  {target} cannot run here")
                continue
            run = Run(*bar, target=target)
            near(run["max_plastic_strain"], reference["max_plastic_strain"], 1e-6)
            near(run.last("plastic_energy"), reference.last("plastic_energy"), 1e-6)
            assert run["deleted_elements"] == reference["deleted_elements"]


def test_thread_counts_give_the_same_bits():
    cases = [
        ("round_bar_fracture", "mesh.element_size=0.2", "analysis.duration=6e-5"),
        ("taylor_bar_solid", "mesh.element_size=0.6", "analysis.duration=1e-5"),
        ("round_bar_solid", "boundaries.surface.pressure=50", "analysis.duration=5e-6"),
        ("wire_deformable_die", "analysis.duration=1e-4", "drawing.speed=3e4"),
        ("kalthoff_crack", "mesh.element_size=2"),
        ("rousselier_crack", "mesh.element_size=0.2", "analysis.duration=4e-5"),
        ("wire_chevrons", "analysis.duration=5e-5", "drawing.speed=3e4"),
        ("edge_notched_tension", "mesh.element_size=0.012", "analysis.duration=2e-6"),
    ]
    for case in cases:
        alone = Run(*case)
        assert alone["elements"] > 1024
        for threads in (2, 3, 7):
            assert Run(*case, threads=threads).text == alone.text


def test_frames_and_rows_do_not_change_the_run():
    for target in ("cpu", "double"):
        if available(target):
            plain = Run(*BARS[0], target=target)
            assert Run(*BARS[0], target=target, frames=13).text == plain.text
            sparse = Run(*BARS[0], "output.rows=17", target=target)
            assert sparse["bounds"] == plain["bounds"] and len(sparse.history["time"]) == 18


def test_selftest_passes():
    assert "agree" in cupcone("selftest").stdout


main(globals())
