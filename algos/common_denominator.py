"""The representation that Umeda and Sasaki criticise: every value is one fraction in lowest terms."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from eliminant import algorithm
from eliminant.computing.dispatch import divided
from eliminant.rings import Matrix, Polynomial, Ring
from eliminant.rings.fractions import FractionRing, FractionSum

from . import bareiss, minor


@algorithm("det", "common-minor", needs=["fractions"], counted=False, prime_fields=True)
def by_minors(matrix: Matrix, ring: FractionRing) -> FractionSum:
    """Expansion by minors over the field of rational functions."""
    return _over_the_field(matrix, ring, minor.det)


@algorithm("det", "common-bareiss", needs=["fractions"], counted=False, prime_fields=True)
def by_bareiss(matrix: Matrix, ring: FractionRing) -> FractionSum:
    """Bareiss's elimination over the field of rational functions."""
    return _over_the_field(matrix, ring, bareiss.det)


def _over_the_field(matrix: Matrix, ring: FractionRing, method: Callable[[Matrix, Ring], Polynomial]) -> FractionSum:
    result = method([[_Quotient(*entry.reduced()) for entry in row] for row in matrix], _Field(ring.polynomials))
    return divided(result.above, [result.below], ring)


@dataclass(frozen=True, slots=True)
class _Quotient:
    """A fraction in lowest terms, kept so by Henrici's rules, which take gcds of the operands, not the result."""

    above: Polynomial
    below: Polynomial

    def __bool__(self) -> bool:
        return bool(self.above)

    def __neg__(self) -> "_Quotient":
        return _Quotient(-self.above, self.below)

    def __add__(self, other: "_Quotient") -> "_Quotient":
        shared = self.below.gcd(other.below)
        mine, theirs = self.below / shared, other.below / shared
        above = self.above * theirs + other.above * mine
        cancelled = above.gcd(shared)
        return _Quotient(above / cancelled, mine * (other.below / cancelled))

    def __sub__(self, other: "_Quotient") -> "_Quotient":
        return self + -other

    def __mul__(self, other: "_Quotient") -> "_Quotient":
        first, second = self.above.gcd(other.below), other.above.gcd(self.below)
        return _Quotient((self.above / first) * (other.above / second), (self.below / second) * (other.below / first))


class _Field:
    def __init__(self, polynomials: Ring) -> None:
        self.zero = _Quotient(polynomials.zero, polynomials.one)
        self.one = _Quotient(polynomials.one, polynomials.one)

    def divide(self, dividend: _Quotient, divisor: _Quotient) -> _Quotient:
        return dividend * _Quotient(divisor.below, divisor.above)

    def observe(self, parts: Iterable[Polynomial]) -> None:
        return
