"""The benchmark's sections on the host's work, and on a MODEL of GPUs that none has confirmed."""

import json
import math
import subprocess
from dataclasses import dataclass
from pathlib import Path

from figures import Table
from timing import BUILD, ROOT

BARS = 32
REPEATS = 5


@dataclass
class Split:
    """Seconds of one command, and its summary if it is a single run."""

    kernels: float
    host: float
    summary: dict[str, float]


def time_command(command: str, case: str, *words: str) -> Split:
    """See host.c."""
    line = [str(BUILD / "bench/bench_host"), command, str(ROOT / f"cases/{case}.yaml"), *words]
    line += ["-o", f"{command}.out", "--force", "--quiet", "--backend", "cpu", "--threads", "1"]
    kernels, host = map(float, subprocess.check_output(line, stderr=subprocess.DEVNULL).split())
    summary = Path("run.out/summary.json")
    return Split(kernels, host, json.loads(summary.read_text()) if command == "run" else {})


def time_bar() -> Split:
    """One of a sweep's bars, with its share of checking the jobs and of writing the report."""
    strengths = f"materials.aluminium.lemaitre.strength=1:1.1:{BARS}"
    sweep = time_command("sweep", "round_bar_fracture", "--vary", strengths)
    return Split(sweep.kernels / BARS, sweep.host / BARS, {})


def host(table: Table) -> None:
    """The host's work, which a GPU does not speed up."""
    table.under("a demo bar in a sweep", [1e3 * time_bar().host for _ in range(3)], "ms", 10)
    for name, words, most in (
        ("", ["--set", "output.frames=0"], 100 / 3),
        (", with frames", [], 0),
    ):
        runs = [time_command("run", "kalthoff_crack", *words) for _ in range(REPEATS)]
        shares = [100 * (1 - run.kernels / run.summary["solve_seconds"]) for run in runs]
        table.under(f"Kalthoff's sharp crack{name}", shares, "%", most)


@dataclass
class Gpu:
    """From NVIDIA's data sheets."""

    processors: int
    hertz: float
    bytes_a_second: float


@dataclass
class Kernel:
    """Per element-step, as the PTX interpreter counts them; registers are from cuda.resources."""

    instructions: float
    registers: int
    bytes: float = 0
    launches: float = 0

    @property
    def blocks_a_processor(self) -> int:
        return 65536 // (THREADS * self.registers)


GPUS = {"A100": Gpu(108, 1.41e9, 1.555e12), "H100": Gpu(132, 1.755e9, 3.35e12)}
THREADS, WORKERS, STEPS_A_LAUNCH = 128, 8, 128
RESIDENT = Kernel(2800, 168)
GRID = {"double": Kernel(3040, 248, 750, 2.1), "mixed": Kernel(3150, 168, 520, 2.1)}
# Assumed: the cycles from one of a thread's instructions to its next when so few warps hide the
# waits, the seconds of a launch and of a host sync, and the share of the bandwidth that is reached.
CYCLES, LAUNCH, SYNC, ATTAINED = 8, 4e-6, 30e-6, 0.8


def sweep_seconds(gpu: Gpu, jobs: int, bar: dict[str, float], host_seconds: float) -> float:
    """A block's speed is set by its waits, so it is the same however full the GPU is."""
    step = RESIDENT.instructions * bar["elements"] / THREADS * CYCLES / gpu.hertz
    job = bar["steps"] * (step + (LAUNCH + SYNC) / STEPS_A_LAUNCH)
    waves = math.ceil(jobs / (gpu.processors * RESIDENT.blocks_a_processor))
    return waves * job + jobs * host_seconds / WORKERS


def grid_seconds(gpu: Gpu, kernel: Kernel, elements: int) -> float:
    """A step is bound by memory or by the waits of the threads that fit, and has its launches."""
    at_once = min(gpu.processors * kernel.blocks_a_processor * THREADS, elements)
    waiting = elements / at_once * kernel.instructions * CYCLES / gpu.hertz
    moving = elements * kernel.bytes / (ATTAINED * gpu.bytes_a_second)
    return max(waiting, moving) + kernel.launches * LAUNCH


def gpu_model(table: Table) -> None:
    """A MODEL of two GPUs, good to a factor of two. None of these times has been measured."""
    cost = time_bar()
    bar = time_command("run", "round_bar_fracture", "--set", "output.frames=0").summary
    for jobs in (256, 1024):
        node = jobs / 64 * (cost.kernels + cost.host)
        table.add(f"MODEL: {jobs} bars on 64 such cores", [node], "s", "with no loss from sharing")
        for name, gpu in GPUS.items():
            remark = f"{gpu.processors * RESIDENT.blocks_a_processor} jobs at once"
            remark += f"; {jobs * cost.host / WORKERS:.2g} s is the host's"
            seconds = sweep_seconds(gpu, jobs, bar, cost.host)
            table.add(f"MODEL: {jobs} bars on an {name}", [seconds], "s", remark)
    for elements in (10**4, 10**6):
        for precision, kernel in GRID.items():
            for name, gpu in GPUS.items():
                step = grid_seconds(gpu, kernel, elements)
                remark = f"{kernel.bytes:.0f} bytes; {kernel.blocks_a_processor} blocks a processor"
                remark += f"; launches {100 * kernel.launches * LAUNCH / step:.0f} %"
                title = f"MODEL: {elements} hexahedra, {precision}, {name}"
                table.add(title, [1e9 * step / elements], "ns", remark)
