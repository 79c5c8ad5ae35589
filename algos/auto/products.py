"""Multiplies out the factors of a determinant."""

from contextlib import suppress
from typing import Any

from eliminant.rings import Element
from eliminant.rings.exact import ExactRing

from ..shared.bounds import DoesNotFitError
from . import costs
from .reductions import rescaled

LARGE = 100
"""From this many terms in each factor, it pays to look for a cheaper way to their product."""


def product(factors: list[Element], scale: Any, ring: ExactRing) -> Element:
    """Largest first, so that the growing product is always multiplied by something short."""
    if not scale:
        return ring.zero
    result, *others = sorted((factor for factor in factors if len(factor) > 1), key=len, reverse=True) or [ring.one]
    monomial = ring.one * scale.numerator
    for factor in factors:
        monomial = monomial * factor if len(factor) == 1 else monomial
    for factor in others:
        result = _long_product(result, factor, ring) if len(factor) >= LARGE else result * factor
    return rescaled(result if monomial.is_one() else result * monomial, scale / scale.numerator)


def _long_product(left: Element, right: Element, ring: ExactRing) -> Element:
    """In one or two variables FLINT packs dense factors into integers, which nothing here beats."""
    if len(ring.names) < 3:
        return left * right
    summands = _summands(left, right, ring)
    if costs.kernels_pay(sum(len(a) * len(b) for a, b, _ in summands) / costs.TERMS_PER_SECOND):
        from ..shared.kernels.packing import sum_of_products

        with suppress(DoesNotFitError):
            return sum_of_products(summands, ring)
    result = ring.zero
    for a, b, multiple in summands:
        result += (multiple * a) * b
    return result


def _summands(left: Element, right: Element, ring: ExactRing) -> list[tuple[Element, Element, int]]:
    """The halves of a symmetric Toeplitz matrix of even order are E + O and E - O; E² - O² takes fewer products."""
    if len(left) == len(right) > 10 * LARGE:
        even, odd = left + right, left - right
        if len(even) + len(odd) == len(left) and not (even.content() % 2 or odd.content() % 2):
            return _square(even / 2, 1, ring) + _square(odd / 2, -1, ring)
    return [(left, right, 1)]


def _square(value: Element, sign: int, ring: ExactRing) -> list[tuple[Element, Element, int]]:
    """A plain square forms each cross product twice; splitting the polynomial in two forms half of them once."""
    if len(value) >= 5 * LARGE:
        for variable in ring.gens:
            upper, lower = divmod(value, variable)
            if 4 * min(len(upper), len(lower)) > len(value):
                upper *= variable
                return [*_square(upper, sign, ring), *_square(lower, sign, ring), (upper, lower, 2 * sign)]
    return [(value, value, sign)]
