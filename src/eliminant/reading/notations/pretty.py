"""SymPy's two-dimensional printing, flattened to one line for each entry."""

import re
from itertools import takewhile
from unicodedata import combining

from eliminant.model.errors import InputError
from eliminant.reading.limits import check_dense
from eliminant.reading.notations.splitting import check_complete, differentials, title_notes, with_euler
from eliminant.reading.statement import Statement

Grid = list[list[str]]
"""Lines of equal length. A cell is one character with any accents on it."""
MOST_DEPTH = 50
_NAME = r"[^\W\d]\w*"
_DERIVATIVE = r"\(\([d∂](?:\^\(\d+\))?\)/\(([d∂](?:[\w ∂]|\^\(\d+\))+)\)\)"
_ADVICE = "print the matrix with str() or srepr()"


def read(text: str) -> Statement:
    check_complete(text)
    text = re.sub(r"(?m)^ *\w+ *= *(?=[⎡⎢⎣])", "", text)
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    first = next(index for index, line in enumerate(lines) if "⎡" in line or line[0] == "[")
    grid = [_cells(line) for line in lines[first:]]
    frames = "".join(line[0] + line[-1] for line in grid)
    if not re.fullmatch(r"⎡⎤(⎢⎥)*⎣⎦|(\[\])+", frames) or len(set(map(len, grid))) > 1:
        raise InputError(f"expected one matrix alone, with its lines aligned as SymPy printed them; {_ADVICE}")
    grid = [line[1:-1] for line in grid]
    is_ascii = frames[0] == "["
    if is_ascii:
        grid = _typeset(grid)
    # A blank line parts rows, and two blank columns part entries.
    rows = [found.span() for found in re.finditer("x+", "".join(" x"[_is_filled(line)] for line in grid))]
    columns = [found.span() for found in re.finditer("x(?: ?x)*", "".join(" x"[_is_filled(c)] for c in zip(*grid)))]
    check_dense(len(rows), len(columns))
    matrix: list[list[str]] = [[] for _ in rows]
    for i, (top, bottom) in enumerate(rows):
        for j, (left, right) in enumerate(columns):
            try:
                matrix[i].append(_flat(_part(grid, top, bottom, left, right), 0))
            except InputError as error:
                raise InputError(f"row {i + 1}, column {j + 1}: {error}; {_ADVICE}") from None
    statement = Statement(matrix, notes=title_notes("\n".join(lines[:first])))
    return with_euler(statement, matrix) if is_ascii else statement


def _cells(line: str) -> list[str]:
    cells: list[str] = []
    for character in line:
        if cells and combining(character):
            cells[-1] += character
        else:
            cells.append(character)
    return cells


def _typeset(grid: Grid) -> Grid:
    """An ASCII drawing with its fraction bars told from minus signs, which have nothing directly above and below."""
    lines = ["".join(line) for line in grid]
    if any(mark in line for line in lines for mark in "\\|"):
        raise InputError(f"roots and tall brackets drawn in ASCII cannot be read; {_ADVICE}")
    for index in range(1, len(lines) - 1):
        for bar in re.finditer("-+", lines[index]):
            if lines[index - 1][bar.start() : bar.end()].strip() and lines[index + 1][bar.start() : bar.end()].strip():
                grid[index][bar.start() : bar.end()] = "─" * len(bar[0])
            elif len(bar[0]) > 1:
                raise InputError(f"a fraction drawn in ASCII cannot be read; {_ADVICE}")
    return grid


def _is_filled(cells: list[str] | tuple[str, ...]) -> bool:
    return any(cell != " " for cell in cells)


def _part(grid: Grid, top: int, bottom: int, left: int, right: int) -> Grid:
    return [line[left:right] for line in grid[top:bottom]]


def _marked(grid: Grid, column: int) -> list[int]:
    return [row for row, line in enumerate(grid) if line[column] != " "]


def _baseline(grid: Grid) -> int:
    """The line of the first thing in a formula; for a root or a tall bracket, that of what it holds."""
    for column in range(len(grid[0]) if grid else 0):
        marked = _marked(grid, column)
        if bars := [row for row in marked if grid[row][column] == "─"]:
            return max(bars, key=lambda row: _run(grid[row], column, "─"))
        if marked and grid[marked[-1]][column] not in "⎝╲╱":
            rows = [row for row in marked if grid[row][column] != "_"]
            if rows:
                return rows[-1]
    raise InputError("a part of the entry is empty")


def _run(line: list[str], start: int, mark: str) -> int:
    """Where a run of one mark ends."""
    return next((column for column in range(start, len(line)) if line[column] != mark), len(line))


def _closing(line: list[str], start: int, pair: str) -> int:
    depth = 0
    for column in range(start, len(line)):
        depth += (line[column] == pair[0]) - (line[column] == pair[1])
        if not depth:
            return column
    raise InputError("a bracket is never closed")


def _taken(pieces: list[str], pattern: str) -> str:
    """The longest run of single characters at the end of the pieces that fits the pattern, removed from them."""
    tail = "".join(takewhile(lambda piece: len(piece) == 1 and piece != " ", reversed(pieces)))[::-1]
    found = re.search(rf"(?:{pattern})\Z", tail)
    del pieces[len(pieces) - len(found[0] if found else "") :]
    return found[0] if found else ""


def _flat(grid: Grid, depth: int) -> str:
    if depth > MOST_DEPTH:
        raise InputError(f"the drawing is nested more than {MOST_DEPTH} deep")
    base, height, width = _baseline(grid), len(grid), len(grid[0])

    def inner(top: int, bottom: int, left: int, right: int) -> str:
        return f"({_flat(_part(grid, top, bottom, left, right), depth + 1)})"

    pieces: list[str] = []
    column = 0
    while column < width:
        marked, here = _marked(grid, column), grid[base][column]
        end = column + 1
        if not marked:
            piece = " "
        elif here == "─":
            end = _run(grid[base], column, "─")
            piece = f"({inner(0, base, column, end)}/{inner(base + 1, height, column, end)})"
        elif here in "⎛⎜⎝(":
            end = _closing(grid[marked[0]], column, "()" if here == "(" else "⎛⎞") + 1
            piece = inner(0, height, column + 1, end - 1)
            if len(pieces) > 1 and pieces[-1][0] == "^":  # sin²(x), since a product would have its dot
                power = pieces.pop()
                piece = f"({_taken(pieces, _NAME)}{piece}{power})"
            elif pieces and (bar := re.fullmatch(_DERIVATIVE, pieces[-1])) and (by := differentials(bar[1], "[d∂]")):
                pieces.pop()
                piece = f"Derivative({piece}, {by})"
        elif grid[marked[-1]][column] == "╲" and marked[-1] >= base:
            top, left = marked[-1], column + 1
            while top >= 0 and left < width and grid[top][left] == "╱":
                top, left = top - 1, left + 1
            end = _run(grid[top], left, "_")
            if top < 0 or end <= left:
                raise InputError("a root has no bar")
            index = "".join(grid[marked[-1] - 1][column : column + 2]).strip(" ╱")
            piece = f"({inner(top + 1, marked[-1] + 1, left, end)}^(1/{index or 2}))"
        elif marked == [base]:
            piece = here
        elif marked[-1] < base and pieces and pieces[-1] != " ":
            end = _run(grid[base], column, " ")
            if any(_is_filled(line[column:end]) for line in grid[base + 1 :]):
                raise InputError("a subscript or a drawing here cannot be read")
            # A number such as 3/4 is drawn without brackets as a base, and so are -3/4 and -0.5.
            if number := _taken(pieces, r"-?[0-9]+/[0-9]+|-[0-9]+\.[0-9]+(?:e[-+][0-9]+)?"):
                if number[0] == "-":
                    raise InputError(f"the minus of {number} may be inside or outside the power")
                pieces.append(f"({number})")
            piece = f"^{inner(0, base, column, end)}"
        else:
            raise InputError("a subscript or a drawing here cannot be read")
        pieces.append(piece)
        column = end
    flat = "".join(pieces).strip()
    if re.search(rf"{_DERIVATIVE} ?[\w(]", flat):
        raise InputError("this may be a derivative or a quotient")
    return flat
