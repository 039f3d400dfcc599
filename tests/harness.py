"""Runs the real command for the test scripts, which are called as: script PROGRAM TARGET.

A target is `cpu`, a CPU vector level, or `double` or `gpu` for the program's CUDA back end.
"""

import bisect
import csv
import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path

PROGRAM = str(Path(sys.argv[1]).resolve())
TARGET = sys.argv[2]
ROOT = Path(__file__).resolve().parent.parent
SKIPPED = 77
TIMINGS = ("solve_seconds", "ns_per_element_step")
_numbers = itertools.count()


def cupcone(*words, status=0, target=None, variables=None, **options):
    target = target or TARGET
    words = [str(word) for word in words]
    if words[0] in ("run", "sweep", "calibrate", "optimise", "verify") and "--backend" not in words:
        words += ["--backend", "cuda" if target in ("double", "gpu") else "cpu"]
    level = "" if target in ("cpu", "double", "gpu") else target
    done = subprocess.run(
        [PROGRAM, *words],
        capture_output=True,
        text=True,
        errors="replace",
        env={**os.environ, "CUPCONE_VECTOR": level, **(variables or {})},
        check=False,
        **options,
    )
    assert status in (None, done.returncode), f"exit {done.returncode}: {done.stderr}"
    return done


def start(*words):
    """Starts a run, a sweep or a calibration, and does not wait for it."""
    backend = "cuda" if TARGET in ("double", "gpu") else "cpu"
    level = "" if TARGET in ("cpu", "double", "gpu") else TARGET
    command = [PROGRAM, *map(str, words), "--backend", backend, "--quiet"]
    environment = {**os.environ, "CUPCONE_VECTOR": level}
    return subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL)


def wait_for(condition, seconds=60, pause=0.002):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited too long"
        time.sleep(pause)


def table(path):
    """The rows of a results.csv, less the times that they took."""
    rows = list(csv.DictReader(Path(path).read_text().splitlines()))
    return [{k: v for k, v in row.items() if k not in TIMINGS} for row in rows]


def case_file(case):
    """A case is the name of a shipped one, YAML text, or a dictionary."""
    if isinstance(case, Path):
        return case
    if isinstance(case, str) and "\n" not in case:
        return ROOT / "cases" / f"{case}.yaml"
    path = Path(f"case{next(_numbers)}.yaml")
    path.write_text(case if isinstance(case, str) else json.dumps(case))
    return path


def setting_words(settings):
    return [word for setting in settings for word in ("--set", setting)]


def columns(lines):
    rows = list(csv.reader(lines))
    return {name: [float(row[k]) for row in rows[1:]] for k, name in enumerate(rows[0])}


def interpolate(xs, ys, x):
    k = bisect.bisect_left(xs, x)
    assert 0 < k < len(xs), f"{x} is outside {xs[0]} to {xs[-1]}"
    return ys[k - 1] + (ys[k] - ys[k - 1]) * (x - xs[k - 1]) / (xs[k] - xs[k - 1])


class Run:
    def __init__(self, case, *settings, status=0, target=None, threads=1, frames=0):
        self.folder = Path(f"run{next(_numbers)}.out")
        words = setting_words([f"output.frames={frames}", *settings])
        words += ["-o", self.folder, "--threads", threads]
        self.stderr = cupcone("run", case_file(case), *words, status=status, target=target).stderr
        self.summary = json.loads((self.folder / "summary.json").read_text())
        self.text = (self.folder / "history.csv").read_text()
        self.history = columns(self.text.splitlines())

    def __getitem__(self, key):
        return self.summary[key]

    def last(self, column):
        return self.history[column][-1]

    def at(self, displacement, column="top.force_y"):
        return interpolate(self.history["top.displacement_y"], self.history[column], displacement)

    def at_time(self, time, column):
        return interpolate(self.history["time"], self.history[column], time)


def near(value, expected, relative=0.0, absolute=0.0):
    tolerance = absolute + relative * abs(expected)
    assert abs(value - expected) <= tolerance, f"{value} is not {expected} +- {tolerance:.3g}"


def refused(case, *settings, says, command="check"):
    error = cupcone(command, case_file(case), *setting_words(settings), status=2).stderr
    for words in [says] if isinstance(says, str) else says:
        assert words in error, f"'{words}' is not in: {error}"


class Unavailable(Exception):
    """A test lacks what it needs. The others still run, and the script then counts as skipped."""


def skip(reason):
    print(f"skipped: {reason}")
    sys.exit(SKIPPED)


def main(scope):
    """Runs the script's test_ functions, or those named after the target, in a scratch folder."""
    hardware = cupcone("--version").stdout
    if "cannot run" in hardware or (TARGET in ("double", "gpu") and "no usable CUDA" in hardware):
        skip(hardware)
    names = sys.argv[3:] or [name for name in scope if name.startswith("test_")]
    failures = unavailable = 0
    for name in names:
        print(name, flush=True)
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            try:
                scope[name]()
            except Unavailable as reason:
                print(f"  skipped: {reason}")
                unavailable += 1
            except AssertionError:
                traceback.print_exc(file=sys.stdout)
                failures += 1
            os.chdir("/")
    sys.exit(1 if failures or not names else SKIPPED if unavailable else 0)
