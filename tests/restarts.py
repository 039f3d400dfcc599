"""Stops a run at its checkpoints and resumes it."""

import json
import shutil
import signal
from pathlib import Path

from harness import TIMINGS, Run, case_file, cupcone, setting_words, start, wait_for


def changed(path, before):
    try:
        return path.read_bytes() != before
    except FileNotFoundError:
        return False


def assert_restarts_change_nothing(case, *settings, most_stops=60):
    """Returns the unbroken run, and how often the other was stopped."""
    whole = Run(case, *settings, frames=3)
    folder = Path("stopped.out")
    shutil.rmtree(folder, ignore_errors=True)
    words = ["run", case_file(case), *setting_words([*settings, "output.frames=3"]), "--resume"]
    words += ["-o", folder]
    stops, saved = 0, folder / "checkpoint.bin"
    # Each start is let go as far as its next checkpoint, and so stops all through the fracture.
    while stops < most_stops:
        before = saved.read_bytes() if saved.exists() else b""
        process = start(*words, "--checkpoint", 1e-9)
        wait_for(lambda p=process, s=saved, b=before: p.poll() is not None or changed(s, b))
        process.send_signal((signal.SIGTERM, signal.SIGINT, signal.SIGUSR1)[stops % 3])
        if process.wait() != 75:
            break
        stops += 1
    cupcone(*words)
    assert not saved.exists()
    assert (folder / "history.csv").read_text() == whole.text
    summary = json.loads((folder / "summary.json").read_text())
    assert all(summary[key] == whole[key] for key in summary if key not in TIMINGS)
    assert len(list(folder.glob("fields/*"))) == len(list(whole.folder.glob("fields/*")))
    return whole, stops
