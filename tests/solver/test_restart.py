"""A run that is stopped and resumed equals the unbroken run, bit for bit."""

import json
import shutil
import signal
from pathlib import Path

from harness import TIMINGS, Run, case_file, cupcone, main, setting_words, start, wait_for

BAR = ["round_bar_fracture", "mesh.element_size=0.9", "analysis.duration=2e-4"]
CRITERION = "materials.aluminium.fracture={criterion: cockcroft_latham, work: 100}"
CASES = [
    BAR,
    [*BAR, "analysis.precision=mixed"],
    ["plane_bar_phase_field", "mesh.element_size=0.25", "analysis.duration=4e-5"],
    [
        "wire_chevrons",
        "mesh={specimen: wire, diameter: 13, element_size: 1.7, length: 50}",
        "drawing.window=true",
        "drawing.speed=1e5",
    ],
    ["rousselier_crack", "mesh.element_size=0.9", "analysis.duration=2e-4"],
    ["kalthoff_crack", "mesh.element_size=2.5", "analysis.duration=3e-4"],
    ["wire_deformable_die", "mesh.element_size=1.7", "drawing.speed=1e5"],
    [
        *BAR,
        "materials.aluminium.lemaitre=null",
        CRITERION,
        "materials.aluminium.failure.critical=1",
    ],
    [
        *BAR,
        CRITERION,
        "materials.aluminium.johnson_cook="
        "{melting_temperature: 900, specific_heat: 9e8, rate_factor: 0.02}",
    ],
]


def test_stopping_again_and_again_changes_nothing():
    for name, *settings in CASES:
        whole = Run(name, *settings, frames=3)
        folder = Path(f"{name}.out")
        shutil.rmtree(folder, ignore_errors=True)
        words = ["run", case_file(name), *setting_words([*settings, "output.frames=3"]), "--resume"]
        stops, saved = 0, folder / "checkpoint.bin"
        # Each start is let go as far as its next checkpoint, and so stops all through the fracture.
        while stops < 60:
            before = saved.read_bytes() if saved.exists() else b""
            process = start(*words, "--checkpoint", 1e-9)
            wait_for(lambda p=process, s=saved, b=before: p.poll() is not None or changed(s, b))
            process.send_signal((signal.SIGTERM, signal.SIGINT, signal.SIGUSR1)[stops % 3])
            if process.wait() != 75:
                break
            stops += 1
        cupcone(*words)
        assert stops >= 2 and not saved.exists()
        assert (folder / "history.csv").read_text() == whole.text
        summary = json.loads((folder / "summary.json").read_text())
        assert all(summary[key] == whole[key] for key in summary if key not in TIMINGS)
        assert len(list(folder.glob("fields/*"))) == len(list(whole.folder.glob("fields/*")))


def changed(path, before):
    try:
        return path.read_bytes() != before
    except FileNotFoundError:
        return False


main(globals())
