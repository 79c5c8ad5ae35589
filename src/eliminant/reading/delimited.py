"""CSV and TSV, as spreadsheets and pandas save them."""

import csv
import io
import re
from collections.abc import Iterator

from eliminant.model.errors import InputError
from eliminant.reading.statement import Statement
from eliminant.reading.text import MOST_BYTES
from eliminant.reading.trees import FUNCTIONS

Rows = list[list[str]]

_NAME = re.compile(r"[^\W\d]\w*")
_LABEL = re.compile(r"[^\W\d][\w .:]*")
_MONTH = "(jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])"
_DATE = re.compile(rf"\d\d?[-.] ?{_MONTH}(-\d+)?|{_MONTH}-\d\d?|\d\d?[/.]\d\d?[/.]\d{{4}}|\d{{4}}-\d\d-\d\d.*", re.I)
_MISSING = re.compile(r"[-+]?(nan|inf|infinity|null|none|true|false)|<na>|n/a", re.I)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,.]\d{3})")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


def cells(text: str) -> tuple[Rows, str]:
    """The rows that are not empty or comments, and the separator."""
    lines = [line for line in text.split("\n") if not re.match(r"\s*#( |$)", line)]
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" ")) if lines else None
    lines = lines[1:] if declared else lines
    separator = declared[1] if declared else _separator(lines)
    return [row for row in _split(lines, separator) if any(row)], separator


def read(text: str, labels: bool | None, square: bool) -> tuple[Rows, list[str]]:
    """The entries without title, labels and empty margins, and a note on each thing left out."""
    rows, separator = cells(text)
    if not rows:
        raise InputError("the input holds no entries")
    notes: list[str] = []
    while len(rows) > 1 and _is_title(rows[0], rows[1:]):
        notes.append(f"skipped the title {' '.join(filter(None, rows.pop(0)))[:60]!r}")
    rows = without_empty_columns(rows)
    if labels is not False:
        rows = _without_labels(rows, labels, square, notes)
    return _checked(with_decimal_points(rows, separator)), notes


def _separator(lines: list[str]) -> str:
    filled = [re.sub(r'"[^"]*"', '""', line).strip(" ") for line in lines if line.strip()][-20:]
    for candidate in "\t;|,":
        if 2 * sum(candidate in line.strip("\t") for line in filled) >= max(1, len(filled)) and candidate in filled[-1]:
            return candidate
    # Blanks part the entries only if that gives a square, since they also occur inside entries.
    words = [line.split() for line in filled]
    spaced = (
        len(words) > 1 and len(set(map(len, words))) == 1 and len(words[0]) == sum(map(bool, map(str.strip, lines)))
    )
    return " " if spaced else next((c for c in "\t;," if any(c in line for line in filled)), ",")


def _split(lines: list[str], separator: str) -> Rows:
    if separator == " ":
        return [line.split() for line in lines]
    limit = csv.field_size_limit(MOST_BYTES)
    reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=separator, skipinitialspace=True)
    try:
        # A spreadsheet user types an apostrophe to keep an entry such as -x from becoming a formula.
        return [[cell.strip().removeprefix("'") for cell in row] for row in reader]
    except (csv.Error, ValueError) as error:
        raise InputError(f"line {reader.line_num}: bad CSV: {error}") from None
    finally:
        csv.field_size_limit(limit)


def _is_title(row: list[str], below: Rows) -> bool:
    filled = [cell for cell in row if cell]
    if len(filled) != 1 or not re.search(r"[^\W\d_]{3}|[^\x00-\x7f]|^[A-Z]$", filled[0]):
        return False
    widths = [sum(map(bool, other)) for other in below]
    # With one entry in the first row, a square remainder is what tells a title from a row that has gaps.
    return max(widths) > 1 and len(below) >= max(widths)


def without_empty_columns(rows: Rows) -> Rows:
    used = sorted({index for row in rows for index, cell in enumerate(row) if cell})
    return [[row[index] for index in used if index < len(row)] for row in rows]


def _counts(labels: list[str]) -> bool:
    """Whether they run 0, 1, 2, ... or 1, 2, ..., however the numbers are written."""
    try:
        numbers = [float(label) for label in labels]
    except ValueError:
        return False
    return any(numbers == list(range(first, first + len(labels))) for first in (0, 1)[: len(labels)])


def _without_labels(rows: Rows, labels: bool | None, square: bool, notes: list[str]) -> Rows:
    if len(rows) < 2 or not all(rows):
        return rows
    top, side, width = rows[0], [row[0] for row in rows], len(rows[1])
    inner = [row[1:] for row in rows[1:]]
    used = {name for row in inner for cell in row for name in _NAME.findall(cell)}

    def named(cells: list[str]) -> bool:
        return all(map(_LABEL.fullmatch, cells)) and len(set(cells)) == len(cells) and not used.intersection(cells)

    def labelling(cells: list[str]) -> bool:
        return _counts(cells) or named(cells)

    if len(top) == width - 1 == len(inner) and labelling(top) and labelling(side[1:]):  # as R writes it
        labels = True
    elif labels is None and len(top) > 1 and labelling(top[1:]) and labelling(side[1:]):
        if top[0] in ("", "Unnamed: 0"):
            labels = True
        elif len(rows) > 2 and re.fullmatch(r"[^\W\d_]{2}[^\d]*", top[0]) and named(top[:1]) and len(rows) == width:
            raise InputError(
                "the first row and column may be labels or entries; say which with --labels or --no-labels"
            )
    is_header = square and len(rows) == width + 1 == len(top) + 1
    if labels and not (is_header and top[0]):
        notes.append("read the first row and column as labels")
        return inner
    # Names above nothing but names are as likely a row too many.
    stands_out = named(top) and not set(side[1:]) & set(top) and not all(map(_NAME.fullmatch, rows[1]))
    if is_header and (labels or stands_out or top == list(map(str, range(width)))):
        notes.append("read the first row as column labels")
        return rows[1:]
    if square and len(rows) == width - 1 and side == list(map(str, range(len(rows)))):
        notes.append("read the first column as row labels")
        return [row[1:] for row in rows]
    return rows


def _placed(rows: Rows) -> Iterator[tuple[str, str]]:
    for i, row in enumerate(rows, 1):
        yield from ((f"row {i}, column {j}", cell) for j, cell in enumerate(row, 1) if cell != "0")


def _checked(rows: Rows) -> Rows:
    for place, cell in _placed(rows):
        if _DATE.fullmatch(cell):
            raise InputError(f"{place}: {cell!r} looks like an entry that a spreadsheet turned into a date")
        if _MISSING.fullmatch(cell):
            raise InputError(f"{place}: {cell!r} marks a missing value, not an entry; put it in brackets if it is one")
        if re.fullmatch(r"\([\d.]+\)", cell):
            raise InputError(f"{place}: a spreadsheet may mean {cell!r} as negative; write it without brackets")
    return rows


def with_decimal_points(rows: Rows, separator: str) -> Rows:
    """Numbers without thousands separators and with decimal points, wherever the marks can mean just one thing."""
    rows = [[_ungrouped(cell) if len(cell) > 4 else cell for cell in row] for row in rows]
    with_comma = [cell for _, cell in _placed(rows) if "," in cell and _pointed(cell) != cell]
    if not with_comma:
        return rows
    proven = separator == ";" or not all(map(_GROUPED.fullmatch, with_comma))
    for place, cell in _placed(rows):
        if (grouped := _GROUPED.fullmatch(cell)) and (grouped[1][0] == "." or not proven):
            raise InputError(f"{place}: {cell!r} may have a decimal mark or a thousands separator; remove the doubt")
    return [[_pointed(cell) if "," in cell else cell for cell in row] for row in rows]


def _ungrouped(cell: str) -> str:
    """A separator is certain if it is no decimal mark, occurs twice, or is followed by the other mark."""
    found = re.fullmatch(
        r"[-+]?[1-9]\d{0,2}(?P<mark>[,.'\xa0\u202f])\d{3}((?P=mark)\d{3})*((?!(?P=mark))[,.]\d+)?", cell
    )
    if not found or (found["mark"] in ",." and not found[2] and not found[3]):
        return cell
    return cell.replace(found["mark"], "").replace(",", ".")


def _pointed(cell: str) -> str:
    """With decimal commas as points. In a cell that calls an unknown function, commas part its arguments."""
    return cell if set(re.findall(r"\b(\w+)[(\[]", cell)) - FUNCTIONS else _DECIMAL_COMMA.sub(".", cell)


def statement_in(text: str, labels: bool | None, square: bool) -> Statement:
    rows, notes = read(text, labels, square)
    return Statement(rows, notes=notes)
