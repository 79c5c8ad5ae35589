"""From rational coefficients to integers, in which FLINT is faster, and back."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Any

from eliminant import SingularMatrixError, Solution
from eliminant.model.elements import SparseRow, sparse
from eliminant.rings import Matrix, Polynomial
from eliminant.rings.exact import ExactRing, common_denominator

IntegerMethod = Callable[[Sequence[SparseRow], ExactRing, Sequence[tuple[int, int]]], list[Polynomial]]
"""Gives an integer system's determinant and, unless that is zero, the numerator for each wanted unknown and side."""


def over_integers(rows: Matrix, ring: ExactRing) -> tuple[Matrix, list[Any]]:
    """Each row times the least integer that makes its coefficients whole, and those integers."""
    if not ring.rational:
        return rows, [1] * len(rows)
    integers = ring.over_integers
    scales = [common_denominator(c for entry in filter(None, row) for c in entry.coeffs()) for row in rows]
    return [
        [integers.convert(e * scale) if e else integers.zero for e in row] for row, scale in zip(rows, scales)
    ], scales


def scaled_down(value: Polynomial, scale: Any, ring: ExactRing) -> Polynomial:
    """An integer polynomial divided by what `over_integers` multiplied in, as an element of `ring`."""
    return ring.convert(value) / scale if ring.rational else value


def det_by(method: IntegerMethod, matrix: Matrix, ring: ExactRing) -> Polynomial:
    rows, scales = over_integers(matrix, ring)
    return scaled_down(method(sparse(rows), ring.over_integers, ())[0], prod(scales), ring)


def solve_by(method: IntegerMethod, matrix: Matrix, rhs: Matrix, ring: ExactRing) -> Solution:
    rows, scales = over_integers([left + right for left, right in zip(matrix, rhs)], ring)
    wanted, scale = [(i, j) for i, row in enumerate(rhs) for j in range(len(row))], prod(scales)
    found = (scaled_down(value, scale, ring) for value in method(sparse(rows), ring.over_integers, wanted))
    if not (determinant := next(found)):
        raise SingularMatrixError
    return Solution(determinant, [[next(found) for _ in row] for row in rhs])
