"""Lays the records out as a table, whatever format it will be written in."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from eliminant.model.units import format_metric
from eliminant.reports import notes, values
from eliminant.reports.grouping import METRIC_NAMES as METRIC_NAMES
from eliminant.reports.grouping import Key as Key
from eliminant.reports.grouping import distinguishing as distinguishing
from eliminant.reports.grouping import grouped as grouped
from eliminant.reports.grouping import labels_in_order, setting
from eliminant.reports.grouping import metric_name as metric_name
from eliminant.reports.grouping import ratio_name as ratio_name
from eliminant.reports.grouping import shown as shown
from eliminant.reports.intervals import CONFIDENCE
from eliminant.reports.values import Value
from eliminant.specs import schema
from eliminant.stored.records import METRICS, Record, identity, lookup, matches

MEAN_ROW = "geometric mean"


@dataclass
class Entry:
    """A cell of a table: our value, and the published one as text and, if it is one, as a number."""

    value: Value | None = None
    published: str | None = None
    published_number: float | None = None
    best: bool = False
    """Whether it cannot be told from the best of its row."""
    interval: tuple[float, float] | None = None
    reused: bool = False
    """Whether an earlier run measured it, or some of its instances."""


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
    name: str = ""
    """Its name in the spec, or its number."""


def lay_out(
    wanted: schema.Table, spec: schema.Spec, records: Sequence[Record], published: list[dict[str, Any]]
) -> Table:
    if "step" in (*wanted.rows, *wanted.columns, *wanted.where):
        records = list(_by_step(records))
    records = [record for record in records if matches(record, wanted.where)]
    row_keys = wanted.rows + distinguishing(records, wanted.rows + wanted.columns)
    by_algorithm = wanted.columns[-1:] == ["algorithm"]
    outer_keys = wanted.columns[:-1] if by_algorithm else wanted.columns
    figures, labels = _Figures(published), labels_in_order(spec, records)
    columns: list[Column] = []
    for outer, some in grouped(records, outer_keys).items():
        heading = tuple(setting(key, value, spec) for key, value in zip(outer_keys, outer))
        parts = grouped(some, ["algorithm"] if by_algorithm else [])
        rows = {label: grouped(part, row_keys) for label, part in parts.items()}
        for metric in wanted.value:
            above = heading + ((metric_name(metric, spec),) if len(wanted.value) > 1 or not wanted.columns else ())
            block = {label: _column((*above, *label), metric, rows[label], wanted, figures) for label in rows}
            if by_algorithm:
                rivals = _rivals(block)
                _mark_best(rivals)
                columns += [block[label,] for label in labels if (label,) in block and label in (wanted.show or labels)]
                columns += [_best_of(ratio, above, metric, rivals) for ratio in wanted.ratios if wanted.show]
                columns += [_ratio(ratio, above, rivals, wanted.intervals) for ratio in wanted.ratios]
                columns += figures.other_systems(above, metric, grouped(some, row_keys), labels, wanted)
            else:
                columns += block.values()
    columns = [column for column in columns if any(_says_something(entry) for entry in column.entries.values())]
    rows_shown = list(grouped(records, row_keys))
    if any((MEAN_ROW,) in column.entries for column in columns):
        rows_shown.append((MEAN_ROW,))
    title = wanted.title or ", ".join(metric_name(metric, spec) for metric in wanted.value).capitalize()
    headings = [spec.headings.get(key, key) for key in row_keys]
    return Table(title, headings, rows_shown, columns, _note(wanted, spec, records, columns), wanted.name or "")


def _by_step(records: Sequence[Record]) -> Iterator[Record]:
    """A record for each step, with that step's figures alone. A failed instance fails each step of its fellows."""
    points = [identity(record | {"instance": 0}) for record in records]
    named: dict[str, dict[str, Record]] = defaultdict(dict)
    for point, record in zip(points, records):
        named[point] |= {step["step"]: {"step": step["step"]} for step in record["steps"] or ()}
    for point, record in zip(points, records):
        for step in record["steps"] or () if record["status"] == "ok" else named[point].values():
            yield record | dict.fromkeys((*METRICS, "metrics")) | step


def _says_something(entry: Entry) -> bool:
    return entry.published is not None or (entry.value is not None and entry.value.text != "–")


def _column(
    heading: tuple[str, ...], metric: str, rows: dict[Key, list[Record]], wanted: schema.Table, figures: "_Figures"
) -> Column:
    entries = {row: figures.entry(group[0], metric) for row, group in rows.items()}
    for row, group in rows.items():
        entries[row].value = values.summarise(group, metric, wanted.aggregate)
        entries[row].reused = any(record.get("reused_from") for record in group)
    return Column(heading, metric, entries)


def _rivals(block: dict[Key, Column]) -> dict[Key, dict[str, Entry]]:
    """For each row, each algorithm's entry."""
    rows: dict[Key, dict[str, Entry]] = defaultdict(dict)
    for (label,), column in block.items():
        for row, entry in column.entries.items():
            rows[row][label] = entry
    return rows


def _values(entries: dict[str, Entry]) -> dict[str, Value]:
    return {label: entry.value for label, entry in entries.items() if entry.value}


def _mark_best(rivals: dict[Key, dict[str, Entry]]) -> None:
    for entries in rivals.values():
        usable = [value for value in _values(entries).values() if value.usable]
        if len({value.number for value in usable}) > 1:
            leading = set(map(id, values.leaders(usable)))
            for entry in entries.values():
                entry.best = id(entry.value) in leading


def _best_of(ratio: schema.Ratio, above: tuple[str, ...], metric: str, rivals: dict[Key, dict[str, Entry]]) -> Column:
    """The winner among a ratio's several algorithms, with its label."""
    column, labels = Column((*above, "best of the others"), metric), max(ratio.of, ratio.to, key=len)
    for row, entries in rivals.items() if len(labels) > 1 else ():
        found = {label: value for label, value in _values(entries).items() if label in labels}
        if best := values.smallest(found.values()):
            winner = next(label for label, value in found.items() if value is best)
            value = best if best.number is None else replace(best, text=f"{winner}: {best.text}", remark=winner)
            column.entries[row] = Entry(value, best=entries[winner].best, reused=entries[winner].reused)
    return column


def _ratio(ratio: schema.Ratio, above: tuple[str, ...], rivals: dict[Key, dict[str, Entry]], intervals: bool) -> Column:
    found = {row: values.best_ratio(_values(entries), ratio.of, ratio.to) for row, entries in rivals.items()}
    if len(found) > 1 and all(value.usable for value in found.values()):
        found[MEAN_ROW,] = values.geometric_mean(list(found.values()))
    entries = {
        row: Entry(value, interval=value.interval() if intervals and value.noise and value.number else None)
        for row, value in found.items()
    }
    return Column((*above, ratio_name(ratio)), None, entries)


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
    legend = {
        "Bold times cannot be told from the best.": any(e.best and e.value and e.value.timings for e in entries),
        f"{CONFIDENCE:.0%} intervals are in parentheses.": any(entry.interval for entry in entries),
        "Published figures are in brackets.": any(entry.published for entry in entries),
        "† marks unstable timings.": any(entry.value and entry.value.unstable for entry in entries),
        f"‡ marks cells reused from {notes.earlier_runs(records)}.": any(r.get("reused_from") for r in records),
    }
    return " ".join([*notes.conditions(wanted, spec, records), *(text for text, used in legend.items() if used)])
