"""Runs cupcone and CalculiX, and times their steps."""

import json
import math
import os
import re
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from taylor_mesh import Mesh, write_calculix

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("CUPCONE_BUILD", ROOT / "build")).resolve()


@dataclass
class Timing:
    elements: int
    steps: int
    seconds: float
    ns: float
    plastic: float
    solves: int
    sweeps: int
    stages: list[float]

    @property
    def split(self) -> str:
        names = ("elements", "nodes", "diffusion", "contact, history and host")
        shares = zip(names, [*self.stages, 1 - sum(self.stages)])
        return ", ".join(f"{name} {100 * share:.0f} %" for name, share in shares if share > 0.005)


def time_case(
    case: str,
    settings: list[str],
    steps: int = 0,
    threads: int = 1,
    level: str = "best",
    backend: str = "cpu",
) -> Timing:
    """See steps.c."""
    command = [
        BUILD / "bench/bench_steps",
        ROOT / f"cases/{case}.yaml",
        backend,
        threads,
        level,
        steps,
    ]
    return Timing(**json.loads(subprocess.check_output([*map(str, command), *settings])))


def run_program(
    command: str, case: str | Path, settings: list[str], *words: str
) -> tuple[float, int]:
    """The wall time and the peak memory of a whole command, whose results are in bench.out."""
    line = [str(BUILD / "cupcone"), command, str(case)]
    if isinstance(case, str):
        line[2:] = [str(ROOT / f"cases/{case}.yaml"), "-o", "bench.out", "--force"]
    line += [*words, *(word for setting in settings for word in ("--set", setting))]
    log = Path("bench.log")
    start = time.perf_counter()
    with log.open("w") as stream, subprocess.Popen(line, stdout=stream, stderr=stream) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(log.read_text())
    return time.perf_counter() - start, 1024 * usage.ru_maxrss


def run_calculix(mesh: Mesh, duration: float, step_limit: float = 0) -> tuple[float, float]:
    """Returns the wall time, and the time step, which CalculiX keeps constant."""
    write_calculix(mesh, duration, step_limit, Path("taylor.inp"))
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


def calculix_shape(mesh: Mesh, step: float) -> tuple[float, float]:
    """The final length and foot radius. It keeps one step, which must suit the flattened foot."""
    run_calculix(mesh, 80e-6, step)
    rows = Path("taylor.dat").read_text().split("displacements")[-1].splitlines()[2:]
    moved = [
        [x + float(u) for x, u in zip(node, row.split()[1:])] for node, row in zip(mesh.nodes, rows)
    ]
    if not all(math.isfinite(x) for point in moved for x in point):
        raise SystemExit("CalculiX went unstable")
    return max(point[1] for point in moved), max(point[0] for point in moved)
