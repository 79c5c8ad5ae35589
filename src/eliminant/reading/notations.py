"""The bracketed matrix notations of SymPy, numpy, Mathematica, Maple, Maxima, MATLAB and PARI/GP."""

import re
from collections.abc import Iterator

from eliminant.model.errors import InputError
from eliminant.reading import equations
from eliminant.reading.limits import MOST_ORDER
from eliminant.reading.statement import Statement
from eliminant.reading.syntax import Dialect

Rows = list[list[str]]

_COMMENT = re.compile(
    r"\(\*.*?\*\)|/\*.*?\*/|^[ \t]*(?://|%(?!(?:pi|[ie])\b))[^\n]*|(?:#|\\\\|%[ %])[^\n]*", re.S | re.M
)
_START = re.compile(
    r"^[ \t]*(?:(?:Out\[\d+\][:=]|\(%o\d+\)|[%\w]+[ \t]*(?::=|=|:))\s*)?"
    r"(?:(?P<wrapper>(?:\w+\.)?(?:\w*Matrix|matrix|Vector|array|sym|Mat))\s*\(|[\[{<])",
    re.M,
)
_TRAILER = re.compile(r"\s*(//\s*MatrixForm)?[\s;:$]*")
_CLOSING = {"(": ")", "[": "]", "{": "}", "<": ">"}
_HARMLESS_OPTION = re.compile(r"(datatype|dtype|order)\s*=\s*[\w.\[\]]+|storage\s*=\s*\w+|shape\s*=\s*\[\s*\]")


def read(text: str) -> tuple[Rows, Dialect, list[str]] | None:
    """The entries, their dialect and notes on what was skipped; None if the text is in no such notation."""
    text = _COMMENT.sub(lambda found: " " + "\n" * found[0].count("\n"), text).replace("\\\n", "")
    start = _START.search(text)
    title = text[: start.start()].strip() if start else ""
    if not start or title.count("\n") > 2 or re.search(r"[,;\t].*\n.*[,;\t]", title):
        return None
    pieces = list(_brackets(text, start.end() - 1))
    opening, inside = pieces[0]
    notes = [f"skipped the title {title[:60]!r}"] if title else []
    if len(pieces) > 1:  # MATLAB shows a symbolic matrix as one bracket for each row
        return [_split(row, ",") for _, row in pieces], "matlab", notes
    if start["wrapper"]:
        return *_called(start["wrapper"], _split(inside, ",")), notes
    return *_literal(opening, inside), notes


def _brackets(text: str, position: int) -> Iterator[tuple[str, str]]:
    """The bracket at `position` with its content, and any square ones that follow it on lines of their own."""
    while True:
        opened: list[str] = []
        for found in re.compile(r"[][(){}<>]").finditer(text, position):
            if found[0] in _CLOSING:
                opened.append(found[0])
            elif _CLOSING[opened.pop()] != found[0]:
                raise InputError(f"{_place(text, found.start())}: {found[0]!r} does not match the bracket before it")
            if not opened:
                break
        else:
            raise InputError(f"{_place(text, position)}: this {text[position]!r} is never closed")
        yield text[position], text[position + 1 : found.start()]
        if _TRAILER.fullmatch(text, found.end()):
            return
        following = re.compile(r"[ \t]*\n\s*\[").match(text, found.end())
        if not following or text[position] != "[":
            rest = text[found.end() :].strip(" \n;:$")
            raise InputError(f"{_place(text, found.end())}: unexpected {rest[:30]!r} after the matrix")
        position = following.end() - 1


def _place(text: str, position: int) -> str:
    line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
    return f"line {line}, column {column}"


def _split(text: str, separator: str) -> list[str]:
    """At the matches of `separator` outside all brackets. One trailing separator is allowed."""
    parts, depth, start = [], 0, 0
    for found in re.finditer(rf"([(\[{{<])|([)\]}}>])|{separator}", text):
        depth += bool(found[1]) - bool(found[2])
        if not depth and not found[2]:
            parts.append(text[start : found.start()].strip())
            start = found.end()
    return [*parts, text[start:].strip()] if text[start:].strip() else parts


_BLANK = r"(?<=[\w.)\]])\s+(?=[\w(%]|\.[0-9]|[-+][^\s])"
"""The blanks at which MATLAB parts entries: `a -b` is two, `a - b` is one."""


def _unwrapped(item: str) -> str:
    if item[:1] not in "[{<" or not item.endswith(_CLOSING[item[:1] or "["]):
        raise InputError(f"expected a row in brackets, not {item[:30]!r}")
    return item[1:-1]


def _literal(opening: str, inside: str) -> tuple[Rows, Dialect]:
    nested = inside.lstrip().startswith(opening)
    if opening == "<":
        # Maple parts columns with | and rows with commas or semicolons.
        columns = _split(inside, r"\|")
        if nested and len(columns) > 1:
            parts = [_split(_unwrapped(column), ",") for column in columns]
            if len(set(map(len, parts))) > 1:
                raise InputError("the matrix is ragged: its columns differ in length")
            return [list(row) for row in zip(*parts)], "plain"
        if nested:
            return [_split(_unwrapped(row), r"\|") for row in _split(inside, ",")], "plain"
        if len(columns) > 1 and ";" not in inside:
            return _literal("<", "|".join(f"<{column}>" for column in columns))
        return [_split(row, ",") for row in _split(inside, ";" if ";" in inside else ",")], "plain"
    if opening == "{":
        items = _split(inside, ",")
        return [_split(_unwrapped(item), ",") for item in items] if nested else [
            [item] for item in items
        ], "mathematica"
    if nested:
        rows = [_unwrapped(item) for item in _split(inside, r"[,;]|(?<=\])\s+(?=\[)")]
        as_numpy_prints = "," not in inside and len(rows) > 1
        return [_split(row, _BLANK if as_numpy_prints else ",") for row in rows], "plain"
    inside = re.sub(r"\.\.\.[^\n]*\n", " ", inside)
    lines = [line for line in _split(re.sub(r"(?<=[-+*/^,])[ \t]*\n", " ", inside), r"[;\n]") if line]
    return [_split(line, "," if len(_split(line, ",")) > 1 else _BLANK) for line in lines], "matlab"


def _called(wrapper: str, arguments: list[str]) -> tuple[Rows, Dialect]:
    arguments = [each for each in arguments if not _HARMLESS_OPTION.fullmatch(each)]
    sizes = []
    while arguments and re.fullmatch("[0-9]{1,9}", arguments[0]) and len(arguments) > 1:
        sizes.append(int(arguments.pop(0)))
    if wrapper == "matrix" and not sizes and all(re.match(r"\[\s*[^[\s]", each) for each in arguments):  # Maxima
        return [_split(_unwrapped(each), ",") for each in arguments], "plain"
    if wrapper == "Mat" and len(arguments) == 1 and not arguments[0].startswith("["):
        return [arguments], "matlab"
    if len(arguments) != 1 or len(sizes) > 2 or max(sizes, default=0) > MOST_ORDER:
        raise InputError(f"{wrapper}(...) can be read with its entries and its size, but with no other argument")
    height, width = (sizes[0], sizes[-1] if wrapper != "Vector" else 1) if sizes else (0, 0)
    if arguments[0].startswith("{") and sizes:
        return _indexed(_split(_unwrapped(arguments[0]), ","), height, width), "plain"
    rows, dialect = _literal(arguments[0][:1], _unwrapped(arguments[0]))
    if sizes and len(rows) == 1 and len(rows[0]) == height * width:
        rows = [rows[0][i * width : (i + 1) * width] for i in range(height)]
    if sizes and (len(rows) != height or any(len(row) != width for row in rows)):
        raise InputError(f"{wrapper}({height}, {width}, ...) does not hold {height} rows of {width} entries")
    return rows, dialect


def _indexed(items: list[str], height: int, width: int) -> Rows:
    """Maple's {(1, 2) = x, ...}."""
    rows = [["0"] * width for _ in range(height)]
    for item in items:
        found = re.fullmatch(r"\(\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*\)\s*=(.*)", item, re.S)
        if not found or not (1 <= int(found[1]) <= height and 1 <= int(found[2]) <= width):
            raise InputError(f"expected (row, column) = entry inside the matrix, not {item[:30]!r}")
        rows[int(found[1]) - 1][int(found[2]) - 1] = found[3]
    return rows


def statement_in(text: str, unknowns: list[str] | None) -> Statement | None:
    if (unknowns or "=" in text or "Eq(" in text or "~" in text) and equations.are_in(text, unknowns):
        found, named, dialect, notes = equations.read(text)
        return Statement(equations=found, unknowns=named, dialect=dialect, notes=notes)
    written = read(text)
    return written and Statement(written[0], dialect=written[1], notes=written[2])
