"""The samples of released folders that the maintainers keep beside the project, if present."""

import json
import shutil
from pathlib import Path

from harness import ROOT, TIMINGS, cupcone, main, near, skip, table

SAMPLES = sorted((ROOT.parent / "shared/released").glob("*/*/case.yaml"))
if not SAMPLES:
    skip("there are no samples of released folders")
COMMANDS = {
    "sweep": ["sweep", "--vary", "materials.m.lemaitre.strength=0.8,1.2,2"],
    "calibration": ["calibrate"],
}


def check_numbers(found, wanted):
    """A calibration now ends with other trials, which give its uncertainties."""
    if isinstance(wanted, dict):
        for key in wanted.keys() - {*TIMINGS, "trials"}:
            check_numbers(found[key], wanted[key])
    elif isinstance(wanted, list):
        for one, other in zip(found, wanted, strict=True):
            check_numbers(one, other)
    elif isinstance(wanted, int | float):
        near(found, wanted, 0.03, 1e-9)


def test_each_resumes_and_keeps_what_is_there():
    for sample in (path.parent for path in SAMPLES):
        folder = Path(sample.parent.name, sample.name)
        shutil.copytree(sample, folder, copy_function=shutil.copyfile)
        for path in (folder, *folder.rglob("*")):
            path.chmod(0o755)
        kept = {path: path.read_text() for path in folder.glob("stopped/**/*.csv")}
        command, *options = COMMANDS.get(sample.name, ["run"])
        cupcone(command, folder / "case.yaml", "-o", folder / "stopped", "--resume", *options)
        assert kept and all(path.read_text().startswith(text) for path, text in kept.items())
        if command == "sweep":
            rows = zip(
                table(folder / "stopped/results.csv"),
                table(folder / "final_results.csv"),
                strict=True,
            )
            for row, wanted in rows:
                for key in ("peak_force", "max_damage", "steps"):
                    near(float(row[key]), float(wanted[key]), 0.03)
        else:
            names = ("stopped/summary.json", "final_summary.json")
            check_numbers(*(json.loads((folder / name).read_text()) for name in names))


main(globals())
