"""Sorts records into groups, and names keys, metrics and ratios."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from eliminant.specs import schema
from eliminant.specs.references import OWN_METRIC
from eliminant.stored.records import Record, key_of, lookup

Key: TypeAlias = tuple[Any, ...]
METRIC_NAMES = {
    "peak_memory": "peak memory",
    "rel_error": "true error",
    "est_error_min": "least estimate",
    "est_error_max": "largest estimate",
}
UNITS = {"time": " (s)", "peak_memory": " (bytes)"}
"""What follows a metric's name over plain numbers."""


def grouped(records: Iterable[Record], keys: Sequence[str]) -> dict[Key, list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[tuple(lookup(record, key) for key in keys)].append(record)
    return groups


def distinguishing(records: Sequence[Record], keys: Sequence[str]) -> list[str]:
    """The keys to add so that a group holds instances of one grid point only, and never mixes two."""
    params = map(key_of, dict.fromkeys(name for record in records for name in record["params"]))
    # The algorithm comes last, or two that run on different problems would seem to share one.
    given = [key for key in keys if key != "algorithm"]
    added: list[str] = []
    count = len(grouped(records, given))
    for key in ("task", "problem", "generator", *params, "arithmetic", "step", "algorithm"):
        if key in keys or len(grouped(records, [key])) < 2:
            continue
        if (finer := len(grouped(records, [*given, *added, key]))) > count:
            added, count = [*added, key], finer
    return added


def labels_in_order(spec: schema.Spec, records: Iterable[Record]) -> list[str]:
    return list(dict.fromkeys([*(entry.shown for entry in spec.algorithms), *(record["label"] for record in records)]))


def shown(value: Any) -> str:
    return "–" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def setting(key: str, value: Any, spec: schema.Spec) -> str:
    """Such as "n = 7". A name needs no key before it."""
    self_explaining = key in ("algorithm", "arithmetic", "problem", "generator", "task", "step")
    return shown(value) if self_explaining else f"{spec.headings.get(key, key)} = {shown(value)}"


def in_words(metric: str) -> str:
    return metric.removeprefix(OWN_METRIC).replace("_", " ")


def metric_name(metric: str, spec: schema.Spec) -> str:
    return spec.headings.get(metric) or METRIC_NAMES.get(metric) or in_words(metric)


def best_name(labels: Sequence[str]) -> str:
    return labels[0] if len(labels) == 1 else f"best of {', '.join(labels)}"


def ratio_name(ratio: schema.Ratio) -> str:
    return ratio.label or f"{best_name(ratio.of)} / {best_name(ratio.to)}"
