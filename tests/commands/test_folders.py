"""No file of the user's is lost, one process owns a folder, and changed input is noticed."""

import json
import os
import shutil
import signal
import subprocess
import tarfile
import time
from pathlib import Path

from blocks import STEEL, pull, tiny_bar
from harness import PROGRAM, ROOT, case_file, cupcone, main, start, table, wait_for

SQUARE = """*Node\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n*Element,type=CPE4R\n1,1,2,3,4
*Nset,nset=top\n3,4\n*Nset,nset=foot\n1,2\n"""
SLOW = ["--set", "analysis.duration=20"]
COMMANDS = ("run", "sweep", "calibrate")
NO_LOCKS = "#include <errno.h>\nint flock(int f, int o) { errno = ENOSYS; return -1; }\n"


def project(folder="."):
    """A case whose mesh, hardening and data are all in files."""
    Path(folder).mkdir(exist_ok=True)
    Path(folder, "mesh.inp").write_text("*Include, input=nodes.inc\n")
    Path(folder, "nodes.inc").write_text(SQUARE)
    Path(folder, "flow.csv").write_text("0,300\n0.1,400\n")
    Path(folder, "test.csv").write_text("0.0005,100\n0.001,200\n")
    case = {
        "analysis": {"geometry": "plane_strain", "duration": 1e-4},
        "mesh": {"file": "mesh.inp"},
        "materials": {"m": STEEL | {"hardening": {"law": "table", "file": "flow.csv"}}},
        "boundaries": {"top": pull(0.001), "foot": {"fixed": "y"}},
        "output": {"frames": 0, "rows": 10},
        "calibrate": {
            "data": [{"file": "test.csv"}],
            "parameters": {"analysis.thickness": [0.5, 2]},
        },
    }
    Path(folder, "job.yaml").write_text(json.dumps(case))
    return Path(folder, "job.yaml")


def words_of(command, case):
    return [command, case, *(["--vary", "title=a,b"] if command == "sweep" else [])]


def contents(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def refuse(*words, says, folder="o"):
    before = contents(folder)
    error = cupcone(*words, "-o", folder, status=2).stderr
    assert says in error and contents(folder) == before, error


def test_a_file_that_cupcone_did_not_write_is_never_replaced():
    case = project()
    names = {
        "run": "case.yaml history.csv summary.json report.html fields/frame_0001.cgns",
        "sweep": "results.csv batch.json report.html jobs/0002/case.yaml jobs/0001/summary.json",
        "calibrate": "fit.csv trials.csv calibrated.yaml summary.json",
    }
    for command, files in names.items():
        for name in files.split():
            shutil.rmtree("o", ignore_errors=True)
            Path("o", name).parent.mkdir(parents=True)
            Path("o", name).write_text("time,force\n")
            for flags in ([], ["--force"], ["--resume"], ["--force", "--resume"]):
                frames = ["--set", "output.frames=2"]
                refuse(*words_of(command, case), *frames, *flags, says=name)


def test_other_files_stay_beside_the_results():
    case = project()
    mine = [
        "profile.csv",
        "cracks.csv",
        "fields/frame_0007.cgns",
        "jobs/2024/case.yaml",
        "report.html.part",
    ]
    for name in mine:
        Path("o", name).parent.mkdir(parents=True, exist_ok=True)
        Path("o", name).write_text("mine")
    for command in [*COMMANDS, *COMMANDS]:
        cupcone(*words_of(command, case), "-o", "o", "--force", "--set", "output.frames=1")
    assert all(Path("o", name).read_text() == "mine" for name in mine)


def test_a_result_that_has_been_edited_is_the_user_s():
    case = project()
    for command, name in zip(COMMANDS, ("history.csv", "results.csv", "calibrated.yaml")):
        cupcone(*words_of(command, case), "-o", command)
        with Path(command, name).open("a") as file:
            file.write("# my note\n")
        refuse(*words_of(command, case), "--force", says="has been changed", folder=command)


def test_an_input_is_never_removed():
    case = project()
    cupcone("run", case, "-o", "o", "--set", "output.frames=1")
    sets = ["--set", "sets={top: {min: {y: 0.9}}, foot: {max: {y: 0.1}}}"]
    Path("link.cgns").symlink_to("o/fields/frame_0001.cgns")
    refuse("run", case, *sets, "--set", "mesh.file=link.cgns", "--force", says="an input")
    refuse("run", "o/case.yaml", "--set", "title=new", "--force", says="the case itself")
    text = Path("o/case.yaml").read_text().replace("rows: 10", "rows: 5")
    Path("o/case.yaml").write_text(text)
    cupcone("run", "o/case.yaml", "-o", "o", "--force")
    assert Path("o/case.yaml").read_text() == text and len(table("o/history.csv")) == 6
    refuse("run", case, "--force", says="has been changed")
    cupcone("calibrate", case, "-o", "c")
    data = "calibrate.data.0={file: c/fit.csv, displacement: 2, force: 3}"
    refuse("calibrate", case, "--set", data, "--force", says="an input", folder="c")
    cupcone(*words_of("sweep", case), "-o", "s")
    refuse(
        "sweep",
        "s/jobs/0002/case.yaml",
        "--vary",
        "title=c",
        "--force",
        says="case itself",
        folder="s",
    )


def test_folders_of_the_first_release_are_recognised():
    with tarfile.open(ROOT / "tests/data/stored/checkpoint_1.tar.xz") as packed:
        packed.extractall("old")
    case = project()
    for name, command in [
        ("crack", "run"),
        ("two_passes", "run"),
        ("sweep", "sweep"),
        ("calibration", "calibrate"),
    ]:
        for folder in (Path("old", name, "stopped"), Path("old", name, "ended")):
            (folder / "notes.txt").write_text("mine")
            refuse(*words_of(command, case), says="earlier results", folder=folder)
            cupcone(*words_of(command, case), "-o", folder, "--force")
            cupcone(*words_of(command, case), "-o", "fresh", "--force")
            left, fresh = ({str(p.relative_to(f)) for p in contents(f)} for f in (folder, "fresh"))
            assert left - {".lock"} == fresh | {"notes.txt"}, left
            shutil.rmtree("fresh")


def test_a_changed_file_is_noticed_and_a_moved_project_goes_on():
    edits = {"nodes.inc": ("2,1,0", "2,2,0", "mesh has"), "flow.csv": ("400", "500", "table has")}
    for command in COMMANDS:
        shutil.rmtree("moved", ignore_errors=True)
        cupcone(*words_of(command, project("first")), "-o", "first/o")
        Path("first").rename("moved")
        words = [*words_of(command, "moved/job.yaml"), "--resume"]
        data = {"test.csv": ("200", "210", "data have")} if command == "calibrate" else {}
        for name, (old, new, says) in (edits | data).items():
            text = Path("moved", name).read_text()
            Path("moved", name).write_text(text.replace(old, new))
            refuse(*words, says=f"{says} changed", folder="moved/o")
            Path("moved", name).write_text(text.replace("\n", "\r\n"))
        written = next(Path("moved/o").rglob("*.csv" if data else "history.csv"))
        kept = written.read_bytes()
        cupcone(*words, "-o", "moved/o")
        assert written.read_bytes() == kept


def stop_soon(*words, file):
    process = start(*words)
    wait_for(Path(file).exists)
    process.send_signal(signal.SIGHUP)
    assert process.wait() == 75


def test_resume_wins_over_force_even_after_a_move():
    words = ["--set", "analysis.duration=0.2", "--force", "--resume"]
    stop_soon("run", project("a"), "-o", "a/o", *words, file="a/o/case.yaml")
    Path("a").rename("b")
    history = Path("b/o/history.csv").read_text()
    Path("b/o/history.csv").write_text(history + "# my note\n")
    refuse("run", "b/job.yaml", *words, says="has been changed", folder="b/o")
    Path("b/o/history.csv").write_text(history)
    assert "resuming at" in cupcone("run", "b/job.yaml", "-o", "b/o", *words).stderr
    assert "already ended" in cupcone("run", "b/job.yaml", "-o", "b/o", *words).stderr
    cupcone("run", "b/job.yaml", "-o", "b/o", "--force", "--resume")
    assert json.loads(Path("b/o/summary.json").read_text())["duration"] == 1e-4
    sweep = [*words_of("sweep", "b/job.yaml"), "-o", "s", "--force", "--resume"]
    cupcone(*sweep)
    first = Path("s/jobs/0001/summary.json").stat().st_mtime_ns
    cupcone(*sweep)
    assert Path("s/jobs/0001/summary.json").stat().st_mtime_ns == first


def without_locks():
    Path("no_locks.c").write_text(NO_LOCKS)
    subprocess.run(["cc", "-shared", "-fPIC", "no_locks.c", "-o", "no_locks.so"], check=True)
    os.environ["LD_PRELOAD"] = str(Path("no_locks.so").resolve())


def check_one_owner(case):
    for owner in (["run"], ["calibrate"], ["sweep", "--vary", "title=a,b", "--shard", "1/2"]):
        first = start(*owner, case, *SLOW, "-o", "o", "--force", "--threads", 1)
        try:
            wait_for(lambda: list(Path("o").glob(".cupcone-owner*")))
            others = [words_of(command, case) for command in COMMANDS]
            others += [[*others[1], *SLOW, "--shard", "1/2"], [*others[1], "--shard", "2/2"]]
            for words in others:
                assert "in use" in cupcone(*words, "-o", "o", "--force", status=2).stderr
        finally:
            first.kill()
            first.wait()
        cupcone("run", case, "-o", "o", "--force")
        assert not list(Path("o").glob(".cupcone-owner*"))


def test_one_process_owns_a_folder_with_or_without_locks():
    case = project()
    check_one_owner(case)
    without_locks()
    try:
        check_one_owner(case)
        for values in ("4:6:12", "5:7:12"):
            words = ["sweep", case_file(tiny_bar()), "--vary", f"mesh.diameter={values}", "--force"]
            shards = [start(*words, "-o", "shared", "--shard", f"{k}/6") for k in range(6)]
            assert [shard.wait() for shard in shards] == [0] * 6
            cupcone(*words, "-o", "alone")
            assert table("shared/results.csv") == table("alone/results.csv")
    finally:
        del os.environ["LD_PRELOAD"]


def test_an_owner_on_another_machine_lives_while_it_touches_its_file():
    mark = Path("o/.cupcone-owner-1-of-1")
    mark.parent.mkdir()
    mark.write_text("process 1 on elsewhere")
    second = start("run", project(), "-o", "o")
    while second.poll() is None:
        mark.touch()
        time.sleep(0.05)
    assert second.returncode == 2
    cupcone("run", project(), "-o", "o")


def test_a_closed_pipe_does_not_stop_a_run():
    for command in COMMANDS:
        reading, writing = os.pipe()
        os.close(reading)
        words = [PROGRAM, *words_of(command, project()), "-o", command]
        assert subprocess.run(words, stdout=writing, stderr=writing, check=False).returncode == 0
        os.close(writing)
        assert Path(command, "report.html").exists()


def test_the_array_script_serves_steps_and_lists():
    words = [case_file(tiny_bar()), "--vary", "mesh.diameter=4:7:7", "--backend", "cpu"]
    for tasks in ([0, 1, 2], [1, 3, 5], [9, 2, 4]):
        array = {"MIN": min(tasks), "MAX": max(tasks), "COUNT": 3}
        for task in tasks:
            names = {f"SLURM_ARRAY_TASK_{k}": str(v) for k, v in (array | {"ID": task}).items()}
            script = ["bash", ROOT / "cluster/sweep_array.sbatch", *words, "-o", f"o{tasks[0]}"]
            subprocess.run(
                script,
                env=os.environ | names | {"CUPCONE": PROGRAM},
                check=True,
                capture_output=True,
            )
        assert len(table(f"o{tasks[0]}/results.csv")) == 7 and not list(Path().glob(".cupcone-a*"))


def test_the_ranks_of_another_mpi_share_the_jobs():
    words = ["sweep", case_file(tiny_bar()), "--vary", "mesh.diameter=4:7:4", "-o", "o"]
    for rank, jobs in enumerate((["1", "3"], ["1", "2", "3", "4"])):
        cupcone(*words, variables={"PMI_RANK": str(rank), "PMI_SIZE": "2"})
        assert [row["job"] for row in table("o/results.csv")] == jobs


main(globals())
