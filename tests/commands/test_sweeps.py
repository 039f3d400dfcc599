"""Designs, failures, shards, ranks and restarts of a sweep."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

from harness import PROGRAM, case_file, cupcone, main, setting_words, start, table, wait_for

QUICK = ["mesh.element_size=1.2", "analysis.duration=5e-5", "output.rows=50"]
BAR = ["sweep", case_file("round_bar_fracture"), *setting_words(QUICK)]
RADII = ["--vary", "mesh.notch_radius=1:6:6"]


def sweep(*words, folder="out", status=0):
    done = cupcone(*BAR, *words, "-o", folder, status=status)
    return table(f"{folder}/results.csv") if status in (0, 3) else done.stderr


def test_a_latin_hypercube_has_one_job_in_each_stratum():
    words = ["--vary", "mesh.notch_radius=1:9", "--vary", "mesh.length=3cm:7cm", "--samples", 8]
    rows = sweep(*words, "--seed", 3)
    assert sorted(int(float(row["mesh.notch_radius"])) for row in rows) == list(range(1, 9))
    assert sorted(int(2 * float(row["mesh.length"][:-3])) for row in rows) == list(range(6, 14))
    assert sweep(*words, "--seed", 3, folder="same") == rows != sweep(*words, folder="other")


def test_tables_as_spreadsheets_save_them():
    forms = [
        'mesh.notch_radius,title\n2.5,=a\n4,"b, c"\n',
        "My bars\r\nmesh.notch_radius;title\r\n\r\n2,5;=a\r\n4;b, c\r\n",
        "mesh.notch_radius\ttitle\ncm\t\n0.25\t=a\n0.4\tb, c\n",
        "mesh.notch_radius [cm];title\n0,25;=a\n0,4;b, c\n",
    ]
    forces = set()
    for form, encoding in zip(forms, ("utf-8-sig", "cp1252", "utf-16", "utf-8")):
        Path("jobs.csv").write_bytes(form.encode(encoding))
        rows = sweep("--table", "jobs.csv", "--force")
        assert "=a" not in [cell for row in rows for cell in row.values()]
        forces.add(tuple(row["peak_force"] for row in rows))
    assert len(forces) == 1 and len(rows) == 2


def test_every_job_is_checked_before_any_starts():
    error = sweep("--vary", "mesh.notch_diameter=8,10,30", status=2)
    assert "job 3 (mesh.notch_diameter=30)" in error and not Path("out").exists()
    assert "nothing varies" in sweep(status=2)
    assert "LOW:HIGH:COUNT" in sweep("--vary", "mesh.length=30:40", status=2)
    assert "varied twice" in sweep(*RADII, *RADII, status=2)
    assert "limit" in sweep("--vary", "a.b=1:2:2000", "--vary", "a.c=1:2:2000", status=2)
    assert "I/N" in sweep(*RADII, "--shard", "3/2", status=2)


def test_a_failed_job_has_its_row_and_the_rest_go_on():
    elastic = "materials.aluminium={density: 2.7e-9, young_modulus: 69000, poisson_ratio: 0.3}"
    rows = sweep(
        "--set", elastic, "--vary", "boundaries.top.displacement.y=0.5,-5000,0.6", status=3
    )
    assert [row["status"] for row in rows] == ["done", "failed", "done"]
    assert "element" in rows[1]["reason"] and rows[1]["boundaries.top.displacement.y"] == "-5000"


def test_running_again_does_only_what_is_missing():
    rows = sweep(*RADII)
    kept = Path("out/jobs/0001/summary.json").stat().st_mtime_ns
    shutil.rmtree("out/jobs/0004")
    assert sweep(*RADII) == rows and Path("out/jobs/0001/summary.json").stat().st_mtime_ns == kept
    assert "earlier results" in sweep("--vary", "mesh.notch_radius=1,2", status=2)
    assert sweep("--vary", "mesh.notch_radius=1,2", "--force") == rows[:2]
    assert len(list(Path("out/jobs").iterdir())) == 2


def test_a_signal_stops_a_sweep_that_then_goes_on():
    words = [*RADII, "--set", "analysis.duration=4e-3"]
    process = start(*BAR, *words, "-o", "out", "--threads", 2)
    wait_for(Path("out/results.csv").exists)
    process.send_signal(signal.SIGTERM)
    assert process.wait() == 75 and 1 <= len(table("out/results.csv")) < 6
    assert sweep(*words) == sweep(*words, folder="whole")


def test_shards_and_ranks_give_the_same_table():
    alone = sweep(*RADII, folder="alone")
    for first in (0, 1):
        shards = [start(*BAR, *RADII, "-o", first, "--shard", f"{first + k}/3") for k in range(3)]
        assert [shard.wait() for shard in shards] == [0] * 3
        assert table(f"{first}/results.csv") == alone
    if not shutil.which("mpirun"):
        print("  there is no mpirun")
        return
    launcher = [
        "mpirun",
        "-n",
        "2",
        "--oversubscribe",
        "--allow-run-as-root",
        "--mca",
        "btl",
        "self,vader",
    ]
    command = [*launcher, PROGRAM, *map(str, BAR), *RADII, "-o", "ranks", "--backend", "cpu"]
    subprocess.run(
        command, check=True, timeout=120, env=os.environ | {"OMPI_MCA_oob_tcp_if_include": "lo"}
    )
    assert table("ranks/results.csv") == alone


main(globals())
