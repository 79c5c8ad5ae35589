"""Measures the framework itself, and prints the figures that docs/measuring.md quotes. It takes a few minutes."""

import itertools
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from time import perf_counter

from eliminant.computing.isolation import Channel, isolated
from eliminant.computing.memory import PeakMeter
from eliminant.reports.comparison import compare
from eliminant.reports.markdown import markdown
from eliminant.reports.summary import summarise
from eliminant.runner.experiment import execute
from eliminant.runner.schedule import Schedule
from eliminant.runner.storage import OpenRun
from eliminant.specs.loading import load
from eliminant.stored.records import Record
from eliminant.stored.results import Run, open_run

RUNS = 14
NEIGHBOUR = """
import random, time
while True:
    time.sleep(random.uniform(0, 0.3))
    end = time.monotonic() + random.uniform(0, 0.3)
    while time.monotonic() < end:
        bytearray(10**7)
"""


def spec(generator: dict[str, object], algorithms: list[str], **more: object) -> dict[str, object]:
    return {"name": "framework", "task": "det", "generators": [generator], "algorithms": algorithms, **more}


def overhead(results: Path) -> None:
    """The wall time that one more trivial cell adds, with the default five samples and the counting pass."""
    for algorithm in ("minor", "auto"):
        seconds = []
        for instances in (1, 1, 301):
            start = perf_counter()
            execute(load(spec({"name": "band", "n": 1}, [algorithm], instances=instances)), results)
            seconds.append(perf_counter() - start)
        each = (seconds[2] - seconds[1]) / 300
        print(f"overhead with {algorithm}: {each * 1e3:.1f} ms a cell, {seconds[1]:.2f} s a run")


def scale(results: Path, cells: int) -> None:
    """One real cell's measurements stand in for every cell's, so that only the framework's work is timed."""
    grid = {"name": "random-polynomial", "n": 2, "largest": list(range(1, cells // 20 + 1))}
    large = spec(grid, ["minor", "bareiss"], instances=10)
    model = execute(load(spec({"name": "random-polynomial", "n": 2}, ["minor"])), results)
    description = {key: model.manifest[key] for key in ("published", "jobs", "hosts", "environment")}
    description |= {"spec": load(large).spec.model_dump(), "cells": cells}
    with closing(OpenRun.start(results / str(cells), description, {}, fresh=True)) as run:
        for batch in load(large).batches():
            for cell in batch:
                run.append(model.records[0] | cell)
        run.records.clear()

    def resume() -> None:
        with closing(OpenRun.start(results / str(cells), description, {}, fresh=False)) as continued:
            assert Schedule(load(large), continued.records, continued.append).next_batch() is None

    tasks: dict[str, Callable[[], object]] = {
        "plan": lambda: sum(map(len, load(large).batches())),
        "resume": resume,
        "tabulate": lambda: markdown(summarise(open_run(run.folder))),
    }
    for name, task in tasks.items():

        def work(channel: Channel, name: str = name, task: Callable[[], object] = task) -> None:
            meter, start = PeakMeter(), perf_counter()
            task()
            channel.send(f"{name} {cells:,}: {perf_counter() - start:.2f} s, {(meter.added() or 0) / 1e6:.0f} MB")

        if failure := isolated(work, print):
            sys.exit(failure.message)


def slowed(run: Run, factor: float) -> Run:
    def scaled(record: Record) -> Record:
        return record | {"time": record["time"] * factor, "samples": [s * factor for s in record["samples"]]}

    return replace(run, records=[scaled(r) if r["label"] == "bareiss" else r for r in run.records])


def alarms(results: Path, neighbours: int) -> None:
    """Every ordered pair of runs of the same code; then with one algorithm's recorded times multiplied."""
    experiment = load(spec({"name": "band", "n": [4, 6, 8, 10]}, ["minor", "bareiss", "laplace"], count=False))
    noise = [subprocess.Popen([sys.executable, "-c", NEIGHBOUR]) for _ in range(neighbours)]
    try:
        runs = [execute(experiment, results) for _ in range(RUNS)]
    finally:
        for process in noise:
            process.kill()
            process.wait()
    pairs = list(itertools.permutations(runs, 2))
    counts = {f: sum(bool(compare(a, slowed(b, f)).slowdowns()) for a, b in pairs) for f in (1, 1.5, 2, 3)}
    spread = statistics.median(
        statistics.stdev(t) / statistics.fmean(t) for t in zip(*([r["time"] for r in run.records] for run in runs))
    )
    print(f"{neighbours} neighbours, times vary by {spread:.0%}: alarms in {len(pairs)} pairs, by slowdown: {counts}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        overhead(Path(folder))
        for count in (10_000, 100_000):
            scale(Path(folder), count)
        for count in (0, 3):
            alarms(Path(folder), count)
