"""Shrinks an integer matrix before any polynomial method sees it: contents and numeric columns.

Columns past the last row's number are right-hand sides, which are carried along and never pivoted on.
"""

from collections import defaultdict
from dataclasses import dataclass
from math import prod
from typing import Any

from flint import fmpq, fmpz_mat, nmod_mat

from eliminant.model.elements import SparseRow
from eliminant.rings import Element
from eliminant.rings.exact import ExactRing

from .structure import Rows, selected, sign

PRIME = 2**61 - 1


@dataclass(frozen=True)
class Reduction:
    """det = scale · det(core). Each pivot is a column, a number, and the rest of the equation that gives that
    unknown from later ones. `columns` are the core's, as the matrix numbered them, right-hand sides included."""

    core: Rows
    columns: list[int]
    scale: Any
    pivots: list[tuple[int, Any, SparseRow]]

    @classmethod
    def of(
        cls, rows: Rows, width: int, chosen: list[int], scale: Any, pivots: list[tuple[int, Any, SparseRow]]
    ) -> "Reduction":
        """What is left of `rows` without the `chosen` ones and the pivots' columns."""
        size, used = len(rows), [column for column, _, _ in pivots]
        rest, columns = sorted(set(range(size)).difference(chosen)), sorted(set(range(width)).difference(used))
        scale *= sign(chosen + rest) * sign(used + columns[: len(rest)])
        return cls(selected(rows, rest, columns), columns, scale, pivots)


def without_contents(rows: Rows) -> tuple[Rows, list[Element]]:
    """Each row divided by the gcd of its entries, and the gcds that are not 1."""
    divided, contents = [], []
    for row in rows:
        shortest, *others = sorted(row.values(), key=len)
        content = shortest
        for entry in others:
            if (content := content.gcd(entry)).is_one():
                break
        else:
            row = {j: entry / content for j, entry in row.items()}
            contents.append(content)
        divided.append(row)
    return divided, contents


def remove_number(row: SparseRow) -> Any:
    """Divide a row by its integer content, in place, and return that."""
    content = 0
    for entry in row.values():
        if (content := entry.content().gcd(content)) == 1:
            return 1
    for j in row:
        row[j] /= content
    return content or 1


def numeric_columns(rows: Rows) -> list[int]:
    size = len(rows)
    symbolic = {j for row in rows for j, entry in row.items() if not entry.is_constant()}
    return [j for j in range(size) if j not in symbolic]


def numbers(rows: Rows, columns: list[int]) -> Any:
    values = [row[j].leading_coefficient() if j in row else 0 for row in rows for j in columns]
    return fmpz_mat(len(rows), len(columns), values)


def numeric_block(rows: Rows, width: int, numeric: list[int], ring: ExactRing) -> Reduction | None:
    """Eliminate numeric columns all at once in FLINT; None if they are dependent, modulo a prime at least."""
    count = len(numeric)
    echelon, rank = nmod_mat(numbers(rows, numeric).transpose(), PRIME).rref()
    if rank < count:
        return None
    chosen = [next(i for i in range(k, len(rows)) if echelon[k, i] != 0) for k in range(count)]
    rest, skipped = sorted(set(range(len(rows))).difference(chosen)), set(numeric)
    # Every other column is spread over one column of numbers for each of its monomials.
    spread = [
        {
            (j, monomial): c
            for j, entry in row.items()
            if j not in skipped
            for monomial, c in ring.to_dict(entry).items()
        }
        for row in rows
    ]
    keys = list(dict.fromkeys(key for row in spread for key in row))

    def coefficients(some: list[int]) -> Any:
        return fmpz_mat(len(some), len(keys), [spread[i].get(key, 0) for i in some for key in keys])

    def gathered(values: list[Any]) -> SparseRow:
        terms: dict[int, dict[Any, Any]] = defaultdict(dict)
        for (j, monomial), value in zip(keys, values):
            if value:
                terms[j][monomial] = value
        return {j: ring.context.from_dict(found) for j, found in terms.items()}

    block = numbers([rows[i] for i in chosen], numeric)
    solved, denominator = block.solve(coefficients(chosen)).numer_denom() if keys else (fmpz_mat(count, 0), 1)
    complement = coefficients(rest) * denominator - numbers([rows[i] for i in rest], numeric) * solved
    reduced = dict(zip(rest, map(gathered, complement.tolist())))
    scale = block.det() * prod(fmpq(remove_number(row), denominator) for row in reduced.values()) * fmpq(1)
    pivots = [(j, denominator, gathered(values)) for j, values in zip(numeric, solved.tolist())]
    return Reduction.of([reduced.get(i, {}) for i in range(len(rows))], width, chosen, scale, pivots)


def rescaled(value: Element, scale: Any) -> Element:
    """An integer polynomial times a rational that leaves it whole."""
    value = value if scale.numerator == 1 else value * scale.numerator
    return value if scale.denominator == 1 else value / scale.denominator
