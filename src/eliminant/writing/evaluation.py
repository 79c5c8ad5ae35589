"""An answer's value at a point, and as a SymPy expression."""

import cmath
from collections.abc import Mapping
from fractions import Fraction
from math import prod
from numbers import Complex, Rational
from typing import Any, NoReturn

from flint import acb, fmpq, fmpz

from eliminant.model.errors import InputError
from eliminant.reading import balls
from eliminant.reading.symbols import Atom, Values, terms_of
from eliminant.reading.syntax import FUNCTIONS
from eliminant.rings.floats import rounded
from eliminant.writing.origin import Origin
from eliminant.writing.printing import Fractions


def _summed(fractions: Fractions, names: tuple[str, ...], values: Values) -> list[Any]:
    return [
        values(terms_of(above, names)) / prod(values(terms_of(factor, names)) ** power for factor, power in below)
        for above, below in fractions
    ]


def at_point(fractions: Fractions, origin: Origin, point: Mapping[Any, Any]) -> Fraction | float | complex:
    names, symbols = origin.ring.names, origin.symbols
    given = {str(name): value for name, value in point.items()}
    numbers = {name: _number(name, value) for name, value in given.items()}

    def of_symbol(name: str) -> Any:
        if name not in numbers:
            raise InputError(f"no value is given for {name}")
        return numbers[name]

    def undefined(name: str, arguments: list[Any]) -> NoReturn:
        raise InputError(f"the function {name.removesuffix('[]')} has no known value; substitute into to_sympy()")

    pole = InputError("a denominator vanishes at this point")
    if not symbols.atoms and all(isinstance(number, fmpq) for number in numbers.values()):
        parts = [part for above, below in fractions for part in (above, *(factor for factor, _ in below))]
        used = {index for part in parts for index, degree in enumerate(part.degrees()) if degree > 0}
        place = [of_symbol(name) if index in used else 0 for index, name in enumerate(names)]
        convert = origin.ring.over_rationals.convert
        try:
            exact = sum(convert(a)(*place) / prod(convert(f)(*place) ** k for f, k in b) for a, b in fractions) + fmpq(
                0
            )
        except ZeroDivisionError:
            raise pole from None
        inexact = origin.is_float or any(isinstance(value, float) for value in given.values())
        return rounded(exact) if inexact else Fraction(int(exact.numerator), int(exact.denominator))
    for bits in (128, 1024, 8192):
        with balls.precision(bits):
            values = balls.ball_values(symbols, lambda name: acb(of_symbol(name)), undefined)
            ball = sum(_summed(fractions, names, values), acb(0))
        if ball.is_finite() and ball.rel_accuracy_bits() > 60:
            break
    if not ball.is_finite():
        raise pole
    real, imaginary = (0.0 if part.contains(0) else float(part) for part in (ball.real, ball.imag))
    return complex(real, imaginary) if imaginary else real


def _number(name: str, value: Any) -> Any:
    if isinstance(value, fmpz | fmpq | Rational):
        return fmpq(int(value.numerator), int(value.denominator))
    try:
        number = complex(value if isinstance(value, Complex) or hasattr(value, "__float__") else "")
    except (TypeError, ValueError):
        number = cmath.nan
    if not cmath.isfinite(number):
        raise InputError(f"the value of {name} must be a finite number, not {value!r}")
    return number if number.imag else fmpq(*number.real.as_integer_ratio())


def as_sympy(fractions: Fractions, origin: Origin, digits: int | None) -> Any:
    import sympy

    originals = origin.symbols.originals

    def of_atom(atom: Atom, arguments: list[Any]) -> Any:
        name = atom.function
        if name in ("pi", "imaginary"):
            return sympy.pi if name == "pi" else sympy.I
        if name == "^" or name in FUNCTIONS:
            return getattr(sympy, {"^": "Pow", "abs": "Abs"}.get(name, name))(*arguments)
        if name.endswith("[]") and all(argument.is_Integer for argument in arguments):
            return sympy.IndexedBase(sympy.Symbol(name[:-2]))[tuple(arguments)]
        return (originals.get(name) or sympy.Function(name.removesuffix("[]")))(*arguments)

    def of_terms(terms: list[tuple[Any, list[Any]]]) -> Any:
        return sympy.Add(*(sympy.Mul(sympy.Rational(int(c.numerator), int(c.denominator)), *f) for c, f in terms))

    values = Values(origin.symbols.atoms, lambda name: originals.get(name, sympy.Symbol(name)), of_atom, of_terms)
    exact = sympy.Add(*_summed(fractions, origin.ring.names, values))
    return sympy.nfloat(exact, digits) if digits else exact
