"""Checks the layers of the source tree that is named, or else of this one.

The includes between folders have no cycle, and run from src to host to kernels. The command line
includes only its own headers and the public one. The solver names no feature.
"""

import graphlib
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

LAYERS = ["kernels", "host", "src"]
SUFFIXES = (".c", ".h", ".cpp", ".cu", ".cuh")
PUBLIC_HEADER = Path("src/cupcone.h")
INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)[">]')
FEATURE_WORDS = re.compile(r"crack|drawing|specimen|(?<![a-z])wire", re.IGNORECASE)

Include = tuple[str, Path, Path]  # its place, the file that has it, and the file that it names


def sources(root: Path) -> list[Path]:
    paths = (path for layer in LAYERS for path in (root / layer).rglob("*"))
    return sorted(p.relative_to(root) for p in paths if p.suffix in SUFFIXES)


def includes(root: Path) -> Iterator[Include]:
    """Those that name a file of the project, from the including file's folder or from the root."""
    for path in sources(root):
        for number, line in enumerate((root / path).read_text().splitlines(), 1):
            if found := INCLUDE.match(line):
                named = (
                    Path(os.path.normpath(start / found[2])) for start in (path.parent, Path())
                )
                if target := next((one for one in named if (root / one).is_file()), None):
                    yield f"{path}:{number}", path, target


def layer_faults(all_includes: list[Include]) -> Iterator[str]:
    for place, path, target in all_includes:
        if target.parts[0] not in LAYERS[: LAYERS.index(path.parts[0]) + 1]:
            yield f"{place}: {path.parts[0]} may not include {target}"
        is_private = target != PUBLIC_HEADER and target.parts[:2] != ("src", "cli")
        if path.parts[:2] == ("src", "cli") and is_private:
            yield f"{place}: the command line may not include the private header {target}"


def cycle_faults(all_includes: list[Include]) -> Iterator[str]:
    uses: dict[Path, dict[Path, str]] = {}
    for place, path, target in all_includes:
        if path.parent != target.parent:
            uses.setdefault(path.parent, {})[target.parent] = place
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        cycle = error.args[1][::-1]
        steps = (f"{uses[folder][used]} includes {used}" for folder, used in zip(cycle, cycle[1:]))
        yield "an include cycle between folders: " + ", and ".join(steps)


def solver_faults(root: Path) -> Iterator[str]:
    for path in sources(root):
        lines = (
            (root / path).read_text().splitlines() if path.parts[:2] == ("src", "solver") else []
        )
        for number, line in enumerate(lines, 1):
            if found := FEATURE_WORDS.search(line):
                yield f"{path}:{number}: the solver may not name a feature, such as '{found[0]}'"


def main() -> int:
    root = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parent.parent
    found = list(includes(root))
    faults = [*layer_faults(found), *cycle_faults(found), *solver_faults(root)]
    print("\n".join(faults) or f"The {len(found)} includes keep to the layers.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
