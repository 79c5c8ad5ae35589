"""Measures what a user waits for besides the algorithm: the whole command, `to_sympy`, and the gain of two threads."""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from time import perf_counter
from typing import Any

from publishing import publish

from eliminant.algos.peers._exchange import Exchange
from eliminant.model.units import format_seconds, significant
from eliminant.runner.instances import generate
from eliminant.specs.loading import load

COMMAND = [str(Path(sys.executable).with_name("eliminant")), "det"]
UNIT = [sys.executable, "-c", "import flint"]
WHOLE_COMMANDS = {
    "3×3 determinant": ({"name": "generic", "n": 3}, 4),
    "dense1 40": ({"name": "random-polynomial", "n": 40, "variables": 1, "degree": 8}, 7),
    "generic 9, with 362,880 terms printed": ({"name": "generic", "n": 9}, 12),
}
"""Each with the most units that it should take."""
DENSE = {"dense1": {"variables": 1, "degree": 8}, "dense2": {"variables": 2, "degree": 3}}
LEAST_GAIN = 1.6
TO_SYMPY = """
import pathlib, sys, time, eliminant, sympy
answer = eliminant.det(pathlib.Path(sys.argv[1]))
start = time.perf_counter()
answer.to_sympy()
print((time.perf_counter() - start) / answer.terms)
"""
MOST_SECONDS_A_TERM = 40e-6


def problem_file(folder: Path, generator: dict[str, Any]) -> str:
    experiment = load({"name": "command", "task": "det", "generators": [generator], "algorithms": ["auto"]})
    (cell,) = next(experiment.batches())
    problem = generate(experiment.registry.generators[cell["generator"]], cell, 0, {})
    path = folder / ("-".join(map(str, generator.values())) + ".json")
    path.write_text(json.dumps(Exchange("det", problem).problem_file()))
    return str(path)


def output(command: Sequence[str]) -> bytes:
    return subprocess.run(command, capture_output=True, check=True).stdout


def wall_seconds(command: Sequence[str]) -> float:
    start = perf_counter()
    output(command)
    return perf_counter() - start


def own_seconds(path: str, threads: int) -> float:
    return float(json.loads(output([*COMMAND, path, "--json", "--threads", str(threads)]))["seconds"])


def in_turns(first: Callable[[], float], second: Callable[[], float], turns: int) -> tuple[float, float]:
    """The median of the first, and of the first over the second."""
    pairs = [(first(), second()) for _ in range(turns)]
    return statistics.median(a for a, _ in pairs), statistics.median(a / b for a, b in pairs)


def row(what: str, seconds: float, figure: str, aim: str, met: bool) -> list[str]:
    return [what, format_seconds(seconds), figure, aim, "met" if met else "missed"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--turns", type=int, default=9, help="for each command; a third as many for the rest")
    parser.add_argument("--dense-seconds", type=float, default=1, help="the least time of a problem for two threads")
    parser.add_argument("--page", type=Path, help="a Markdown file whose marked table is to be replaced")
    options, rows = parser.parse_args(), []
    fewer = max(1, options.turns // 3)
    with tempfile.TemporaryDirectory() as name:
        written = partial(problem_file, Path(name))
        for label, (generator, most) in WHOLE_COMMANDS.items():
            whole = partial(wall_seconds, [*COMMAND, written(generator)])
            seconds, units = in_turns(whole, partial(wall_seconds, UNIT), options.turns)
            rows.append(row(f"Command: {label}", seconds, f"{significant(units)} units", f"≤ {most}", units <= most))
        converting = [sys.executable, "-c", TO_SYMPY, written({"name": "generic", "n": 8})]
        each = statistics.median(float(output(converting)) for _ in range(fewer))
        aim = f"≤ {format_seconds(MOST_SECONDS_A_TERM)}"
        rows.append(row("`to_sympy()`: a term of generic 8", each, "", aim, each <= MOST_SECONDS_A_TERM))
        for label, shape in DENSE.items():
            n = 16
            while (
                own_seconds(path := written({"name": "random-polynomial", "n": n, **shape}), 1) < options.dense_seconds
            ):
                n += n // 5
            seconds, gain = in_turns(partial(own_seconds, path, 1), partial(own_seconds, path, 2), fewer)
            figure = f"{significant(gain)} times as fast"
            rows.append(row(f"`--threads 2`: {label} {n}", seconds, figure, f"≥ {LEAST_GAIN}", gain >= LEAST_GAIN))
    note = f"Medians of {options.turns} turns for commands and {fewer} for the rest; times are on one thread."
    publish("measure_command", ["", "time", "figure", "aim", ""], rows, note, options.page)


if __name__ == "__main__":
    main()
