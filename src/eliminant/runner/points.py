"""Random points in a large finite field, and the values of polynomials and answers there."""

import hashlib
from collections.abc import Sequence
from functools import cache
from itertools import count
from math import ceil, log2, prod
from typing import Any

import flint
from flint import fmpz

from eliminant.model.forms import Division, Factored, Program, Quotient, Sum
from eliminant.rings import Polynomial

SMALLEST_PRIME_FIELD = 2**30
"""Below this, a wrong polynomial would vanish too often, and x^p - x always; points come from an extension."""
EXTENSION_BITS = 40
MOST_WHOLE_DEGREE = 100_000
"""Up to here FLINT evaluates over the integers, in numbers of 32 bits for each degree."""


class MalformedError(Exception):
    """What was returned is no answer of its kind, whatever its value."""


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]


def _drawn(*seed: object, below: int) -> int:
    return int.from_bytes(hashlib.shake_256(repr(seed).encode()).digest(below.bit_length() // 8 + 8)) % below


@cache
def _prime(digits: str) -> int:
    return next(p for p in count(int(digits[:15], 16) | 1 << 61) if fmpz(p).is_prime())


@cache
def _extension(prime: int) -> Any:
    """GF(prime^k), on a polynomial of our own choosing, so that hashes do not depend on FLINT's."""
    degree, ring = ceil(EXTENSION_BITS / log2(prime)), flint.fmpz_mod_poly_ctx(prime)
    candidates = (ring([*(_drawn(trial, k, below=prime) for k in range(degree)), 1]) for trial in count())
    modulus = next(each for each in candidates if each.is_irreducible())
    return flint.fq_default_ctx(modulus=modulus, var="z", fq_type="FQ_NMOD")


class Point:
    """A value for each variable, which depends on its name and the salt alone.

    Rational problems are taken modulo a 62-bit prime, and those over GF(modulus) into that field or an extension.
    """

    def __init__(self, names: Sequence[str], salt: object, modulus: int | None = None) -> None:
        self.salt, self.modulus = salt, modulus
        self.prime = modulus or _prime(digest(salt))
        self.extension = _extension(self.prime) if self.prime < SMALLEST_PRIME_FIELD else None
        self.is_word_sized = not self.extension and self.prime < 2**63
        self._field: Any = None if self.is_word_sized else self.extension or flint.fmpz_mod_ctx(self.prime)
        self.zero, self.one = self.number(0), self.number(1)
        self.coordinates: list[Any] = [
            self.random(name) if modulus else fmpz(2 + int(digest(salt, name)[:8], 16)) for name in names
        ]
        self._in_field = self.coordinates if modulus else list(map(self.number, self.coordinates))
        self._arguments = list(map(int, self.coordinates)) if modulus and not self.extension else self.coordinates
        self._known: dict[int, tuple[Any, Any]] = {}

    def number(self, number: Any) -> Any:
        """An integer, a rational or a residue as an element of the field."""
        above, below = int(getattr(number, "numerator", number)), int(getattr(number, "denominator", 1))
        value = flint.nmod(above, self.prime) if self.is_word_sized else self._field(above)
        return value if below == 1 else value / self.number(below)

    def random(self, *seed: object) -> Any:
        if self.extension:
            return self.extension(
                [_drawn(self.salt, seed, k, below=self.prime) for k in range(self.extension.degree())]
            )
        return self.number(_drawn(self.salt, seed, below=self.prime))

    def key(self, value: Any) -> int:
        """An element of the field as an integer, for hashing."""
        if self.extension:
            return sum(int(digit) * self.prime**power for power, digit in enumerate(value.to_list()))
        return int(value)

    def variable(self, index: int) -> Any:
        return self._in_field[index]

    def linear(self, constant: Any, slope: Any) -> Any:
        """constant + slope·t, among the polynomials over the field."""
        if self.is_word_sized:
            return flint.nmod_poly([constant, slope], self.prime)
        ring: Any = flint.fq_default_poly_ctx if self.extension else flint.fmpz_mod_poly_ctx
        return ring(self._field)([constant, slope])

    def value(self, element: Any) -> Any:
        """Of a polynomial, a sum of fractions, a `Quotient` or a `Factored`. ZeroDivisionError at a pole."""
        # The element is kept with its value, so that its id cannot pass to another.
        if id(element) not in self._known:
            self._known[id(element)] = element, self._value(element)
        return self._known[id(element)][1]

    def divided(self, above: Any, below: Any) -> Any:
        if below == 0:
            raise ZeroDivisionError
        return above / below

    def _value(self, element: Any) -> Any:
        if isinstance(element, Quotient):
            return self.divided(self.value(element.numerator), self.value(element.denominator))
        if isinstance(element, Factored):
            return self.number(element.unit) * self._product(element.factors)
        if hasattr(element, "parts"):
            parts = (self.divided(self.value(above), self._product(d.factors)) for d, above in element.parts.items())
            return sum(parts, self.zero)
        if not hasattr(element, "context") or not hasattr(element, "monoms"):
            raise MalformedError(f"expected a polynomial of the ring, not {type(element).__name__}")
        context = element.context()
        modulus = int(context.modulus()) if hasattr(context, "modulus") else None
        if (context.nvars(), modulus) != (len(self.coordinates), self.modulus):
            raise MalformedError("a polynomial belongs to another ring than the problem's")
        if element.is_constant():
            return self.number(element.leading_coefficient()) if element else self.zero
        if self.extension or (not modulus and element.total_degree() > MOST_WHOLE_DEGREE):
            return self.by_terms(element, self._in_field)
        return self.number(element(*self._arguments))

    def _product(self, powers: Any) -> Any:
        above = prod((self.value(base) ** int(power) for base, power in powers if power > 0), start=self.one)
        below = prod((self.value(base) ** -int(power) for base, power in powers if power < 0), start=self.one)
        return self.divided(above, below)

    def by_terms(self, polynomial: Polynomial, place: Sequence[Any]) -> Any:
        """The value where the variables are `place`: elements of the field, or polynomials over it."""
        middle, total = len(place) // 2, self.zero

        @cache  # the halves of monomials recur far more often than whole ones
        def power_product(start: int, exponents: tuple[int, ...]) -> Any:
            return prod((place[i] ** power for i, power in enumerate(exponents, start) if power), start=self.one)

        for monomial, coefficient in zip(polynomial.monoms(), polynomial.coeffs()):
            powers = tuple(map(int, monomial))
            term = power_product(0, powers[:middle]) * power_product(middle, powers[middle:])
            total = term * self.number(coefficient) + total
        return total

    def coefficients(self, polynomial: Polynomial, variable: int) -> list[Any]:
        """Highest first, from the polynomial's own degree even if the leading coefficient vanishes here."""
        place = [*self._in_field[:variable], self.linear(self.zero, self.one), *self._in_field[variable + 1 :]]
        found = self.linear(self.zero, self.zero) + self.by_terms(polynomial, place)
        return [found[power] for power in range(int(polynomial.degrees()[variable]), -1, -1)]

    def outputs(self, program: Program) -> list[list[Any]]:
        values: list[Any] = []

        def earlier(place: int) -> Any:
            if not 0 <= place < len(values):
                raise MalformedError(f"the program uses step {place} before it is computed")
            return values[place]

        for step in program.steps:
            if isinstance(step, Division):
                values.append(self.divided(earlier(step.dividend), earlier(step.divisor)))
            elif isinstance(step, Sum):
                terms = (prod(map(earlier, places), start=self.one) * sign for sign, places in step.terms)
                values.append(sum(terms, self.zero))
            else:
                values.append(self.value(step))
        return [list(map(earlier, row)) for row in program.outputs]
