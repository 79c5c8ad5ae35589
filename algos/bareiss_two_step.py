"""Bareiss's two-step elimination: (3.6) of Sasaki and Yamaguchi, "A method of reducing numerical errors in
parametric linear systems solving"."""

from eliminant import algorithm
from eliminant.rings import E, Matrix, Ring


@algorithm("det", "bareiss-two-step", needs=["division"])
def det(matrix: Matrix[E], ring: Ring[E]) -> E:
    """The determinant, two columns at a time: three products and a division replace four and two.

    It swells like `bareiss` in many variables.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ExactRing(["x"])
    >>> x, one = ring.gens[0], ring.one
    >>> det([[x, one, one], [one, x, one], [one, one, x]], ring) == (x + 2) * (x - 1) ** 2
    True
    """
    rows, previous, negative = [list(row) for row in matrix], ring.one, False
    while len(rows) > 1:
        first = next((i for i, row in enumerate(rows) if row[0]), None)
        if first is None:
            return ring.zero
        top = rows.pop(first)
        # The 3x3 determinant is expanded along its last column, with each cofactor divided once beforehand.
        with_top = [ring.divide(top[0] * row[1] - top[1] * row[0], previous) for row in rows]
        second = next((i for i, minor in enumerate(with_top) if minor), None)
        if second is None:
            return ring.zero
        middle, pivot = rows.pop(second), with_top.pop(second)
        negative ^= bool((first + second) % 2)
        for row, minor in zip(rows, with_top):
            with_middle = ring.divide(middle[0] * row[1] - middle[1] * row[0], previous)
            row[:] = [
                ring.divide(pivot * row[j] - minor * middle[j] + with_middle * top[j], previous)
                for j in range(2, len(row))
            ]
        previous = pivot
    result = rows[0][0] if rows else previous
    return -result if negative else result
