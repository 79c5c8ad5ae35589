"""Sums of fractions in ordinary rational arithmetic, as in section 3.1 of Umeda and Sasaki."""

from collections.abc import Iterable

from eliminant.model.elements import Polynomial
from eliminant.rings.fractions import Denominator, FractionRing, FractionSum


class ReducedFractionRing(FractionRing):
    """Keeps every fraction in lowest terms, and remembers no product of denominators.

    A sum or product takes one gcd for each fraction that it forms, after like denominators are collected.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ReducedFractionRing(ExactRing(["x"]))
    >>> x, one = ring.polynomials.gens[0], ring.polynomials.one
    >>> list((ring.fraction(x, x + 1) + ring.fraction(one, x + 1)).parts.values())
    [1]
    """

    def convert(self, value: Polynomial) -> FractionSum:
        parts = super().convert(value).parts
        return self.formed(dict(parts), parts)

    def product(self, left: Denominator, right: Denominator) -> Denominator:
        if left is self.unit or right is self.unit:
            return right if left is self.unit else left
        return self.denominator(left.expanded(self.polynomials.one) * right.expanded(self.polynomials.one))

    def formed(self, parts: dict[Denominator, Polynomial], changed: Iterable[Denominator]) -> FractionSum:
        pending = list(changed)
        while pending:
            below = pending.pop()
            if below is self.unit or below not in parts:
                continue
            denominator = below.expanded(self.polynomials.one)
            shared = parts[below].gcd(denominator)
            if shared.is_constant():
                continue
            ((lower, above),) = self.fraction(parts.pop(below) / shared, denominator / shared).parts.items()
            if lower in parts:
                above += parts.pop(lower)
                pending.append(lower)
            if above:
                parts[lower] = above
        return FractionSum(self, parts)
