"""Murao and Sasaki's marker algebra: polynomials linear in each marker X_k, over any ring."""

from collections.abc import Iterable, Sequence
from typing import Generic, TypeAlias

from eliminant.model.elements import E
from eliminant.rings.protocol import Ring, merged

Marked: TypeAlias = dict[int, E]
"""A nonzero coefficient for each set of markers; bit k - 1 of the key stands for X_k."""


class Factor(dict[int, list[tuple[int, E]]]):
    """A marked value made ready to multiply many others at one level.

    For the markers of another's term it holds the terms that ⊗ keeps, each with the markers of their product. So
    the search for those is made once, however many values the factor meets.
    """

    __slots__ = ("leading", "value")

    def __init__(self, value: Marked[E], level: int) -> None:
        self.value, self.leading = value, (1 << level) - 1

    def __missing__(self, other: int) -> list[tuple[int, E]]:
        missing, free = self.leading & ~other, ~self.leading
        kept = self[other] = [
            (own & other | (own | other) & free, coefficient)
            for own, coefficient in self.value.items()
            if own & missing == missing
        ]
        return kept


class MarkerAlgebra(Generic[E]):
    """Sums and the truncated product ⊗ of marked values over `ring`."""

    def __init__(self, ring: Ring[E]) -> None:
        self.ring = ring

    def plain(self, value: E) -> Marked[E]:
        return {0: value} if value else {}

    def marker(self, index: int) -> Marked[E]:
        return {1 << index: self.ring.one}

    def negated(self, value: Marked[E]) -> Marked[E]:
        return {markers: -coefficient for markers, coefficient in value.items()}

    def product(self, left: Marked[E], right: Marked[E], level: int) -> Marked[E]:
        """left ⊗ right: the part of the product that X_1 ... X_level divides, divided by it."""
        return self.dot([(left, right)], level)

    def dot(self, pairs: Iterable[tuple[Marked[E], Marked[E]]], level: int) -> Marked[E]:
        """The sum of left ⊗ right over the pairs."""
        return self.combination((Factor(left, level), right) for left, right in pairs)

    def combination(self, pairs: Iterable[tuple[Factor[E], Marked[E]]]) -> Marked[E]:
        """The sum of factor ⊗ value over the pairs. Coefficients that ⊗ drops are never multiplied."""
        one = self.ring.one
        sums: Marked[E] = {}
        for factor, value in pairs:
            for other, b in value.items():
                for markers, a in factor[other]:
                    term = b if a is one else a if b is one else a * b
                    if markers not in sums or (term := sums[markers] + term):
                        sums[markers] = term
                    else:
                        del sums[markers]
        self.ring.observe(sums.values())
        return sums

    def reciprocal(self, pivot: Marked[E], level: int) -> Marked[E]:
        """The paper's Q, for which value ⊗ Q is the exact quotient by `pivot` = X_1 ... X_level - R."""
        leading = (1 << level) - 1
        power = {markers: -coefficient for markers, coefficient in pivot.items() if markers != leading}
        rest, result = Factor(power, level), {leading: self.ring.one}
        while power:
            result = merged(result, power)
            power = self.combination([(rest, power)])
        self.ring.observe(result.values())
        return result

    def substituted(self, value: Marked[E], diagonal: Sequence[E]) -> E:
        """The ring element with each marker replaced by the entry that it stood for, by Horner's rule."""
        value = dict(value)
        for index, entry in enumerate(diagonal):
            bit = 1 << index
            for markers in [markers for markers in value if markers & bit]:
                term, rest = value.pop(markers) * entry, markers ^ bit
                if term := value.pop(rest) + term if rest in value else term:
                    value[rest] = term
            self.ring.observe(value.values())
        return value.get(0, self.ring.zero)
