"""Sparse polynomials with binary64 coefficients: plain `double`, and `efloat` with an error estimate.

Terms are stored from the highest monomial down and every operation works through them in that order, so equal
inputs give equal bits. docs/arithmetic.md states the rules.
"""

import heapq
import math
import sys
from collections.abc import Iterable, Mapping
from functools import reduce
from operator import or_
from typing import Any

from eliminant.model.errors import FloatRangeError, UnsupportedError
from eliminant.rings.operators import NUMBERS, Operators
from eliminant.rings.protocol import Field, Monomial, Polynomial
from eliminant.rings.rounding import INITIAL_ERROR as INITIAL_ERROR
from eliminant.rings.rounding import rounded as rounded
from eliminant.rings.rounding import rounded_quotient as rounded_quotient

VECTORISED_FROM = 600
"""The number of coefficient products from which numpy multiplies faster than a Python loop."""

Terms = dict[int, float]


class FloatRing:
    """Polynomials in `names` over doubles, or over effective floats (value, error) if `effective`.

    >>> ring = FloatRing(["x"], effective=True)
    >>> a, b = ring.from_dict({(1,): (1.0, 1e-15)}), ring.from_dict({(1,): (1.0 + 2**-52, 1e-15)})
    >>> len(a - b)
    0
    """

    exact = False
    modulus = None

    def __init__(self, names: Iterable[str], effective: bool = False) -> None:
        self.names = tuple(names)
        self.effective = effective
        count = len(self.names)
        # A monomial is one integer with a field for each exponent; the top bit of a field shows a carry.
        self.width = 62 // count if 0 < count <= 4 else 24
        self.shifts = [self.width * index for index in reversed(range(count))]
        self.carries = sum(1 << shift + self.width - 1 for shift in self.shifts)
        self.zero = FloatPolynomial(self, {}, {})
        self.one = FloatPolynomial(self, {0: 1.0}, {0: 0.0} if effective else {})

    @property
    def field(self) -> Field:
        from eliminant.rings.fields import FloatField

        return FloatField(self.effective)

    @property
    def over_rationals(self) -> "FloatRing":
        return self

    def degrees(self, value: "FloatPolynomial") -> Monomial:
        return tuple(map(max, zip(*((*monomial, sum(monomial)) for monomial in map(self.unpack, value.values)))))

    def convert(self, value: Polynomial) -> "FloatPolynomial":
        """An exact polynomial in the same variables, each coefficient rounded once."""
        if isinstance(value, FloatPolynomial):
            return value
        if not value:
            return self.zero
        numbers = map(rounded, value.coeffs())
        coefficients = ((number, INITIAL_ERROR * abs(number)) for number in numbers) if self.effective else numbers
        return self.from_dict(dict(zip(value.monoms(), coefficients)))

    def constant(self, number: Any) -> "FloatPolynomial":
        """An integer or rational. Like `one`, it has no error if a double holds it exactly."""
        value = rounded(number)
        held = value.as_integer_ratio() == (number.numerator, number.denominator)
        return self.make({0: value}, {0: 0.0 if held else INITIAL_ERROR * abs(value)} if self.effective else {})

    def to_dict(self, value: "FloatPolynomial") -> dict[Monomial, Any]:
        if self.effective:
            return {self.unpack(key): (number, value.errors[key]) for key, number in value.values.items()}
        return {self.unpack(key): number for key, number in value.values.items()}

    def from_dict(self, terms: Mapping[Monomial, Any]) -> "FloatPolynomial":
        packed = {self.pack(monomial): coefficient for monomial, coefficient in terms.items()}
        if self.effective:
            return self.make({key: c[0] for key, c in packed.items()}, {key: c[1] for key, c in packed.items()})
        return self.make(packed, {})

    def coefficients(self, value: "FloatPolynomial", variable: int) -> list["FloatPolynomial"]:
        parts: list[dict[Monomial, Any]] = []
        for monomial, coefficient in self.to_dict(value).items():
            parts.extend({} for _ in range(len(parts), monomial[variable] + 1))
            parts[monomial[variable]][(*monomial[:variable], 0, *monomial[variable + 1 :])] = coefficient
        return [self.from_dict(part) for part in parts]

    def observe(self, parts: Iterable[Polynomial]) -> None:
        return

    def pack(self, monomial: Monomial) -> int:
        if any(exponent >> self.width - 1 for exponent in monomial):
            raise self.degree_error()
        return sum(int(exponent) << shift for exponent, shift in zip(monomial, self.shifts))

    def unpack(self, key: int) -> Monomial:
        return tuple(key >> shift & (1 << self.width) - 1 for shift in self.shifts)

    def degree_error(self) -> UnsupportedError:
        return UnsupportedError(f"float polynomials in these variables hold degrees below {1 << self.width - 1}")

    def make(self, values: Terms, errors: Terms) -> "FloatPolynomial":
        """The polynomial with these terms, sorted, without those that the ring's rule drops."""
        if not all(map(math.isfinite, values.values())) or not all(map(math.isfinite, errors.values())):
            raise FloatRangeError("overflow: a coefficient left the range of binary64")
        keys = sorted(values, reverse=True)
        if not self.effective:
            return FloatPolynomial(self, {key: number for key in keys if (number := values[key])}, {})
        kept = {key: number for key in keys if abs(number := values[key]) > errors[key]}
        return FloatPolynomial(self, kept, {key: errors[key] for key in kept})

    def divide(self, dividend: "FloatPolynomial", divisor: "FloatPolynomial") -> "FloatPolynomial":
        """The quotient of long division in lexicographic order; whatever would be left over is discarded."""
        if not divisor:
            raise FloatRangeError("division by a polynomial whose terms have all cancelled")
        if not dividend or divisor is self.one:
            return dividend
        (lead, pivot), *tail = divisor.values.items()
        # Without a ceiling, rounding noise would be divided on into ever higher degrees of the later variables.
        ceiling = self.pack(self.degrees(dividend)[:-1]) | self.carries
        rest, rest_errors = dict(dividend.values), dict(dividend.errors)
        values: Terms = {}
        errors: Terms = {}
        waiting = [-key for key in rest]
        while waiting:
            key = -heapq.heappop(waiting)
            number, place = rest.pop(key), key - lead
            if key & self.carries or ((key | self.carries) - lead) & (ceiling - place) & self.carries != self.carries:
                continue
            if abs(number) <= rest_errors.get(key, 0.0):
                continue
            quotient = values[place] = number / pivot
            for other, factor in tail:
                if place + other not in rest:
                    heapq.heappush(waiting, -place - other)
                rest[place + other] = rest.get(place + other, 0.0) - quotient * factor
            if self.effective:
                error = errors[place] = max(rest_errors[key], abs(quotient) * divisor.errors[lead]) / abs(pivot)
                for other, factor in tail:
                    rest_errors[place + other] = max(
                        rest_errors.get(place + other, 0.0), abs(quotient) * divisor.errors[other], abs(factor) * error
                    )
        _refuse_underflow(values.values())
        return self.make(values, errors)


class FloatPolynomial(Operators):
    """An element of a `FloatRing`; `errors` is empty for plain doubles."""

    __slots__ = ("errors", "ring", "values")
    ring: FloatRing

    def __init__(self, ring: FloatRing, values: Terms, errors: Terms) -> None:
        self.ring = ring
        self.values = values
        self.errors = errors

    def __len__(self) -> int:
        return len(self.values)

    def __bool__(self) -> bool:
        return bool(self.values)

    def __repr__(self) -> str:
        return f"FloatPolynomial({self.ring.to_dict(self)})"

    def _coerced(self, other: Any) -> Any:
        return self.ring.constant(other) if isinstance(other, NUMBERS) else None

    def __neg__(self) -> "FloatPolynomial":
        return FloatPolynomial(self.ring, {key: -number for key, number in self.values.items()}, self.errors)

    def _plus(self, other: "FloatPolynomial") -> "FloatPolynomial":
        if not self.values or not other.values:
            return self or other
        values, errors = dict(self.values), dict(self.errors)
        for key, number in other.values.items():
            values[key] = values.get(key, 0.0) + number
        for key, error in other.errors.items():
            if error >= errors.get(key, 0.0):
                errors[key] = error
        return self.ring.make(values, errors)

    def _times(self, other: "FloatPolynomial") -> "FloatPolynomial":
        ring = self.ring
        if not self.values or not other.values:
            return ring.zero
        _refuse_underflow([min(map(abs, self.values.values())) * min(map(abs, other.values.values()))])
        vectorised = len(self) * len(other) >= VECTORISED_FROM and len(ring.names) <= 4
        values, errors = (_vector_product if vectorised else _loop_product)(self, other)
        if reduce(or_, values) & ring.carries:
            raise ring.degree_error()
        return ring.make(values, errors)


def _refuse_underflow(numbers: Iterable[float]) -> None:
    if any(abs(number) < sys.float_info.min for number in numbers):
        raise FloatRangeError("underflow: a coefficient fell below the range of binary64")


def _loop_product(left: FloatPolynomial, right: FloatPolynomial) -> tuple[Terms, Terms]:
    values: Terms = {}
    errors: Terms = {}
    for first, a in left.values.items():
        for second, b in right.values.items():
            values[first + second] = values.get(first + second, 0.0) + a * b
    for first, a_error in left.errors.items():
        a = abs(left.values[first])
        for second, b_error in right.errors.items():
            key = first + second
            errors[key] = max(errors.get(key, 0.0), a * b_error, abs(right.values[second]) * a_error)
    return values, errors


def _vector_product(left: FloatPolynomial, right: FloatPolynomial) -> tuple[Terms, Terms]:
    """The same bits as `_loop_product`: `add.at` accumulates one by one, in the order of the loop."""
    import numpy as np

    def column(numbers: Iterable[float]) -> Any:
        return np.array(list(numbers))[:, None]

    first, a, a_error = column(left.values), column(left.values.values()), column(left.errors.values())
    second, b, b_error = column(right.values).T, column(right.values.values()).T, column(right.errors.values()).T
    rows = max(1, (1 << 21) // len(right))
    blocks = [slice(start, start + rows) for start in range(0, len(left), rows)]
    keys = reduce(np.union1d, (first[block] + second for block in blocks), np.empty(0, np.int64))
    values, errors = np.zeros(len(keys)), np.zeros(len(keys))
    with np.errstate(all="ignore"):
        for block in blocks:
            places = np.searchsorted(keys, (first[block] + second).ravel())
            np.add.at(values, places, (a[block] * b).ravel())
            if left.errors:
                np.maximum.at(errors, places, np.maximum(abs(a[block]) * b_error, abs(b) * a_error[block]).ravel())
    listed = keys.tolist()
    return dict(zip(listed, values.tolist())), dict(zip(listed, errors.tolist())) if left.errors else {}
