"""A ring that counts the operations on another, and the terms of every value that they produce."""

from collections.abc import Iterable, Mapping
from typing import Any

from eliminant.rings.protocol import Element, Monomial


class CountingRing:
    """Behaves as `inner`, on elements made by `wrap`.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = CountingRing(ExactRing(["x", "y"]))
    >>> x, y = map(ring.wrap, ring.inner.gens)
    >>> _ = (x + y) * (x + y)
    >>> ring.peak_terms, ring.additions, ring.multiplications
    (3, 2, 1)
    """

    def __init__(self, inner: Any) -> None:
        self.inner = inner
        self.peak_terms = self.additions = self.multiplications = self.divisions = 0
        self.zero = Counted(self, inner.zero)
        self.one = Counted(self, inner.one)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.inner, name)

    def wrap(self, value: Element) -> "Counted":
        self.peak_terms = max(self.peak_terms, len(value))
        return Counted(self, value)

    def divide(self, dividend: "Counted", divisor: "Counted") -> "Counted":
        self.divisions += 1
        return self.wrap(self.inner.divide(dividend.value, divisor.value))

    def observe(self, parts: Iterable["Counted"]) -> None:
        self.peak_terms = max(self.peak_terms, sum(map(len, parts)))

    def degrees(self, value: "Counted") -> Any:
        return self.inner.degrees(value.value)

    def to_dict(self, value: "Counted") -> Any:
        return self.inner.to_dict(value.value)

    def from_dict(self, terms: Mapping[Monomial, Any]) -> "Counted":
        return self.wrap(self.inner.from_dict(terms))

    def coefficients(self, value: "Counted", variable: int) -> list["Counted"]:
        return [self.wrap(coefficient) for coefficient in self.inner.coefficients(value.value, variable)]


class Counted:
    """An element of a `CountingRing`."""

    __slots__ = ("ring", "value")

    def __init__(self, ring: CountingRing, value: Element) -> None:
        self.ring = ring
        self.value = value

    def __bool__(self) -> bool:
        return bool(self.value)

    def __len__(self) -> int:
        return len(self.value)

    def __neg__(self) -> "Counted":
        return Counted(self.ring, -self.value)

    def __add__(self, other: "Counted") -> "Counted":
        self.ring.additions += 1
        return self.ring.wrap(self.value + other.value)

    def __sub__(self, other: "Counted") -> "Counted":
        self.ring.additions += 1
        return self.ring.wrap(self.value - other.value)

    def __mul__(self, other: "Counted") -> "Counted":
        self.ring.multiplications += 1
        return self.ring.wrap(self.value * other.value)
