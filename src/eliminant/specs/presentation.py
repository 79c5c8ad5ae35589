"""The part of a spec that says what to make of the records."""

from typing import Annotated, Literal, TypeAlias

from pydantic import Field

from eliminant.specs.basics import Model, Names, Text, Where, one_or_more
from eliminant.stored.records import Metric

Aggregate: TypeAlias = Literal["median", "mean", "min", "max"]


class Ratio(Model):
    """One algorithm's value over another's. Of several labels, the one with the smallest value counts."""

    of: Names
    to: Names
    label: Text | None = None


class Table(Model):
    title: Text | None = None
    rows: Names = []
    """Keys of the rows. Whatever else varies between the cells is added to them."""
    columns: Names = ["algorithm"]
    value: Annotated[list[Metric], one_or_more(Metric), Field(min_length=1)] = ["time"]
    aggregate: Aggregate = "median"
    """How the instances of a grid point are combined."""
    where: Where = {}
    ratios: list[Ratio] = []
    show: Names | None = None
    """Show only these algorithms' columns and, where a ratio picks the best of several, that best."""


class Claim(Ratio):
    """`of` has at least `at_least` times the `metric` of `to`."""

    text: Text | None = None
    metric: Metric = "time"
    at_least: Annotated[float, Field(gt=0)] = 1.0
    over: Literal["each", "geometric-mean"] = "each"
    """Whether every grid point must reach the ratio, or their geometric mean."""
    aggregate: Aggregate = "median"
    where: Where = {}
    above: float | None = None
    """Leave out the grid points at which both values are below this."""
