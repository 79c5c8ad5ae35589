"""The asv suite: a class for each spec in experiments/, over the cells that its `track` key selects.

The specs come from the working tree and the package from the commit under test, so a spec that the commit cannot
load is left out.
"""

import hashlib
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from eliminant import InputError
from eliminant.computing.dispatch import compute, prepare, quiet_float_warnings
from eliminant.runner.client import Client
from eliminant.runner.experiment import server_setup
from eliminant.runner.instances import generate
from eliminant.specs.cells import Experiment
from eliminant.specs.loading import load
from eliminant.stored.records import Cell, Record, lookup, matches

MEMORY_FLOOR = 4_000_000
"""Smaller peaks are a few pages more or less, which asv would report as large ratios."""


def _tracked(experiment: Experiment) -> dict[str, Cell]:
    varied = sorted({name for grid in experiment.grids for name, values in grid.axes.items() if len(values) > 1})

    def name(cell: Cell) -> str:
        params = (f"{key}={value}" for key in varied if (value := lookup(cell, key)))
        return f"{' '.join([cell['problem'], *params])}, {cell['label']}, {cell['arithmetic']}"

    return {
        name(cell): cell
        for batch in experiment.batches()
        for cell in batch
        if cell["instance"] == 0 and any(matches(cell, where) for where in experiment.spec.track)
    }


class _Suite:
    """What the suites of one spec share."""

    experiment: Experiment
    cells: dict[str, Cell]
    param_names = ("cell",)
    timeout = 300


class _Timed(_Suite):
    rounds, repeat, warmup_time = 2, (5, 20, 0.5), 0
    number = 1  # so that setup runs again, and every sample has fresh input and cold caches

    def setup(self, name: str) -> None:
        experiment, cell = self.experiment, self.cells[name]
        method = experiment.registry.find(cell["task"], cell["algorithm"])
        assert method is not None
        if method.preload:
            method.preload()
        quiet_float_warnings()
        problem = generate(
            experiment.registry.generators[cell["generator"]], cell, experiment.spec.seed, experiment.files
        )
        self.call = cell["task"], method, prepare(cell["task"], method, problem, cell["arithmetic"]), cell["options"]

    def time_compute(self, name: str) -> None:
        compute(*self.call)


class _Measured(_Suite):
    """Memory, terms and errors come from our own runner, which also verifies each answer."""

    def setup_cache(self) -> dict[str, Record]:
        # asv tells caches apart by their source line, so this one serves every spec.
        records: dict[str, Record] = {}
        for experiment, cells in _TRACKED:
            with closing(Client(server_setup(experiment, experiment.files) | {"repeats": 1, "rounds": 1})) as client:
                for name, cell in cells.items():
                    (records[f"{experiment.spec.name} {name}"],) = client.measure([cell])
        return records


def _tracker(metric: str, unit: str, floor: float = 0) -> Callable[..., float]:
    def track(self: _Suite, records: dict[str, Record], name: str) -> float:
        record = records[f"{self.experiment.spec.name} {name}"]
        if record["status"] != "ok":
            raise RuntimeError(f"{name}: {record['status']}: {record['message']}")
        return float("nan") if record[metric] is None else max(record[metric], floor)

    track.__name__ = f"track_{metric}"
    vars(track)["unit"] = unit
    return track


def _suites(path: Path) -> dict[str, type]:
    try:
        experiment = load(path)
    except InputError:
        return {}
    if not (cells := _tracked(experiment)):
        return {}
    _TRACKED.append((experiment, cells))
    trackers = [_tracker("peak_memory", "bytes", MEMORY_FLOOR), _tracker("result_terms", "terms")]
    if experiment.spec.count:
        trackers.append(_tracker("peak_terms", "terms"))
    if any(cell["arithmetic"] != "exact" for cell in cells.values()):
        trackers.append(_tracker("rel_error", "relative error"))
    version = hashlib.sha256(path.read_bytes()).hexdigest()
    shared = {"experiment": experiment, "cells": cells, "params": [list(cells)], "version": version}
    name = experiment.spec.name.title().replace("-", "")
    return {
        f"{name}Time": type(f"{name}Time", (_Timed,), shared),
        name: type(name, (_Measured,), shared | {tracker.__name__: tracker for tracker in trackers}),
    }


_TRACKED: list[tuple[Experiment, dict[str, Cell]]] = []
for _path in sorted((Path(__file__).parent.parent / "experiments").glob("*.yaml")):
    globals().update(_suites(_path))
