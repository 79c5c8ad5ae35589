"""Polynomials in some main variables whose coefficients are polynomials of another ring."""

from collections.abc import Iterable, Iterator

from eliminant.model.errors import UnsupportedError
from eliminant.rings.protocol import Element, Monomial, Ring, merged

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
        self.count = count
        self.zero = Nested({})
        self.one = Nested({0: base.one})

    def term(self, coefficient: Element, variable: int | None) -> "Nested":
        """A coefficient times one of the main variables, or none."""
        return Nested({0 if variable is None else 1 << _WIDTH * variable: coefficient} if coefficient else {})

    def coefficients(self, value: "Nested") -> Iterator[tuple[Monomial, Element]]:
        for key, coefficient in value.parts.items():
            yield tuple(key >> _WIDTH * index & (1 << _WIDTH) - 1 for index in range(self.count)), coefficient

    def divide(self, dividend: Element, divisor: Element) -> Element:
        raise UnsupportedError("nested polynomials have no exact division")

    def observe(self, parts: Iterable[Element]) -> None:
        return


class Nested:
    """A nonzero coefficient for each monomial in the main variables, packed into an integer."""

    __slots__ = ("parts",)

    def __init__(self, parts: dict[int, Element]) -> None:
        self.parts = parts

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __len__(self) -> int:
        return sum(map(len, self.parts.values()))

    def __neg__(self) -> "Nested":
        return Nested({key: -value for key, value in self.parts.items()})

    def __add__(self, other: "Nested") -> "Nested":
        return Nested(merged(self.parts, other.parts))

    def __sub__(self, other: "Nested") -> "Nested":
        return self + -other

    def __mul__(self, other: "Nested") -> "Nested":
        parts: dict[int, Element] = {}
        for left, first in self.parts.items():
            for right, second in other.parts.items():
                known = parts.get(left + right)
                parts[left + right] = first * second if known is None else known + first * second
        return Nested({key: value for key, value in parts.items() if value})
