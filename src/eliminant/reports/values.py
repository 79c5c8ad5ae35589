"""One value for a group of records, and the ratio of two such values."""

import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from eliminant.model.units import format_bytes, format_metric, format_seconds, significant
from eliminant.stored.records import Record

UNSTABLE_SPREAD = 0.2
"""A timing is unstable if the interquartile range of its samples exceeds this share of their median."""
AGGREGATES: dict[str, Callable[[Any], float]] = {
    "median": statistics.median,
    "mean": statistics.fmean,
    "min": min,
    "max": max,
}
_GRAVEST_FIRST = ("wrong", "error", "memory", "timeout", "skipped", "unsupported", "no_instance")


@dataclass(frozen=True)
class Value:
    """What a cell of a table shows. The true value lies from `low` to `high`, which are equal if it was measured."""

    text: str
    low: float = 0.0
    high: float = math.inf
    unstable: bool = False
    spread: tuple[float, float] | None = None
    usable: bool = False
    """Whether the algorithm gave, or might with more room have given, an answer."""

    @property
    def number(self) -> float | None:
        return self.low if self.low == self.high else None


def summarise(records: Sequence[Record], metric: str, aggregate: str) -> Value:
    """Instances that failed are never left out of an average: the cell shows the failure instead."""
    failed = [record for record in records if record["status"] != "ok"]
    if failed:
        return _failure(records, failed, metric, aggregate)
    numbers: list[Any] = [record.get(metric) for record in records]
    if None in numbers:
        return Value("–", usable=True)
    number = AGGREGATES[aggregate](numbers)
    if metric == "time" and len(records) == 1:
        numbers = records[0]["samples"]
    unstable = metric == "time" and 2 * sum(_is_unstable(record["samples"]) for record in records) >= len(records)
    return Value(format_metric(metric, number), number, number, unstable, (min(numbers), max(numbers)), True)


def _failure(records: Sequence[Record], failed: list[Record], metric: str, aggregate: str) -> Value:
    worst = min(failed, key=lambda record: _GRAVEST_FIRST.index(record["status"]))
    status: str = worst["status"]
    limits = worst["limits"]
    text = {
        "timeout": f"> {format_seconds(limits['time'], exact=True)}",
        "memory": f"> {format_bytes(limits['memory'], exact=True)}",
        "no_instance": "no instance",
    }.get(status, status)
    if status == "error" and (worst["message"] or "").startswith(("overflow", "underflow")):
        text = worst["message"].partition(":")[0]
    if (affected := sum(record["status"] == status for record in failed)) < len(records):
        text += f" ({affected} of {len(records)})"
    if status not in ("timeout", "memory", "skipped"):
        return Value(text)
    bounding = {"time": ("timeout", "time"), "peak_memory": ("memory", "memory")}.get(metric, (None, ""))
    floors = [r["limits"][bounding[1]] if r["status"] == bounding[0] else r.get(metric) or 0 for r in records]
    return Value(text, AGGREGATES[aggregate](floors), usable=True)


def _is_unstable(samples: list[float]) -> bool:
    if len(samples) < 3:
        return False
    low, middle, high = statistics.quantiles(samples, method="inclusive")
    return high - low > UNSTABLE_SPREAD * middle


def smallest(values: Iterable[Value]) -> Value | None:
    """The best of several algorithms. One that met a limit counts only if none finished."""
    usable = [value for value in values if value.usable]
    measured = [value for value in usable if value.number is not None]
    return min(measured or [value for value in usable if value.low] or usable, key=lambda v: v.low, default=None)


def ratio(above: Value | None, below: Value | None) -> Value:
    if above is None or below is None or above.high == below.high == 0:
        return Value("–")
    low = above.low / below.high if below.high else math.inf if above.low else 0.0
    return bounded(low, above.high / below.low if below.low else math.inf)


def geometric_mean(ratios: Sequence[Value]) -> Value:
    def mean(numbers: list[float]) -> float:
        return 0.0 if 0 in numbers else math.exp(statistics.fmean(map(math.log, numbers)))

    highs = [each.high for each in ratios]
    return bounded(mean([each.low for each in ratios]), math.inf if math.inf in highs else mean(highs))


def bounded(low: float, high: float) -> Value:
    if low == high:
        text = significant(low)
    elif low or high < math.inf:
        text = f"> {significant(low)}" if low else f"< {significant(high)}"
    else:
        return Value("–")
    return Value(text, low, high, usable=True)
