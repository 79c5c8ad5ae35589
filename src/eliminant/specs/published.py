"""A CSV file of published figures."""

import re
from pathlib import Path
from typing import Any

from eliminant.model.errors import InputError, unknown
from eliminant.reading import delimited
from eliminant.reading.text import UNDECODED, UNDECODED_ADVICE, decode, read_bytes
from eliminant.stored.records import METRICS


def read_published(path: Path, keys: set[str]) -> list[dict[str, Any]]:
    """Rows of keys and metrics. A figure that is no number, such as mem-ov, is shown as it stands."""
    text = decode(read_bytes(path))
    try:
        return _figures(text, {name.casefold(): name for name in (*keys, *METRICS)})
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _figures(text: str, known: dict[str, str]) -> list[dict[str, Any]]:
    rows, separator = delimited.cells(text)
    while len(rows) > 1 and sum(map(bool, rows[0])) == 1 and "".join(rows[0]).casefold() not in known:
        rows.pop(0)  # a title
    if len(rows) < 2:
        raise InputError("the file holds no published figures")
    header, *rows = delimited.with_decimal_points(delimited.without_empty_columns(rows), separator)
    for name in header:
        if name.casefold() not in known:
            raise InputError(unknown("column", name, known.values()))
    for number, row in enumerate(rows, 2):
        if len(row) != len(header):
            raise InputError(f"row {number}: {len(row)} values under {len(header)} headings")
        if UNDECODED in "".join(row):
            raise InputError(f"row {number}: {UNDECODED_ADVICE}")
    return [{known[name.casefold()]: _value(cell) for name, cell in zip(header, row) if cell} for row in rows]


def _value(text: str) -> str | float:
    return float(text) if re.fullmatch(r"[-+]?(\d{1,20}\.?\d*|\.\d+)([eE][-+]?\d\d?)?", text) else text
