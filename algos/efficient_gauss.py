"""The boxed algorithm of Murao and Sasaki, "An efficient Gaussian elimination method for symbolic linear systems"."""

from typing import Literal, TypeAlias

from eliminant import SingularMatrixError, Solution, algorithm
from eliminant.rings import Element, Matrix, Ring
from eliminant.rings.markers import Marked, MarkerAlgebra

from .shared import truncated_gauss

Variant: TypeAlias = Literal["markers", "variable", "lambda"]


def triangulate(matrix: Matrix, algebra: MarkerAlgebra, markers: int) -> tuple[list[list[Marked]], list[Marked]]:
    """Steps 2 and 3, with that many diagonal entries replaced. Returns the rows, and Q for each level."""
    rows = [[algebra.plain(entry) for entry in row] for row in matrix]
    for k in range(markers):
        rows[k][k] = algebra.marker(k)
    reciprocals = [algebra.plain(algebra.ring.one)]
    for k, top in enumerate(rows[:-1]):
        for row in rows[k + 1 :]:
            factor = algebra.negated(row[k])
            for j in range(k + 1, len(row)):
                cross = algebra.dot([(top[k], row[j]), (factor, top[j])], k)
                row[j] = algebra.product(cross, reciprocals[k], k)
        if k < markers:
            reciprocals.append(algebra.reciprocal(top[k], k + 1))
    return rows, reciprocals


@algorithm("det", "efficient-gauss")
def det(matrix: Matrix, ring: Ring, *, variant: Variant = "markers") -> Element:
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
        return truncated_gauss.eliminate(matrix, [[] for _ in matrix], ring, variant).denominator
    algebra, markers = MarkerAlgebra(ring), max(0, len(matrix) - 2)
    rows, _ = triangulate(matrix, algebra, markers)
    return algebra.substituted(rows[-1][-1], [matrix[k][k] for k in range(markers)])


@algorithm("solve", "efficient-gauss")
def solve(matrix: Matrix, rhs: Matrix, ring: Ring, *, variant: Variant = "markers") -> Solution:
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


def _solve_with_markers(matrix: Matrix, rhs: Matrix, algebra: MarkerAlgebra) -> Solution:
    n = len(matrix)
    rows, reciprocals = triangulate([left + right for left, right in zip(matrix, rhs)], algebra, n - 1)
    determinant, x = rows[-1][n - 1], [row[n:] for row in rows]
    for i in reversed(range(n - 1)):
        factors = {k: algebra.negated(rows[i][k]) for k in range(i + 1, n)}
        for j in range(len(x[i])):
            rest = algebra.dot([(determinant, x[i][j]), *((factors[k], x[k][j]) for k in factors)], i + 1)
            x[i][j] = algebra.product(rest, reciprocals[i + 1], i + 1)
    diagonal = [matrix[k][k] for k in range(n - 1)]
    return Solution(determinant, x).mapped(lambda value: algebra.substituted(value, diagonal))
