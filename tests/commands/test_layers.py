"""The source keeps to its layers, and the check of that can fail."""

import shutil
import subprocess
import sys
from pathlib import Path

from harness import ROOT, main


def check(root):
    command = [sys.executable, ROOT / ".ci/check_includes.py", root]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_source_passes():
    done = check(ROOT)
    assert done.returncode == 0, done.stdout


def test_each_kind_of_fault_fails():
    for layer in ("kernels", "host", "src"):
        shutil.copytree(ROOT / layer, layer)
    for name, line, says in (
        ("src/model/model.c", '#include "../solver/state.h"', "cycle"),
        ("host/crack/path.c", '#  include "../output/frame.h"', "cycle"),
        ("kernels/materials/gtn.h", '#include "../job/job.h"', "cycle"),
        ("host/base/file.c", '#include "../../src/cupcone.h"', "host may not include"),
        ("src/cli/run.c", '#include "../api/handles.h"', "private header"),
        ("src/cli/cli.h", "#include <host/base/text.h>", "private header"),
        ("src/solver/state.c", "int drawing_pass;", "may not name"),
    ):
        before = Path(name).read_text()
        Path(name).write_text(f"{before}{line}\n")
        done = check(".")
        assert done.returncode == 1 and says in done.stdout, done.stdout
        Path(name).write_text(before)


main(globals())
