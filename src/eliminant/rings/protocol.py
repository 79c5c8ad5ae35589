"""What an algorithm may ask of a ring. `model.elements.Element` says what it may ask of the elements."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias, TypeVar

from eliminant.model.elements import E as E
from eliminant.model.elements import Element as Element
from eliminant.model.elements import Matrix as Matrix
from eliminant.model.elements import Monomial as Monomial
from eliminant.model.elements import Polynomial as Polynomial

Array: TypeAlias = Any
Key = TypeVar("Key")


class Field(Protocol):
    """Makes and reads arrays."""

    tolerance: float
    """The share of its operands' size below which a result counts as cancelled; 0 in exact arithmetic."""

    def zeros(self, *shape: int) -> Array: ...

    def array(self, coefficients: Sequence[Any]) -> Array:
        """A vector of coefficients as the ring's `to_dict` gives them."""

    def numbers(self, exact: Sequence[Any]) -> Array:
        """A vector of exact integers or rationals."""

    def coefficients(self, vector: Array) -> list[Any]:
        """The inverse of `array`."""

    def sizes(self, array: Array) -> Array:
        """Rough absolute values as a plain float array, 0 exactly where the entry is."""

    def matmul(self, left: Array, right: Array) -> Array: ...


class Ring(Protocol[E]):
    """A commutative ring."""

    zero: E
    one: E

    def divide(self, dividend: E, divisor: E) -> E:
        """The quotient of a division that is exact in theory. Ask for it with `needs=["division"]`."""

    def observe(self, parts: Iterable[E]) -> None:
        """Told that `parts` make up one value of an algebra built over this ring; only counting cares."""


class PolynomialRing(Ring[E], Protocol[E]):
    """Polynomials in `names` whose coefficients can be taken out. Ask for it with `needs=["polynomials"]`."""

    names: tuple[str, ...]
    exact: bool

    @property
    def field(self) -> Field:
        """Arrays of this ring's coefficients."""

    @property
    def over_rationals(self) -> "PolynomialRing[Any]":
        """The ring that can hold whatever `field` computes."""

    def convert(self, value: Polynomial) -> E:
        """An exact polynomial in the same variables, or an element of this ring, as an element of this ring."""

    def degrees(self, value: E) -> Monomial:
        """A nonzero polynomial's degree in each variable, followed by its total degree."""

    def to_dict(self, value: E) -> dict[Monomial, Any]:
        """The nonzero coefficients by their exponents."""

    def from_dict(self, terms: Mapping[Monomial, Any]) -> E:
        """The inverse of `to_dict`; zero coefficients are left out."""

    def coefficients(self, value: E, variable: int) -> list[E]:
        """`value` as a polynomial in one variable, constant term first; empty for zero."""


def total(values: Iterable[E], zero: E) -> E:
    """The sum, added as a balanced tree so that each term is copied log n times instead of n.

    >>> total(range(5), 0)
    10
    """
    pending: list[E] = []
    for count, value in enumerate(values, 1):
        while not count & 1:
            value = pending.pop() + value
            count >>= 1
        pending.append(value)
    result = pending.pop() if pending else zero
    while pending:
        result = pending.pop() + result
    return result


def merged(left: dict[Key, E], right: dict[Key, E]) -> dict[Key, E]:
    """The sum of two maps to nonzero elements, key by key."""
    parts = dict(left)
    for key, value in right.items():
        known = parts.get(key)
        if known is None:
            parts[key] = value
        elif known := known + value:
            parts[key] = known
        else:
            del parts[key]
    return parts
