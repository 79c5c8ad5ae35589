"""S-Minor, U-Minor and E-Gauss of Umeda and Sasaki, "Computing determinants with rational function entries".

Each distinct denominator D_i becomes 1/V_i, a polynomial method takes the determinant, and the denominators are
put back. All are poor choices when the denominators are nearly all different, or products of one another.
"""

from collections.abc import Callable, Iterator
from itertools import compress
from math import comb, prod
from typing import Any, TypeAlias

from eliminant import algorithm, step
from eliminant.rings import Matrix, Monomial, Polynomial, total
from eliminant.rings.exact import ExactRing
from eliminant.rings.fractions import Denominator, FractionRing, FractionSum
from eliminant.rings.nested import NestedRing

from . import bareiss, efficient_gauss, minor

Method: TypeAlias = Callable[[Matrix, Any], Polynomial]
Parts: TypeAlias = Iterator[tuple[Monomial, Polynomial]]

FLAT_UP_TO_TERMS = 400
FLAT_FROM_USES = 14
"""One large polynomial pays for being split only if the numerators are short and each denominator is used often.
Otherwise a call to FLINT for each numerator is faster. Both figures are measured crossovers."""


@algorithm("det", "u-minor", needs=["fractions"], prime_fields=True)
def u_minor(matrix: Matrix, ring: FractionRing) -> FractionSum:
    """By minors, leaving each product of denominators factored."""
    return factored(matrix, ring, minor.det)


def factored(matrix: Matrix, ring: FractionRing, method: Method) -> FractionSum:
    denominators, parts = _substituted_determinant(matrix, ring, method)
    factors = [denominator.expanded(ring.polynomials.one) for denominator in denominators]
    return FractionSum(
        ring,
        {Denominator((f, power) for f, power in zip(factors, powers) if power): above for powers, above in parts},
    )


@algorithm("det", "s-minor", needs=["fractions"], prime_fields=True)
def s_minor(matrix: Matrix, ring: FractionRing) -> FractionSum:
    """By minors, expanding each product of denominators."""
    return _expanded(*_substituted_determinant(matrix, ring, minor.det), ring)


@algorithm("det", "e-gauss", needs=["fractions"], prime_fields=True)
def e_gauss(matrix: Matrix, ring: FractionRing) -> FractionSum:
    """By efficient Gauss, expanding each product of denominators."""
    return _expanded(*_substituted_determinant(matrix, ring, efficient_gauss.det), ring)


@algorithm("det", "s-bareiss", needs=["fractions"], prime_fields=True)
def s_bareiss(matrix: Matrix, ring: FractionRing) -> FractionSum:
    """By Bareiss's elimination, whose divisions the substitution makes possible."""
    return _expanded(*_substituted_determinant(matrix, ring, bareiss.det, divides=True), ring)


def _substituted_determinant(
    matrix: Matrix, ring: FractionRing, method: Method, divides: bool = False
) -> tuple[list[Denominator], Parts]:
    """The distinct denominators, and the numerator that goes with each product of their powers."""
    entries = [entry for row in matrix for entry in row]
    denominators = list(dict.fromkeys(below for entry in entries for below in entry.parts if below is not ring.unit))
    places = {below: index for index, below in enumerate(denominators)}
    recurring = sum(len(entry.parts) for entry in entries) >= FLAT_FROM_USES * len(places)
    flat = divides or (recurring and numerator_terms(matrix, ring) <= FLAT_UP_TO_TERMS)
    return denominators, (_flat if flat else _nested)(matrix, ring, places, method)


def numerator_terms(matrix: Matrix, ring: FractionRing) -> int:
    """An upper estimate of the terms in one numerator of the determinant."""
    rows = [[above for entry in row for above in entry.parts.values()] for row in matrix]
    degree = sum(max((int(above.total_degree()) for above in row), default=0) for row in rows)
    return min(comb(degree + len(ring.names), degree), prod(sum(map(len, row)) for row in rows))


def _nested(matrix: Matrix, sums: FractionRing, places: dict[Denominator, int], method: Method) -> Parts:
    """With the V_i as main variables, as in the paper. Each numerator is then a polynomial of its own already."""
    ring = NestedRing(sums.polynomials, len(places))

    def substituted(entry: FractionSum) -> Polynomial:
        return total((ring.term(above, places.get(below)) for below, above in entry.parts.items()), ring.zero)

    return ring.coefficients(step("substituted", sums.compute_in(ring, substituted, method, matrix)))


def _flat(matrix: Matrix, sums: FractionRing, places: dict[Denominator, int], method: Method) -> Parts:
    """With all variables in one FLINT polynomial, which has to be taken apart afterwards."""
    base, count = sums.polynomials, len(places)
    ring = ExactRing([f"V{index}" for index in range(count)] + list(base.names), base.rational, base.modulus)
    widen = {index: count + index for index in range(len(base.names))}
    narrow = {place: index for index, place in widen.items()}
    symbols = {below: ring.gens[index] for below, index in places.items()}

    def substituted(entry: FractionSum) -> Polynomial:
        terms = (symbols.get(below, ring.one) * ring.moved(above, widen) for below, above in entry.parts.items())
        return total(terms, ring.zero)

    determinant = step("substituted", sums.compute_in(ring, substituted, method, matrix))
    return ((powers, base.moved(above, narrow)) for powers, above in _split(determinant, ring, count))


def _split(polynomial: Polynomial, ring: ExactRing, count: int) -> Parts:
    """The coefficient of each monomial in the first `count` variables. FLINT does the work on single terms."""
    pending: list[tuple[Monomial, Polynomial]] = [((), polynomial)] if polynomial else []
    while pending:
        powers, part = pending.pop()
        first, last = part.monomial(0)[:count], part.monomial(len(part) - 1)[:count]
        if first == last:
            # In lexicographic order, all terms between two that agree on these variables agree too.
            rest = ring.context.term(exp_vec=first + (0,) * (len(ring.names) - count))
            yield _raised(powers, first), part / rest if any(first) else part
            continue
        variable = next(index for index in range(count) if first[index] != last[index])
        exponents = [0] * len(ring.names)
        exponents[: variable + 1] = [*last[:variable], last[variable] + 1]
        quotient, remainder = divmod(part, ring.context.term(exp_vec=tuple(exponents)))
        pending += [(powers, remainder), (_raised(powers, tuple(exponents[:count])), quotient)]


def _raised(powers: Monomial, more: Monomial) -> Monomial:
    return tuple(int(a + b) for a, b in zip(powers or (0,) * len(more), more))


def _expanded(denominators: list[Denominator], parts: Parts, ring: FractionRing) -> FractionSum:
    products = {(0,) * len(denominators): ring.unit}

    def product(powers: Monomial) -> Denominator:
        missing = []
        while powers not in products:
            first = next(compress(range(len(powers)), powers))
            missing.append((powers, denominators[first]))
            powers = (*powers[:first], powers[first] - 1, *powers[first + 1 :])
        found = products[powers]
        for higher, factor in reversed(missing):
            found = products[higher] = ring.product(found, factor)
        return found

    # Different powers give the same product only where denominators share factors.
    sums: dict[Denominator, Polynomial] = {}
    for powers, above in parts:
        below = product(powers)
        sums[below] = sums[below] + above if below in sums else above
    return FractionSum(ring, {below: above for below, above in sums.items() if above})
