"""Runs cupcone and CalculiX on one thread, and times their steps."""

import json
import math
import os
import re
import shutil
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from taylor_mesh import Mesh, write_calculix

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("CUPCONE_PROGRAM", ROOT / "build" / "cupcone"))


@dataclass
class Result:
    summary: dict[str, float]
    peak_bytes: int

    @property
    def nanoseconds(self) -> float:
        return self.summary["ns_per_element_step"]


def run_command(case: str, settings: list[str], threads: int) -> list[str]:
    command = [str(PROGRAM), "run", str(ROOT / "cases" / f"{case}.yaml"), "-o", "bench.out"]
    command += ["--force", "--backend", "cpu", "--threads", str(threads)]
    for setting in ["output.frames=0", "output.rows=100", *settings]:
        command += ["--set", setting]
    return command


def profiled_share(case: str, settings: list[str], functions: str) -> float | None:
    """The share of a run's samples in functions that match; None where perf cannot run."""
    record = ["perf", "record", "-e", "cpu-clock", *run_command(case, settings, 1)]
    if not shutil.which("perf") or subprocess.run(record, capture_output=True).returncode:
        return None
    report = subprocess.check_output(
        ["perf", "report", "-i", "perf.data", "--stdio", "-q"], text=True
    )
    lines = [line for line in report.splitlines() if re.search(functions, line)]
    return sum(float(line.split("%")[0]) for line in lines) / 100


def peak_memory_of(command: list[str]) -> int:
    log = Path("bench.log")
    with log.open("w") as stream, subprocess.Popen(command, stderr=stream) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(log.read_text())
    return 1024 * usage.ru_maxrss


def run_cupcone(case: str, settings: list[str], threads: int = 1) -> Result:
    peak_bytes = peak_memory_of(run_command(case, settings, threads))
    return Result(json.loads(Path("bench.out/summary.json").read_text()), peak_bytes)


def run_sweep(jobs: int, settings: list[str], threads: int) -> tuple[float, int]:
    """The wall time and the peak memory of a sweep of the notched bar over its damage strength."""
    command = run_command("round_bar_fracture", settings, threads)
    command[1] = "sweep"
    command += ["--vary", f"materials.aluminium.lemaitre.strength=1:1.1:{jobs}"]
    start = time.perf_counter()
    peak_bytes = peak_memory_of(command)
    return time.perf_counter() - start, peak_bytes


def run_calculix(mesh: Mesh, duration: float) -> tuple[float, float]:
    """Returns the wall time, and the time step, which CalculiX keeps constant."""
    write_calculix(mesh, duration, Path("taylor.inp"))
    start = time.perf_counter()
    log = subprocess.run(
        ["ccx", "taylor"],
        env={**os.environ, "OMP_NUM_THREADS": "1"},
        capture_output=True,
        text=True,
        timeout=300,
        check=True,
    ).stdout
    seconds = time.perf_counter() - start
    step = re.search(r"initial stable time increment:\s*(\S+)", log)
    if not step or "Job finished" not in log:
        raise SystemExit(f"CalculiX did not finish:\n{log[-2000:]}")
    return seconds, float(step[1])


def calculix_nanoseconds(mesh: Mesh, steps: int) -> float:
    """Per element-step. A run of a few steps is subtracted, which leaves out the start-up."""
    start_up, step = run_calculix(mesh, 2e-9)
    few = math.ceil(2e-9 / step)
    seconds, _ = run_calculix(mesh, (few + steps - 0.5) * step)
    return 1e9 * (seconds - start_up) / (steps * len(mesh.elements))
