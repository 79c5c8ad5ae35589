"""The bracketed matrices of SymPy, numpy, Mathematica, Maple, Maxima, MATLAB, PARI/GP, Sage and Julia."""

import re
from collections.abc import Iterator
from typing import Any

from eliminant.model.errors import InputError
from eliminant.reading.limits import KNOWN, LARGE_TEXT, MOST_ORDER, MOST_SPARSE_ENTRIES, check_dense
from eliminant.reading.notations.splitting import (
    BLANK,
    CLOSING,
    Rows,
    check_complete,
    place,
    sized,
    split,
    title_notes,
    with_euler,
)
from eliminant.reading.statement import Sparse, Statement
from eliminant.reading.syntax import Dialect
from eliminant.reading.tables import MOST_ORDER_KEPT_DENSE, dense
from eliminant.reading.text import without_comments
from eliminant.reading.trees import IMAGINARY

_JULIA_TYPE = (
    r"(?:\w+\.)?(?:Num|Any|Real|Number|Sym|Basic|BigInt|BigFloat|(?:U?Int|Float|ComplexF)[0-9]*|\w+\{[\w{}., ]+\})"
)
_START = re.compile(
    r"^[ \t]*(?:(?:Out\[\d+\](?://MatrixForm)?[:=]|\(%o\d+\)|[%\w]+[ \t]*(?::=|=|:))\s*)?"
    rf"(?:(?P<wrapper>(?:\w+\.)?(?:\w*Matrix|matrix|Vector|array|sym|Mat))\s*\(|(?P<julia>{_JULIA_TYPE})\[|[\[{{<])",
    re.M,
)
_TRAILER = re.compile(r"\s*+(//\s*MatrixForm)?[\s;:$]*")
_HARMLESS_OPTION = re.compile(r"(datatype|dtype|order)\s*=\s*[\w.\[\]]+|storage\s*=\s*\w+|shape\s*=\s*\[\s*\]")


def read(text: str) -> Statement | None:
    text = without_comments(text).replace("\\\n", "")
    start = _START.search(text, 0, LARGE_TEXT)
    title = text[: start.start()].strip() if start else ""
    if not start or title.count("\n") > 2 or re.search(r"[,;\t].*\n.*[,;\t]", title) or re.search(r"[\[{]", title):
        return None
    if text[start.end() - 1] == "<" and re.search(r"</\w+>|<[?!]\w", text):
        raise InputError(f"the notation is not recognised: it looks like HTML or XML; known are {KNOWN}")
    if re.match(r"\[,[0-9]+\]", text[start.end() - 1 : start.end() + 12]):
        raise InputError(
            f"the notation is not recognised: it looks like R's printout, so use write.csv; known are {KNOWN}"
        )
    check_complete(text)
    if len(text) > LARGE_TEXT and text.count(",") + text.count(";") > MOST_ORDER**2:
        check_dense(MOST_ORDER + 1, MOST_ORDER)
    statement = Statement(notes=title_notes(title))
    pieces = list(_brackets(text, start.end() - 1))
    opening, inside = pieces[0]
    if len(pieces) > 1:
        statement.matrix, statement.dialect = _printed([row for _, row in pieces], statement), "matlab"
    elif start["wrapper"]:
        statement.matrix, statement.dialect = _called(start["wrapper"], split(inside, ","), statement)
    else:
        statement.matrix, statement.dialect = _literal(opening, inside)
    if start["julia"] or (
        statement.dialect == "matlab" and ("//" in inside or ("im" in inside and re.search(r"[0-9]im\b", inside)))
    ):
        statement.dialect, statement.constants = "julia", {"im": IMAGINARY}
    if "'" in text and isinstance(statement.matrix, list):  # a Python list of strings
        statement.matrix = [[re.sub(r"\A'([^']*)'\Z", r"\1", entry) for entry in row] for row in statement.matrix]
    return statement


def _brackets(text: str, position: int) -> Iterator[tuple[str, str]]:
    """The bracket at `position` with its content, and any square ones that follow it on lines of their own."""
    while True:
        opened: list[str] = []
        for found in re.compile(r"[][(){}<>]").finditer(text, position):
            if found[0] in CLOSING:
                opened.append(found[0])
            elif CLOSING[opened.pop()] != found[0]:
                raise InputError(f"{place(text, found.start())}: {found[0]!r} does not match the bracket before it")
            if not opened:
                break
        else:
            raise InputError(f"{place(text, position)}: this {text[position]!r} is never closed")
        yield text[position], text[position + 1 : found.start()]
        if _TRAILER.fullmatch(text, found.end()):
            return
        following = re.compile(r"[ \t]*\n\s*\[").match(text, found.end())
        if not following or text[position] != "[":
            rest = text[found.end() :].strip(" \n;:$")
            raise InputError(f"{place(text, found.end())}: unexpected {rest[:30]!r} after the matrix")
        position = following.end() - 1


def _printed(lines: list[str], statement: Statement) -> Rows:
    """One bracket for each row: MATLAB parts the entries with commas, and Sage with blanks."""
    if len(split(lines[0], ",")) > 1:
        return sized((split(line, ",") for line in lines), len(lines))
    lines = [line.replace("|", " ") for line in lines if not re.fullmatch("[-+]{2,}", line)]  # Sage's subdivisions
    rows = sized((split(line, BLANK) for line in lines), len(lines))
    with_euler(statement, rows)
    return rows


def _unwrapped(item: str) -> str:
    if item[:1] not in "[{<" or not item.endswith(CLOSING[item[:1] or "["]):
        if item == "...":
            check_complete("…")
        raise InputError(f"expected a row in brackets, not {item[:30]!r}")
    return item[1:-1]


def _rows(items: list[str], separator: str) -> Rows:
    return sized((split(_unwrapped(item), separator) for item in items), len(items))


def _literal(opening: str, inside: str) -> tuple[Rows, Dialect]:
    nested = inside.lstrip().startswith(opening)
    if opening == "<":
        return _angled(inside, nested), "plain"
    if opening == "{":
        items = split(inside, ",")
        return _rows(items, ",") if nested else [[item] for item in items], "mathematica"
    if nested and len(items := split(inside, "[,;]")) == 1 and "," not in inside:
        items = split(inside, r"(?<=\])\s+(?=\[)")
        if len(items) > 1 or re.fullmatch(r"[-+\[\]0-9.ej\s]*", inside):  # as numpy prints, padding complex numbers
            padding = r"\s+(?=[-+][0-9.]+(?:e[-+][0-9]+)?j)|(?<=[0-9.][-+])\s+(?=[0-9.]+j)"
            return _rows([re.sub(padding, "", item) if "j" in item else item for item in items], BLANK), "numpy"
    if nested and ";" in inside and "," not in inside:  # MATLAB's rows, each in brackets of its own
        return _rows(items, BLANK), "matlab"
    if nested:
        return _rows(split(inside, r"[,;]|(?<=\])\s+(?=\[)") if len(items) == 1 else items, ","), "plain"
    if "..." in inside:
        inside = re.sub(r"\.\.\.[^\n]*\n", " ", inside)
    lines = list(filter(None, split(inside, r"[;\n]")))
    if any(line[-1] in "-+*/^," for line in lines):
        lines = list(filter(None, split(re.sub(r"(?<=[-+*/^,])[ \t]*\n", " ", inside), r"[;\n]")))
    rows = (entries if len(entries := split(line, ",")) > 1 else split(line, BLANK) for line in lines)
    return sized(rows, len(lines)), "matlab"


def _angled(inside: str, nested: bool) -> Rows:
    """Maple parts columns with | and rows with commas or semicolons."""
    columns = split(inside, r"\|")
    if nested and len(columns) > 1:
        parts = _rows(columns, ",")
        if len(set(map(len, parts))) > 1:
            raise InputError("the matrix is ragged: its columns differ in length")
        return [list(row) for row in zip(*parts)]
    if nested:
        return _rows(split(inside, ","), r"\|")
    if len(columns) > 1 and ";" not in inside:
        return _angled("|".join(f"<{column}>" for column in columns), True)
    return [split(row, ",") for row in split(inside, ";" if ";" in inside else ",")]


def _called(wrapper: str, arguments: list[str], statement: Statement) -> tuple[Rows, Dialect]:
    arguments = [each for each in arguments if not _HARMLESS_OPTION.fullmatch(each)]
    sizes = []
    if arguments[1:] and (
        ring := re.fullmatch(r"ZZ|QQ|SR|RR|RDF|(?:GF|Integers|Zmod)\(([0-9]+)\)", arguments[0])
    ):  # Sage
        statement.modulus, arguments = ring[1], arguments[1:]
    while arguments and re.fullmatch("[0-9]{1,9}", arguments[0]) and len(arguments) > 1:
        sizes.append(int(arguments.pop(0)))
    if wrapper == "matrix" and not sizes and all(re.match(r"\[\s*[^[\s]", each) for each in arguments):  # Maxima
        return [split(_unwrapped(each), ",") for each in arguments], "plain"
    if wrapper == "Mat" and len(arguments) == 1 and not arguments[0].startswith("["):
        return [arguments], "matlab"
    if len(arguments) != 1 or len(sizes) > 2 or max(sizes, default=0) > MOST_SPARSE_ENTRIES:
        raise InputError(f"{wrapper}(...) can be read with its entries and its size, but with no other argument")
    height, width = (sizes[0], sizes[-1] if wrapper != "Vector" else 1) if sizes else (0, 0)
    if arguments[0].startswith("{") and sizes:
        return _indexed(split(_unwrapped(arguments[0]), ","), height, width), "plain"
    if wrapper.endswith("array") or wrapper in ("np.matrix", "numpy.matrix"):
        return _literal("[", _unwrapped(arguments[0]))[0], "numpy"
    rows, dialect = _literal(arguments[0][:1], _unwrapped(arguments[0]))
    if sizes and len(rows) == 1 and len(rows[0]) == height * width:
        rows = [rows[0][i * width : (i + 1) * width] for i in range(height)]
    if sizes and (len(rows) != height or any(len(row) != width for row in rows)):
        raise InputError(f"{wrapper}({height}, {width}, ...) does not hold {height} rows of {width} entries")
    return rows, dialect


def _indexed(items: list[str], height: int, width: int) -> Any:
    """Maple's {(1, 2) = x, ...}."""
    entries: dict[tuple[int, int], str] = {}
    for item in items:
        found = re.fullmatch(r"\(\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*\)\s*=(.*)", item, re.S)
        if not found or not (1 <= int(found[1]) <= height and 1 <= int(found[2]) <= width):
            raise InputError(f"expected (row, column) = entry inside the matrix, not {item[:30]!r}")
        if entries.setdefault((int(found[1]) - 1, int(found[2]) - 1), found[3]) != found[3]:
            raise InputError(f"row {found[1]}, column {found[2]} is given two values")
    matrix = Sparse(height, width, entries)
    return matrix if max(height, width) > MOST_ORDER_KEPT_DENSE else dense(matrix)
