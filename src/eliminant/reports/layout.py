"""What the Markdown, LaTeX and HTML writers share."""

import textwrap
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

from eliminant.model.units import significant
from eliminant.reports.tables import Column, Entry, Table, shown

_HEADING_LETTERS = 14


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


def parts(table: Table, letters: int) -> Iterator[Table]:
    """The table in parts of about this width, each with the row headings. Columns under one heading stay together."""
    rows = body(table, str, "{}")
    cells = [[row[index] for row in rows] for index in range(len(table.row_headings) + len(table.columns))]
    headings = [*table.row_headings, *(column.heading[-1] if column.heading else "" for column in table.columns)]
    widths = [max(map(len, [*heading_lines(text), *column])) + 2 for text, column in zip(headings, cells)]
    left = len(table.row_headings)
    kept: list[Column] = []
    used = sum(widths[:left])
    for _, group in groupby(zip(table.columns, widths[left:]), lambda pair: pair[0].heading[:-1] or id(pair[0])):
        columns, needs = zip(*group)
        if kept and used + sum(needs) > letters:
            yield replace(table, columns=kept)
            kept, used = [], sum(widths[:left])
        kept, used = [*kept, *columns], used + sum(needs)
    yield replace(table, columns=kept)


def heading_lines(text: str) -> list[str]:
    return textwrap.wrap(text, _HEADING_LETTERS, break_long_words=False, break_on_hyphens=False) or [""]
