"""The Matrix Market exchange format."""

import re
from itertools import product

from eliminant.model.errors import InputError

MOST_ORDER = 5000
_BANNER = re.compile(
    r"%%matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|complex|pattern)"
    r"\s+(general|symmetric|skew-symmetric|hermitian)"
)
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+]?[0-9]+)?")


def read(text: str) -> tuple[list[list[str]], str | None]:
    """The entries, and the name of the imaginary unit if they are complex."""
    (_, banner), *rest = [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    header = _BANNER.fullmatch(banner.lower())
    if not header or header.groups()[:2] == ("array", "pattern"):
        raise InputError("line 1: expected '%%MatrixMarket matrix coordinate|array FIELD SYMMETRY'")
    layout, kind, symmetry = header.groups()
    (number, sizes), *lines = [(number, line.split()) for number, line in rest if line[0] != "%"] or [(1, [])]
    if len(sizes) != 2 + (layout == "coordinate"):
        raise InputError(f"line {number}: expected the numbers of rows and columns, and of entries for 'coordinate'")
    height, width = (_whole(size, 0, MOST_ORDER, number) for size in sizes[:2])
    if symmetry != "general" and height != width:
        raise InputError(f"line {number}: a {symmetry} matrix must be square")
    if layout == "array":
        first = {"general": -width, "skew-symmetric": 1}.get(symmetry, 0)
        places = [(i, j) for j, i in product(range(width), range(height)) if i - j >= first]
    expected = len(places) if layout == "array" else _whole(sizes[2], 0, 10**9, number)
    if len(lines) != expected:
        raise InputError(f"line {number} announces {expected} entries, and {len(lines)} follow")
    rows = [["0"] * width for _ in range(height)]
    filled: set[tuple[int, int]] = set()
    for index, (number, fields) in enumerate(lines):
        if len(fields) != (wanted := {"pattern": 0, "complex": 2}.get(kind, 1) + 2 * (layout == "coordinate")):
            raise InputError(f"line {number}: expected {wanted} values, found {len(fields)}")
        if layout == "coordinate":
            i, j = _whole(fields.pop(0), 1, height, number) - 1, _whole(fields.pop(0), 1, width, number) - 1
        else:
            i, j = places[index]
        if not all(map(_NUMBER.fullmatch, fields)):
            raise InputError(f"line {number}: {' '.join(fields)[:40]!r} is not a number")
        if (i, j) in filled or (i == j and symmetry == "skew-symmetric"):
            raise InputError(f"line {number}: row {i + 1}, column {j + 1} already has a value")
        real, *imaginary = [value.lower().replace("d", "e") for value in fields] or ["1"]
        rows[i][j] = f"{real} + ({imaginary[0]})*I" if imaginary else real
        filled.add((i, j))
        if symmetry != "general" and i != j:
            mirrored = {"symmetric": rows[i][j], "skew-symmetric": f"-({rows[i][j]})"}
            rows[j][i] = mirrored.get(symmetry, rows[i][j].replace(" + (", " - ("))
            filled.add((j, i))
    return rows, "I" if kind == "complex" else None


def _whole(text: str, least: int, most: int, line: int) -> int:
    if not re.fullmatch("[0-9]{1,10}", text) or not least <= int(text) <= most:
        raise InputError(f"line {line}: expected a whole number from {least} to {most:,}, not {text[:20]!r}")
    return int(text)
