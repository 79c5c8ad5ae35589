"""The part of a spec that says what to make of the records."""

import re
from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import AfterValidator, Field, model_validator

from eliminant.specs.basics import Model, Names, Text, Where, one_or_more

Aggregate: TypeAlias = Literal["median", "mean", "min", "max"]
Scale: TypeAlias = Literal["linear", "log"]


def _handle(name: Any) -> Any:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9-]{0,59}", name):
        raise ValueError("it goes into file names and LaTeX labels, so use a letter, then letters, digits and -")
    return name


Handle: TypeAlias = Annotated[str, AfterValidator(_handle)]


class Ratio(Model):
    """One algorithm's value over another's. Of several labels, the one with the smallest value counts."""

    of: Names
    to: Names
    label: Text | None = None


class Table(Model):
    title: Text | None = None
    name: Handle | None = None
    """For its LaTeX label and for marks in Markdown; by default its number."""
    rows: Names = []
    """Keys of the rows. Whatever else varies between the cells is added to them."""
    columns: Names = ["algorithm"]
    value: Annotated[list[str], one_or_more(str), Field(min_length=1)] = ["time"]
    """A metric of the records, or one that an algorithm reports, or a list of them."""
    aggregate: Aggregate = "median"
    """How the instances of a grid point are combined."""
    where: Where = {}
    ratios: list[Ratio] = []
    intervals: bool = True
    """Whether ratios of times show their confidence intervals."""
    show: Names | None = None
    """Show only these algorithms' columns and, where a ratio picks the best of several, that best."""


class Claim(Ratio):
    """`of` has at least `at_least` times the `metric` of `to`."""

    text: Text | None = None
    source: Text | None = None
    """Where a paper makes this claim. Without it, the claim is the experiment's own finding."""
    metric: str = "time"
    at_least: Annotated[float, Field(gt=0)] = 1.0
    over: Literal["each", "geometric-mean"] = "each"
    """Whether every grid point must reach the ratio, or their geometric mean."""
    share: Annotated[float, Field(gt=0, le=1)] = 1.0
    """The share of the grid points that must reach the ratio, such as 0.95."""
    aggregate: Aggregate = "median"
    where: Where = {}
    above: float | None = None
    """Leave out the grid points at which both values are below this."""

    @model_validator(mode="after")
    def _one_way_to_combine(self) -> Self:
        if self.share < 1 and self.over != "each":
            raise ValueError("share counts grid points, so it does not go with over: geometric-mean")
        return self


class Quote(Model):
    """One figure for use in prose: a value of `of`, or its ratio to `to`."""

    name: Handle | None = None
    """What the LaTeX macro calls it."""
    of: Names
    to: Names = []
    metric: str = "time"
    over: Literal["geometric-mean", "min", "max"] = "geometric-mean"
    """How several grid points give one figure."""
    aggregate: Aggregate = "median"
    where: Where = {}
    interval: bool = False
    """Whether a ratio of times is followed by its confidence interval."""


class Plot(Model):
    """A figure. Whatever varies between its cells and is on no axis gets a panel of its own."""

    kind: Literal["scaling", "bars", "ratio", "profile", "cactus", "error"] = "scaling"
    name: Handle | None = None
    """For its files; by default made from the kind and the metric."""
    title: Text | None = None
    value: str | None = None
    """The metric; by default time, or rel_error for the kind error."""
    x: str | None = None
    """For scaling and ratio, the parameter on the horizontal axis; by default the one with the most values."""
    of: Names = []
    """For ratio, the algorithms whose best is compared; by default each one alone."""
    to: Names = []
    """For ratio, the baseline."""
    aggregate: Aggregate = "median"
    where: Where = {}
    show: Names | None = None
    """Draw only these algorithms."""
    xscale: Scale | None = None
    yscale: Scale | None = None
    fit: bool = True
    """For scaling with a logarithmic value axis, whether to give each curve's exponent or growth factor."""
    width: Literal["column", "page"] | None = None
    """3.4 or 7 inches; by default a column for one panel."""

    @model_validator(mode="after")
    def _keys_suit_the_kind(self) -> Self:
        if self.kind == "ratio" and not self.to:
            raise ValueError("a ratio plot needs the key 'to', its baseline")
        if self.kind != "ratio" and (self.of or self.to):
            raise ValueError("only a plot of the kind ratio takes 'of' and 'to'")
        if self.x and self.kind not in ("scaling", "ratio"):
            raise ValueError("only plots of the kinds scaling and ratio take 'x'")
        return self

    @property
    def metric(self) -> str:
        return self.value or ("rel_error" if self.kind == "error" else "time")


class Presentation(Model):
    """The keys of a spec that can be changed after the run, with `--spec`."""

    title: Text | None = None
    description: Text | None = None
    headings: dict[str, Text] = {}
    """What tables call a key or a metric."""
    tables: list[Table] = []
    claims: list[Claim] = []
    plots: list[Plot] = []
    quotes: list[Quote] = []
    """Figures for use in prose, as LaTeX macros."""
