"""Polynomials in some main variables whose coefficients are polynomials of another ring."""

from collections.abc import Iterable, Iterator
from typing import Any

from eliminant.model.elements import Monomial, Polynomial
from eliminant.model.errors import UnsupportedError
from eliminant.rings.operators import NUMBERS, Operators
from eliminant.rings.protocol import Ring, merged

_WIDTH = 32


class NestedRing:
    """base[V_0, ..., V_(count-1)], without division.

    >>> from eliminant.rings.exact import ExactRing
    >>> base = ExactRing([])
    >>> ring = NestedRing(base, 2)
    >>> value = ring.term(base.one, 0) + ring.term(base.one, 1)
    >>> sorted(ring.coefficients(value * value))
    [((0, 2), 1), ((1, 1), 2), ((2, 0), 1)]
    """

    def __init__(self, base: Ring, count: int) -> None:
        self.base, self.count = base, count
        self.zero = Nested({}, self)
        self.one = Nested({0: base.one}, self)

    def term(self, coefficient: Polynomial, variable: int | None) -> "Nested":
        """A coefficient times one of the main variables, or none."""
        return Nested({0 if variable is None else 1 << _WIDTH * variable: coefficient} if coefficient else {}, self)

    def coefficients(self, value: "Nested") -> Iterator[tuple[Monomial, Polynomial]]:
        shifts, mask = range(0, _WIDTH * self.count, _WIDTH), (1 << _WIDTH) - 1
        for key, coefficient in value.parts.items():
            yield tuple([key >> shift & mask for shift in shifts]), coefficient

    def divide(self, dividend: "Nested", divisor: "Nested") -> "Nested":
        raise UnsupportedError("nested polynomials have no exact division")

    def observe(self, parts: Iterable["Nested"]) -> None:
        return


class Nested(Operators):
    """A nonzero coefficient for each monomial in the main variables, packed into an integer.

    Only with its `ring` does it mix with integers.
    """

    __slots__ = ("parts", "ring")

    def __init__(self, parts: dict[int, Polynomial], ring: NestedRing | None = None) -> None:
        self.parts, self.ring = parts, ring

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __len__(self) -> int:
        return sum(map(len, self.parts.values()))

    def __repr__(self) -> str:
        return f"Nested({dict(sorted(self.parts.items()))})"

    def __neg__(self) -> "Nested":
        return Nested({key: -value for key, value in self.parts.items()}, self.ring)

    def _coerced(self, other: Any) -> Any:
        return self.ring.term(self.ring.base.one * other, None) if isinstance(other, NUMBERS) else None

    def _plus(self, other: "Nested") -> "Nested":
        return Nested(merged(self.parts, other.parts), self.ring)

    def _times(self, other: "Nested") -> "Nested":
        parts: dict[int, Polynomial] = {}
        for left, first in self.parts.items():
            for right, second in other.parts.items():
                known = parts.get(left + right)
                parts[left + right] = first * second if known is None else known + first * second
        return Nested({key: value for key, value in parts.items() if value}, self.ring)
