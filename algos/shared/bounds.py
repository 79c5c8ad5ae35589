"""Proven bounds on the degrees of a determinant and of Cramer's numerators, and the monomials that they allow."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import comb, prod
from typing import TYPE_CHECKING, Any

from eliminant import UnsupportedError, native
from eliminant.model.elements import SparseRow, sparse
from eliminant.native import DoesNotFitError as DoesNotFitError
from eliminant.native import OverBudgetError as OverBudgetError
from eliminant.rings import Matrix, Monomial, Polynomial, PolynomialRing
from eliminant.rings.exact import ExactRing

if TYPE_CHECKING:
    from eliminant.rings.fields import Array

MOST_POINTS = 20_000_000


@dataclass(frozen=True)
class Bounds:
    """Upper bounds on the degree in `each` variable and on the `total` degree."""

    each: tuple[int, ...]
    total: int

    @classmethod
    def of(cls, degrees: Monomial | list[int]) -> "Bounds":
        """From a degree for each variable followed by the total, each tightened by the others."""
        *each, total = degrees
        return cls(tuple(min(degree, total) for degree in each), min(total, sum(each)))

    def allow(self, monomial: Monomial) -> bool:
        return sum(monomial) <= self.total and all(e <= bound for e, bound in zip(monomial, self.each))

    @cached_property
    def multiplicities(self) -> list[tuple[int, int]]:
        """Each distinct degree, with the number of variables that have it."""
        return [(degree, self.each.count(degree)) for degree in set(self.each)]

    def count(self) -> int:
        """The number of monomials allowed; an upper estimate where counting would itself be slow."""
        return self._count

    @cached_property
    def _count(self) -> int:
        each = [degree for degree in self.each if degree]
        box = prod(degree + 1 for degree in each)
        if self.total >= sum(each) or min(each) >= self.total or self.total * len(each) > 5000:
            return min(box, comb(self.total + len(each), len(each)))
        ways = [1] + [0] * self.total
        for degree in each:
            sums = list(accumulate(ways))
            ways = sums[: degree + 1] + [high - low for high, low in zip(sums[degree + 1 :], sums)]
        return sum(ways)

    def monomials(self) -> "Array":
        """The allowed monomials as the rows of an integer array, in lexicographic order."""
        import numpy as np

        refuse_too_many(self.count())
        rows = np.zeros((1, 0), dtype=np.int64)
        for degree in self.each:
            choices = np.minimum(degree, self.total - rows.sum(axis=1)) + 1
            exponents = np.arange(choices.sum()) - np.repeat(np.cumsum(choices) - choices, choices)
            rows = np.column_stack([np.repeat(rows, choices, axis=0), exponents])
        return rows


def exponent_fields(degrees: Sequence[int]) -> list[tuple[int, int, int]] | None:
    """For each variable the word, 1 or 2, the shift and the width of its exponent in a packed monomial; None if the
    core cannot pack it. The first variable lies highest, so that the words compare as monomials do.

    >>> exponent_fields([1, 5])
    [(1, 3, 1), (1, 0, 3)]
    """
    widths = [degree.bit_length() for degree in reversed(degrees)]
    if sum(widths) > 127 or max(widths, default=0) > 62:
        return None
    return [(1 + start // 64, start % 64, width) for start, width in zip(accumulate(widths, initial=0), widths)][::-1]


def refuse_too_many(points: int) -> None:
    if points > MOST_POINTS:
        raise UnsupportedError(f"the degree bounds ask for more than {MOST_POINTS:,} evaluation points")


def degree_bounds(matrix: Matrix, rhs: Matrix | None, ring: PolynomialRing) -> Bounds:
    """Bounds for the determinant and, given `rhs`, for Cramer's numerators too.

    Every term of a determinant takes one entry from each row and each column, so its degree is at most the sum of
    the rows' largest degrees, and of the columns'. A numerator trades one column for a right-hand side.
    """
    rows = matrix if rhs is None else [left + right for left, right in zip(matrix, rhs)]
    return sparse_bounds(sparse(rows), ring)


def sparse_bounds(entries: Sequence[SparseRow], ring: PolynomialRing) -> Bounds:
    """The same from the nonzero entries; columns past the last row's number are right-hand sides."""
    if type(ring) is ExactRing and not ring.rational and not ring.modulus and native.core():
        with suppress(DoesNotFitError):
            return Bounds.of(native.core().degree_bounds(entries, ring.context))
    size, nothing = len(entries), (0,) * (len(ring.names) + 1)
    known: dict[int, Monomial] = {}
    rows: list[set[Monomial]] = [{nothing} for _ in range(size)]
    columns: list[set[Monomial]] = [{nothing} for _ in range(size + 1)]
    for row, found in zip(entries, rows):
        for j, entry in row.items():
            degrees = known.get(id(entry)) or known.setdefault(id(entry), ring.degrees(entry))
            found.add(degrees)
            columns[j if j < size else size].add(degrees)
    if not size:
        return Bounds.of(nothing)
    by_rows = map(sum, zip(*(map(max, zip(*line)) for line in rows)))
    by_columns = (sum(line) - min(line) for line in zip(*(map(max, zip(*line)) for line in columns)))
    return Bounds.of(list(map(min, by_rows, by_columns)))


def resultant_bounds(f: Polynomial, g: Polynomial, variable: int, ring: PolynomialRing) -> Bounds:
    """Bounds for the resultant of two nonzero polynomials: Sylvester's row sums, and Bezout's for the total."""
    of_f, of_g = ring.degrees(f), ring.degrees(g)
    rough = rough_resultant_bounds(of_f, of_g, variable)
    if sum(map(bool, rough.each)) < 2:
        return rough
    in_f, in_g = (max(ring.degrees(c)[-1] for c in ring.coefficients(each, variable) if c) for each in (f, g))
    return Bounds.of([*rough.each, min(rough.total, of_g[variable] * in_f + of_f[variable] * in_g)])


def rough_resultant_bounds(of_f: Monomial, of_g: Monomial, variable: int) -> Bounds:
    """What follows from the two polynomials' degrees alone."""
    m, n = of_f[variable], of_g[variable]
    degrees = [n * a + m * b for a, b in zip(of_f, of_g)]
    degrees[variable] = 0
    degrees[-1] -= m * n
    return Bounds.of(degrees)


def lines(monomials: "Array", axis: int) -> tuple[Any, Any]:
    """An order of the monomials that runs through each line along `axis` from exponent 0, and where lines start."""
    import numpy as np

    others = [monomials[:, k] for k in range(monomials.shape[1]) if k != axis]
    order = np.lexsort([monomials[:, axis], *others])
    return order, np.append(np.flatnonzero(monomials[order, axis] == 0), len(order))
