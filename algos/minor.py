"""Expansion by minors, each computed once."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import TypeAlias

from eliminant import algorithm
from eliminant.model.elements import SparseRow as SparseRow
from eliminant.model.elements import sparse as sparse
from eliminant.rings import E, Matrix, Ring, total

Minors: TypeAlias = dict[int, E]
"""The nonzero minors of some rows, by the bit set of their columns."""


@algorithm("det", "minor")
def det(matrix: Matrix[E], ring: Ring[E]) -> E:
    """The determinant from the minors of the first k rows, for k = 1 to n.

    It needs no division and multiplies only by single entries, which makes it the method of choice in many
    variables and in floats. A dense matrix has 2^n minors; a band matrix has a bounded number for each k.

    It is the baseline of Umeda and Sasaki, "Computing determinants with rational function entries".

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ExactRing(["x"])
    >>> x = ring.gens[0]
    >>> det([[x, ring.one], [ring.one, x]], ring) == x**2 - 1
    True
    """
    return expand(sparse(matrix), ring)


def expand(rows: Sequence[SparseRow[E]], ring: Ring[E]) -> E:
    """The determinant of a square matrix given by its nonzero entries."""
    minors = {0: ring.one}
    for row, required in zip(rows, exhausted_columns(rows)):
        minors = extend(minors, row, ring, required)
    return minors.get((1 << len(rows)) - 1, ring.zero)


def exhausted_columns(rows: Sequence[SparseRow[E]]) -> list[int]:
    """For each row, the bit set of the columns that are zero in all later rows: a useful minor holds them all."""
    exhausted, found = (1 << len(rows)) - 1, []
    for row in reversed(rows):
        found.append(exhausted)
        for column in row:
            exhausted &= ~(1 << column)
    return found[::-1]


def extend(
    minors: Minors[E], row: SparseRow[E], ring: Ring[E], required: int = 0, useful: Callable[[int], bool] | None = None
) -> Minors[E]:
    """The minors with `row` appended, for the column sets that include `required` and are `useful`."""
    summands = defaultdict(list)
    for column, entry in row.items():
        bit, signed = 1 << column, (entry, -entry)
        for columns, minor in minors.items():
            if not columns & bit and (columns | bit) & required == required:
                summands[columns | bit].append((signed[(columns >> column).bit_count() & 1], minor))
    return {
        columns: value
        for columns, pairs in summands.items()
        if (useful is None or useful(columns))
        and (value := total((entry * minor for entry, minor in pairs), ring.zero))
    }
