"""The cells that a checked spec stands for."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count, product
from pathlib import Path
from typing import Any

from eliminant.model.registry import Registry
from eliminant.specs.inputs import combined, hash_of
from eliminant.specs.schema import GeneratorEntry, Limits, Spec
from eliminant.stored.records import KEYS, Cell, key_of, matches

DEFAULT_LIMITS = Limits(time=60.0, memory=4 * 10**9)


@dataclass(frozen=True)
class Grid:
    """A generator entry, with the values of every parameter, defaults included."""

    entry: GeneratorEntry
    task: str
    axes: dict[str, list[Any]]
    uses: frozenset[str] = frozenset()
    """The files of the plug-in that the generator comes from."""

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
    modules: dict[str, str] = field(default_factory=dict)
    """For each of the files that a plug-in or a script imports, the name under which it does."""
    programs: dict[str, Path] = field(default_factory=dict)
    """What commands start from outside the spec's folder. These are hashed, but not stored."""
    uses: dict[tuple[str, str], set[str]] = field(default_factory=dict)
    """The files and programs behind an algorithm, by task and label."""
    warnings: list[str] = field(default_factory=list)
    """A message for each filter that matches no cell."""

    @cached_property
    def hashes(self) -> dict[str, str]:
        """Of each file and program."""
        return {name: hash_of(path) for name, path in (self.programs | self.files).items()}

    def keys(self) -> set[str]:
        """What tables and filters can select by."""
        options = (name for entry in self.spec.algorithms for name in entry.options)
        return {*KEYS, *(key_of(name) for grid in self.grids for name in grid.axes), *options}

    def batches(self) -> Iterator[list[Cell]]:
        """The cells of each instance, which run one after another on one machine."""
        spec, positions = self.spec, count()
        for grid in self.grids:
            variants: list[tuple[dict[str, list[Any]], Cell]] = []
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
                words = (word for value in params.values() for word in (value if type(value) is list else [value]))
                read = grid.uses.union(word for word in words if isinstance(word, str) and word in self.files)
                cells = [
                    (where, shared_cell | variant | {"inputs_hash": self._hash(read, grid.task, variant["label"])})
                    for where, variant in variants
                ]
                if batch := [cell | {"position": next(positions)} for where, cell in cells if matches(cell, where)]:
                    yield batch

    def _hash(self, read: frozenset[str], task: str, label: str) -> str | None:
        return combined(self.hashes[name] for name in read.union(self.uses.get((task, label), ())))
