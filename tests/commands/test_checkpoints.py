"""Kills, damaged checkpoints, full disks, and checkpoints of released versions."""

import gzip
import random
import resource
import signal
import time
from pathlib import Path

from harness import (
    ROOT,
    Run,
    case_file,
    columns,
    cupcone,
    main,
    near,
    setting_words,
    start,
    wait_for,
)

SETTINGS = ["mesh.element_size=0.5", "output.frames=0"]
WORDS = ["run", case_file("round_bar_fracture"), *setting_words(SETTINGS), "-o", "out"]
SAVED = Path("out/checkpoint.bin")


def interrupt():
    process = start(*WORDS, "--checkpoint", 0.001)
    wait_for(Path("out/checkpoint.previous.bin").exists)
    process.send_signal(signal.SIGTERM)
    assert process.wait() == 75 and not Path("out/summary.json").exists()


def test_twenty_kills_lose_nothing():
    slow = "analysis.duration=6e-3"
    whole, chance = Run("round_bar_fracture", *SETTINGS, slow), random.Random(5)
    for _ in range(20):
        process = start(*WORDS, "--set", slow, "--resume", "--checkpoint", 0.002)
        time.sleep(whole["solve_seconds"] * chance.uniform(0.02, 0.1))
        process.kill()
        assert process.wait() in (0, -signal.SIGKILL)
    cupcone(*WORDS, "--set", slow, "--resume")
    assert Path("out/history.csv").read_text() == whole.text
    assert "already ended" in cupcone(*WORDS, "--set", slow, "--resume").stderr
    assert "another case" in cupcone(*WORDS, "--resume", status=2).stderr


def test_a_damaged_or_foreign_checkpoint_is_refused_and_kept():
    interrupt()
    good = SAVED.read_bytes()
    assert "--resume" in cupcone(*WORDS, status=2).stderr
    assert "case has changed" in cupcone(*WORDS, "--resume", "--set", "title=x", status=2).stderr
    assert SAVED.read_bytes() == good
    for bad in (good[:5], good[:-100], good[:5000] + bytes([good[5000] ^ 1]) + good[5001:]):
        SAVED.write_bytes(bad)
        assert "damaged" in cupcone(*WORDS, "--resume", status=2).stderr
    Path("out/checkpoint.previous.bin").replace(SAVED)
    assert "resuming at" in cupcone(*WORDS, "--resume").stderr


def test_a_full_disk_leaves_the_last_checkpoint_good():
    interrupt()
    good = SAVED.read_bytes()

    def fill_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (len(good) // 2, len(good) // 2))

    cupcone(*WORDS, "--resume", "--checkpoint", 1e-9, status=4, preexec_fn=fill_disk)
    assert SAVED.read_bytes() == good
    cupcone(*WORDS, "--resume")
    assert Path("out/history.csv").read_text() == Run("round_bar_fracture", *SETTINGS).text


def test_a_checkpoint_moves_between_vector_widths():
    interrupt()
    cupcone(*WORDS, "--resume", target="baseline")
    moved = columns(Path("out/history.csv").read_text().splitlines())
    near(max(moved["top.force_y"]), Run("round_bar_fracture", *SETTINGS)["peak_force"], 1e-6)


def test_each_format_version_still_resumes():
    stored = sorted((ROOT / "tests" / "data").glob("checkpoint_*.bin.gz"))
    assert stored
    for path in stored:
        case = path.with_name(path.name.replace(".bin.gz", ".yaml"))
        Path("out").mkdir(exist_ok=True)
        SAVED.write_bytes(gzip.decompress(path.read_bytes()))
        assert "resuming at" in cupcone("run", case, "-o", "out", "--resume").stderr
        resumed = columns(Path("out/history.csv").read_text().splitlines())
        near(resumed["plastic_energy"][-1], Run(case).last("plastic_energy"), 0.01)
        Path("out/summary.json").unlink()


main(globals())
