"""Cases on a rectangular block, whose exact answers are easy to write down."""

import itertools
import math
import random
from pathlib import Path

GEOMETRIES = ["axisymmetric", "plane_strain", "solid"]
WITH_SHEET = [*GEOMETRIES, "plane_stress"]
STEEL = {"density": 7.8e-9, "young_modulus": 200e3, "poisson_ratio": 0.3}
SIDES = ["left", "right", "bottom", "top", "back", "front"]
_numbers = itertools.count()


def write_grid(cells, size, distortion=0, lower_rows=None):
    """A Gmsh file with a set of nodes for each side, and the elements in `lower` and `upper`."""
    chance = random.Random(1)
    indices = list(itertools.product(*(range(n + 1) for n in cells)))
    number = {index: n + 1 for n, index in enumerate(indices)}
    nodes = []
    for index in indices:
        stray = [distortion * chance.uniform(-1, 1) * (0 < i < n) for i, n in zip(index, cells)]
        point = [s * (i + d) / n for s, i, d, n in zip(size, index, stray, cells)]
        nodes.append(f"{number[index]} {' '.join(map(repr, [*point, 0][:3]))}")
    items = [
        f"15 1 {2 * axis + (i > 0) + 1} {number[index]}"
        for index in indices
        for axis, i in enumerate(index)
        if i in (0, cells[axis])
    ]
    corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
    if len(cells) == 3:
        corners = [(*corner, k) for k in (0, 1) for corner in corners]
    for cell in itertools.product(*map(range, cells)):
        around = [number[tuple(map(sum, zip(cell, corner)))] for corner in corners]
        half = 7 + (cell[1] >= (lower_rows or cells[1] / 2))
        items.append(f"{2 * len(cells) - 1} 1 {half} {' '.join(map(str, around))}")
    names = [f'0 {tag + 1} "{side}"' for tag, side in enumerate(SIDES[: 2 * len(cells)])]
    names += [f'{len(cells)} 7 "lower"', f'{len(cells)} 8 "upper"']
    items = [f"{n + 1} {item}" for n, item in enumerate(items)]
    text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
    for section, lines in (("PhysicalNames", names), ("Nodes", nodes), ("Elements", items)):
        text += "\n".join([f"${section}", str(len(lines)), *lines, f"$End{section}\n"])
    path = Path(f"grid{next(_numbers)}.msh")
    path.write_text(text)
    return str(path)


def block(geometry, top, cells=(1, 1, 1), size=(1, 1, 1), distortion=0, material=None, **analysis):
    """A block on rollers at its left, bottom and back, with the condition `top` and a probe."""
    dimension = 3 if geometry == "solid" else 2
    boundaries = {"top": top} if top else {}
    boundaries |= {SIDES[2 * axis]: {"fixed": ["xyz"[axis]]} for axis in range(dimension)}
    return {
        "analysis": {"geometry": geometry, **analysis},
        "mesh": {"file": write_grid(cells[:dimension], size[:dimension], distortion)},
        "materials": {"m": STEEL | (material or {})},
        "boundaries": boundaries,
        "output": {"rows": 200, "probes": {"p": [0.5 * s for s in size[:dimension]]}},
    }


def section(geometry, size=(1, 1, 1)):
    """The area of the top."""
    if geometry == "axisymmetric":
        return math.pi * size[0] ** 2
    return size[0] * size[2] if geometry == "solid" else size[0]


def pull(distance):
    return {"displacement": {"y": distance}}
