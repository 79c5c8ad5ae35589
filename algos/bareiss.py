"""Bareiss's fraction-free elimination: (1) and (7) of Murao and Sasaki, "An efficient Gaussian elimination method
for symbolic linear systems"."""

from eliminant import SingularMatrixError, Solution, algorithm
from eliminant.rings import E, Matrix, Ring, total


def triangulate(rows: Matrix[E], ring: Ring[E]) -> E:
    """Recurrence (1), in place. Returns the determinant of the square part, and stops early if that is zero."""
    previous, negative = ring.one, False
    for k in range(len(rows)):
        found = next((i for i in range(k, len(rows)) if rows[i][k]), None)
        if found is None:
            return ring.zero
        if found != k:
            rows[k], rows[found], negative = rows[found], rows[k], not negative
        top = rows[k]
        for row in rows[k + 1 :]:
            for j in range(k + 1, len(row)):
                if row[k] and top[j]:
                    row[j] = ring.divide(top[k] * row[j] - row[k] * top[j], previous)
                elif row[j]:
                    row[j] = ring.divide(top[k] * row[j], previous)
        previous = top[k]
    return -previous if negative else previous


@algorithm("det", "bareiss", needs=["division"])
def det(matrix: Matrix[E], ring: Ring[E]) -> E:
    """The determinant in O(n^3) ring operations.

    Each product is much larger than the minor that the division leaves, so it is a poor choice in many
    variables, and in floats the division cancels digits.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ExactRing(["x"])
    >>> det([[ring.zero, ring.gens[0]], [ring.one, ring.one]], ring) == -ring.gens[0]
    True
    """
    return triangulate([list(row) for row in matrix], ring)


@algorithm("solve", "bareiss", needs=["division"])
def solve(matrix: Matrix[E], rhs: Matrix[E], ring: Ring[E]) -> Solution:
    """Cramer's numerators and the determinant, by (1) and the back-substitution (7)."""
    n = len(matrix)
    rows = [left + right for left, right in zip(matrix, rhs)]
    determinant = triangulate(rows, ring)
    if not determinant:
        raise SingularMatrixError
    x = [row[n:] for row in rows]
    for i in reversed(range(n)):
        if i == n - 1 and rows[i][i] is determinant:  # (7) would multiply and divide by the same value
            continue
        for j in range(len(x[i])):
            known = total((rows[i][k] * x[k][j] for k in range(i + 1, n) if rows[i][k] and x[k][j]), ring.zero)
            x[i][j] = ring.divide(determinant * x[i][j] - known, rows[i][i])
    return Solution(determinant, x)
