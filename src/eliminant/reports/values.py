"""One value for a group of records, and the ratio of two such values."""

import math
import statistics
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from eliminant.model.units import format_bytes, format_metric, format_seconds, significant
from eliminant.reports import intervals
from eliminant.reports.grouping import Key, distinguishing, grouped
from eliminant.reports.intervals import Estimate, Turns
from eliminant.specs.references import OWN_METRIC
from eliminant.stored.records import Record, samples_by_round
from eliminant.stored.records import measured as recorded

UNSTABLE_SPREAD = 0.2
"""A timing is unstable if the interquartile range of its samples exceeds this share of their median."""
AGGREGATES: dict[str, Callable[[Any], float]] = {
    "median": statistics.median,
    "mean": statistics.fmean,
    "min": min,
    "max": max,
}
_GRAVEST_FIRST = ("wrong", "error", "memory", "timeout", "skipped", "unsupported", "no_instance")
_LIMIT_OF = {"time": ("timeout", "time"), "peak_memory": ("memory", "memory")}
"""For a metric that has a limit, the status that says it was met, and its key among the limits."""


@dataclass(frozen=True)
class Timings:
    """What a time was measured from. It has no turns if it is only a bound."""

    turns: Turns
    occasions: Mapping[int, str | None]
    """For each instance, the earlier run that measured it."""
    aggregate: str


@dataclass(frozen=True)
class Value:
    """What a cell of a table shows. The figure lies from `low` to `high`, which are equal if it was measured."""

    text: str
    low: float = 0.0
    high: float = math.inf
    unstable: bool = False
    spread: tuple[float, float] | None = None
    usable: bool = False
    """Whether the algorithm gave, or might with more room have given, an answer."""
    limit: float | None = None
    """The limit on this very metric, if it was met."""
    remark: str = ""
    """The part of `text` that is no figure."""
    timings: Timings | None = None
    noise: Estimate | None = None
    """For a ratio of times, the true ratio over this figure."""

    @property
    def number(self) -> float | None:
        return self.low if self.low == self.high else None

    def interval(self, comparisons: int = 1) -> tuple[float, float]:
        """Where the true value lies. It always holds the figure itself, and is no wider for what is not timed."""
        if self.noise is None:
            return self.low, self.high
        down, up = self.noise.interval(comparisons)
        return self.low * min(down, 1), self.high * max(up, 1)


def measured(record: Record, metric: str) -> Any:
    return recorded(record, metric.removeprefix(OWN_METRIC))


def summarise(records: Sequence[Record], metric: str, aggregate: str) -> Value:
    """Instances that failed are never left out of an average: the cell shows the failure instead."""
    failed = [record for record in records if record["status"] != "ok"]
    if failed:
        return _failure(records, failed, metric, aggregate)
    numbers: list[Any] = [measured(record, metric) for record in records]
    if None in numbers:
        return Value("–", usable=True)
    number = AGGREGATES[aggregate](numbers)
    unstable, timings = False, None
    if metric == "time":
        numbers = records[0]["samples"] if len(records) == 1 else numbers
        unstable = 2 * sum(_is_unstable(record["samples"]) for record in records) >= len(records)
        turns = {r.get("instance", 0): list(map(statistics.median, samples_by_round(r))) for r in records}
        timings = Timings(turns, {r.get("instance", 0): r.get("reused_from") for r in records}, aggregate)
    spread = min(numbers), max(numbers)
    return Value(format_metric(metric, number), number, number, unstable, spread, True, timings=timings)


def grid_points(records: Sequence[Record], metric: str, aggregate: str) -> dict[Key, dict[str, Value]]:
    """For each grid point that has a problem, each algorithm's value."""
    records = [record for record in records if record["status"] != "no_instance"]
    return {
        point: {label: summarise(own, metric, aggregate) for (label,), own in grouped(some, ["algorithm"]).items()}
        for point, some in grouped(records, distinguishing(records, ["algorithm"])).items()
    }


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
    affected = sum(record["status"] == status for record in failed)
    remark = f"{affected} of {len(records)}" if affected < len(records) else ""
    text += f" ({remark})" if remark else ""
    if status not in ("timeout", "memory", "skipped"):
        return Value(text)
    met, key = _LIMIT_OF.get(metric, (None, ""))
    floors = [r["limits"][key] if r["status"] == met else measured(r, metric) or 0 for r in records]
    timings = Timings({}, {}, aggregate) if metric == "time" else None
    limit = limits[key] if status == met else None
    return Value(text, AGGREGATES[aggregate](floors), usable=True, limit=limit, remark=remark, timings=timings)


def _is_unstable(samples: list[float]) -> bool:
    if len(samples) < 3:
        return False
    low, middle, high = statistics.quantiles(samples, method="inclusive")
    return high - low > UNSTABLE_SPREAD * middle


def smallest(values: Iterable[Value]) -> Value | None:
    """The best of several algorithms. One that met a limit counts only if none finished."""
    usable = [value for value in values if value.usable]
    finished = [value for value in usable if value.number is not None]
    return min(finished or [value for value in usable if value.low] or usable, key=lambda v: v.low, default=None)


def leaders(values: Sequence[Value]) -> list[Value]:
    """The best measured value, and those that cannot be told from it."""
    finished = [value for value in values if value.number is not None]
    if (best := smallest(finished)) is None:
        return []
    return [
        value
        for value in finished
        if value.low == best.low or (value.timings and ratio(value, best).interval(len(finished) - 1)[0] <= 1)
    ]


def ratio(above: Value | None, below: Value | None) -> Value:
    if above is None or below is None or above.high == below.high == 0 or min(above.low, below.low) < 0:
        return Value("–")
    low = above.low / below.high if below.high else math.inf if above.low else 0.0
    found = bounded(low, above.high / below.low if below.low else math.inf)
    if found.usable and above.timings and below.timings:
        return replace(found, noise=_noise(above.timings, below.timings, found.low))
    return found


def best_ratio(values: Mapping[str, Value], of: Sequence[str], to: Sequence[str]) -> Value:
    """The best of the algorithms `of` over the best of the algorithms `to`."""
    sides = [[values[label] for label in side if label in values] for side in (of, to)]
    found = ratio(_best(sides[0]), _best(sides[1]))
    if found.noise and any(len(leaders(side)) > 1 for side in sides):
        # The winner of a close race was lucky, at every grid point alike.
        return replace(found, noise=found.noise.undivided())
    return found


def _best(side: Sequence[Value]) -> Value | None:
    """An algorithm that was stopped sooner than the winner finished might have won, so then the best is a range."""
    best = smallest(side)
    floor = min((value.low for value in side if value.limit), default=math.inf)
    if best is None or floor >= best.low:
        return best
    return replace(best, low=floor, timings=best.timings and replace(best.timings, turns={}))


def _noise(above: Timings, below: Timings, figure: float) -> Estimate:
    if not above.turns or above.turns.keys() != below.turns.keys() or not 0 < figure < math.inf:
        return intervals.single()
    took_turns = above.occasions == below.occasions and all(
        len(rounds) == len(below.turns[instance]) for instance, rounds in above.turns.items()
    )
    found = (intervals.in_turns if took_turns else intervals.apart)(above.turns, below.turns)
    if above.aggregate == "median" or len(above.turns) == 1:
        return replace(found, centre=found.centre - math.log(figure))
    # A mean leans on its slowest instances, and a minimum or maximum on one, so fewer turns stand behind the figure.
    counted = min(map(_instances_that_count, (above, below))) if above.aggregate == "mean" else 1
    return replace(found, centre=0.0, error=found.error * math.sqrt(len(above.turns) / counted))


def _instances_that_count(timings: Timings) -> float:
    """Kish's effective sample size of a sum."""
    times = [statistics.median(rounds) for rounds in timings.turns.values()]
    return sum(times) ** 2 / sum(time**2 for time in times)


def geometric_mean(ratios: Sequence[Value]) -> Value:
    def mean(numbers: list[float]) -> float:
        return 0.0 if 0 in numbers else math.exp(statistics.fmean(map(math.log, numbers)))

    highs = [each.high for each in ratios]
    found = bounded(mean([each.low for each in ratios]), math.inf if math.inf in highs else mean(highs))
    noises = [each.noise for each in ratios if each.noise]
    return replace(found, noise=intervals.combined(noises)) if noises and found.usable else found


def bounded(low: float, high: float) -> Value:
    if low == high:
        text = significant(low)
    elif low or high < math.inf:
        text = f"> {significant(low)}" if low else f"< {significant(high)}"
    else:
        return Value("–")
    return Value(text, low, high, usable=True)


def interval_text(low: float, high: float) -> str:
    """
    >>> interval_text(1.234, 2.5), interval_text(12, math.inf)
    ('1.23 to 2.50', 'above 12.0')
    """
    if high == math.inf:
        return f"above {significant(low)}"
    return f"{significant(low)} to {significant(high)}" if low else f"below {significant(high)}"
