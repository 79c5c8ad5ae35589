"""The exact resultant: FLINT's own, Bezout's determinant by minors, or the modular kernel."""

from math import log2, prod

from eliminant.rings import Element
from eliminant.rings.exact import ExactRing

from .. import modular
from .._bounds import rough_resultant_bounds
from ..bezout import bezout_matrix
from . import costs, determinants
from .costs import Shape
from .ordering import Order

METHODS = ("flint", "modular", "packed-minor", "minor")
DENSE_FROM = 200
"""The product of term counts from which converting to FLINT's dense univariate type pays."""
QUICK = 3000
"""FLINT is done before an estimate would be while the answer's bounding box times the degrees is below this."""


def resultant(f: Element, g: Element, variable: int, ring: ExactRing, said: list[str]) -> Element:
    pairs = len(f) * len(g)
    if len(ring.names) == 1 and pairs > DENSE_FROM and f.total_degree() * g.total_degree() < 25 * pairs:
        said.append("flint, univariate")
        return ring.one * ring.dense(f).resultant(ring.dense(g))
    method = "flint"
    if len(ring.names) > 1 and pairs and not _is_quick(f.degrees(), g.degrees(), variable, pairs):
        method = costs.cheapest(costs.estimates(resultant_shape(f, g, variable, ring), METHODS))
    said.append("bezout" if method.endswith("minor") else method)
    if method.endswith("minor"):
        return determinants.det(bezout_matrix(f, g, variable, ring), ring, said)
    return modular.resultant(f, g, variable, ring) if method == "modular" else f.resultant(g, variable)


def _is_quick(of_f: tuple[int, ...], of_g: tuple[int, ...], variable: int, pairs: int) -> bool:
    m, n = int(of_f[variable]), int(of_g[variable])
    if min(m, n) < 2 or (max(m, n) < 4 and pairs < 700):
        return True
    return m * n * prod(n * int(a) + m * int(b) + 1 for a, b in zip(of_f, of_g)) < QUICK * (2 * m * n + 1)


def resultant_shape(f: Element, g: Element, variable: int, ring: ExactRing) -> Shape:
    """Bezout's matrix as the estimates would see it, without building it."""
    of_f, of_g = ring.degrees(f), ring.degrees(g)
    m, n = of_f[variable], of_g[variable]
    size, bounds = max(m, n), rough_resultant_bounds(of_f, of_g, variable)
    products = len(f) * len(g) / ((m + 1) * (n + 1))
    bits = sum(value.coefficient(len(value) // 2).numerator.bit_length() + log2(len(value)) / 2 for value in (f, g))
    order = Order.full(size)
    dense_terms = costs.monomials(bounds, 1 / size)
    terms = max(1.0, min(dense_terms, products * min(m, n) / 2))
    return Shape(order, bounds, size, terms, terms * size * size, bits * (m + n) / (2 * size))
