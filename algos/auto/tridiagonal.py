"""Tridiagonal determinants, by their three-term recurrence."""

from operator import add, mul
from typing import TypeAlias

from eliminant.rings import Element, Matrix, PolynomialRing, Ring

from .structure import Rows

Diagonals: TypeAlias = tuple[list[Element], list[Element], list[Element]]
"""The one below the main diagonal, that itself, and the one above."""


def diagonals(matrix: Matrix, zero: Element) -> Diagonals | None:
    """Of a tridiagonal matrix, and None for any other.

    Testing each entry for zero would take longer than the determinant. `count` knows a shared zero by identity.
    """
    size = len(matrix)
    if any(matrix[0][2:]):
        return None
    below = list(map(list.__getitem__, matrix[1:], range(size)))
    main, above = (list(map(list.__getitem__, matrix, range(first, size))) for first in (0, 1))
    inside = map(add, map(bool, main), map(add, map(bool, [zero, *below]), map(bool, [*above, zero])))
    is_banded = all(row.count(zero) + count == size for row, count in zip(matrix, inside))
    return (below, main, above) if is_banded else None


def of_rows(rows: Rows, zero: Element) -> Diagonals:
    """The diagonals of a sparse matrix."""
    below = [row.get(j, zero) for j, row in enumerate(rows[1:])]
    main, above = ([rows[j - first].get(j, zero) for j in range(first, len(rows))] for first in (0, 1))
    return below, main, above


def continuant(below: list[Element], main: list[Element], above: list[Element], ring: PolynomialRing) -> Element:
    """In one variable the product of two long polynomials is cheap, so the recurrence runs from both ends, on
    polynomials of half the length, and only once if the ends mirror each other."""
    half = len(main) // 2
    if len(ring.names) > 1 or half < 2:
        return _last_two(below, main, above, ring)[1]
    upper = below[: half - 1], main[:half], above[: half - 1]
    lower = below[: half - 1 : -1], main[: half - 1 : -1], above[: half - 1 : -1]
    top = _last_two(*upper, ring)
    bottom = top if lower in (upper, upper[::-1]) else _last_two(*lower, ring)
    return top[1] * bottom[1] - below[half - 1] * above[half - 1] * top[0] * bottom[0]


def _last_two(below: list[Element], main: list[Element], above: list[Element], ring: Ring) -> tuple[Element, Element]:
    """The two largest leading minors."""
    before, current = ring.one, main[0]
    for entry, coupling in zip(main[1:], map(mul, below, above)):
        before, current = current, entry * current - coupling * before
    return before, current
