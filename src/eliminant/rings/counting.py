"""A ring that counts the operations on another, their products of terms, and the terms of every value.

Everything that the inner ring or its elements can do is passed on, so that an algorithm takes the same path as when
it is timed. Sums, products, powers and divisions are counted; other methods, such as a gcd, are not.
"""

import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from eliminant.model.elements import Matrix, Monomial, Polynomial
from eliminant.rings.operators import NUMBERS, power

_IN_PLACE = ("iadd", "isub", "imul")


@dataclass(slots=True)
class Counts:
    """`term_products` adds up len(a)·len(b) for a product, and len(quotient)·len(divisor) for a division."""

    peak_terms: int = 0
    additions: int = 0
    multiplications: int = 0
    divisions: int = 0
    term_products: int = 0


class CountingRing:
    """Behaves as `inner`, on elements made by `wrap`. The fields of `Counts` are its attributes.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = CountingRing(ExactRing(["x", "y"]))
    >>> x, y = ring.gens
    >>> _ = (x + y) * (x + y)
    >>> ring.peak_terms, ring.additions, ring.multiplications, ring.term_products
    (3, 2, 1, 4)
    """

    def __init__(self, inner: Any, tally: Counts | None = None) -> None:
        self.inner, self.tally = inner, tally or Counts()
        self.zero = Counted(self, inner.zero)
        self.one = Counted(self, inner.one)
        self._inputs = {id(inner.zero): self.zero, id(inner.one): self.one}

    def __getattr__(self, name: str) -> Any:
        return getattr(self.tally, name) if name in Counts.__annotations__ else self.passed(getattr(self.inner, name))

    def counts(self) -> dict[str, int]:
        return asdict(self.tally)

    def wrap(self, value: Polynomial) -> "Counted":
        """An input as a counted element; the same object gives the same one, since algorithms may test `is`."""
        self.tally.peak_terms = max(self.tally.peak_terms, len(value))
        return self._inputs.setdefault(id(value), Counted(self, value))

    def result(self, value: Polynomial) -> "Counted":
        """A computed value as a counted element."""
        self.tally.peak_terms = max(self.tally.peak_terms, len(value))
        known = self._inputs.get(id(value))
        return Counted(self, value) if known is None else known

    def passed(self, found: Any) -> Any:
        """An attribute or a result of the inner ring or of an element, with whatever belongs to that ring counted."""
        if type(found) is type(self.inner.zero):
            return self.result(found)
        if type(found) is type(self.inner):
            return self if found is self.inner else CountingRing(found, self.tally)
        if type(found) in (list, tuple):
            return type(found)(map(self.passed, found))
        if not callable(found):
            return found
        return lambda *values, **named: self.passed(found(*map(unwrapped, values), **named))

    def divide(self, dividend: "Counted", divisor: "Counted") -> "Counted":
        return self.quotient(self.inner.divide(unwrapped(dividend), unwrapped(divisor)), divisor)

    def quotient(self, value: Polynomial, divisor: Any) -> "Counted":
        self.tally.divisions += 1
        self.tally.term_products += len(value) * _terms(divisor)
        return self.result(value)

    def observe(self, parts: Iterable["Counted"]) -> None:
        self.tally.peak_terms = max(self.tally.peak_terms, sum(map(len, parts)))

    def degrees(self, value: "Counted") -> Any:
        return self.inner.degrees(unwrapped(value))

    def to_dict(self, value: "Counted") -> Any:
        return self.inner.to_dict(unwrapped(value))

    def coefficients(self, value: "Counted", variable: int) -> Any:
        return self.passed(self.inner.coefficients(unwrapped(value), variable))

    def from_dict(self, terms: Mapping[Monomial, Any]) -> "Counted":
        return self.result(self.inner.from_dict(terms))

    def compute_in(self, other: Any, convert: Callable[[Any], Any], method: Callable[..., Any], matrix: Matrix) -> Any:
        """As `FractionRing.compute_in`, with the operations in the other ring counted as ours."""
        ring = CountingRing(other, self.tally)
        return unwrapped(method([[ring.wrap(convert(unwrapped(entry))) for entry in row] for row in matrix], ring))


def unwrapped(value: Any) -> Any:
    """The inner ring's value for a counted element, also inside lists and tuples; anything else as it is."""
    if type(value) in (list, tuple):
        return type(value)(map(unwrapped, value))
    return value.value if type(value) is Counted else value


def _terms(operand: Any) -> int:
    return int(bool(operand)) if isinstance(operand, NUMBERS) else len(operand)


def _sum(operation: Callable[[Any, Any], Any]) -> Callable[["Counted", Any], "Counted"]:
    def method(self: "Counted", other: Any) -> "Counted":
        value = operation(self.value, other.value if type(other) is Counted else other)
        self.ring.tally.additions += 1
        return self.ring.result(value)

    return method


def _product(operation: Callable[[Any, Any], Any]) -> Callable[["Counted", Any], "Counted"]:
    def method(self: "Counted", other: Any) -> "Counted":
        value = operation(self.value, other.value if type(other) is Counted else other)
        self.ring.tally.multiplications += 1
        self.ring.tally.term_products += len(self.value) * _terms(other)
        return self.ring.result(value)

    return method


class Counted:
    """An element of a `CountingRing`."""

    __slots__ = ("ring", "value")
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, ring: CountingRing, value: Polynomial) -> None:
        self.ring = ring
        self.value = value

    def __getattr__(self, name: str) -> Any:
        if name in _IN_PLACE or name in Counted.__slots__ or name.startswith("__"):
            raise AttributeError(f"a counted element has no {name}")
        return self.ring.passed(getattr(self.value, name))

    __add__, __radd__ = _sum(operator.add), _sum(lambda ours, other: other + ours)
    __sub__, __rsub__ = _sum(operator.sub), _sum(lambda ours, other: other - ours)
    __mul__, __rmul__ = _product(operator.mul), _product(lambda ours, other: other * ours)

    def __pow__(self, exponent: int) -> Any:
        return self.ring.result(self.value**exponent) if exponent < 0 else power(self, exponent, self.ring.one)

    def __truediv__(self, other: Any) -> "Counted":
        return self.ring.quotient(self.value / unwrapped(other), other)

    def __rtruediv__(self, other: Any) -> "Counted":
        return self.ring.quotient(other / self.value, self)

    def __divmod__(self, other: Any) -> tuple["Counted", "Counted"]:
        quotient, remainder = divmod(self.value, unwrapped(other))
        return self.ring.quotient(quotient, other), self.ring.result(remainder)

    def __rdivmod__(self, other: Any) -> tuple["Counted", "Counted"]:
        quotient, remainder = divmod(other, self.value)
        return self.ring.quotient(quotient, self), self.ring.result(remainder)

    def __floordiv__(self, other: Any) -> "Counted":
        return self.__divmod__(other)[0]

    def __rfloordiv__(self, other: Any) -> "Counted":
        return self.__rdivmod__(other)[0]

    def __mod__(self, other: Any) -> "Counted":
        return self.__divmod__(other)[1]

    def __rmod__(self, other: Any) -> "Counted":
        return self.__rdivmod__(other)[1]

    def __neg__(self) -> "Counted":
        return Counted(self.ring, -self.value)

    def __pos__(self) -> "Counted":
        return self.ring.result(+self.value)

    def __eq__(self, other: object) -> bool:
        return bool(self.value == unwrapped(other))

    def __bool__(self) -> bool:
        return bool(self.value)

    def __len__(self) -> int:
        return len(self.value)

    def __call__(self, *point: Any) -> Any:
        return self.value(*point)

    def __iter__(self) -> Any:
        return iter(self.value)

    def __contains__(self, monomial: Monomial) -> bool:
        return monomial in self.value

    def __getitem__(self, monomial: Monomial) -> Any:
        return self.value[monomial]

    def __repr__(self) -> str:
        return repr(self.value)

    def __str__(self) -> str:
        return str(self.value)
