"""What the Markdown, LaTeX and HTML writers share."""

import re
import textwrap
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby

from eliminant.model.units import significant
from eliminant.reports.tables import Column, Entry, Table, shown

_HEADING_LETTERS = 14
_UNIT = re.compile(r"(?<=\d) ([µm]?s|[kMG]B)\b")


def spans(table: Table) -> Iterator[list[tuple[str, int]]]:
    """For each level of the header, its texts and how many columns each covers."""
    for level in range(max((len(column.heading) for column in table.columns), default=1)):
        prefixes = groupby(column.heading[: level + 1] for column in table.columns)
        yield [("".join(prefix[level:]), len(list(group))) for prefix, group in prefixes]


def body(table: Table, escape: Callable[[str], str], bold: str) -> list[list[str]]:
    """The rows as escaped text; `bold` is a format string for the best cell."""

    def written(entry: Entry) -> str:
        ours = escape(entry.value.text + signs(entry)) if entry.value else ""
        published = f"[{entry.published}]" if entry.published else ""
        return f"{bold.format(ours) if entry.best else ours} {escape(interval(entry) or published)}".strip()

    return [
        [*map(escape, row_labels(table, row)), *(written(column.entries.get(row, Entry())) for column in table.columns)]
        for row in table.rows
    ]


def signs(entry: Entry) -> str:
    return "†" * bool(entry.value and entry.value.unstable) + "‡" * entry.reused


def interval(entry: Entry) -> str:
    return f"({'–'.join(map(significant, entry.interval))})" if entry.interval else ""


def row_labels(table: Table, row: tuple[object, ...]) -> list[str]:
    return [*map(shown, row), *[""] * (len(table.row_headings) - len(row))]


def parts(table: Table, letters: int, with_units: bool = True) -> list[Table]:
    """The table in even parts of at most about this width, each with the row headings.

    Columns under one heading stay together.
    """
    rows = body(table, str if with_units else partial(_UNIT.sub, ""), "{}")
    headings = [*table.row_headings, *(column.heading[-1] if column.heading else "" for column in table.columns)]
    widths = [
        max(map(len, [*heading_lines(text), *(row[index] for row in rows)])) + 2 for index, text in enumerate(headings)
    ]
    left = len(table.row_headings)
    runs = groupby(zip(table.columns, widths[left:]), lambda pair: pair[0].heading[:-1] or id(pair[0]))
    groups = [list(group) for _, group in runs]

    def packed(room: int) -> list[list[Column]]:
        found: list[list[Column]] = [[]]
        used = 0
        for group in groups:
            need = sum(width for _, width in group)
            if found[-1] and used + need > room:
                found.append([])
                used = 0
            found[-1] += [column for column, _ in group]
            used += need
        return found

    most = max(letters - sum(widths[:left]), 0)
    fewest = len(packed(most))
    even = next(found for found in map(packed, range(most + 1)) if len(found) == fewest)
    return [replace(table, columns=columns) for columns in even]


def heading_lines(text: str) -> list[str]:
    return textwrap.wrap(text, _HEADING_LETTERS, break_long_words=False, break_on_hyphens=False) or [""]
