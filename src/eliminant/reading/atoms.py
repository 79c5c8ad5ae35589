"""Turns roots and functions into variables of the ring, so that equal values get equal polynomials."""

from collections.abc import Callable, Iterator
from typing import Any

from flint import fmpq, fmpq_mat, fmpz

from eliminant.model.errors import InputError
from eliminant.reading import balls, growth
from eliminant.reading.lessons import Lessons, Restart
from eliminant.reading.symbols import Atom, Symbols, polynomial_text, quotient_text, terms_of
from eliminant.rings import Polynomial, total
from eliminant.rings.exact import split_content
from eliminant.rings.fractions import FractionRing, FractionSum, lowest_terms

MOST_MULTIPLE = 64
"""Beyond this, sin(k·u) and exp(k·u) are atoms of their own, not polynomials in sin u or exp u."""
MOST_ROOT = 1000


class Atoms:
    """Hands out the first `lessons.room` variables of the ring, from the last one, so that newer atoms lead."""

    def __init__(
        self, ring: FractionRing, lessons: Lessons, symbols: Symbols, divide: Callable[[FractionSum], FractionSum]
    ) -> None:
        self.ring, self.lessons, self.symbols, self.reciprocal = ring, lessons, symbols, divide
        self.names = list(ring.names)
        self._values: dict[str, FractionSum] = {}
        self._arguments: dict[str, dict[str, dict[str, Any]]] = {}

    def number(self, value: Any) -> FractionSum:
        return self.ring.whole(self.ring.polynomials.one * value)

    def quotient(self, value: FractionSum) -> tuple[Polynomial, Polynomial]:
        above, below = (self.symbols.reduce(part, self.ring.polynomials) for part in value.combined())
        above, below = lowest_terms(above, below)
        content, below = split_content(below)
        return above / content, below

    def text(self, value: FractionSum) -> str:
        above, below = self.quotient(value)
        return quotient_text(polynomial_text(above, self.names), polynomial_text(below, self.names))

    def reduced(self, value: FractionSum) -> FractionSum:
        """With the relations applied to each numerator and denominator."""
        if not self.symbols.relations:
            return value
        ring = self.ring.polynomials
        parts = ((above, below.expanded(ring.one)) for below, above in value.parts.items())
        fractions = (self.ring.fraction(*(self.symbols.reduce(each, ring) for each in pair)) for pair in parts)
        try:
            result: FractionSum = total(fractions, self.ring.zero)
        except ZeroDivisionError:
            raise InputError("division by zero") from None
        return result

    def vanishes(self, value: Polynomial) -> bool:
        return not value.is_constant() and balls.is_zero(value, tuple(self.names), self.symbols)

    def algebraic_inverse(self, value: Polynomial) -> Polynomial | None:
        return None

    def pi(self) -> FractionSum:
        return self._atom("pi" if "pi" not in self.ring.names else "%pi", "pi")

    def imaginary(self) -> FractionSum:
        return self._atom(self.symbols.imaginary or "sqrt(-1)", "imaginary", relation=lambda i: i * i + 1)

    def call(self, name: str, arguments: list[FractionSum]) -> FractionSum:
        first = arguments[0] if arguments else self.ring.zero
        if name == "sqrt":
            return self.root(first, fmpq(1, 2))
        if name == "exp":
            return self._exponential(first)
        if name in ("sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh"):
            sine, cosine = self._sine_and_cosine(first, "h" * name.endswith("h"))
            one = self.ring.one
            ratios = {"sin": (sine, one), "cos": (cosine, one), "tan": (sine, cosine), "cot": (cosine, sine)}
            above, below = (ratios | {"sec": (one, cosine), "csc": (one, sine)})[name[:3]]
            return above * self.reciprocal(below)
        listed = ", ".join(map(self.text, arguments))
        if name == "log" and listed in ("0", "1"):
            if listed == "0":
                raise InputError("the logarithm of zero is undefined")
            return self.ring.zero
        return self._atom(f"{name[:-2]}[{listed}]" if name.endswith("[]") else f"{name}({listed})", name, arguments)

    def general_power(self, base: FractionSum, exponent: FractionSum) -> FractionSum:
        if self.text(base) == "exp(1)":
            return self._exponential(exponent)
        return self._atom(f"(({self.text(base)})^({self.text(exponent)}))", "^", [base, exponent])

    def root(self, base: FractionSum, exponent: Any) -> FractionSum:
        """The principal value. Only positive numbers leave the radicand, since sqrt(x·y) is not sqrt(x)·sqrt(y)."""
        above, below = self.quotient(base)
        if not above:
            return self.ring.zero if exponent > 0 else self.reciprocal(self.ring.zero)
        content = abs(split_content(above)[0])
        result = self._radical(above / content, below, exponent)
        for sign, whole in ((1, content.numerator), (-1, content.denominator)):
            for factor, power in _factors(whole):
                one = self.ring.polynomials.one
                result = growth.product(result, self._radical(one * factor, one, exponent * power * sign))
        return result

    def _radical(self, above: Polynomial, below: Polynomial, exponent: Any) -> FractionSum:
        base = self.ring.fraction(above, below)
        whole = exponent.floor()
        result = growth.power(self.reciprocal(base) if whole < 0 else base, abs(whole))
        if exponent == whole or (above.is_one() and below.is_one()):
            return result
        text = self.text(base)
        index = int(self._unit("root", text, exponent - whole).denominator)
        if index > MOST_ROOT:
            raise InputError(f"the roots of {text[:40]} need an index beyond the limit of {MOST_ROOT}")
        if text == "-1" and index == 2:
            return result * self.imaginary()
        name = f"sqrt({text})" if index == 2 else f"({text if text.isalnum() else f'({text})'}^(1/{index}))"
        if not below.is_one():
            # The root times the radicand's denominator satisfies a monic relation, as reduction needs.
            name = f"(({polynomial_text(below, self.names)})*{name})"
        radicand = above * growth.power(self.ring.whole(below), index - 1).combined()[0]
        atom = self._atom(name, "^", [base, self.number(fmpq(1, index))], lambda root: root**index - radicand, below)
        unit = atom * self.ring.fraction(self.ring.polynomials.one, below)
        return growth.product(result, growth.power(unit, ((exponent - whole) * index).numerator))

    def _exponential(self, argument: FractionSum) -> FractionSum:
        result = self.ring.one
        for part, multiple in self._multiples("exp", argument):
            turns = self._over(part, self.imaginary() * self.pi()) if "pi" in self.text(part) else None
            if turns is not None and (known := self._known_angle(turns * multiple)):
                result = result * (known[1] + self.imaginary() * known[0])
                continue
            atom = self._atom(f"exp({self.text(part)})", "exp", [part])
            result = result * growth.power(self.reciprocal(atom) if multiple < 0 else atom, abs(multiple))
        return result

    def _sine_and_cosine(self, argument: FractionSum, suffix: str) -> tuple[FractionSum, FractionSum]:
        sign = self.number(1 if suffix else -1)
        sine, cosine = self.ring.zero, self.ring.one
        for part, multiple in self._multiples(f"sin{suffix}", argument):
            turns = self._over(part, self.pi()) if not suffix and "pi" in self.text(part) else None
            if turns is not None and (known := self._known_angle(turns * multiple)):
                (s, c), multiple = known, 1
            else:
                c = self._atom(f"cos{suffix}({self.text(part)})", f"cos{suffix}", [part])
                square = (sign * (c * c - self.ring.one)).combined()[0]
                relation = lambda s, square=square: s * s - square  # noqa: E731
                s = self._atom(f"sin{suffix}({self.text(part)})", f"sin{suffix}", [part], relation)
            s = s if multiple > 0 else -s
            for _ in range(abs(multiple)):
                sine, cosine = (
                    growth.product(sine, c) + growth.product(cosine, s),
                    growth.product(cosine, c) + growth.product(sine, sign * s),
                )
        return sine, cosine

    def _over(self, value: FractionSum, unit: FractionSum) -> Any:
        above, below = self.quotient(value * self.reciprocal(unit))
        return above.leading_coefficient() if above.is_constant() and below.is_one() else None

    def _known_angle(self, turns: Any) -> tuple[FractionSum, FractionSum] | None:
        """The sine and cosine of turns·π, where that is a multiple of 30° or 45°."""
        if 4 % turns.denominator and 6 % turns.denominator:
            return None

        def sine(degrees: int) -> FractionSum:
            acute = min(degrees % 180, -degrees % 180)
            value = self.root(self.number(fmpq({0: 0, 30: 1, 45: 2, 60: 3, 90: 4}[acute], 4)), fmpq(1, 2))
            return value if degrees % 360 < 180 else -value

        degrees = int((turns * 180).numerator % 360)
        return sine(degrees), sine(degrees + 90)

    def _multiples(self, family: str, argument: FractionSum) -> Iterator[tuple[FractionSum, int]]:
        """The argument as a sum of whole multiples of parts.

        It stays in one piece, as the user wrote it, until the family's arguments turn out linearly dependent. From
        then on they are split into terms, which makes sin(2x) and sin(x)·cos(x) meet.
        """
        above, below = self.quotient(argument)
        context = self.ring.polynomials.context
        terms = [
            (self.ring.fraction(context.term(exp_vec=m), below), c) for m, c in zip(above.monoms(), above.coeffs())
        ]
        coordinates = {self.text(part): coefficient for part, coefficient in terms}
        if terms and family not in self.lessons.expanded:
            sign = 1 if terms[0][1] > 0 else -1
            oriented = argument if sign > 0 else -argument
            seen = self._arguments.setdefault(family, {})
            if (text := self.text(oriented)) not in seen:
                seen[text] = coordinates
                if _dependent(list(seen.values())):
                    self.lessons.expanded.add(family)
                    raise Restart
            yield oriented, sign
            return
        for part, coefficient in terms:
            unit = abs(coefficient) if _is_angle(self.text(part)) else self._unit(family, self.text(part), coefficient)
            unit = unit if abs(coefficient / unit) <= MOST_MULTIPLE else abs(coefficient)
            yield part * self.number(unit), int((coefficient / unit).numerator)

    def _unit(self, family: str, text: str, multiple: Any) -> Any:
        """The largest number of which all multiples met so far are whole multiples; 1/q for a root."""
        known = self.lessons.units.get((family, text))
        other = abs(multiple) if known is None else known
        unit = fmpq(multiple.numerator.gcd(other.numerator), multiple.denominator.lcm(other.denominator))
        unit = self.lessons.units[family, text] = fmpq(1, unit.denominator) if family == "root" else unit
        if known is not None and unit != known:
            raise Restart
        return unit

    def _atom(
        self,
        name: str,
        function: str,
        arguments: list[FractionSum] | None = None,
        relation: Callable[[Polynomial], Polynomial] | None = None,
        factor: Polynomial = None,
    ) -> FractionSum:
        if name not in self._values:
            place = self.lessons.room - 1 - len(self._values)
            if place < 0:
                self.lessons.room = 2 * self.lessons.room + 4
                growth.check_variables(self.lessons.room // 2)
                raise Restart
            pairs = [self.quotient(argument) for argument in arguments or ()]
            described = [(terms_of(above, self.names), terms_of(below, self.names)) for above, below in pairs]
            self.symbols.atoms[name] = Atom(
                function, described, None if factor is None else terms_of(factor, self.names)
            )
            self.names[place], variable = name, self.ring.polynomials.gens[place]
            self._values[name] = self.ring.whole(variable)
            if relation:
                self.symbols.relations.insert(0, relation(variable))
        return self._values[name]


def _is_angle(term: str) -> bool:
    """Whether a term is π or i·π, whose multiples have values of their own."""
    factors = term.split("*")
    return len(factors) <= 2 and "pi" in factors and set(factors) <= {"pi", "I", "i", "j", "%i", "sqrt(-1)"}


def _dependent(vectors: list[dict[str, Any]]) -> bool:
    keys = list(dict.fromkeys(key for vector in vectors for key in vector))
    if any(map(_is_angle, keys)):
        return True
    return bool(fmpq_mat([[vector.get(key, 0) for key in keys] for vector in vectors]).rank() < len(vectors))


def _factors(whole: Any) -> list[tuple[Any, int]]:
    """Primes, as far as they are quickly found; what is left counts as one factor."""
    if whole.bit_length() <= 128:
        return list(fmpz(whole).factor())
    found = list(whole.factor(trial_limit=1000)) if whole.bit_length() <= 1000 else [(whole, 1)]
    return [(factor.isqrt(), 2 * power) if factor.is_square() else (factor, power) for factor, power in found]
