"""What every kind of plot shares: how records fall into panels, and how values are marked."""

import math
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from matplotlib import ticker

from eliminant.reports import intervals, values
from eliminant.reports.grouping import UNITS, best_name, distinguishing, grouped, metric_name, setting
from eliminant.reports.plots.looks import NEUTRAL, Look
from eliminant.reports.values import Value
from eliminant.specs.presentation import Plot
from eliminant.specs.schema import Spec
from eliminant.stored.records import Record, key_of, lookup

Axes: TypeAlias = Any
PLOTTED = {
    "time": "time (s)",
    "peak_memory": "peak memory (bytes)",
    "peak_terms": "largest intermediate (terms)",
    "term_products": "term products",
    "rel_error": "true relative error",
}
"""The metrics that are plotted by default, with their axes' names."""
CURVE_INCHES = 2.1
_LONGEST_NAME = 28


@dataclass(frozen=True)
class Panel:
    title: str
    draw: Callable[[Axes], None]
    labels: list[str]
    """The algorithms that the legend must explain."""
    height: float = CURVE_INCHES
    across: int = 3
    """How many like it fit across a page."""


@dataclass(frozen=True)
class Series:
    """The records that differ only in the algorithm, the instance and the parameter `axis`."""

    title: str
    axis: str | None
    records: list[Record]


@dataclass
class Chart:
    """A plot in the making. Drawing adds to `remarks` whatever the caption must explain."""

    wanted: Plot
    spec: Spec
    records: list[Record]
    looks: Mapping[str, Look]
    remarks: dict[str, None] = field(default_factory=dict)

    def remark(self, text: str) -> None:
        self.remarks[text] = None

    def look(self, label: str) -> Look:
        return self.looks.get(label, NEUTRAL)

    def name_of(self, metric: str) -> str:
        plain = metric not in self.spec.headings and PLOTTED.get(metric)
        return plain or metric_name(metric, self.spec) + UNITS.get(metric, "")

    @property
    def quantity(self) -> str:
        """What the value axis shows."""
        if not self.wanted.to:
            return self.name_of(self.wanted.metric)
        name, baseline = metric_name(self.wanted.metric, self.spec), _short(self.wanted.to)
        return f"{name}: {_short(self.wanted.of)} / {baseline}" if self.wanted.of else f"{name} / that of {baseline}"

    def at(self, records: Sequence[Record], metric: str | None = None) -> dict[str, Value]:
        """What is drawn for each algorithm at one grid point: its value, or its ratio to the baseline."""
        wanted, own = self.wanted, grouped(records, ["algorithm"])
        found = {label: values.summarise(own[label,], metric or wanted.metric, wanted.aggregate) for (label,) in own}
        if wanted.of:
            return {_short(wanted.of): values.best_ratio(found, wanted.of, wanted.to)}
        drawn = [label for label in found if label in (wanted.show or found) and [label] != wanted.to]
        return {label: values.best_ratio(found, [label], wanted.to) if wanted.to else found[label] for label in drawn}

    def whiskers(self, value: Value) -> tuple[float, float]:
        """The ends of a measured value's error bar."""
        turns = value.timings.turns if value.timings else {}
        if value.noise or sum(map(len, turns.values())) > 1:
            self.remark(f"Whiskers show {intervals.CONFIDENCE:.0%} confidence intervals.")
            low, high = value.interval() if value.noise else intervals.level(turns).interval()
            return min(low, value.low), max(high, value.high)
        if value.spread and value.spread[0] < value.spread[1]:
            self.remark(f"Whiskers show the range of the {'samples' if turns else 'instances'}.")
        return value.spread or (value.low, value.high)

    def place(self, value: Value) -> float | None:
        """Where a value lies on the axis: itself, or the bound that a limit sets. None if it is off the scale."""
        ends = (value.low, value.high) if self.wanted.to and value.usable else (value.limit,)
        found = next(filter(None, ends), None) if value.number is None else value.number
        return found if found is not None and math.isfinite(found) else None

    def scale(self, numbers: Sequence[float], asked: str | None) -> str:
        """Logarithmic, unless asked otherwise or the numbers do not allow it."""
        if not any(number > 0 for number in numbers):
            return "linear"
        return asked or ("log" if min(numbers) >= 0 else "linear")


def _short(labels: Sequence[str]) -> str:
    return (
        best_name(labels) if len(labels) == 1 or len(best_name(labels)) <= _LONGEST_NAME else f"best of {len(labels)}"
    )


def series(records: Sequence[Record], spec: Spec, axis: str | None = None, along: bool = True) -> Iterator[Series]:
    """Along `axis`, or else the numeric parameter that takes the most values. Without `along`, single grid points."""
    for (problem,), same_name in grouped(records, ["problem"]).items():
        families = grouped(same_name, ["task", "generator"])
        telling = [key for key in ("task", "generator") if len(grouped(same_name, [key])) > 1]
        for family in families.values():
            key = _axis(family, axis) if along else None
            others = distinguishing(family, ["algorithm", *([key] if key else [])])
            for part in grouped(family, others).values():
                words = [setting(other, lookup(part[0], other), spec) for other in (*telling, *others)]
                yield Series(", ".join([problem, *words]), key, part)


def _axis(family: list[Record], asked: str | None) -> str | None:
    counts = {
        key_of(name): len({record["params"][name] for record in family})
        for name in family[0]["params"]
        if all(type(record["params"].get(name)) in (int, float) for record in family)
    }
    if asked:
        return asked if asked in counts else None
    return max((name for name in counts if counts[name] > 1), key=lambda n: (counts[n], n == "n"), default=None)


def is_drawn(value: Value) -> bool:
    """Whether there is a figure, or a limit or fault to mark."""
    return value.text != "–" and not value.text.startswith(("skipped", "unsupported", "no instance"))


def literal(text: str) -> str:
    return "".join(filter(str.isprintable, text)).replace("$", r"\$")


def wrapped(text: str, letters: int) -> list[str]:
    """At most three lines, in which a setting such as "n = 7" stays whole."""
    lines = textwrap.wrap(text.replace(" = ", "\xa0=\xa0"), letters, max_lines=3)
    return [literal(line.replace("\xa0", " ")) for line in lines] or [""]


def tick_decades(axis: Any, of_ratios: bool = False) -> None:
    """Labels that stay apart on a logarithmic axis, and do not vanish where it spans less than a decade."""
    if axis.get_scale() != "log":
        return
    low, high = sorted(axis.get_view_interval())
    axis.set_minor_formatter(ticker.NullFormatter())
    upright = axis.axis_name == "y"
    if high < 4 * low:
        axis.set_major_locator(ticker.MaxNLocator(5 if upright else 4, steps=[1, 2, 5, 10]))
        axis.set_minor_locator(ticker.NullLocator())
    elif high < 30 * low:
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if upright else (1, 3)))
    else:
        axis.set_major_locator(ticker.LogLocator(numticks=7 if upright else 4))
    if high < 30 * low or of_ratios:
        axis.set_major_formatter(ticker.FuncFormatter(lambda number, _: f"{float(f'{number:.3g}'):g}"))
