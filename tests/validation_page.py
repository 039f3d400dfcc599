"""Rewrites the results in docs/validation.md from the folder that the validation scripts filled."""

import json
import sys
from pathlib import Path

import matplotlib.pyplot as plt

DOCS = Path(__file__).resolve().parent.parent / "docs"
ORDER = (
    "short_points short_plasticity short_round_bar short_porous round_bar  flat_bar mesh_conv cup"
)
ORDER += " phase_field cracks drawing_table drawing_passes drawing."
ORDER += " foreign calibration auto_duration error_bars mixed"


def place(path):
    ranks = [k for k, start in enumerate(ORDER.split()) if path.name.startswith(start)]
    return [*ranks, 99][0], json.loads(path.read_text())["line"]


def section(test):
    heading, source = test["text"].split("\n\n", 1)
    lines = [f"### {heading}", "", source, "", "| | reference | cupcone | difference | met |"]
    lines += ["| --- | --- | --- | --- | --- |"]
    lines += [f"| {' | '.join(r['row'])} |" for r in test["records"] if "row" in r]
    return lines + [f"\n{r['miss']}" for r in test["records"] if "miss" in r] + [""]


def draw(plots):
    figure, grid = plt.subplots(-(-len(plots) // 3), 3, figsize=(11, 2.7 * -(-len(plots) // 3)))
    for axes, plot in zip(grid.flat, plots):
        for name, (xs, ys) in plot["lines"].items():
            axes.plot(xs, ys, label=name, linewidth=1)
        if plot["points"]:
            axes.plot(*zip(*plot["points"]), "ko", markersize=4, label="reference")
        axes.set(title=plot["title"], xlabel=plot["axes"][0], ylabel=plot["axes"][1])
        axes.set_ylim(bottom=0)
        axes.legend(fontsize=8)
    for axes in grid.flat[len(plots) :]:
        axes.set_axis_off()
    figure.tight_layout()
    figure.savefig(DOCS / "images/validation.png", dpi=80)


tests = [
    json.loads(path.read_text()) for path in sorted(Path(sys.argv[1]).glob("*.json"), key=place)
]
records = [record for test in tests for record in test["records"]]
verdicts = [record["row"][-1] for record in records if "row" in record and record["row"][-1]]
missed = [test["text"].split("\n")[0] for test in tests if "**miss**" in json.dumps(test)]
page = [(DOCS / "validation.md").read_text().split("## Results")[0] + "## Results", ""]
page += [f"{verdicts.count('yes')} of {len(verdicts)} comparisons are met."]
page += ["The misses are in:", "", *(f"- {name}" for name in missed)] * bool(missed)
page += ["", "![Curves against their references](images/validation.png)", ""]
(DOCS / "validation.md").write_text(
    "\n".join(page + [line for test in tests for line in section(test)])
)
draw([record for record in records if "lines" in record])
print(f"Wrote {DOCS / 'validation.md'}")
