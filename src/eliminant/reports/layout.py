"""What the Markdown, LaTeX and HTML writers share."""

from collections.abc import Callable, Iterator
from itertools import groupby

from eliminant.model.units import significant
from eliminant.reports.tables import Entry, Table, shown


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
