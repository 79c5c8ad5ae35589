"""Murao and Sasaki's marker algebra: polynomials linear in each marker X_k, over any ring."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeAlias

from eliminant.rings.protocol import Element, Ring, total

Marked: TypeAlias = dict[int, Element]
"""A nonzero coefficient for each set of markers; bit k - 1 of the key stands for X_k."""


class MarkerAlgebra:
    """Sums and the truncated product ⊗ of marked values over `ring`."""

    def __init__(self, ring: Ring) -> None:
        self.ring = ring

    def plain(self, value: Element) -> Marked:
        return {0: value} if value else {}

    def marker(self, index: int) -> Marked:
        return {1 << index: self.ring.one}

    def negated(self, value: Marked) -> Marked:
        return {markers: -coefficient for markers, coefficient in value.items()}

    def product(self, left: Marked, right: Marked, level: int) -> Marked:
        """left ⊗ right: the part of the product that X_1 ... X_level divides, divided by it."""
        return self.dot([(left, right)], level)

    def dot(self, pairs: Iterable[tuple[Marked, Marked]], level: int) -> Marked:
        """The sum of left ⊗ right over the pairs. Coefficients that ⊗ drops are never multiplied."""
        leading = (1 << level) - 1
        kept = defaultdict(list)
        for left, right in pairs:
            for first, a in left.items():
                missing = leading & ~first
                for second, b in right.items():
                    if second & missing == missing:
                        kept[first & second | (first | second) & ~leading].append((a, b))
        one = self.ring.one
        return self._collected(
            (markers, (a if b is one else b if a is one else a * b for a, b in factors))
            for markers, factors in kept.items()
        )

    def reciprocal(self, pivot: Marked, level: int) -> Marked:
        """The paper's Q, for which value ⊗ Q is the exact quotient by `pivot` = X_1 ... X_level - R."""
        leading = (1 << level) - 1
        rest = {markers: -coefficient for markers, coefficient in pivot.items() if markers != leading}
        summands = defaultdict(list, {leading: [self.ring.one]})
        power = rest
        while power:
            for markers, coefficient in power.items():
                summands[markers].append(coefficient)
            power = self.product(power, rest, level)
        return self._collected(summands.items())

    def substituted(self, value: Marked, diagonal: Sequence[Element]) -> Element:
        """The ring element with each marker replaced by the entry that it stood for, by Horner's rule."""
        for index, entry in enumerate(diagonal):
            bit = 1 << index
            summands = defaultdict(list)
            for markers, coefficient in value.items():
                summands[markers & ~bit].append(coefficient * entry if markers & bit else coefficient)
            value = self._collected(summands.items())
        return value.get(0, self.ring.zero)

    def _collected(self, summands: Iterable[tuple[int, Iterable[Element]]]) -> Marked:
        result = {markers: value for markers, parts in summands if (value := total(parts, self.ring.zero))}
        self.ring.observe(result.values())
        return result
