"""Cramer's rule with a separate determinant for each numerator."""

from eliminant import SingularMatrixError, Solution, algorithm
from eliminant.rings import E, Matrix, Ring

from . import minor


@algorithm("solve", "cramer")
def solve(matrix: Matrix[E], rhs: Matrix[E], ring: Ring[E]) -> Solution:
    """n·m + 1 expansions by minors that share nothing: the baseline for `laplace`. It needs no division.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ExactRing(["x"])
    >>> solve([[ring.gens[0]]], [[ring.one]], ring) == Solution(ring.gens[0], [[ring.one]])
    True
    """
    determinant = minor.det(matrix, ring)
    if not determinant:
        raise SingularMatrixError
    numerators = [
        [minor.det([[*row[:i], b, *row[i + 1 :]] for row, b in zip(matrix, side)], ring) for side in zip(*rhs)]
        for i in range(len(matrix))
    ]
    return Solution(determinant, numerators)
