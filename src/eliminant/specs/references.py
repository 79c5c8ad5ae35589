"""Checks that tables, claims, plots and filters speak of what the grid holds."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

from eliminant.model.errors import unknown
from eliminant.specs.basics import Where
from eliminant.specs.cells import Experiment
from eliminant.specs.document import Document, Place
from eliminant.specs.presentation import Claim, Plot, Presentation, Quote, Ratio, Table
from eliminant.stored.records import METRICS, Cell, key_of, lookup, matches

OWN_METRIC = "metrics."
"""The prefix that marks a name as one that an algorithm reports. It may be left out where there is no doubt."""


def references(experiment: Experiment, document: Document) -> list[str]:
    """Refuses unknown keys, labels and metrics. Returns a message for each filter that matches no cell.

    Those are no errors here, since `--set` may shrink a grid under a table and a stored run must open.
    """
    spec = experiment.spec
    labels = [entry.shown for entry in spec.algorithms]
    checker = Checker(
        document,
        experiment.keys(),
        labels,
        {
            "algorithm": labels + [row["algorithm"] for row in experiment.published if "algorithm" in row],
            "problem": [each.problem for each in experiment.grids],
            "generator": [each.entry.name for each in experiment.grids],
        },
        lambda: (cell for batch in experiment.batches() for cell in batch),
        lambda name: _may_be_reported(name, experiment),
    )
    for index, entry in enumerate(spec.algorithms):
        checker.filter(entry.where, ("algorithms", index, "where"), [entry.shown])
    checker.presentation(spec)
    for index, where in enumerate(spec.track):
        checker.filter(where, ("track", index))
    return checker.idle


def _may_be_reported(name: str, experiment: Experiment) -> bool:
    """Only a run shows what users' code reports, so any name passes that is no misspelling of a record's metric."""
    names = {entry.name for entry in experiment.spec.algorithms}
    modules = [method.function.__module__ for method in experiment.registry.algorithms.values() if method.name in names]
    if name.startswith(OWN_METRIC):
        return True
    if "command" not in names and all(module.startswith("eliminant.algos.") for module in modules):
        return False
    sources = (path.read_bytes() for path in experiment.files.values() if path.suffix == ".py")
    return not get_close_matches(name, METRICS, cutoff=0.75) or any(name.encode() in source for source in sources)


@dataclass
class Checker:
    """Checks against the cells of a grid, or against the records of a run."""

    document: Document
    keys: Collection[str]
    labels: list[str]
    named: Mapping[str, list[Any]]
    """The values of the keys whose values are names."""
    cells: Callable[[], Iterable[Cell]]
    is_reported: Callable[[str], bool]
    reported: Collection[str] = ()
    """Algorithms' own metrics, where they are known."""
    idle: list[str] = field(default_factory=list)

    def presentation(self, wanted: Presentation) -> None:
        for index, table in enumerate(wanted.tables):
            self._table(table, ("tables", index))
        for index, claim in enumerate(wanted.claims):
            self.figure(claim, ("claims", index))
        for index, plot in enumerate(wanted.plots):
            self._plot(plot, ("plots", index))
        for index, quote in enumerate(wanted.quotes):
            if quote.name is None:
                raise self.document.error(("quotes", index), "the key 'name' is missing")
            self.figure(quote, ("quotes", index))
        self._distinct("tables", wanted.tables)
        self._distinct("plots", wanted.plots)
        self._distinct("quotes", wanted.quotes)
        headings = [name for name in wanted.headings if not self.is_reported(name)]
        self._known("key or metric", headings, [*self.keys, *METRICS], ("headings",))

    def figure(self, wanted: Claim | Quote, place: Place) -> None:
        self._sides(wanted, place)
        self._metric(wanted.metric, (*place, "metric"))
        self.filter(wanted.where, (*place, "where"), wanted.of, wanted.to)

    def filter(self, where: Where, place: Place, *sides: Sequence[str]) -> None:
        """Each side is a list of labels, one of which must have a cell that matches."""
        self._known("key", where, self.keys, place)
        for key in self.named.keys() & where.keys():
            self._known(key, map(str, where[key]), self.named[key], (*place, key))
        # Only a run tells the steps, and a table of published systems alone has no cell of ours.
        wanted = {key: values for key, values in where.items() if key != "step"}
        if not set(wanted.get("algorithm", ())) <= set(self.labels):
            del wanted["algorithm"]
        for side in [side for side in sides if side] or [self.labels]:
            if wanted and not any(cell["label"] in side and matches(cell, wanted) for cell in self.cells()):
                self.idle.append(str(self.document.error(place, self._why_idle(wanted, side))))
                return

    def _why_idle(self, where: Where, side: Sequence[str]) -> str:
        for key, values in where.items():
            found = dict.fromkeys(value for cell in self.cells() if (value := lookup(cell, key)) is not None)
            if found and not any(value in found for value in values):
                given, valid = (", ".join(map(repr, list(each)[:20])) for each in (values, found))
                return f"this filter matches no cell: {key} is never {given}, only {valid}"
        return f"this filter matches no cell{'' if side is self.labels else ' of ' + ', '.join(side)}"

    def _table(self, table: Table, place: Place) -> None:
        self._known("key", table.rows, self.keys, (*place, "rows"))
        self._known("key", table.columns, self.keys, (*place, "columns"))
        self._known("algorithm label", table.show or (), self.labels, (*place, "show"))
        self.filter(table.where, (*place, "where"))
        for metric in table.value:
            self._metric(metric, (*place, "value"))
        for position, ratio in enumerate(table.ratios):
            self._sides(ratio, (*place, "ratios", position))
        if table.ratios and table.columns[-1:] != ["algorithm"]:
            raise self.document.error((*place, "ratios"), "ratios need 'algorithm' as the last of the columns")

    def _plot(self, plot: Plot, place: Place) -> None:
        for key, labels in (("of", plot.of), ("to", plot.to), ("show", plot.show or [])):
            self._known("algorithm label", labels, self.labels, (*place, key))
        self._metric(plot.metric, (*place, "value"))
        self.filter(plot.where, (*place, "where"), plot.of, plot.to, plot.show or [])
        if plot.x:
            self._known("key", [plot.x], self.keys, (*place, "x"))
            numbers = (name for cell in self.cells() for name, x in cell["params"].items() if type(x) in (int, float))
            if plot.x not in map(key_of, numbers):
                raise self.document.error((*place, "x"), f"x: {plot.x} is not a numeric parameter; try kind: bars")

    def _sides(self, wanted: Ratio | Quote, place: Place) -> None:
        for side, labels in (("of", wanted.of), ("to", wanted.to)):
            if not labels and (side == "of" or isinstance(wanted, Ratio)):
                raise self.document.error((*place, side), f"{side}: name at least one algorithm")
            self._known("algorithm label", labels, self.labels, (*place, side))

    def _metric(self, name: str, place: Place) -> None:
        if name not in METRICS and not self.is_reported(name):
            raise self.document.error(place, unknown(str(place[-1]), name, [*METRICS, *self.reported]))

    def _distinct(self, key: str, entries: Sequence[Table | Plot | Quote]) -> None:
        names = [entry.name for entry in entries]
        for index, name in enumerate(names):
            if name and name in names[:index]:
                raise self.document.error((key, index, "name"), f"two {key} are named {name!r}")

    def _known(self, kind: str, names: Iterable[Any], valid: Collection[Any], place: Place) -> None:
        for name in names:
            if name not in valid:
                raise self.document.error((*place, name), unknown(kind, name, map(str, valid)))
