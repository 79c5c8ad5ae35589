"""An exact system solved at integer points, for `solution-interpolation`."""

import random
from itertools import combinations_with_replacement
from math import comb, prod
from typing import Any

from flint import fmpq_mat, fmpz, fmpz_mat, nmod_mat

from eliminant import SingularMatrixError, UnsupportedError
from eliminant.computing.probes import random_prime
from eliminant.rings import Matrix, Monomial, total

from .bounds import refuse_too_many

SHIFT_BITS = (0, 4, 8, 16, 128)
"""The sizes of the random shifts tried for a grid. Small ones keep numbers short; a regular matrix is singular
somewhere on the last grid with a chance of (points · degree) / 2¹²⁸."""
MOST_DENSE_POINTS = 5000
"""A dense system of this order has 25 million entries."""


def refuse_large_vandermonde(points: int) -> None:
    if points > MOST_DENSE_POINTS:
        raise UnsupportedError(f"the dense Vandermonde system would have more than {MOST_DENSE_POINTS:,} unknowns")


class ExactSystem:
    """A·x = b over the integers or rationals."""

    def __init__(self, matrix: Matrix, rhs: Matrix, ring: Any) -> None:
        self.matrix, self.rhs, self.ring = matrix, rhs, ring
        self.rng = random.Random(0)

    def interpolated(self, degree: int, dense: bool) -> Matrix:
        """The polynomials of that total degree that agree with the solution on a grid where the matrix is regular.

        The grid has a point for each monomial: its exponents, shifted.
        """
        ring, sides = self.ring.over_rationals, len(self.rhs[0])
        axes = range(len(ring.names))
        (refuse_large_vandermonde if dense else refuse_too_many)(comb(degree + len(axes), degree))
        choices = combinations_with_replacement(range(len(axes) + 1), degree)
        monomials = [tuple(map(choice.count, axes)) for choice in choices]
        for bits in SHIFT_BITS:
            shift = [self.rng.getrandbits(bits) for _ in axes]
            points = [[fmpz(node + offset) for node, offset in zip(monomial, shift)] for monomial in monomials]
            if (values := self._solutions(points)) is not None:
                break
        else:
            raise SingularMatrixError
        found = _by_vandermonde(monomials, points, values) if dense else _by_newton(monomials, shift, values)
        x = [ring.from_dict(dict(zip(monomials, coefficients))) for coefficients in zip(*found)]
        return [x[i * sides : (i + 1) * sides] for i in range(len(self.matrix))]

    def is_solved_by(self, x: Matrix) -> bool:
        ring = self.ring.over_rationals
        return all(
            total((ring.convert(a) * value for a, value in zip(row, column) if a and value), ring.zero)
            == ring.convert(b)
            for row, side in zip(self.matrix, self.rhs)
            for column, b in zip(zip(*x), side)
        )

    def degree_on_a_line(self, bound: int) -> int | None:
        """The solution's degree along a random line modulo a prime. None proves it no polynomial within `bound`."""
        prime = random_prime(self.rng)
        line = [(self.rng.randrange(prime), self.rng.randrange(prime)) for _ in self.ring.names]
        differences: list[Any] = []
        for t in range(bound + 2):
            point = [fmpz(start + t * step) for start, step in line]
            try:
                a, b = (nmod_mat(*_values(rows, point), prime) for rows in (self.matrix, self.rhs))
                latest = a.solve(b)
            except ZeroDivisionError:  # the matrix is known to be regular, so the line or the prime was unlucky
                return self.degree_on_a_line(bound)
            for order, earlier in enumerate(differences):
                differences[order], latest = latest, latest - earlier
            if not any(latest.entries()):
                return t - 1
            differences.append(latest)
        return None

    def _solutions(self, points: list[list[Any]]) -> list[Any] | None:
        kind = fmpq_mat if self.ring.rational else fmpz_mat
        try:
            return [kind(*_values(self.matrix, point)).solve(kind(*_values(self.rhs, point))) for point in points]
        except ZeroDivisionError:
            return None


def _values(rows: Matrix, point: list[Any]) -> tuple[int, int, list[Any]]:
    return len(rows), len(rows[0]), [entry(*point) if entry else 0 for row in rows for entry in row]


def _by_vandermonde(monomials: list[Monomial], points: list[list[Any]], values: list[Any]) -> Any:
    """The paper's system, solved for all unknowns at once. Returns the coefficients of each monomial."""
    powers = fmpq_mat([[prod(map(pow, point, monomial)) for monomial in monomials] for point in points])
    return powers.solve(fmpq_mat([value.entries() for value in values])).tolist()


def _by_newton(monomials: list[Monomial], shift: list[int], values: list[Any]) -> Any:
    """The same by divided differences. They come first along every axis: then no line needs a point off the grid."""
    table, lines = dict(zip(monomials, values)), []
    degree = max(map(sum, monomials))
    for axis, offset in enumerate(shift):
        starts = (start for start in monomials if not start[axis] and sum(start) < degree)
        lines += [(offset, [(*m[:axis], k, *m[axis + 1 :]) for k in range(degree - sum(m) + 1)]) for m in starts]
    for _, line in lines:
        for level in range(1, len(line)):
            for k in reversed(range(level, len(line))):
                table[line[k]] = (table[line[k]] - table[line[k - 1]]) / level
    for offset, line in lines:
        for level in reversed(range(len(line) - 1)):
            for k in range(level, len(line) - 1):
                table[line[k]] = table[line[k]] - table[line[k + 1]] * (offset + level)
    return [table[monomial].entries() for monomial in monomials]
