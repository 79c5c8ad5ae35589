"""Measures how often `eliminant regress` catches a planted slowdown, and how often it raises a false alarm.

Each trial is a comparison of its own, with new processes on both sides, as a user's command would be.
"""

import argparse
import statistics
import tempfile
from itertools import cycle, islice
from pathlib import Path
from time import monotonic

from publishing import publish

from eliminant.model.units import format_seconds
from eliminant.specs.loading import load
from eliminant.tracking.sides import Side
from eliminant.tracking.turns import SECONDS, SLOWDOWN, Finding, findings

PLUGIN = """
from time import perf_counter

from eliminant import algorithm
from eliminant.model.registry import find_algorithm

method = find_algorithm("det", "{method}").function


@algorithm("det", "planted", needs=["division"], counted=False)
def planted(matrix, ring):
    start = perf_counter()
    result = method(matrix, ring)
    end = start + {factor} * (perf_counter() - start)
    while perf_counter() < end:
        pass
    return result
"""
"""The slowdown is real time spent in the cell, and no count gives it away."""
CELLS = [
    ("bareiss", {"name": "band", "n": 13}),
    ("minor", {"name": "toeplitz", "n": 10}),
    ("bareiss", {"name": "random-polynomial", "n": 9, "variables": 2, "degree": 3}),
    ("berkowitz", {"name": "band", "n": 18}),
    ("minor", {"name": "generic", "n": 8}),
]
"""Each takes from 10 ms to a few hundred."""


def trial(folder: Path, method: str, generator: dict[str, object], factor: float) -> Finding:
    paths = folder / "before.py", folder / "after.py"
    for path, each in zip(paths, (1, factor)):
        path.write_text(PLUGIN.format(method=method, factor=each))
    key = str(paths[0])
    experiment = load(
        {"name": "planted", "task": "det", "plugins": [key], "generators": [generator], "algorithms": ["planted"]}
    )
    sides = Side("before", {key: paths[0]}), Side("after", {key: paths[1]})
    (finding,) = findings(experiment, next(experiment.batches()), sides)
    if finding.ratio is None:
        raise SystemExit(f"{finding.cell}: {finding.verdict}: {finding.detail}")
    return finding


def row(what: str, found: list[Finding], aim: str) -> list[str]:
    alarms, undecided = sum(each.is_regression for each in found), sum(each.verdict == "undecided" for each in found)
    spent = [each.seconds for each in found]
    times = f"{format_seconds(statistics.median(spent))}, at most {format_seconds(max(spent))}"
    return [what, str(len(found)), f"{alarms} ({alarms / len(found):.0%})", aim, str(undecided), times]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=40, help="the most of each kind")
    parser.add_argument("--seconds", type=float, default=360, help="the most time for all of them")
    parser.add_argument("--page", type=Path, help="a Markdown file whose marked table is to be replaced")
    options, start = parser.parse_args(), monotonic()
    planted: list[Finding] = []
    unchanged: list[Finding] = []
    with tempfile.TemporaryDirectory() as folder:
        for method, generator in islice(cycle(CELLS), max(1, options.trials)):
            planted.append(trial(Path(folder), method, generator, SLOWDOWN))
            unchanged.append(trial(Path(folder), method, generator, 1))
            if monotonic() - start + 2 * SECONDS > options.seconds:
                break
    rows = [row(f"{SLOWDOWN - 1:.0%} slower", planted, "≥ 90%"), row("none", unchanged, "≤ 5%")]
    times = [each.medians[0] for each in planted + unchanged]
    note = f"The cells take from {format_seconds(min(times))} to {format_seconds(max(times))}."
    headings = ["change", "trials", "alarms", "aim", "undecided", "time for a cell"]
    publish("measure_regressions", headings, rows, note, options.page)


if __name__ == "__main__":
    main()
