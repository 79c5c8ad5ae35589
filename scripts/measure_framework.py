"""Measures the framework itself, and prints the figures that docs/measuring.md quotes. It takes about a minute."""

import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from time import perf_counter

from eliminant.computing.isolation import Channel, isolated
from eliminant.computing.memory import PeakMeter
from eliminant.reports.markdown import markdown
from eliminant.reports.summary import summarise
from eliminant.runner.experiment import execute
from eliminant.runner.schedule import Schedule
from eliminant.runner.storage import OpenRun
from eliminant.specs.loading import load
from eliminant.stored.results import open_run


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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        overhead(Path(folder))
        for count in (10_000, 100_000):
            scale(Path(folder), count)
