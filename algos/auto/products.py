"""Multiplies out the factors of a determinant."""

from typing import Any

from eliminant.rings import Element
from eliminant.rings.exact import ExactRing

from .reductions import rescaled

LARGE = 300
"""From this many terms in each factor, it pays to look for a cheaper way to their product."""


def product(factors: list[Element], scale: Any, ring: ExactRing) -> Element:
    """Largest first, so that the growing product is always multiplied by something short."""
    if not scale:
        return ring.zero
    longer = sorted((factor for factor in factors if len(factor) > 1), key=len, reverse=True)
    monomial = ring.one * scale.numerator
    for factor in factors:
        monomial = monomial * factor if len(factor) == 1 else monomial
    if len(longer) == 2 and len(longer[1]) >= LARGE:
        result = _pair(longer[0], longer[1], ring)
    else:
        result, *others = longer or [ring.one]
        for factor in others:
            result = result * factor
    return rescaled(result if monomial.is_one() else result * monomial, scale / scale.numerator)


def _pair(left: Element, right: Element, ring: ExactRing) -> Element:
    """The halves of a symmetric Toeplitz matrix of even order are E + O and E - O; E² - O² takes fewer products."""
    even, odd = left + right, left - right
    if len(even) + len(odd) > 1.1 * len(left):
        return left * right
    return (_square(even, ring) - _square(odd, ring)) / 4


def _square(value: Element, ring: ExactRing) -> Element:
    """FLINT forms each cross product of a square twice; splitting the polynomial in two forms half of them once."""
    if len(value) >= LARGE:
        for variable in ring.gens:
            upper, lower = divmod(value, variable)
            if 4 * min(len(upper), len(lower)) > len(value):
                upper *= variable
                return _square(upper, ring) + _square(lower, ring) + (2 * upper) * lower
    return value * value
