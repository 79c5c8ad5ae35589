"""Resultants as Bezout determinants: the methods compared by Sato and Sasaki, "Cancellation errors in multivariate
resultant computation with floating-point numbers"."""

from functools import cache

from eliminant import algorithm
from eliminant.rings import E, Matrix, PolynomialRing, total

from . import bareiss, efficient_gauss, minor


def bezout_matrix(f: E, g: E, variable: int, ring: PolynomialRing[E]) -> Matrix[E]:
    """A matrix of order max(deg f, deg g) whose determinant is the resultant, sign included.

    For unequal degrees the plain Bezout matrix brings in a power of a leading coefficient, which would have to be
    divided out. Here shifted copies of the lower polynomial fill the extra rows instead.
    """
    a, b = ring.coefficients(f, variable), ring.coefficients(g, variable)
    if not a or not b:
        return [[ring.zero]]
    exchanged = len(a) < len(b)
    if exchanged:
        a, b = b, a
    m, n = len(a) - 1, len(b) - 1
    raised = [ring.zero] * (m - n) + b

    @cache
    def bracket(i: int, j: int) -> E:
        return a[i] * raised[j] - raised[i] * a[j]

    rows = [
        [
            total((bracket(m - t, j) for t in range(k) if 0 <= (j := power - k + 1 + t) <= m - k), ring.zero)
            for power in reversed(range(m))
        ]
        for k in range(n, 0, -1)
    ]
    rows += [[ring.zero] * shift + b[::-1] + [ring.zero] * (m - n - 1 - shift) for shift in range(m - n)]
    if exchanged and m * n % 2:
        rows[0] = [-entry for entry in rows[0]]
    return rows


@algorithm("resultant", "bezout-minor", needs=["polynomials"], prime_fields=True)
def by_minors(f: E, g: E, variable: int, ring: PolynomialRing[E]) -> E:
    """Accurate in floats, at a cost exponential in the degree.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ExactRing(["x"])
    >>> x = ring.gens[0]
    >>> by_minors(x + 2, x**3, 0, ring)
    -8
    """
    return minor.det(bezout_matrix(f, g, variable, ring), ring)


@algorithm("resultant", "bezout-bareiss", needs=["division", "polynomials"], prime_fields=True)
def by_bareiss(f: E, g: E, variable: int, ring: PolynomialRing[E]) -> E:
    """Polynomial cost, but in floats the divisions cancel digits."""
    return bareiss.det(bezout_matrix(f, g, variable, ring), ring)


@algorithm("resultant", "bezout-efficient-gauss", needs=["polynomials"], prime_fields=True)
def by_efficient_gauss(f: E, g: E, variable: int, ring: PolynomialRing[E]) -> E:
    """The paper's proposal: elimination without division."""
    return efficient_gauss.det(bezout_matrix(f, g, variable, ring), ring)
