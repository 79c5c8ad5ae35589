"""Measures the framework itself, for docs/measuring.md. It takes about a minute."""

import argparse
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from time import perf_counter

from publishing import publish

from eliminant.computing.isolation import Channel, isolated
from eliminant.computing.memory import PeakMeter
from eliminant.model.units import format_bytes, format_seconds
from eliminant.reports.markdown import markdown
from eliminant.reports.summary import summarise
from eliminant.runner.experiment import execute
from eliminant.runner.schedule import Schedule
from eliminant.runner.storage import OpenRun
from eliminant.specs.loading import load
from eliminant.stored.results import open_run


def spec(generator: dict[str, object], algorithms: list[str], **more: object) -> dict[str, object]:
    return {"name": "framework", "task": "det", "generators": [generator], "algorithms": algorithms, **more}


def overhead(results: Path, algorithm: str, cells: int) -> str:
    """The wall time that one more trivial cell adds, with the default five samples and the counting pass."""
    seconds = []
    for instances in (1, 1, cells + 1):
        start = perf_counter()
        execute(load(spec({"name": "band", "n": 1}, [algorithm], instances=instances)), results)
        seconds.append(perf_counter() - start)
    each, first = format_seconds(max(0, seconds[2] - seconds[1]) / cells), format_seconds(seconds[1])
    return f"With `{algorithm}`, a run of one trivial cell takes {first}, and each further cell adds {each}."


def scale(results: Path, cells: int) -> list[str]:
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

    tasks: list[Callable[[], object]] = [
        lambda: sum(map(len, load(large).batches())),
        resume,
        lambda: markdown(summarise(open_run(run.folder))),
    ]
    row = [f"{cells:,}"]
    for task in tasks:

        def work(channel: Channel, task: Callable[[], object] = task) -> None:
            meter, start = PeakMeter(), perf_counter()
            task()
            channel.send(f"{format_seconds(perf_counter() - start)}, {format_bytes(meter.added() or 0)}")

        if failure := isolated(work, row.append):
            sys.exit(failure.message)
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cells", type=int, default=300, help="the trivial cells that are really run")
    parser.add_argument("--records", type=int, nargs="+", default=[10_000, 100_000], help="multiples of 20")
    parser.add_argument("--page", type=Path, help="a Markdown file whose marked table is to be replaced")
    options = parser.parse_args()
    if options.cells < 1 or any(count < 20 or count % 20 for count in options.records):
        parser.error("--cells must be positive, and --records positive multiples of 20")
    with tempfile.TemporaryDirectory() as folder:
        note = "\n".join(overhead(Path(folder), algorithm, options.cells) for algorithm in ("minor", "auto"))
        rows = [scale(Path(folder), count) for count in options.records]
    publish("measure_framework", ["records", "plan", "resume", "tabulate"], rows, note, options.page)


if __name__ == "__main__":
    main()
