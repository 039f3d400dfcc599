"""Which back end takes a job, and what happens when one of the test double's GPUs cannot."""

import csv
import json
from pathlib import Path

from harness import case_file, cupcone, main, near, setting_words, table

SMALL = ["mesh.element_size=1.6", "analysis.duration=4us", "output.frames=0"]
LARGE = ["mesh.element_size=0.13", "analysis.duration=0.02us", "output.frames=0"]
SPEEDS = "initial_velocity.all.y=-100000:-200000"


def command(name, settings, *words, status=0, **variables):
    """Returns what it has said, and the GPUs that it has opened."""
    log = Path("opened.txt")
    log.write_text("")
    words = [
        name,
        case_file("taylor_bar"),
        "-o",
        "out",
        "--force",
        *setting_words(settings),
        *words,
    ]
    words += [] if "--backend" in words else ["--backend", "auto"]
    variables = {key: str(value) for key, value in variables.items()} | {"DOUBLE_LOG": str(log)}
    said = cupcone(*words, status=status, variables=variables).stderr
    return said, sorted(map(int, log.read_text().split()))


def sweep(settings, jobs, threads, *words, **options):
    return command(
        "sweep", settings, "--vary", f"{SPEEDS}:{jobs}", "--threads", threads, *words, **options
    )


def summary():
    return json.loads(Path("out/summary.json").read_text())


def backends():
    return [
        row["backend"] for row in csv.DictReader(Path("out/results.csv").read_text().splitlines())
    ]


def test_a_single_job_takes_the_gpu_only_if_it_is_large_for_the_threads():
    said, opened = command("run", SMALL, "--threads", 1)
    assert summary()["backend"] == "cpu" and "too little work for a GPU" in said and not opened
    said, opened = command("run", LARGE, "--threads", 2)
    assert summary()["backend"] == "cuda" and "enough work for a GPU" in said and opened == [0]
    said, opened = command("run", LARGE, "--threads", 64)
    assert summary()["backend"] == "cpu" and "to beat 64 threads" in said and not opened
    said, _ = command("run", LARGE, DOUBLE_GPUS="")
    assert "because no GPU was found" in said and "ran on the CPU" not in said


def test_a_single_job_falls_back_and_says_why():
    for variables, cause in [
        ({"DOUBLE_GPUS": "n"}, "-DCMAKE_CUDA_ARCHITECTURES=80"),
        ({"DOUBLE_GPUS": "b"}, "busy or unavailable"),
        ({"DOUBLE_MEMORY": 1e5}, "out of memory"),
    ]:
        said, _ = command("run", LARGE, "--threads", 1, "--quiet", **variables)
        assert cause in said and summary()["backend"] == "cpu"
        assert any(cause in warning for warning in summary()["warnings"])
        said, _ = command("run", LARGE, "--backend", "cuda", status=4, **variables)
        assert cause in said
    said, _ = command("run", LARGE, "--threads", 1, status=2, CUPCONE_GPU_PATH="gird")
    assert "not resident or grid" in said


def test_a_sweep_takes_the_gpu_only_with_more_jobs_than_threads():
    said, opened = sweep(SMALL, 8, 8)
    assert set(backends()) == {"cpu"} and "8 jobs of up to" in said and not opened
    sweep(SMALL, 8, 1)
    assert set(backends()) == {"cuda"}
    sweep(SMALL, 2, 1, "--backend", "cuda")
    assert set(backends()) == {"cuda"}


def test_spare_cores_take_jobs_and_each_row_has_the_bits_of_its_back_end():
    rows = {}
    for backend in ("cpu", "cuda"):
        sweep(SMALL, 44, 12, "--backend", backend)
        rows[backend] = table("out/results.csv")
        assert set(backends()) == {backend}
    said, _ = sweep(SMALL, 44, 12)
    assert "8 workers on 1 GPU" in said and "and 4 on cpu" in said
    assert all(row == rows[row["backend"]][k] for k, row in enumerate(table("out/results.csv")))
    assert set(backends()) == {"cpu", "cuda"}


def test_spare_cores_leave_large_jobs_to_the_gpu():
    sizes = "mesh.element_size=" + ",".join(["1.6", "0.13", "1.5", "0.131", "0.132", "1.4"])
    said, _ = command("sweep", LARGE, "--vary", sizes, "--threads", 3)
    assert "and 2 on cpu" in said and len(backends()) == 6
    assert [backends()[k] for k in (1, 3, 4)] == ["cuda"] * 3


def test_jobs_wait_for_room_and_one_that_never_fits_goes_to_the_cpu():
    sweep(SMALL, 16, 4, "--backend", "cuda")
    expected = table("out/results.csv")
    sweep(SMALL, 16, 4, "--backend", "cuda", DOUBLE_MEMORY=1.5e5)
    assert table("out/results.csv") == expected
    sizes = ["--vary", "mesh.element_size=" + ",".join(["0.13"] + ["1.6"] * 8), "--threads", 2]
    said, _ = command("sweep", LARGE, *sizes, "--quiet", DOUBLE_MEMORY=4e5)
    assert "warning: job 1 runs on the CPU" in said and backends() == ["cpu"] + ["cuda"] * 8
    said, _ = command("sweep", LARGE, *sizes, "--backend", "cuda", status=4, DOUBLE_MEMORY=4e5)
    assert "out of memory" in said


def test_cracks_have_room_to_grow_on_a_full_gpu():
    words = ["sweep", case_file("kalthoff_crack"), "-o", "out", "--force", "--backend", "cuda"]
    words += [
        "--set",
        "mesh.element_size=5",
        "--vary",
        "materials.steel.failure.critical=600:800:8",
    ]
    cupcone(*words)
    expected = table("out/results.csv")
    assert all(row["status"] == "done" and int(row["cracks"]) > 0 for row in expected)
    for threads in (1, 2):
        cupcone(*words, "--threads", threads, variables={"DOUBLE_MEMORY": "1.5e6"})
        assert table("out/results.csv") == expected


def least_memory(words):
    """To one per cent, the memory with which a command can start on the GPU."""
    low, high = 1e4, 1e7
    while high > 1.01 * low:
        middle = (low * high) ** 0.5
        brief = [*words, "--backend", "cuda", "--set", "analysis.duration=1e-9"]
        done = cupcone(*brief, status=None, variables={"DOUBLE_MEMORY": str(middle)})
        low, high = (low, middle) if done.returncode == 0 else (middle, high)
    return {"DOUBLE_MEMORY": str(high)}


def test_a_job_that_outgrows_the_gpu_goes_on_with_the_cpu():
    case = [case_file("kalthoff_crack"), "-o", "out", "--force", "--threads", 1]
    words = ["sweep", *case, "--set", "mesh.element_size=5"]
    words += ["--vary", "materials.steel.failure.critical=600:800:8"]
    memory = least_memory(words)
    assert "has grown" in cupcone(*words, "--backend", "cuda", status=4, variables=memory).stderr
    said = cupcone(*words, "--backend", "auto", variables=memory).stderr
    assert said.count("runs on the CPU, because the cuda back end cannot take a job that has") == 8
    moved = table("out/results.csv")
    cupcone(*words, "--backend", "cpu")
    for row, expected in zip(moved, table("out/results.csv"), strict=True):
        near(float(row["crack_length"]), float(expected["crack_length"]), 1e-9)

    settings = ["mesh.element_size=1.5", "analysis.duration=30us", "output.frames=0"]
    words = ["run", *case, *setting_words([*settings, "materials.steel.failure.critical=300"])]
    cupcone(*words, "--backend", "auto", variables=least_memory(words))
    moved = summary()
    assert moved["backend"] == "cpu" and any("has grown" in text for text in moved["warnings"])
    cupcone(*words, "--backend", "cpu")
    near(moved["crack_length"], summary()["crack_length"], 1e-9)


def rank(number):
    """The variables of one of two tasks that Slurm has started on a node."""
    return {
        "SLURM_PROCID": number,
        "SLURM_LOCALID": number,
        "SLURM_STEP_NUM_TASKS": 2,
        "SLURM_STEP_TASKS_PER_NODE": 2,
    }


def test_a_rank_opens_only_its_own_gpus_and_never_falls_back_in_silence():
    _, opened = sweep(SMALL, 16, 1, DOUBLE_GPUS="bg", **rank(1))
    assert opened == [1] and set(backends()) == {"cuda"}
    _, opened = sweep(SMALL, 18, 2, DOUBLE_GPUS="gggg", **rank(1))
    assert opened == [1, 3]
    said, opened = sweep(SMALL, 20, 1, "--quiet", DOUBLE_GPUS="gb", **rank(1))
    assert opened == [1] and set(backends()) == {"cpu"}
    assert "warning: on rank 1 the CPU runs the jobs" in said and "busy" in said


def test_a_busy_gpu_among_several_is_left_out():
    said, _ = sweep(SMALL, 8, 1, DOUBLE_GPUS="bg")
    assert "a GPU is left out" in said and set(backends()) == {"cuda"}
    said, _ = sweep(SMALL, 2, 1, "--backend", "cuda", DOUBLE_GPUS="nbg")
    assert said.count("a GPU is left out") == 2 and backends() == ["cuda"] * 2
    said, _ = sweep(SMALL, 8, 1, "--backend", "cuda", status=4, DOUBLE_GPUS="bn")
    assert "no usable CUDA GPU" in said
    command("run", LARGE, "--threads", 1, DOUBLE_GPUS="bg")
    assert summary()["backend"] == "cuda"


main(globals())
