"""The resultant as it is defined: the determinant of Sylvester's matrix."""

from eliminant import algorithm
from eliminant.rings import E, Matrix, PolynomialRing

from . import minor


def sylvester_matrix(f: E, g: E, variable: int, ring: PolynomialRing[E]) -> Matrix[E]:
    """deg g shifted copies of f's coefficients above deg f of g's; [[0]] if either polynomial is zero."""
    a, b = ring.coefficients(f, variable)[::-1], ring.coefficients(g, variable)[::-1]
    if not a or not b:
        return [[ring.zero]]
    return [
        [ring.zero] * shift + row + [ring.zero] * (copies - 1 - shift)
        for row, copies in ((a, len(b) - 1), (b, len(a) - 1))
        for shift in range(copies)
    ]


@algorithm("resultant", "sylvester", needs=["polynomials"], prime_fields=True)
def resultant(f: E, g: E, variable: int, ring: PolynomialRing[E]) -> E:
    """By minors, so without division, but at a cost exponential in deg f + deg g.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ExactRing(["x"])
    >>> x = ring.gens[0]
    >>> resultant(x + 2, x**3, 0, ring)
    -8
    """
    # Taken column by column the matrix exhausts its rows early, which prunes most minors.
    return minor.det([list(column) for column in zip(*sylvester_matrix(f, g, variable, ring))], ring)
