"""The note under a table: what its figures rest on."""

from collections.abc import Callable, Iterator, Sequence

from eliminant.model.units import format_bytes, format_seconds
from eliminant.reports.grouping import in_words
from eliminant.reports.values import measured
from eliminant.specs import schema
from eliminant.stored.records import METRICS, Record


def conditions(wanted: schema.Table, spec: schema.Spec, records: Sequence[Record]) -> Iterator[str]:
    yield f"{wanted.aggregate.capitalize()} of {spec.instances} instances." if spec.instances > 1 else "One instance."
    if "time" in wanted.value:
        samples, turns = spec.repeats * spec.rounds, f" from {spec.rounds} rounds" * (spec.rounds > 1)
        yield f"Each time is the median of {samples} samples{turns}." if samples > 1 else "One sample each."
    yield _limits(records)
    for metric in wanted.value:
        if metric not in METRICS and all(measured(record, metric) is None for record in records):
            yield f"No algorithm reported the metric {in_words(metric)}."


def _limits(records: Sequence[Record]) -> str:
    return f"Limits: {_limit(records, 'time', format_seconds)}, {_limit(records, 'memory', format_bytes)}."


def _limit(records: Sequence[Record], key: str, written: Callable[..., str]) -> str:
    """One figure, or two with the algorithms that always had the lower, or else a range."""
    holders: dict[float, dict[str, None]] = {}
    for record in records:
        holders.setdefault(record["limits"][key], {})[record["label"]] = None
    least, most = min(holders), max(holders)
    low, high = written(least, exact=True), written(most, exact=True)
    if len(holders) == 2 and holders[least].keys().isdisjoint(holders[most]):
        return f"{high} ({low} for {', '.join(holders[least])})"
    return high if least == most else f"{low} to {high}"


def earlier_runs(records: Sequence[Record]) -> str:
    """The runs from which an extended run took some of these records, or nothing."""
    names = sorted({record["reused_from"] for record in records if record.get("reused_from")})
    return f"the earlier run{'s' * (len(names) > 1)} {', '.join(names)}" if names else ""
