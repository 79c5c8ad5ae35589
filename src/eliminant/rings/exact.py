"""Polynomials with integer or rational coefficients, on python-flint."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, fmpz, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

from eliminant.rings.protocol import Element, Field, Monomial


class ExactRing:
    """Z[names], or Q[names] if `rational`, in lexicographic order. Elements are FLINT's own.

    FLINT sees the variables as v0, v1, ..., so a user's name can never clash with one that we add.

    >>> ring = ExactRing(["x", "y"])
    >>> x, y = ring.gens
    >>> ring.divide(x * x - y * y, x - y) == x + y
    True
    """

    exact = True

    def __init__(self, names: Iterable[str], rational: bool = False) -> None:
        self.names = tuple(names)
        self.rational = rational
        self.context = (fmpq_mpoly_ctx if rational else fmpz_mpoly_ctx).get(("v", len(self.names)), "lex")
        self.zero = self.context.constant(0)
        self.one = self.context.constant(1)

    @cached_property
    def gens(self) -> tuple[Element, ...]:
        return tuple(self.context.gens())

    @cached_property
    def over_rationals(self) -> "ExactRing":
        return self if self.rational else ExactRing(self.names, rational=True)

    @cached_property
    def over_integers(self) -> "ExactRing":
        return ExactRing(self.names) if self.rational else self

    @property
    def polynomials(self) -> "ExactRing":
        return self

    @property
    def field(self) -> Field:
        from eliminant.rings.fields import ExactField

        return ExactField()

    def divide(self, dividend: Element, divisor: Element) -> Element:
        return dividend / divisor

    def lcm(self, values: Sequence[Element]) -> Element:
        return lcm(values, self.one)

    def observe(self, parts: Iterable[Element]) -> None:
        return

    def degrees(self, value: Element) -> Monomial:
        return (*map(int, value.degrees()), int(value.total_degree()))

    def to_dict(self, value: Element) -> dict[Monomial, Any]:
        return {tuple(map(int, monomial)): c for monomial, c in zip(value.monoms(), value.coeffs())}

    def from_dict(self, terms: Mapping[Monomial, Any]) -> Element:
        """The polynomial with these terms; over Q if this ring is, or if a coefficient is no integer."""
        if self.rational:
            return _rational_polynomial(self, terms)
        if any(c.denominator != 1 for c in terms.values()):
            return _rational_polynomial(self.over_rationals, terms)
        return self.context.from_dict({monomial: c.numerator for monomial, c in terms.items() if c})

    def coefficients(self, value: Element, variable: int) -> list[Element]:
        found = []
        while value:
            value, remainder = divmod(value, self.gens[variable])
            found.append(remainder)
        return found

    def dense(self, value: Element) -> Element:
        """A polynomial of a ring in one variable, in FLINT's dense univariate type."""
        coefficients = [0] * (int(value.total_degree()) + 1)
        for (power,), coefficient in value.terms():
            coefficients[power] = coefficient
        return (fmpq_poly if self.rational else fmpz_poly)(coefficients)

    def moved(self, value: Element, places: Mapping[int, int]) -> Element:
        """A polynomial of another ring over the same numbers, with its variable i as our variable places[i]."""
        if value.is_constant():
            return self.context.constant(value.leading_coefficient())
        if value.context() is self.context and all(index == place for index, place in places.items()):
            return value
        if value.context() is self.context:  # python-flint ignores a mapping within one context
            return value.compose(*(self.gens[places[i]] if i in places else self.zero for i in range(len(self.names))))
        return value.project_to_context(self.context, mapping=dict(places))

    def convert(self, value: Element) -> Element:
        """A polynomial in the same variables, whose coefficients fit this ring, as an element of it."""
        if self.rational:
            return fmpq_mpoly(value, self.context) if isinstance(value, fmpz_mpoly) else value
        return value if isinstance(value, fmpz_mpoly) else self.from_dict(value.to_dict())


def _rational_polynomial(ring: ExactRing, terms: Mapping[Monomial, Any]) -> Element:
    # Pushing fractions one by one makes FLINT rescale every earlier term, which is quadratic.
    denominator = common_denominator(terms.values())
    whole = {monomial: (c * denominator).numerator for monomial, c in terms.items() if c}
    return ring.convert(ring.over_integers.context.from_dict(whole)) / denominator


def common_denominator(numbers: Iterable[Any]) -> Any:
    """The least common denominator of integers and rationals."""
    result = fmpz(1)
    for denominator in {number.denominator for number in numbers}:
        result = result.lcm(denominator)
    return result


def split_content(value: Element) -> tuple[Any, Element]:
    """A nonzero polynomial as a number times one with coprime integer coefficients, the first positive."""
    coefficients = value.coeffs()
    content = fmpz(0)
    for coefficient in coefficients:
        content = content.gcd(coefficient.numerator)
    if coefficients[0] < 0:
        content = -content
    if isinstance(value, fmpq_mpoly):
        content = fmpq(content, common_denominator(coefficients))
    return content, value / content


def lcm(values: Sequence[Element], one: Element) -> Element:
    """A least common multiple of polynomials."""
    result = one
    for value in values:
        result = result * (value / result.gcd(value))
    return result
