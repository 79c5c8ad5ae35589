"""The boxed algorithm of Murao and Sasaki, "An efficient Gaussian elimination method for symbolic linear systems"."""

from typing import Literal, TypeAlias

from eliminant import SingularMatrixError, Solution, algorithm
from eliminant.rings import E, Matrix, Ring
from eliminant.rings.markers import Factor, Marked, MarkerAlgebra

from .shared import truncated_gauss

Variant: TypeAlias = Literal["markers", "variable", "lambda"]


def triangulate(
    matrix: Matrix[E], algebra: MarkerAlgebra[E], markers: int
) -> tuple[list[list[Marked[E]]], list[Marked[E]]]:
    """Steps 2 and 3, with that many diagonal entries replaced. Returns the rows, and Q for each level."""
    rows = [[algebra.plain(entry) for entry in row] for row in matrix]
    for k in range(markers):
        rows[k][k] = algebra.marker(k)
    reciprocals = [algebra.plain(algebra.ring.one)]
    for k, top in enumerate(rows[:-1]):
        pivot, reciprocal = Factor(top[k], k), Factor(reciprocals[k], k)
        for row in rows[k + 1 :]:
            factor = Factor(algebra.negated(row[k]), k)
            for j in range(k + 1, len(row)):
                if row[j] or (row[k] and top[j]):
                    cross = algebra.combination(((pivot, row[j]), (factor, top[j])))
                    row[j] = algebra.combination(((reciprocal, cross),))
        if k < markers:
            reciprocals.append(algebra.reciprocal(top[k], k + 1))
    return rows, reciprocals


@algorithm("det", "efficient-gauss")
def det(matrix: Matrix[E], ring: Ring[E], *, variant: Variant = "markers") -> E:
    """The determinant by Bareiss's recurrence, with ⊗ Q in place of each division.

    It neither divides nor pivots, and never forms the terms that the division would discard. A value has up to
    2^k coefficients at level k, so it is a poor choice for large n in few variables. `variant` selects the
    one-variable forms of section 5.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ExactRing(["x"])
    >>> x, zero, one = ring.gens[0], ring.zero, ring.one
    >>> det([[zero, one, x], [x, zero, one], [one, x, zero]], ring) == x**3 + 1
    True
    """
    if not matrix:
        return ring.one
    if variant != "markers":
        determinant: E = truncated_gauss.eliminate(matrix, [[] for _ in matrix], ring, variant).denominator
        return determinant
    algebra, markers = MarkerAlgebra(ring), max(0, len(matrix) - 2)
    rows, _ = triangulate(matrix, algebra, markers)
    return algebra.substituted(rows[-1][-1], [matrix[k][k] for k in range(markers)])


@algorithm("solve", "efficient-gauss")
def solve(matrix: Matrix[E], rhs: Matrix[E], ring: Ring[E], *, variant: Variant = "markers") -> Solution:
    """Cramer's numerators and the determinant. Step 6, which divides one by the other, is left to the caller."""
    if not matrix:
        return Solution(ring.one, [])
    if variant == "markers":
        solution = _solve_with_markers(matrix, rhs, MarkerAlgebra(ring))
    else:
        solution = truncated_gauss.eliminate(matrix, rhs, ring, variant)
    if not solution.denominator:
        raise SingularMatrixError
    return solution


def _solve_with_markers(matrix: Matrix[E], rhs: Matrix[E], algebra: MarkerAlgebra[E]) -> Solution:
    n = len(matrix)
    rows, reciprocals = triangulate([left + right for left, right in zip(matrix, rhs)], algebra, n - 1)
    determinant, x = rows[-1][n - 1], [row[n:] for row in rows]
    for i in reversed(range(n - 1)):
        factors = {k: Factor(algebra.negated(rows[i][k]), i + 1) for k in range(i + 1, n) if rows[i][k]}
        factors[i], reciprocal = Factor(determinant, i + 1), Factor(reciprocals[i + 1], i + 1)
        for j in range(len(x[i])):
            rest = algebra.combination([(factor, x[k][j]) for k, factor in factors.items()])
            x[i][j] = algebra.combination(((reciprocal, rest),))
    diagonal = [matrix[k][k] for k in range(n - 1)]
    return Solution(determinant, x).mapped(lambda value: algebra.substituted(value, diagonal))
