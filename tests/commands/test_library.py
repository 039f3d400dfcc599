"""Programs that are linked with libcupcone.so: in any locale, with an MPI of their own, and built
against the header of each release."""

import json
import math
import os
import shutil
import subprocess
from pathlib import Path

from harness import PROGRAM, ROOT, columns, main, near, skip, table

BUILD = Path(PROGRAM).parent
LINK = [f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-lcupcone", "-lm", "-pthread"]
if not (shutil.which("localedef") and Path("/usr/share/i18n/locales/de_DE").exists()):
    skip("the sources of locales are not installed")


def run(*words, **environment):
    done = subprocess.run(
        list(map(str, words)),
        env=os.environ | environment,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=600,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done


def test_every_call_in_any_locale():
    """German has a decimal comma, and Turkish a capital I that is not that of i."""
    home = Path.cwd()
    run("cc", ROOT / "tests/library/every_call.c", "-o", "every_call", *LINK)
    for name, half in (("C", "0.5"), ("de_DE", "0,5"), ("tr_TR", "0,5")):
        (home / f"in_{name}").mkdir()
        os.chdir(home / f"in_{name}")
        if name != "C":
            run("localedef", "-i", name, "-f", "UTF-8", home / name)
        done = run(home / "every_call", LOCPATH=str(home), LC_ALL=name)
        assert (
            done.stdout.splitlines()[0] == half
            and len(done.stdout.splitlines()) == 2
            and not done.stderr
        )
        for path in ("bar.out/history.csv", "bar.out/case.yaml", "fit.out/calibrated.yaml"):
            assert Path(path).read_text() == (home / "in_C" / path).read_text()
        forces = [float(row["peak_force"]) for row in table("sweep.out/results.csv")]
        for force, stress in zip(forces, (200.5, 300.5, 400.5), strict=True):
            near(force, stress * math.pi * 1.25**2, 0.01)
        (fitted,) = json.loads(Path("fit.out/summary.json").read_text())["parameters"].values()
        near(fitted, 350, 2e-3)
        assert len(columns(Path("fit.out/trials.csv").read_text().splitlines())) == 2


def test_a_program_built_against_each_released_header():
    headers = sorted((ROOT / "tests/data").glob("release_*/cupcone.h"))
    assert headers
    for header in headers:
        run("cc", f"-I{header.parent}", header.with_name("two_bars.c"), "-o", "old", *LINK)
        lines = run("./old").stdout.splitlines()
        near(float(lines[1].split()[2]), (500 + 1000 * 0.02) / (1 + 1000 / 200e3), 2e-3)
        assert lines[2].startswith("3 jobs")


def test_a_caller_keeps_its_own_mpi():
    if not shutil.which("mpicc") or "libmpi" not in run("ldd", BUILD / "libcupcone.so").stdout:
        print("  there is no MPI here")
        return
    run("mpicc", ROOT / "tests/library/own_mpi.c", "-o", "own_mpi", *LINK)
    launch = ["mpirun", "--allow-run-as-root", "--oversubscribe", "-n", 3]
    for level in ("single", "serialized"):
        Path(level).mkdir()
        run(*launch, "-wdir", Path(level).resolve(), Path("own_mpi").resolve(), level)
        assert [
            len(table(f"{level}/{name}/results.csv")) for name in ("all", "first", "second")
        ] == [7] * 3


main(globals())
