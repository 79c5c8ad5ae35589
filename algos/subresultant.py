"""The subresultant remainder sequence: algorithm 1 of Sato and Sasaki, "Cancellation errors in multivariate
resultant computation with floating-point numbers"."""

from eliminant import algorithm, step
from eliminant.rings import E, PolynomialRing, Ring


@algorithm("resultant", "subresultant", needs=["division", "polynomials"], prime_fields=True)
def resultant(f: E, g: E, variable: int, ring: PolynomialRing[E]) -> E:
    """Sylvester's determinant in O(mn) ring operations. In floats each pseudo-remainder cancels many digits.

    The paper returns the last remainder, which is the resultant only up to sign and only if the last step
    lowers the degree by one; the sign and the final power here make it so in every case.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ExactRing(["x"])
    >>> x = ring.gens[0]
    >>> resultant(x + 2, x**3, 0, ring)
    -8
    """
    a, b = ring.coefficients(f, variable), ring.coefficients(g, variable)
    negative = False
    if len(a) < len(b):
        a, b, negative = b, a, len(a) % 2 == len(b) % 2 == 0
    lead = zeta = ring.one
    count = 0
    while len(b) > 1:
        count += 1
        gap = len(a) - len(b)
        negative ^= len(a) % 2 == len(b) % 2 == 0
        remainder = step(f"remainder {count}", _pseudo_remainder(a, b))
        if count > 1:
            divisor = lead * _power(zeta, gap, ring)
            remainder = step(f"division {count}", _trimmed([ring.divide(c, divisor) for c in remainder]))
        a, b, lead = b, remainder, b[-1]
        zeta = _next_zeta(lead, zeta, gap, ring)
    if not b:
        return ring.zero
    result = _next_zeta(b[0], zeta, len(a) - 1, ring)
    return -result if negative else result


def _pseudo_remainder(a: list[E], b: list[E]) -> list[E]:
    # Leading terms are dropped, not subtracted, since in floats they need not cancel.
    while len(a) >= len(b):
        shift = len(a) - len(b)
        a = [b[-1] * c if k < shift else b[-1] * c - a[-1] * b[k - shift] for k, c in enumerate(a[:-1])]
    return _trimmed(a)


def _trimmed(coefficients: list[E]) -> list[E]:
    while coefficients and not coefficients[-1]:
        coefficients.pop()
    return coefficients


def _next_zeta(lead: E, zeta: E, gap: int, ring: Ring[E]) -> E:
    """lead^gap · zeta^(1 - gap), dividing as it goes."""
    result = lead if gap else zeta
    for _ in range(gap - 1):
        result = ring.divide(result * lead, zeta)
    return result


def _power(base: E, exponent: int, ring: Ring[E]) -> E:
    result = base if exponent else ring.one
    for _ in range(exponent - 1):
        result = result * base
    return result
