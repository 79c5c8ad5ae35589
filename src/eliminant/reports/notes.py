"""The note under a table: what its figures rest on."""

from collections.abc import Iterator, Sequence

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
    times = sorted({record["limits"]["time"] for record in records})
    span = " to ".join(format_seconds(limit, exact=True) for limit in dict.fromkeys((times[0], times[-1])))
    slow = dict.fromkeys(record["label"] for record in records if record["limits"]["time"] < times[-1])
    if len(times) == 2 and len(slow) < len({record["label"] for record in records}):
        span = f"{format_seconds(times[1], exact=True)} ({format_seconds(times[0], exact=True)} for {', '.join(slow)})"
    return f"Limits: {span}, {format_bytes(max(r['limits']['memory'] for r in records), exact=True)}."


def earlier_runs(records: Sequence[Record]) -> str:
    """The runs from which an extended run took some of these records, or nothing."""
    names = sorted({record["reused_from"] for record in records if record.get("reused_from")})
    return f"the earlier run{'s' * (len(names) > 1)} {', '.join(names)}" if names else ""
