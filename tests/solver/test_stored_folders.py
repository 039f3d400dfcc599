"""Folders that a release has stored resume, and end as that release's own unbroken run did. This
compares cupcone with an earlier cupcone. tests/data/store_folders.py makes the folders."""

import json
import signal
import tarfile
from pathlib import Path

from frames import fields
from harness import ROOT, TIMINGS, columns, cupcone, main, near, start, table, wait_for

# Back ends and vector widths round differently, and fracture amplifies that.
TOLERANCE = 1e-5


def stored(pattern):
    for archive in sorted((ROOT / "tests/data/stored").glob("*.tar.xz")):
        with tarfile.open(archive) as packed:
            packed.extractall(archive.stem)
        yield from (path.parent.parent for path in sorted(Path(archive.stem).glob(pattern)))


def check_close(found, wanted, label):
    """The stress of a body at rest is only rounding, so stresses share one scale."""
    stress = max(map(abs, wanted.get("mises", [0])))
    for name, values in wanted.items():
        scale = max(*map(abs, values), stress * ("stress" in name))
        gap = max(abs(a - b) for a, b in zip(found[name], values, strict=True))
        assert gap <= TOLERANCE * scale or name.endswith(("lode", "triaxiality")), (
            f"{label} {name}: {gap} of {scale}"
        )


def check_ended(folder, kept):
    stopped, ended = folder / "stopped", folder / "ended"
    text = (stopped / "history.csv").read_text()
    assert text.startswith(kept) and len(text) > len(kept)
    check_close(
        columns(text.splitlines()),
        columns((ended / "history.csv").read_text().splitlines()),
        folder,
    )
    last = "fields/frame_0001.cgns"
    check_close(fields(stopped / last), fields(ended / last), folder)
    found, wanted = (json.loads((path / "summary.json").read_text()) for path in (stopped, ended))
    for one, other in [
        (found, wanted),
        *zip(found.get("passes", []), wanted.get("passes", []), strict=True),
    ]:
        for key, value in other.items():
            if isinstance(value, int | float) and key not in TIMINGS:
                near(one[key], value, TOLERANCE, 1e-9)


def test_runs_end_with_the_same_fields():
    folders = list(stored("*/stopped/checkpoint.bin"))
    assert {"crack", "solid_contact", "two_passes"} <= {folder.name for folder in folders}
    for folder in folders:
        kept = (folder / "stopped/history.csv").read_text()
        done = cupcone("run", folder / "case.yaml", "-o", folder / "stopped", "--resume")
        assert "resuming at" in done.stderr
        check_ended(folder, kept)


def test_a_migrated_run_can_be_stopped_again():
    for folder in stored("[ct]*/stopped/checkpoint.bin"):
        kept = (folder / "stopped/history.csv").read_text()
        words = ["run", folder / "case.yaml", "-o", folder / "stopped", "--resume"]
        process = start(*words, "--checkpoint", 1e-9)
        wait_for((folder / "stopped/checkpoint.previous.bin").exists)
        process.send_signal(signal.SIGTERM)
        assert process.wait() == 75
        cupcone(*words)
        check_ended(folder, kept)


def test_a_sweep_keeps_its_rows():
    for folder in stored("sweep/stopped/batch.json"):
        kept = table(folder / "stopped/results.csv")
        varied = ["--vary", "materials.m.lemaitre.strength=0.7,1,1.5"]
        cupcone("sweep", folder / "case.yaml", "-o", folder / "stopped", "--resume", *varied)
        found, wanted = (table(folder / name / "results.csv") for name in ("stopped", "ended"))
        assert len(kept) == 1 and kept[0].items() <= found[0].items()
        for row, other in zip(found, wanted, strict=True):
            near(float(row["peak_force"]), float(other["peak_force"]), TOLERANCE)
            near(float(row["max_damage"]), float(other["max_damage"]), TOLERANCE)


def test_a_calibration_keeps_its_trials():
    for folder in stored("calibration/stopped/batch.json"):
        kept = (folder / "stopped/trials.csv").read_text()
        cupcone("calibrate", folder / "case.yaml", "-o", folder / "stopped", "--resume")
        assert (folder / "stopped/trials.csv").read_text().startswith(kept)
        found, wanted = (
            json.loads((folder / name / "summary.json").read_text())
            for name in ("stopped", "ended")
        )
        for name, value in wanted["parameters"].items():
            near(found["parameters"][name], value, TOLERANCE)


main(globals())
