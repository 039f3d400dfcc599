"""Cases on a rectangular block, whose exact answers are easy to write down."""

import itertools
import math
import random
from pathlib import Path

GEOMETRIES = ["axisymmetric", "plane_strain", "solid"]
ALL_GEOMETRIES = [*GEOMETRIES, "plane_stress"]
STEEL = {"density": 7.8e-9, "young_modulus": 200e3, "poisson_ratio": 0.3}
SIDES = ["left", "right", "bottom", "top", "back", "front"]
_numbers = itertools.count()


def grid_parts(cells, size, origin, distortion, lower_rows, first_node, first_tag):
    """Lines of nodes and of elements. Tags count from `first_tag`: the sides, lower and upper."""
    chance = random.Random(1)
    indices = list(itertools.product(*(range(n + 1) for n in cells)))
    number = {index: n + first_node for n, index in enumerate(indices)}
    nodes = []
    for index in indices:
        stray = [distortion * chance.uniform(-1, 1) * (0 < i < n) for i, n in zip(index, cells)]
        point = [o + s * (i + d) / n for o, s, i, d, n in zip(origin, size, index, stray, cells)]
        nodes.append(f"{number[index]} {' '.join(map(repr, [*point, 0][:3]))}")
    items = [
        f"15 1 {2 * axis + (i > 0) + first_tag} {number[index]}"
        for index in indices
        for axis, i in enumerate(index)
        if i in (0, cells[axis])
    ]
    corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
    if len(cells) == 3:
        corners = [(*corner, k) for k in (0, 1) for corner in corners]
    for cell in itertools.product(*map(range, cells)):
        around = [number[tuple(map(sum, zip(cell, corner)))] for corner in corners]
        half = first_tag + 6 + (cell[1] >= (lower_rows or cells[1] / 2))
        items.append(f"{2 * len(cells) - 1} 1 {half} {' '.join(map(str, around))}")
    return nodes, items


def write_stack(dimension, parts, distortion=0, lower_rows=None, numbered=True):
    """A Gmsh file of unjoined grids, each given as (cells, size, origin). Each has a set of nodes
    for each side, and its elements in `lower` and `upper`; names end in the grid's index."""
    names, nodes, items = [], [], []
    for index, (cells, size, origin) in enumerate(parts):
        tag, end = 8 * index + 1, index if numbered else ""
        more = grid_parts(
            cells[:dimension], size, origin, distortion, lower_rows, len(nodes) + 1, tag
        )
        nodes, items = nodes + more[0], items + more[1]
        names += [f'0 {tag + k} "{side}{end}"' for k, side in enumerate(SIDES[: 2 * dimension])]
        names += [f'{dimension} {tag + 6} "lower{end}"', f'{dimension} {tag + 7} "upper{end}"']
    items = [f"{n + 1} {item}" for n, item in enumerate(items)]
    text = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
    for section, lines in (("PhysicalNames", names), ("Nodes", nodes), ("Elements", items)):
        text += "\n".join([f"${section}", str(len(lines)), *lines, f"$End{section}\n"])
    path = Path(f"grid{next(_numbers)}.msh")
    path.write_text(text)
    return str(path)


def split_cells(path, pieces):
    """Cuts the cells of a Gmsh file from write_stack into pieces, each given by its corners."""
    head, listed = Path(path).read_text().split("$Elements\n")
    items = []
    for line in listed.splitlines()[1:-1]:
        _, kind, _, tag, *nodes = line.split()
        for piece in pieces if kind != "15" else ["0"]:
            shape = {1: 15, 3: 2, 4: 4, 6: 6}[len(piece)]
            corners = " ".join(nodes[int(corner)] for corner in piece)
            items.append(f"{len(items) + 1} {shape} 1 {tag} {corners}")
    Path(path).write_text(
        "\n".join([f"{head}$Elements", str(len(items)), *items, "$EndElements\n"])
    )


def write_grid(cells, size, distortion=0, lower_rows=None):
    return write_stack(len(cells), [(cells, size, (0, 0, 0))], distortion, lower_rows, False)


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


def tiny_bar(**material):
    """A bar of twelve elements, which runs in a millisecond."""
    hardening = {"law": "linear", "yield_stress": 350, "slope": 1200}
    return {
        "analysis": {"geometry": "axisymmetric", "duration": 1e-4},
        "mesh": {"specimen": "round_bar", "length": 10, "diameter": 6, "element_size": 1.5},
        "materials": {"m": STEEL | {"hardening": hardening} | material},
        "boundaries": {"top": pull(0.25)},
        "output": {"frames": 0, "rows": 10},
    }
