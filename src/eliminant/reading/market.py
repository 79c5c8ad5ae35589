"""The Matrix Market exchange format."""

import re
from collections.abc import Iterator
from typing import Any

from eliminant.model.errors import InputError
from eliminant.reading import tables
from eliminant.reading.limits import MOST_ORDER, check_dense, check_sparse
from eliminant.reading.statement import Sparse

__all__ = ["MOST_ORDER", "read"]

_BANNER = re.compile(
    r"%%matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|unsigned-integer|complex|pattern)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)"
)
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+]?[0-9]+)?")


def read(text: str) -> tuple[Any, str | None]:
    """The entries, as rows or as a `Sparse`, and the name of the imaginary unit if they are complex."""
    every = _lines(text)
    header = _BANNER.fullmatch(next(every)[1].lower())
    if not header or header.groups()[:2] == ("array", "pattern"):
        raise InputError("line 1: expected '%%MatrixMarket matrix coordinate|array FIELD SYMMETRY'")
    layout, kind, symmetry = header.groups()
    rest = ((number, line.split()) for number, line in every if line[0] != "%")
    number, sizes = next(rest, (1, []))
    if len(sizes) != 2 + (layout == "coordinate"):
        raise InputError(f"line {number}: expected the numbers of rows and columns, and of entries for 'coordinate'")
    height, width, *announced = (_whole(size, 0, 10**18, number) for size in sizes)
    if symmetry != "general" and height != width:
        raise InputError(f"line {number}: a {symmetry} matrix must be square")
    check_sparse(height, width, *announced)
    if layout == "array":
        check_dense(height, width)
    lines = list(rest)
    triangle = height * (height + 1) // 2
    # A skew-symmetric array may or may not store its zero diagonal.
    first = -width if symmetry == "general" else int(symmetry == "skew-symmetric" and len(lines) != triangle)
    expected = announced[0] if announced else height * width if symmetry == "general" else triangle - first * height
    if len(lines) != expected:
        raise InputError(f"line {number} announces {expected} entries, and {len(lines)} follow")
    places = ((i, j) for j in range(width) for i in range(max(0, j + first), height))
    wanted = {"pattern": 0, "complex": 2}.get(kind, 1) + 2 * len(announced)
    matrix = Sparse(height, width, {})
    entries = matrix.entries = dict[tuple[int, int], str]()
    for number, fields in lines:
        if len(fields) != wanted:
            raise InputError(f"line {number}: expected {wanted} values, found {len(fields)}")
        if announced:
            i, j = _whole(fields.pop(0), 1, height, number) - 1, _whole(fields.pop(0), 1, width, number) - 1
        else:
            i, j = next(places)
        if (i, j) in entries:
            raise InputError(f"line {number}: row {i + 1}, column {j + 1} already has a value")
        entries[i, j], mirrored = _values(fields, symmetry, i == j, number)
        if symmetry != "general" and i != j:
            entries[j, i] = mirrored
    return matrix if announced else tables.dense(matrix), "I" if kind == "complex" else None


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Those that are not blank, found one by one so that a refusal of the header costs nothing."""
    lines = (found[0].strip() for found in re.finditer("[^\n]*\n|[^\n]+", text))
    return ((number, line) for number, line in enumerate(lines, 1) if line)


def _values(fields: list[str], symmetry: str, on_diagonal: bool, line: int) -> tuple[str, str]:
    """An entry and its mirror image."""
    if not all(map(_NUMBER.fullmatch, fields)):
        raise InputError(f"line {line}: {' '.join(fields)[:40]!r} is not a number")
    real, *imaginary = parts = [value.lower().replace("d", "e") for value in fields] or ["1"]
    if on_diagonal:
        zeros = {"skew-symmetric": parts, "hermitian": imaginary}.get(symmetry, ())
        if any(part.partition("e")[0].strip("+-0.") for part in zeros):
            raise InputError(f"line {line}: a {symmetry} matrix cannot have {' '.join(fields)[:40]} on its diagonal")
    entry = f"{real} + ({imaginary[0]})*%i" if imaginary else real
    return entry, {"symmetric": entry, "skew-symmetric": f"-({entry})"}.get(symmetry, entry.replace(" + (", " - ("))


def _whole(text: str, least: int, most: int, line: int) -> int:
    if not (text.isascii() and text.isdigit() and len(text) < 20 and least <= int(text) <= most):
        raise InputError(f"line {line}: expected a whole number from {least} to {most:,}, not {text[:20]!r}")
    return int(text)
