"""Checks that the validation scripts also record, as rows and plots for docs/validation.md.

A test's docstring is its heading, and then the source of its references and any stand-in input.
"""

import inspect
import json
import os
from pathlib import Path
from typing import NamedTuple

import harness

# The kinds of reference, from the strongest down.
FORMULA = "a formula"
EXPERIMENT = "an experiment"
PUBLISHED = "another code or a paper"
CROSS_CHECK = "the cross-check"
OWN = "cupcone itself"

_records = []


def against(kind):
    """Says what the rows that follow are compared with."""
    _records.append({"kind": kind})


def note(label, reference, value, difference="", verdict=""):
    row = [label, reference, value, difference, verdict]
    print("  " + " | ".join(row), flush=True)
    kinds = [record["kind"] for record in _records if "kind" in record]
    _records.append({"row": row, "against": kinds[-1] if kinds else None})


class KnownMiss(NamedTuple):
    value: float  # as it was when the miss was explained
    reason: str


def _judge(label, reference, value, difference, met, excuse=""):
    note(label, reference, value, difference, "yes" if met else "**miss**")
    if not met and excuse:
        _records.append({"miss": excuse})
    _records.append({"failed": not met and not excuse})


def compare(label, value, expected, relative=0.0, absolute=0.0, known_miss=None):
    """A miss fails the test at its end, unless it is the `known_miss` to a tenth of its size."""
    met = abs(value - expected) <= absolute + relative * abs(expected)
    tolerance = f"{100 * relative:g} %" if relative else f"{absolute:g}"
    gap = f"{100 * (value / expected - 1):+.2f} %" if relative else f"{value - expected:+.2g}"
    known = known_miss and abs(value - known_miss.value) <= abs(known_miss.value - expected) / 10
    excuse = known_miss.reason if known else ""
    _judge(label, f"{expected:.5g} ± {tolerance}", f"{value:.5g}", gap, met, excuse)


def exceed(label, value, bound, known_miss=None):
    """The same for a lower bound. A known miss must keep its value to a tenth."""
    known = known_miss and abs(value - known_miss.value) <= known_miss.value / 10
    excuse = known_miss.reason if known else ""
    _judge(label, f"over {bound:g}", f"{value:.3f}", "", value > bound, excuse)


def observe(label, expected, found, met):
    """The same for what is not a number with a tolerance."""
    _judge(label, expected, found, "", met)


def plot(title, lines, points=(), axes=("displacement, mm", "force, kN")):
    """`lines` gives our (xs, ys) by name, and `points` are the reference's (x, y)."""
    _records.append({"title": title, "lines": lines, "points": list(points), "axes": axes})


def force_curve(run, name="top"):
    forces = [force / 1000 for force in run.history[f"{name}.force_y"]]
    return run.history[f"{name}.displacement_y"], forces


def _save(test):
    folder = os.environ.get("CUPCONE_EVIDENCE")
    if folder and _records and test.__doc__ and harness.TARGET == "cpu":
        name = f"{Path(test.__code__.co_filename).stem}.{test.__name__}.json"
        found = {"text": inspect.getdoc(test), "line": test.__code__.co_firstlineno}
        Path(folder).mkdir(exist_ok=True)
        Path(folder, name).write_text(json.dumps(found | {"records": _records}))


def _recording(test):
    def run():
        _records.clear()
        try:
            test()
        except harness.Unavailable:
            raise
        except Exception:
            note("the script", "runs to its end", "stopped", "", "**miss**")
            raise
        finally:
            _save(test)
        assert not any(record.get("failed") for record in _records), "a reference is missed"
        assert all(record["against"] for record in _records if "row" in record), "against what?"

    return run


def main(scope):
    harness.main({k: _recording(test) for k, test in scope.items() if k.startswith("test_")})
