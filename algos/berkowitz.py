"""Berkowitz's division-free determinant, through the characteristic polynomial."""

from collections.abc import Iterable

from eliminant import algorithm
from eliminant.rings import E, Matrix, Ring, total


@algorithm("det", "berkowitz")
def det(matrix: Matrix[E], ring: Ring[E]) -> E:
    """The determinant in O(n^4) additions and multiplications.

    It builds the characteristic polynomial of each leading block from the one before. Its powers of the matrix
    hold many terms that cancel, so it is a poor choice in many variables and in floats.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ExactRing(["x"])
    >>> x = ring.gens[0]
    >>> det([[x, ring.one], [ring.one, x]], ring) == x**2 - 1
    True
    """

    def dot(left: Iterable[E], right: Iterable[E]) -> E:
        return total((a * b for a, b in zip(left, right) if a and b), ring.zero)

    n, characteristic = len(matrix), [ring.one]
    for k, row in enumerate(matrix):
        toeplitz, column = [ring.one, -row[k]], [above[k] for above in matrix[:k]]
        for power in range(k):
            if power:
                column = [dot(above, column) for above in matrix[:k]]
            toeplitz.append(-dot(row, column))
        wanted = range(k + 2) if k < n - 1 else [n]
        characteristic = [dot(toeplitz[i::-1], characteristic) for i in wanted]
    return -characteristic[-1] if n % 2 else characteristic[-1]
