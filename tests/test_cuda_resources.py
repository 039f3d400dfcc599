"""What ptxas made of the kernels. Called with the folder of the CUDA object files."""

import re
import sys
from pathlib import Path

ENTRY = re.compile(
    r"entry function '\S*step_elements_kernelILi(\d+)ELb(\d+)E\S*' for '(\w+)'"
    r".*?(\d+) bytes stack frame, (\d+) bytes spill stores.*?Used (\d+) registers",
    re.DOTALL,
)

report = "".join(log.read_text() for log in Path(sys.argv[1]).rglob("*.ptxas"))
kernels = [entry for entry in ENTRY.findall(report) if entry[2] in ("sm_80", "sm_90")]
assert len(kernels) >= 18

# Geometries are numbered as in job.h, and laws as in laws.h.
for geometry, law, architecture, stack, spills, registers in sorted(kernels):
    print(f"{architecture} geometry {geometry} law {law}: {registers} registers, stack {stack}")
    assert int(registers) > 50, "the kernel's body has been dropped"
    assert stack == spills == "0", "registers are spilled"
