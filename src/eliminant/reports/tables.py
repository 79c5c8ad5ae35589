"""Lays the records out as a table, whatever format it will be written in."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from eliminant.model.units import format_bytes, format_metric, format_seconds
from eliminant.reports import values
from eliminant.reports.values import Value
from eliminant.specs import schema
from eliminant.stored.records import METRICS, Record, lookup, matches

Key: TypeAlias = tuple[Any, ...]
MEAN_ROW = "geometric mean"
METRIC_NAMES = {
    "peak_memory": "peak memory",
    "rel_error": "true error",
    "est_error_min": "least estimate",
    "est_error_max": "largest estimate",
}


@dataclass
class Entry:
    """A cell of a table: our value, and the published one as text and, if it is one, as a number."""

    value: Value | None = None
    published: str | None = None
    published_number: float | None = None
    best: bool = False


@dataclass
class Column:
    """`heading` has one text for each level of the header; `metric` is None for a ratio."""

    heading: tuple[str, ...]
    metric: str | None
    entries: dict[Key, Entry] = field(default_factory=dict)


@dataclass
class Table:
    title: str
    row_headings: list[str]
    rows: list[Key]
    columns: list[Column]
    note: str


def grouped(records: Iterable[Record], keys: Sequence[str]) -> dict[Key, list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[tuple(lookup(record, key) for key in keys)].append(record)
    return groups


def distinguishing(records: Sequence[Record], keys: Sequence[str]) -> list[str]:
    """The keys to add so that a group holds instances of one grid point only, and never mixes two."""
    params = dict.fromkeys(name for record in records for name in record["params"])
    added: list[str] = []
    count = len(grouped(records, keys))
    for key in ("task", "problem", "generator", *params, "arithmetic", "algorithm"):
        if len(grouped(records, [key])) > 1 and (finer := len(grouped(records, [*keys, *added, key]))) > count:
            added, count = [*added, key], finer
    return added


def shown(value: Any) -> str:
    return "–" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def metric_name(metric: str, spec: schema.Spec) -> str:
    return spec.headings.get(metric) or METRIC_NAMES.get(metric) or metric.replace("_", " ")


def lay_out(
    wanted: schema.Table, spec: schema.Spec, records: Sequence[Record], published: list[dict[str, Any]]
) -> Table:
    if "step" in (*wanted.rows, *wanted.columns, *wanted.where):
        records = [record | {"time": None} | step for record in records for step in record["steps"] or ()]
    records = [record for record in records if matches(record, wanted.where)]
    row_keys = wanted.rows + distinguishing(records, wanted.rows + wanted.columns)
    by_algorithm = wanted.columns[-1:] == ["algorithm"]
    outer_keys = wanted.columns[:-1] if by_algorithm else wanted.columns
    figures, labels = _Figures(published), [entry.shown for entry in spec.algorithms]
    columns: list[Column] = []
    for outer, some in grouped(records, outer_keys).items():
        heading = tuple(_heading(key, value, spec) for key, value in zip(outer_keys, outer))
        parts = grouped(some, ["algorithm"] if by_algorithm else [])
        rows = {label: grouped(part, row_keys) for label, part in parts.items()}
        for metric in wanted.value:
            above = heading + ((metric_name(metric, spec),) if len(wanted.value) > 1 or not wanted.columns else ())
            block = {label: _column((*above, *label), metric, rows[label], wanted, figures) for label in rows}
            if by_algorithm:
                _mark_best(list(block.values()))
                ordered = [block[label,] for label in labels if (label,) in block and label in (wanted.show or labels)]
                if wanted.show:
                    ordered += [_best_of(ratio, above, metric, block) for ratio in wanted.ratios]
                columns += ordered + [_ratio(ratio, above, block) for ratio in wanted.ratios]
                columns += figures.other_systems(above, metric, grouped(some, row_keys), labels, wanted)
            else:
                columns += block.values()
    columns = [column for column in columns if any(_says_something(entry) for entry in column.entries.values())]
    rows_shown = list(grouped(records, row_keys))
    if any((MEAN_ROW,) in column.entries for column in columns):
        rows_shown.append((MEAN_ROW,))
    title = wanted.title or ", ".join(metric_name(metric, spec) for metric in wanted.value).capitalize()
    headings = [spec.headings.get(key, key) for key in row_keys]
    return Table(title, headings, rows_shown, columns, _note(wanted, spec, records, columns))


def _says_something(entry: Entry) -> bool:
    return entry.published is not None or (entry.value is not None and entry.value.text != "–")


def _heading(key: str, value: Any, spec: schema.Spec) -> str:
    self_explaining = key in ("algorithm", "arithmetic", "problem", "generator", "task", "step")
    return shown(value) if self_explaining else f"{spec.headings.get(key, key)} = {shown(value)}"


def _column(
    heading: tuple[str, ...], metric: str, rows: dict[Key, list[Record]], wanted: schema.Table, figures: "_Figures"
) -> Column:
    entries = {row: figures.entry(group[0], metric) for row, group in rows.items()}
    for row, group in rows.items():
        entries[row].value = values.summarise(group, metric, wanted.aggregate)
    return Column(heading, metric, entries)


def _mark_best(block: list[Column]) -> None:
    rows = defaultdict(list)
    for column in block:
        for row, entry in column.entries.items():
            if entry.value and entry.value.usable:
                rows[row].append((entry.value.number, entry))
    for rivals in rows.values():
        best = min((number for number, _ in rivals if number is not None), default=None)
        if best is not None and any(number != best for number, _ in rivals):
            for number, entry in rivals:
                entry.best = number == best


def ratio_name(ratio: schema.Ratio) -> str:
    return ratio.label or " / ".join(
        side[0] if len(side) == 1 else f"best of {', '.join(side)}" for side in (ratio.of, ratio.to)
    )


def _best(labels: list[str], block: dict[Key, Column], row: Key) -> tuple[Value | None, str | None]:
    found = {label: block[label,].entries.get(row, Entry()).value for label in labels if (label,) in block}
    best = values.smallest(filter(None, found.values()))
    return best, next((label for label, value in found.items() if best and value is best), None)


def _best_of(ratio: schema.Ratio, above: tuple[str, ...], metric: str, block: dict[Key, Column]) -> Column:
    """The winner among a ratio's several algorithms, with its label."""
    labels = max(ratio.of, ratio.to, key=len)
    winners = {row: _best(labels, block, row) for column in block.values() for row in column.entries}
    entries = {
        row: Entry(value if value.number is None else replace(value, text=f"{label}: {value.text}"))
        for row, (value, label) in winners.items()
        if value and len(labels) > 1
    }
    return Column((*above, "best of the others"), metric, entries)


def _ratio(ratio: schema.Ratio, above: tuple[str, ...], block: dict[Key, Column]) -> Column:
    rows = dict.fromkeys(row for column in block.values() for row in column.entries)
    found = {row: values.ratio(_best(ratio.of, block, row)[0], _best(ratio.to, block, row)[0]) for row in rows}
    if len(found) > 1 and all(value.usable for value in found.values()):
        found[MEAN_ROW,] = values.geometric_mean(list(found.values()))
    return Column((*above, ratio_name(ratio)), None, {row: Entry(value) for row, value in found.items()})


class _Figures:
    """Published figures. A figure belongs to the cells that agree with it on every key that it states."""

    def __init__(self, published: list[dict[str, Any]]) -> None:
        self.systems = list(dict.fromkeys(row["algorithm"] for row in published if "algorithm" in row))
        self.index: dict[tuple[str, ...], dict[Key, dict[str, Any]]] = defaultdict(dict)
        for row in published:
            keys = tuple(key for key in row if key not in METRICS)
            self.index[keys].setdefault(tuple(row[key] for key in keys), {}).update(row)

    def entry(self, record: Record, metric: str) -> Entry:
        for keys, rows in self.index.items():
            figure = rows.get(tuple(lookup(record, key) for key in keys), {}).get(metric)
            if figure is not None and ("step" in keys) == ("step" in record):
                if isinstance(figure, str):
                    return Entry(published=figure)
                return Entry(None, f"{figure:g} s" if metric == "time" else format_metric(metric, figure), figure)
        return Entry()

    def other_systems(
        self, above: tuple[str, ...], metric: str, rows: dict[Key, list[Record]], ours: list[str], wanted: schema.Table
    ) -> list[Column]:
        return [
            Column((*above, shown(name)), metric, {r: self.entry(rows[r][0] | {"label": name}, metric) for r in rows})
            for name in self.systems
            if name not in ours and name in wanted.where.get("algorithm", [name])
        ]


def _note(wanted: schema.Table, spec: schema.Spec, records: Sequence[Record], columns: list[Column]) -> str:
    if not records:
        return "No cell of the run belongs to this table."
    entries = [entry for column in columns for entry in column.entries.values()]
    parts = [
        f"{wanted.aggregate.capitalize()} of {spec.instances} instances." if spec.instances > 1 else "One instance."
    ]
    if "time" in wanted.value:
        samples, turns = spec.repeats * spec.rounds, f" from {spec.rounds} rounds" * (spec.rounds > 1)
        parts.append(f"Each time is the median of {samples} samples{turns}." if samples > 1 else "One sample each.")
    times = sorted({record["limits"]["time"] for record in records})
    span = " to ".join(format_seconds(limit, exact=True) for limit in dict.fromkeys((times[0], times[-1])))
    slow = dict.fromkeys(record["label"] for record in records if record["limits"]["time"] < times[-1])
    if len(times) == 2 and len(slow) < len({record["label"] for record in records}):
        span = f"{format_seconds(times[1], exact=True)} ({format_seconds(times[0], exact=True)} for {', '.join(slow)})"
    parts.append(f"Limits: {span}, {format_bytes(max(r['limits']['memory'] for r in records), exact=True)}.")
    if any(entry.published for entry in entries):
        parts.append("Published figures are in brackets.")
    if any(entry.value and entry.value.unstable for entry in entries):
        parts.append("† marks unstable timings.")
    return " ".join(parts)
