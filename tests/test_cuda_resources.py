"""What nvcc made of the element kernels. Called with the folder of the CUDA object files."""

import re
import sys
from pathlib import Path

FOLDER = Path(sys.argv[1])
NAME = r"\S*step_elements_kernelILi(\d+)ELb(\d+)E"
ENTRY = re.compile(
    rf"entry function '{NAME}\S*' for '(sm_80|sm_90)'"
    r".*?(\d+) bytes stack frame, (\d+) bytes spill stores.*?Used (\d+) registers",
    re.DOTALL,
)

# Kernels are numbered as in materials/material.h. The budget for each is no stack and no spills.
count = 0
for log in sorted(FOLDER.rglob("*.ptxas")):
    for kernel, plane_stress, architecture, stack, spills, registers in ENTRY.findall(
        log.read_text()
    ):
        print(
            f"{log.stem} {architecture} kernel {kernel}, plane stress {plane_stress}: {registers}"
        )
        assert int(registers) > 50, "the kernel's body has been dropped"
        assert stack == spills == "0", "registers are spilled"
        count += 1
assert count >= 2 * 2 * 3 * 9

# Mixed kernels may add, compare and convert in double precision, and nothing else.
listings = list(FOLDER.rglob("mixed_*.ptx"))
assert len(listings) == 2
for listing in listings:
    text = listing.read_text()
    slow = re.findall(r"\b(?:mul|fma|mad|div|rcp|sqrt|rsqrt|ex2|lg2)\.[a-z.]*f64", text)
    assert ".f32" in text and not slow, f"{listing.name}: {len(slow)} of {set(slow)}"
