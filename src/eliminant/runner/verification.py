"""Checks exact answers at random points, by numeric linear algebra that shares no code with the algorithms.

A wrong polynomial of degree d passes one point with probability about d / 2^32 at most, and there are two. The
first point depends only on the variables' names, so the values there also serve as hashes.
"""

import hashlib
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from flint import fmpq, fmpq_mat, fmpz, nmod, nmod_mat

from eliminant.model.problem import Problem, Solution
from eliminant.rings import Element, Matrix


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


class _Point:
    """Integer values for the variables, and a 62-bit prime modulo which everything is compared."""

    def __init__(self, names: Sequence[str], salt: object) -> None:
        self.coordinates = [2 + int(_digest(salt, name)[:8], 16) for name in names]
        self.prime = next(p for p in count(int(_digest(salt)[:15], 16) | 1 << 61) if fmpz(p).is_prime())
        self._known: dict[int, tuple[Element, int]] = {}

    def residue(self, number: Any) -> int:
        return int(nmod(number.numerator, self.prime) / nmod(number.denominator, self.prime))

    def value(self, element: Element) -> int:
        # The element is kept with its value, so that its id cannot pass to another.
        if id(element) not in self._known:
            self._known[id(element)] = element, self.residue(element(*self.coordinates)) if element else 0
        return self._known[id(element)][1]

    def matrix(self, rows: Matrix) -> Any:
        values = [self.value(entry) for row in rows for entry in row]
        return nmod_mat(len(rows), len(rows[0]) if rows else 0, values, self.prime)

    def coefficients(self, polynomial: Element, variable: int) -> list[int]:
        """Highest first, from the polynomial's own degree even if the leading coefficient vanishes here."""
        found = [0] * (int(polynomial.degrees()[variable]) + 1)
        for exponents, coefficient in polynomial.terms():
            term = self.residue(coefficient)
            for index, exponent in enumerate(map(int, exponents)):
                term = term * pow(self.coordinates[index], exponent * (index != variable), self.prime) % self.prime
            found[int(exponents[variable])] += term
        return found[::-1]


class Verifier:
    """Judges and fingerprints the answers to one exact problem."""

    def __init__(self, task: str, problem: Problem) -> None:
        self.task, self.problem = task, problem
        first = _Point(problem.ring.names, "eliminant")
        eliminated = None if problem.variable is None else problem.ring.names[problem.variable]
        self.problem_hash = _digest(task, len(problem.matrix), eliminated, list(map(first.value, problem.entries())))
        self.points = [first, _Point(problem.ring.names, self.problem_hash)]

    def accepts(self, answer: Any) -> bool:
        """Whether the answer is right. None stands for the finding that the matrix is singular."""
        if self.task in ("det", "resultant"):
            return answer is not None and all(point.value(answer) == self._expected(point) for point in self.points)
        regular = any(self._expected(point) for point in self.points)
        if answer is None or not regular:
            return answer is None and not regular
        size = len(self.problem.matrix)
        widths = [size] * size if self.problem.rhs is None else list(map(len, self.problem.rhs))
        if list(map(len, answer.numerators)) != widths:
            return False
        return (
            all(self._solves(answer, point) for point in self.points) if answer.order is None else self._agrees(answer)
        )

    def result_hash(self, answer: Any) -> str:
        """Equal for equal values, however the fractions in them are written."""
        point = self.points[0]
        if answer is None:
            return _digest("singular")
        if not isinstance(answer, Solution):
            return _digest(point.value(answer))
        scale = pow(point.value(answer.denominator), -1, point.prime)
        return _digest([[point.value(entry) * scale % point.prime for entry in row] for row in answer.numerators])

    def _expected(self, point: _Point) -> int:
        problem = self.problem
        if problem.variable is None:
            return int(point.matrix(problem.matrix).det())
        cleared, multipliers = problem.cleared("resultant")
        if not cleared.f or not cleared.g:
            return 0
        f, g = (point.coefficients(polynomial, problem.variable) for polynomial in (cleared.f, cleared.g))
        size = len(f) + len(g) - 2
        value = nmod_mat(size, size, [*_shifts(f, len(g) - 1), *_shifts(g, len(f) - 1)], point.prime).det()
        for multiplier in multipliers:
            value /= point.residue(multiplier(*point.coordinates))
        return int(value)

    def _solves(self, answer: Solution, point: _Point) -> bool:
        size, denominator = len(self.problem.matrix), point.value(answer.denominator)
        if self.problem.rhs is None:
            rhs = nmod_mat(size, size, [int(i == j) for i in range(size) for j in range(size)], point.prime)
        else:
            rhs = point.matrix(self.problem.rhs)
        product = point.matrix(self.problem.matrix) * point.matrix(answer.numerators)
        return bool(denominator and product == rhs * denominator)

    def _agrees(self, series: Solution) -> bool:
        """At a multiple of a prime p from its centre, a right series is off by a multiple of p^(order + 1)."""
        problem, order = self.problem.cleared(self.task)[0], series.order or 0
        convert = problem.ring.over_rationals.convert
        if any(entry.total_degree() > order for row in series.numerators for entry in row):
            return False
        for point in self.points:
            place = [fmpq(centre) + point.prime * offset for centre, offset in zip(series.point, point.coordinates)]
            a, b, x = (
                fmpq_mat([[convert(entry)(*place) for entry in row] for row in rows])
                for rows in (problem.matrix, problem.rhs or problem.matrix, series.numerators)
            )
            error = x - (a.inv() if problem.rhs is None else a.solve(b))
            if any(entry.numerator % point.prime ** (order + 1) for entry in error.entries()):
                return False
        return True


def _shifts(row: list[int], copies: int) -> Iterator[int]:
    for shift in range(copies):
        yield from [0] * shift + row + [0] * (copies - 1 - shift)
