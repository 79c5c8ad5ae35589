"""Tables as CSV: numbers in seconds and bytes, and text that a spreadsheet will not take for a formula."""

import csv
import io
import math

from eliminant.reports.grouping import UNITS
from eliminant.reports.layout import row_labels
from eliminant.reports.summary import Summary
from eliminant.reports.tables import Column, Entry, Table


def _inert(cell: str | float) -> str | float:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _ours(entry: Entry) -> str | float:
    if entry.value is None or entry.value.text == "–":
        return ""
    number = entry.value.number
    return entry.value.text if number is None or not math.isfinite(number) else number


def _columns(table: Table, column: Column) -> list[list[str | float]]:
    entries = [column.entries.get(row, Entry()) for row in table.rows]
    heading = ": ".join(column.heading) + UNITS.get(column.metric or "", "")
    found: list[list[str | float]] = []
    if any(entry.value for entry in entries):
        found.append([heading, *map(_ours, entries)])
    for end, name in enumerate(("low", "high")) if any(entry.interval for entry in entries) else ():
        found.append([f"{heading}, {name}", *(entry.interval[end] if entry.interval else "" for entry in entries)])
    if any(entry.published for entry in entries):
        figures = (e.published or "" if e.published_number is None else e.published_number for e in entries)
        found.append([f"{heading}, published", *figures])
    return found


def spreadsheet(summary: Summary) -> str:
    """One table alone is plain CSV. Several are each given a title row and set apart by an empty one."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for index, table in enumerate(summary.tables):
        if len(summary.tables) > 1:
            writer.writerows([[]] * bool(index) + [[_inert(table.title)]])
        labels = [table.row_headings, *(row_labels(table, row) for row in table.rows)]
        columns = [cells for column in table.columns for cells in _columns(table, column)]
        writer.writerows(map(_inert, [*left, *right]) for left, *right in zip(labels, *columns))
    return text.getvalue()
