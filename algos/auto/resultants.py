"""The exact resultant: FLINT's own, Bezout's determinant by minors, or the modular kernel."""

from math import log2

from flint import fmpq_poly

from eliminant.rings import Element
from eliminant.rings.exact import ExactRing

from .. import modular
from .._bounds import resultant_bounds
from ..bezout import bezout_matrix
from . import costs, determinants
from .costs import Shape
from .ordering import Order

SMALL = 200
"""Up to this product of term counts in two variables, FLINT is done before an estimate would be."""


def resultant(f: Element, g: Element, variable: int, ring: ExactRing, said: list[str]) -> Element:
    method = "flint"
    count = len(ring.names)
    if count == 1 and len(f) * len(g) > SMALL and f.total_degree() * g.total_degree() < 25 * len(f) * len(g):
        said.append("flint, univariate")
        value = _univariate(f).resultant(_univariate(g))
        return ring.one * (value if ring.rational else value.numerator)
    if (count > 2 or (count == 2 and len(f) * len(g) > SMALL)) and min(
        f.degrees()[variable], g.degrees()[variable]
    ) > 1:
        shape = resultant_shape(f, g, variable, ring)
        estimates = costs.estimates(shape, ["flint", "minor", "modular"])
        # FLINT's time is the one to beat, so another method needs a margin for the estimates' errors.
        estimates["flint"] /= 1.5
        method = costs.cheapest(estimates)
    said.append("bezout" if method == "minor" else method)
    if method == "minor":
        return determinants.det(bezout_matrix(f, g, variable, ring), ring, said)
    return modular.resultant(f, g, variable, ring) if method == "modular" else f.resultant(g, variable)


def _univariate(value: Element) -> Element:
    terms = {int(power): coefficient for (power,), coefficient in value.terms()}
    return fmpq_poly([terms.get(power, 0) for power in range(max(terms) + 1)])


def resultant_shape(f: Element, g: Element, variable: int, ring: ExactRing) -> Shape:
    """Bezout's matrix as the estimates would see it, without building it."""
    m, n = (int(value.degrees()[variable]) for value in (f, g))
    size, bounds = max(m, n), resultant_bounds(f, g, variable, ring)
    products = len(f) * len(g) / ((m + 1) * (n + 1))
    bits = sum(value.coefficient(len(value) // 2).numerator.bit_length() + log2(len(value)) / 2 for value in (f, g))
    order = Order.full(size)
    dense_terms = Shape(order, bounds, size, 1e9, 1e9, bits).terms(1)
    terms = max(1.0, min(dense_terms, products * min(m, n) / 2))
    return Shape(order, bounds, size, terms, terms * size * size, bits * (m + n) / (2 * size))
