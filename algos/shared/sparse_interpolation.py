"""Polynomials and quotients modulo a prime from their values, at a cost that follows their numbers of terms.

See Ben-Or and Tiwari, "A deterministic algorithm for sparse multivariate polynomial interpolation", and for stopping
without a bound Kaltofen and Lee, "Early termination in sparse interpolation algorithms". Callers check the results.
"""

from collections.abc import Callable, Sequence
from itertools import count, islice, takewhile
from math import prod
from typing import Any, TypeAlias

from flint import fmpz, nmod_poly

from eliminant.model.elements import Monomial

from . import chance
from .work import Work

Image: TypeAlias = dict[Monomial, int]
Probe: TypeAlias = Callable[[list[int]], Work[list[int]]]
"""Gives the values of several polynomials at a point."""

EUCLID_STEP_SECONDS, EUCLID_WORD_SECONDS, TERM_SECONDS = 3e-6, 1e-8, 6e-5
"""For a step of Euclid's algorithm, for a coefficient in it, and to find one term's root and powers: from profiles."""


class UnluckyError(Exception):
    """A random prime or point has hit a zero. Others will not."""


def short_quotient(modulus: Any, value: Any) -> tuple[Any, Any] | None:
    """Univariate a and monic b with a ≡ b·value, whose degrees leave at least one condition to spare."""
    previous, above = modulus, value
    previous_below, below = 0 * modulus, 0 * modulus + 1
    while above and previous.degree() - above.degree() < 2:
        quotient, remainder = divmod(previous, above)
        previous, above, previous_below, below = above, remainder, below, previous_below - quotient * below
    if not above and value:
        return None
    scale = 1 / below.leading_coefficient()
    return above * scale, below * scale


def euclid_seconds(length: int) -> float:
    return length * (EUCLID_STEP_SECONDS + EUCLID_WORD_SECONDS * length)


def interpolate(probe: Probe, outputs: int, variables: int, degree: int, prime: int) -> Work[list[Image]]:
    """The polynomials behind `probe`, of a total degree up to `degree`.

    At the points start·ratio^j, a polynomial's values have the generating function Σ c / (1 - m·z), where c is a term's
    value at the start and m its monomial's at the ratio. Multiplying some variables of the start by small primes
    multiplies c by a number whose factors are the term's exponents.
    """
    start, ratio = chance.residues(variables, prime), chance.residues(variables, prime)

    def extend(table: list[list[int]], first: list[int], length: int) -> Work[None]:
        for j in range(len(table), length):
            table.append((yield from probe([x * pow(r, j, prime) % prime for x, r in zip(first, ratio)])))

    def series(table: list[list[int]], output: int) -> Any:
        return nmod_poly([values[output] for values in table], prime)

    table: list[list[int]] = []
    fractions: list[tuple[Any, Any]] = []
    yield from extend(table, start, 3)
    while len(fractions) < outputs:
        yield euclid_seconds(len(table))
        power = nmod_poly([0] * len(table) + [1], prime)
        if found := short_quotient(power, series(table, len(fractions))):
            fractions.append(found)
        else:
            yield from extend(table, start, len(table) * 5 // 4 + 2)
    groups = _groups(variables, degree, prime)
    shifted: list[list[list[int]]] = [[] for _ in groups]
    for group, values in zip(groups, shifted):
        first = [x * group.get(v, 1) for v, x in enumerate(start)]
        yield from extend(values, first, max((below.degree() for _, below in fractions), default=0))
    images = []
    for output, (above, below) in enumerate(fractions):
        terms = below.degree()
        yield TERM_SECONDS * terms + euclid_seconds(terms)
        others = [(series(values, output) * below).truncate(terms) for values in shifted]
        roots, slope = below.roots(), below.derivative()
        if len(roots) != terms or not below(0) or not all(above(root) for root, _ in roots):
            raise UnluckyError
        image = {}
        for root, _ in roots:
            top = above(root)
            gains = (int(other(root) / top) for other in others)
            monomial = tuple(e for group, gain in zip(groups, gains) for e in _exponents(gain, group, degree, prime))
            if not (at_start := prod(pow(x, e, prime) for x, e in zip(start, monomial) if e) % prime):
                raise UnluckyError
            image[monomial] = int(-top / (root * slope(root) * at_start))
        images.append(image)
    return images


def _groups(variables: int, degree: int, prime: int) -> list[dict[int, int]]:
    """Runs of variables, each with a small prime, so short that no monomial in those primes passes the modulus."""
    small = islice((k for k in count(2) if fmpz(k).is_prime()), variables)
    bases = list(takewhile(lambda base: base**degree < prime, small)) or [2]
    return [dict(zip(range(first, variables), bases)) for first in range(0, variables, len(bases))]


def _exponents(gain: int, group: dict[int, int], degree: int, prime: int) -> Sequence[int]:
    if len(group) == 1:  # its powers may pass the modulus
        power = 1
        for exponent in range(degree + 1):
            if power == gain:
                return [exponent]
            power = 2 * power % prime
        raise UnluckyError
    exponents = []
    for base in group.values():
        exponents.append(0)
        while gain and not gain % base:
            gain //= base
            exponents[-1] += 1
    if gain != 1:
        raise UnluckyError
    return exponents
