"""The exact resultant: FLINT's own, Bezout's determinant, or the modular kernel."""

from dataclasses import dataclass, replace
from math import exp, log, log2, sqrt
from operator import mul

from eliminant.rings import Element
from eliminant.rings.exact import ExactRing

from .. import minor, modular
from ..bezout import bezout_matrix
from ..shared.bounds import Bounds, resultant_bounds, rough_resultant_bounds
from ..shared.integers import over_integers
from . import costs, determinants
from .ordering import Order
from .shape import PACKED_WORK, Shape, box, log_choose, monomials

DENSE_FROM = 200
"""The product of term counts from which converting to FLINT's dense univariate type pays."""
LOW_DEGREES, FEW_CHOICES, SMALL_BOX = 64, 15, 80_000
"""Measured limits below which FLINT is done in a few milliseconds at most; see `is_plainly_for_flint`."""
MARGIN = 1.5
"""FLINT's time is the hardest to foresee, so another method must promise to be this many times faster."""
LEAST_OTHER = 6e-4
"""Seconds that leaving FLINT costs at least."""


def is_plainly_for_flint(f: Element, g: Element, variable: int, variables: int) -> bool:
    """Whether few products of terms make up the answer, or few monomials with short coefficients can be in it.

    It has to be done in microseconds, since FLINT may need no more than ten.
    """
    if variables == 1:
        return len(f) * len(g) <= DENSE_FROM
    if variables == 2 and f.total_degree() * g.total_degree() <= LOW_DEGREES:
        return True
    of_f, of_g = f.degrees(), g.degrees()
    m, n = int(of_f[variable]), int(of_g[variable])
    if m < 2 or n < 2 or n * log(len(f)) + m * log(len(g)) < FEW_CHOICES:
        return True
    cells = 1  # the eliminated variable's own factor, 2mn + 1, stands for the number of steps
    for a, b in zip(map(int, of_f), map(int, of_g)):
        cells *= n * a + m * b + 1
    limbs = 1 + (m + n) * f.leading_coefficient().numerator.bit_length() / 64
    return bool(cells < SMALL_BOX / limbs**2)


def resultant(f: Element, g: Element, variable: int, ring: ExactRing, said: list[str]) -> Element:
    is_plain, is_univariate = is_plainly_for_flint(f, g, variable, len(ring.names)), len(ring.names) == 1
    if is_univariate and not is_plain and f.total_degree() * g.total_degree() < 25 * len(f) * len(g):
        said.append("flint, univariate")
        return ring.one * ring.dense(f).resultant(ring.dense(g))
    method = "flint" if is_plain or is_univariate else _method(f, g, variable, ring)
    said.append(method)
    if method == "bezout":
        return determinants.det(bezout_matrix(f, g, variable, ring), ring, said)
    return modular.resultant(f, g, variable, ring) if method == "modular" else f.resultant(g, variable)


def _method(f: Element, g: Element, variable: int, ring: ExactRing) -> str:
    pair = Pair.of(f, g, variable, ring)
    own = sum(map(mul, costs.WEIGHTS["flint"], pair.flint_operations())) / MARGIN
    if own < LEAST_OTHER:
        return "flint"
    shape = pair.shape()
    interpolating = costs.seconds("modular", shape)
    if min(own, interpolating) > 10 * LEAST_OTHER:
        interpolating = costs.seconds("modular", replace(shape, bounds=resultant_bounds(f, g, variable, ring)))
    call, term = costs.WEIGHTS["minor"]
    building = pair.m * pair.n * (pair.n + 6) * (call + term * shape.entry_terms) / 2 + LEAST_OTHER / 2
    if min(own, interpolating) > 10 * building:
        rows = minor.sparse(over_integers(bezout_matrix(f, g, variable, ring), ring)[0])
        if not all(rows):
            return "bezout"
        shape = Shape.of(rows, ring.over_integers)
    expanding = costs.least(costs.estimates(shape, ("minor", "packed-minor"))) + building
    return costs.cheapest({"flint": own, "modular": interpolating, "bezout": expanding})


@dataclass(frozen=True)
class Pair:
    """What the estimates know of two polynomials, of degrees m >= n, and the mean `bits` of their norms."""

    m: int
    n: int
    terms: tuple[int, int]
    bounds: Bounds
    bits: float

    @classmethod
    def of(cls, f: Element, g: Element, variable: int, ring: ExactRing) -> "Pair":
        of_f, of_g = ring.degrees(f), ring.degrees(g)
        (n, lower), (m, higher) = sorted([(of_f[variable], len(f)), (of_g[variable], len(g))])
        bits = sum(h.coefficient(len(h) // 2).numerator.bit_length() + log2(len(h)) / 2 for h in (f, g)) / 2
        return cls(m, n, (higher, lower), rough_resultant_bounds(of_f, of_g, variable), bits)

    def flint_operations(self) -> tuple[float, float]:
        """Calls and work of a subresultant sequence: a pseudo-division, then a step for each lower degree."""
        m, n = self.m, self.n
        work = n * (m - n + 1) * self._terms(1) * self.terms[1] / (n + 1) * (1 + self._limbs(1))
        stride = 1 + n // 5
        for j in range(n, 1, -stride):
            limbs, share = self._limbs(j), (m - n + 2 * j) / (m + n)
            # The power is fitted: a product costs less for each pair of terms as the factors grow.
            sparse = (self._terms(j) * self._terms(j - 1)) ** 0.8 * (1 + 2 * bool(limbs) + limbs**1.6 / 2)
            packed = PACKED_WORK * box(self.bounds, 2 * share) * (1 + 2 * limbs)
            work += stride * (n - j + (stride + 1) / 2) * min(sparse, packed)
        # The estimate of the terms is too high by more, the more variables there are.
        return n * (m - n / 2 + 0.5), work / max(1, sum(map(bool, self.bounds.each)))

    def _terms(self, j: int) -> float:
        """Of a minor with j rows of the higher polynomial, whose choices of terms spread over the powers of x."""
        other = self.m - self.n + j
        choices = log_choose(self.terms[0] + j - 1, j) + log_choose(self.terms[1] + other - 1, other)
        spread = log((1 + j * other) * sqrt(self.m + self.n))
        return min(monomials(self.bounds, (j + other) / (self.m + self.n)), 1 + exp(min(99, choices - spread)))

    def _limbs(self, j: int) -> float:
        limbs = (self.m - self.n + 2 * j) * self.bits / 64
        return limbs if limbs > 1 else 0.0

    def shape(self) -> Shape:
        """Bezout's matrix as the estimates would see it, without building it."""
        m, n = self.m, self.n
        products = self.terms[0] * self.terms[1] / ((m + 1) * (n + 1))
        terms = max(1.0, min(monomials(self.bounds, 1 / m), products * n / 2))
        return Shape(Order.full(m), self.bounds, m, terms, terms * m * m, self.bits * (m + n) / m)
