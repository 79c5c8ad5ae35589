"""Integer polynomials in machine words: a monomial in one or two, and a coefficient in as many as it needs.

A `budget` counts products of terms, and 16 more for each product of polynomials. Work that would exceed it raises
`OverBudgetError` before it is done.
"""

from collections.abc import Callable, Sequence, Sized
from math import inf
from typing import TypeAlias

from eliminant import native
from eliminant.rings import Polynomial
from eliminant.rings.exact import ExactRing

Place: TypeAlias = tuple[int, int]
Rows: TypeAlias = Sequence[dict[int, Polynomial]]
Packed: TypeAlias = Sized
"""Opaque but for its number of terms."""


class Packing:
    """Arithmetic on polynomials whose degrees, like those of all products formed, are at most `degrees`."""

    total: Callable[[Sequence[tuple[Packed, Packed, int]]], Packed]
    """The sum of multiple·a·b over triples (a, b, multiple), for small multiples."""
    unpack: Callable[[Packed], Polynomial]

    def __init__(self, degrees: Sequence[int], ring: ExactRing) -> None:
        if max(degrees, default=0) >> 62:
            raise native.DoesNotFitError("an exponent needs more than a machine word")
        self._compiled = native.required().Arithmetic(degrees, ring.context)
        self.total, self.unpack = self._compiled.total, self._compiled.unpack
        self.one: Packed = self._compiled.pack(ring.one)

    def pack(self, values: Sequence[Polynomial]) -> list[Packed]:
        return list(map(self._compiled.pack, values))


def minors(rows: Rows, wanted: Sequence[Place], ring: ExactRing, budget: float = inf) -> list[Polynomial]:
    """The determinant of the square part, then the numerator for each wanted unknown and right-hand side."""
    found: list[Polynomial] = native.required().minors(rows, wanted, ring.context, budget)
    return found


def sum_of_products(summands: Sequence[tuple[Polynomial, Polynomial, int]], ring: ExactRing) -> Polynomial:
    """The sum of multiple·a·b over triples (a, b, multiple), for small multiples."""
    factors = [factor for *pair, _ in summands for factor in pair]
    return native.required().sum_of_products(factors, [multiple for *_, multiple in summands], ring.context)


def band_adjugate(
    rows: Rows,
    widths: tuple[int, int],
    bordered: Rows,
    corner: Sequence[Place],
    wanted: Sequence[int],
    mirror: list[list[int]],
    ring: ExactRing,
    budget: float = inf,
) -> list[Polynomial]:
    """See `auto.band.adjugate`. The outermost diagonals must hold single terms."""
    found: list[Polynomial] = native.required().band_adjugate(
        rows, widths, bordered, corner, wanted, mirror, ring.context, budget
    )
    return found
