"""The two sides of a claim or a quote, `of` and `to`, at one grid point."""

from collections.abc import Mapping, Sequence

from eliminant.reports.values import Value, smallest


def best_of(point: Mapping[str, Value], labels: Sequence[str]) -> Value | None:
    return smallest(point[label] for label in labels if label in point)


def met_a_limit(value: Value | None) -> bool:
    """Also true of a cell that was skipped because a smaller one did."""
    return value is not None and value.usable and value.number is None and value.text != "–"
