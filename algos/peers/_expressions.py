"""Reads what another program printed: sums, products, quotients and whole powers of numbers and v0, v1, ...

FLINT parses each polynomial at once, so only what surrounds polynomials is taken apart here.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any

from eliminant import EliminantError
from eliminant.model.forms import Division, Factored, Program, Quotient, Sum
from eliminant.native.conversions import plain_sums
from eliminant.rings import Polynomial
from eliminant.rings.exact import ExactRing, split_content

_LONG = 10_000
"""Characters from which the compiled reader repays its set-up."""
_SIGN = re.compile(r"(?<=[\w)])[-+]")
_TIMES = re.compile("[*/]")
_POWER = re.compile(r"(.+)\^(?:(-?\d+)|\((-?\d+)\))")
_POLYNOMIAL = re.compile(r"[-+*/^()v0-9]+")


def compact(printed: str) -> str:
    return "".join(printed.split()).replace("**", "^")


def plain_sum(text: str, names: Sequence[str], ring: ExactRing) -> Polynomial | None:
    """A sum of terms with integer coefficients, in which the variables have these names, by the compiled reader."""
    if ring.modulus or not (sums := plain_sums([text])):
        return None
    (found,) = sums.polynomials(ring.over_integers.context, {name: index for index, name in enumerate(names)})
    return None if found is None else ring.over_rationals.convert(found)


def parsed(text: str, ring: ExactRing) -> Polynomial | None:
    """The polynomial that compact text spells, if it spells one."""
    # FLINT aborts on a division by zero, so it gets only divisors that are plainly positive numbers.
    if not _POLYNOMIAL.fullmatch(text) or re.search("/" if ring.modulus else "/[^1-9]", text):
        return None
    field = ring.over_rationals
    if len(text) > _LONG and (found := plain_sum(text, field.context.names(), ring)) is not None:
        return found
    try:
        return type(field.one)(text, field.context)
    except ValueError:
        return None


def quotient(text: str, ring: ExactRing) -> Quotient:
    """A numerator and a denominator, with nothing cancelled that the text did not cancel."""
    if (whole := parsed(text, ring)) is not None:
        return Quotient(whole, ring.over_rationals.one)
    above = below = ring.over_rationals.one
    if len(terms := _summands(text)) > 1:
        above = ring.over_rationals.zero
        for a, b in (quotient(term, ring) for term in terms):
            above, below = (above + a, below) if b == below else (above * b + a * below, below * b)
        return Quotient(above, below)
    for base, exponent in _powers(text):
        a, b = quotient(base, ring)[:: 1 if exponent >= 0 else -1]
        above, below = above * a ** abs(exponent), below * b ** abs(exponent)
    if not below:
        raise EliminantError(f"the answer divides by zero in {text[:80]!r}")
    return Quotient(above, below)


def factored(text: str, ring: ExactRing) -> Factored:
    """The factors as they are written; nothing is factored further."""
    unit = ring.over_rationals.one.leading_coefficient()
    found: dict[str, tuple[Polynomial, int]] = {}
    for factor, exponent in _factors(text, 1, ring):
        if not factor:
            if exponent < 0:
                raise EliminantError(f"the answer divides by zero in {text[:80]!r}")
            return Factored(unit * 0, [])
        content, primitive = split_content(factor)
        unit *= (unit**0 * content) ** exponent
        if not primitive.is_constant():
            key = str(primitive)
            found[key] = primitive, exponent + found.get(key, (None, 0))[1]
    return Factored(unit, [pair for pair in found.values() if pair[1]])


def _factors(text: str, exponent: int, ring: ExactRing) -> Iterator[tuple[Polynomial, int]]:
    if text.lstrip("-").isalnum() or len(_summands(text)) > 1:
        yield from zip(quotient(text, ring), (exponent, -exponent))
    else:
        for base, power in _powers(text):
            yield from _factors(base, exponent * power, ring)


def program(assignments: Iterable[tuple[str, str]], outputs: Sequence[Sequence[str]], ring: ExactRing) -> Program:
    """From (name, text) pairs, whose names differ from v0, v1, ..., and the texts of the answer's entries."""
    steps: list[Any] = []
    places: dict[str, int] = {}

    def added(step: Any) -> int:
        steps.append(step)
        return len(steps) - 1

    def place(text: str) -> int:
        if text not in places:
            places[text] = added(step_for(text))
        return places[text]

    def step_for(text: str) -> Any:
        if (whole := parsed(text, ring)) is not None:
            return whole
        if len(terms := _summands(text)) > 1:
            return Sum(tuple((1, (place(term),)) for term in terms))
        powers = [(place(base), exponent) for base, exponent in _powers(text)]
        above, below = (
            Sum(((1, tuple(at for at, exponent in powers for _ in range(sign * exponent)) or (place("1"),)),))
            for sign in (1, -1)
        )
        return Division(added(above), added(below)) if any(exponent < 0 for _, exponent in powers) else above

    for name, text in assignments:
        if name in places:
            raise EliminantError("the program assigns to a name twice")
        places[name] = place(text)
    return Program(steps, [list(map(place, row)) for row in outputs])


def _summands(text: str) -> list[str]:
    """Each with its sign."""
    cuts = [found.start() for found in _SIGN.finditer(_outline(text))]
    return [text[start:end] for start, end in pairwise([0, *cuts, len(text)])]


def _powers(text: str) -> list[tuple[str, int]]:
    """One summand as bases, each shorter than it, and exponents."""
    if len(text) > 1 and text[0] in "+-" and text != "-1":
        return [(text[1:], 1), *[("-1", 1)] * (text[0] == "-")]
    outline = _outline(text)
    if cuts := [found.start() for found in _TIMES.finditer(outline)]:
        pieces = pairwise([-1, *cuts, len(text)])
        return [(text[cut + 1 : end], -1 if cut >= 0 and text[cut] == "/" else 1) for cut, end in pieces]
    if outline.count("^") == 1 and (power := _POWER.fullmatch(text)):
        return [(power[1], int(power[2] or power[3]))]
    if re.fullmatch(r"\(_*\)", outline):
        return [(text[1:-1], 1)]
    raise EliminantError(f"the answer cannot be read at {text[:80]!r}")


def _outline(text: str) -> str:
    """The text with all that is inside parentheses blanked.

    >>> _outline("(a+(b))*c")
    '(_____)*c'
    """
    pieces, depth, start = [], 0, 0
    for found in re.finditer("[()]", text):
        depth += 1 if found[0] == "(" else -1
        if depth < 0:
            break
        if (found[0], depth) == ("(", 1):
            pieces.append(text[start : found.end()])
            start = found.end()
        elif not depth:
            pieces.append("_" * (found.start() - start))
            start = found.start()
    if depth:
        raise EliminantError(f"the answer has unbalanced parentheses in {text[:80]!r}")
    return "".join(pieces) + text[start:]
