"""Checks that tables, claims and filters speak of what the grid holds."""

from collections.abc import Iterable, Mapping
from typing import Any

from eliminant.model.errors import unknown
from eliminant.specs.basics import Where
from eliminant.specs.cells import Experiment
from eliminant.specs.document import Document, Place
from eliminant.specs.presentation import Ratio
from eliminant.stored.records import METRICS


def references(experiment: Experiment, document: Document) -> None:
    """Tables, claims and filters may speak only of keys and labels that exist."""
    spec, keys = experiment.spec, experiment.keys()
    labels = [entry.shown for entry in spec.algorithms]
    named = {
        "algorithm": labels + [row["algorithm"] for row in experiment.published if "algorithm" in row],
        "problem": [each.problem for each in experiment.grids],
        "generator": [each.entry.name for each in experiment.grids],
    }

    def known(kind: str, names: Iterable[Any], valid: Iterable[Any], place: Place) -> None:
        for name in names:
            if name not in valid:
                raise document.error((*place, name), unknown(kind, name, map(str, valid)))

    def filtered(where: Where, place: Place) -> None:
        known("key", where, keys, place)
        # Numbers are not checked, so that --set can shrink a grid under a table.
        for key in named.keys() & where.keys():
            known(key, map(str, where[key]), named[key], (*place, key))

    def compared(ratio: Ratio, place: Place) -> None:
        sides: Mapping[str, list[str]] = {"of": ratio.of, "to": ratio.to}
        for side, names in sides.items():
            if not names:
                raise document.error((*place, side), f"{side}: name at least one algorithm")
            known("algorithm label", names, labels, (*place, side))

    for index, table in enumerate(spec.tables):
        known("key", table.rows, keys, ("tables", index, "rows"))
        known("key", table.columns, keys, ("tables", index, "columns"))
        filtered(table.where, ("tables", index, "where"))
        known("algorithm label", table.show or (), labels, ("tables", index, "show"))
        for position, ratio in enumerate(table.ratios):
            compared(ratio, ("tables", index, "ratios", position))
        if table.ratios and table.columns[-1:] != ["algorithm"]:
            raise document.error(("tables", index, "ratios"), "ratios need 'algorithm' as the last of the columns")
    for index, claim in enumerate(spec.claims):
        compared(claim, ("claims", index))
        filtered(claim.where, ("claims", index, "where"))
    for index, entry in enumerate(spec.algorithms):
        filtered(entry.where, ("algorithms", index, "where"))
    for index, where in enumerate(spec.track):
        filtered(where, ("track", index))
    known("key or metric", spec.headings, [*keys, *METRICS], ("headings",))
