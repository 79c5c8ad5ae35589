"""The cells that a checked spec stands for."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, product
from pathlib import Path
from typing import Any

from eliminant.model.registry import Registry
from eliminant.specs.schema import GeneratorEntry, Limits, Spec
from eliminant.stored.records import KEYS, Cell, matches

DEFAULT_LIMITS = Limits(time=60.0, memory=4 * 10**9)


@dataclass(frozen=True)
class Grid:
    """A generator entry, with the values of every parameter, defaults included."""

    entry: GeneratorEntry
    task: str
    axes: dict[str, list[Any]]

    @property
    def problem(self) -> str:
        return self.entry.label or self.entry.name

    def points(self) -> Iterator[dict[str, Any]]:
        return (dict(zip(self.axes, values)) for values in product(*self.axes.values()))


@dataclass(frozen=True)
class Experiment:
    """A checked spec, with the files that it names and the figures that it quotes."""

    spec: Spec
    registry: Registry
    grids: list[Grid]
    files: dict[str, Path]
    published: list[dict[str, Any]]

    def keys(self) -> set[str]:
        """What tables and filters can select by."""
        return {*KEYS, *(name for grid in self.grids for name in grid.axes)}

    def batches(self) -> Iterator[list[Cell]]:
        """The cells of each instance, which run one after another on one machine."""
        spec, positions = self.spec, count()
        for grid in self.grids:
            variants = []
            for arithmetic, entry in product(spec.arithmetic, spec.algorithms):
                layers = (entry.limits, grid.entry.limits, spec.limits, DEFAULT_LIMITS)
                limits = {
                    key: next(filter(None, (getattr(each, key) for each in layers))) for key in ("time", "memory")
                }
                settings = {"algorithm": entry.name, "label": entry.shown, "options": entry.options}
                variants.append((entry.where, settings | {"arithmetic": arithmetic, "limits": limits}))
            for params, instance in product(grid.points(), range(spec.instances)):
                shared = {"task": grid.task, "generator": grid.entry.name, "problem": grid.problem}
                shared_cell: Cell = {**shared, "params": params, "instance": instance}
                cells = [(where, shared_cell | variant) for where, variant in variants]
                if batch := [cell | {"position": next(positions)} for where, cell in cells if matches(cell, where)]:
                    yield batch
