"""Rational functions kept as sums of fractions, after Umeda and Sasaki."""

from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq, fmpz

from eliminant.model.errors import UnsupportedError
from eliminant.rings.exact import ExactRing, is_modular, split_content
from eliminant.rings.protocol import Element, merged, total


class Denominator:
    """A product of powers of polynomials. Its ring makes one object for each, so identity is equality."""

    __slots__ = ("factors",)

    def __init__(self, factors: Iterable[tuple[Element, int]]) -> None:
        self.factors = tuple(factors)

    def expanded(self, one: Element) -> Element:
        if len(self.factors) == 1 and self.factors[0][1] == 1:
            return self.factors[0][0]
        for factor, power in self.factors:
            one = one * factor**power
        return one


class FractionRing:
    """Sums of fractions over `polynomials`, never brought over a common denominator unasked.

    Denominators are primitive with a positive first coefficient, so two that differ by a constant are one.

    >>> ring = FractionRing(ExactRing(["x"], rational=True))
    >>> x, one = ring.polynomials.gens[0], ring.polynomials.one
    >>> len((ring.fraction(one, x + 1) + ring.fraction(x, -2 * x - 2)).parts)
    1
    """

    def __init__(self, polynomials: ExactRing) -> None:
        self.polynomials = polynomials
        self.names = polynomials.names
        self.unit = Denominator(())
        self.zero = FractionSum(self, {})
        self.one = FractionSum(self, {self.unit: polynomials.one})
        self._known: dict[tuple[Any, ...], list[Denominator]] = {}
        self._products: dict[tuple[Denominator, Denominator], Denominator] = {}

    def whole(self, polynomial: Element) -> "FractionSum":
        return FractionSum(self, {self.unit: polynomial} if polynomial else {})

    def fraction(self, numerator: Element, denominator: Element) -> "FractionSum":
        """One fraction. Over the integers, the denominator's content must divide the numerator."""
        if not denominator:
            raise ZeroDivisionError("division by zero")
        if not numerator:
            return self.zero
        content, primitive = split_content(denominator)
        return FractionSum(self, {self.denominator(primitive): numerator / content})

    def denominator(self, primitive: Element) -> Denominator:
        """The one object for a primitive polynomial with a positive first coefficient."""
        if primitive.is_one():
            return self.unit
        # FLINT's polynomials do not hash; these few facts tell nearly all of them apart in constant time.
        size = len(primitive)
        key = (size, primitive.monomial(0), *(primitive.coefficient(i) for i in (0, size // 2, size - 1)))
        similar = self._known.setdefault(key, [])
        for known in similar:
            if known.factors[0][0] == primitive:
                return known
        similar.append(Denominator([(primitive, 1)]))
        return similar[-1]

    def product(self, left: Denominator, right: Denominator) -> Denominator:
        """The expanded product, multiplied out once for each pair."""
        found = self._products.get((left, right))
        if found is None:
            one = self.polynomials.one
            found = self._products[left, right] = self.denominator(left.expanded(one) * right.expanded(one))
        return found

    def convert(self, value: "FractionSum | Element") -> "FractionSum":
        """A polynomial, or a sum from another ring in the same variables, as an element of this one."""
        convert = self.polynomials.convert
        if not isinstance(value, FractionSum):
            return self.whole(convert(value))
        one = value.ring.polynomials.one
        parts = (
            FractionSum(self, {self.denominator(convert(denominator.expanded(one))): convert(numerator)})
            for denominator, numerator in value.parts.items()
        )
        result: FractionSum = total(parts, self.zero)
        return result

    def divide(self, dividend: Element, divisor: Element) -> Element:
        raise UnsupportedError("sums of fractions have no exact division")

    def observe(self, parts: Iterable[Element]) -> None:
        return


class FractionSum:
    """A sum of fractions with distinct denominators.

    The form is not canonical: truth says whether any fraction is left, and `is_zero` whether the sum is 0.
    """

    __slots__ = ("parts", "ring")

    def __init__(self, ring: FractionRing, parts: dict[Denominator, Element]) -> None:
        self.ring = ring
        self.parts = parts

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __len__(self) -> int:
        return sum(map(len, self.parts.values()))

    def __neg__(self) -> "FractionSum":
        return FractionSum(self.ring, {denominator: -numerator for denominator, numerator in self.parts.items()})

    def __add__(self, other: "FractionSum") -> "FractionSum":
        return FractionSum(self.ring, merged(self.parts, other.parts))

    def __sub__(self, other: "FractionSum") -> "FractionSum":
        return self + -other

    def __mul__(self, other: "FractionSum") -> "FractionSum":
        product = self.ring.product
        parts: dict[Denominator, Element] = {}
        for left, first in self.parts.items():
            for right, second in other.parts.items():
                denominator = product(left, right)
                known = parts.get(denominator)
                parts[denominator] = first * second if known is None else known + first * second
        return FractionSum(self.ring, {denominator: value for denominator, value in parts.items() if value})

    def __call__(self, *point: Any) -> Any:
        """The exact value at a point of integers; ZeroDivisionError on a pole of any fraction."""
        values: dict[int, Any] = {}
        fractions = []
        for denominator, numerator in self.parts.items():
            below = fmpz(1)
            for factor, power in denominator.factors:
                if id(factor) not in values:
                    values[id(factor)] = factor(*point)
                below *= values[id(factor)] ** power
            fractions.append(fmpq(numerator(*point)) / below)
        return total(fractions, fmpq(0))

    def is_zero(self) -> bool:
        """Whether the sum is the zero function. One nonzero value settles it; otherwise it is combined."""
        try:
            point = (1009 + 7919 * index**2 for index in range(len(self.ring.names)))
            if not self.ring.polynomials.modulus and self(*point):
                return False
        except ZeroDivisionError:
            pass
        return not self.combined()[0]

    def combined(self) -> tuple[Element, Element]:
        """A numerator and the least common denominator of the fractions."""
        polynomials = self.ring.polynomials
        fractions = [(value, below.expanded(polynomials.one)) for below, value in self.parts.items()]
        while len(fractions) > 1:
            fractions = [_add(fractions[index : index + 2]) for index in range(0, len(fractions), 2)]
        return fractions[0] if fractions else (polynomials.zero, polynomials.one)

    def reduced(self) -> tuple[Element, Element]:
        """The sum as one fraction in lowest terms."""
        return lowest_terms(*self.combined())


def _add(pair: Sequence[tuple[Element, Element]]) -> tuple[Element, Element]:
    if len(pair) == 1:
        return pair[0]
    (a, b), (c, d) = pair
    shared = b.gcd(d)
    return a * (d / shared) + c * (b / shared), b * (d / shared)


def lowest_terms(numerator: Element, denominator: Element) -> tuple[Element, Element]:
    """The fraction with common factors cancelled and the denominator's first coefficient positive."""
    shared = numerator.gcd(denominator)
    if is_modular(shared):
        shared *= denominator.leading_coefficient()
    elif denominator.leading_coefficient() < 0:
        shared = -shared
    return numerator / shared, denominator / shared
