"""A job of a sweep gives the numbers of the same case run alone."""

from pathlib import Path

from harness import Run, case_file, cupcone, main, setting_words, table

SETTINGS = ["mesh.element_size=1.2", "analysis.duration=5e-5"]
PATHS = ["mesh.notch_radius", "materials.aluminium.lemaitre.strength"]


def test_jobs_equal_single_runs():
    vary = ["--vary", f"{PATHS[0]}=2,5", "--vary", f"{PATHS[1]}=0.5:1.5:3"]
    cupcone(
        "sweep",
        case_file("round_bar_fracture"),
        *setting_words(SETTINGS),
        *vary,
        "-o",
        "out",
        "--threads",
        2,
    )
    rows = table("out/results.csv")
    assert [[row[path] for path in PATHS] for row in rows] == [
        [a, b] for a in "25" for b in ("0.5", "1", "1.5")
    ]
    for number, row in enumerate(rows, 1):
        alone = Run("round_bar_fracture", *SETTINGS, *(f"{path}={row[path]}" for path in PATHS))
        assert Path(f"out/jobs/{number:04d}/history.csv").read_text() == alone.text
        assert float(row["peak_force"]) == alone["peak_force"] and row["status"] == "done"
    assert not list(Path("out").glob("**/*.cgns"))


main(globals())
