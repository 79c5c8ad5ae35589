"""Parameter types and random polynomials for the generators."""

from fractions import Fraction
from itertools import combinations_with_replacement
from math import comb
from random import Random
from typing import Annotated, TypeAlias

from annotated_types import Ge, Le
from flint import fmpq

from eliminant.rings import Monomial, Polynomial
from eliminant.rings.exact import ExactRing

Size: TypeAlias = Annotated[int, Ge(0), Le(5000)]
Count: TypeAlias = Annotated[int, Ge(0)]
Positive: TypeAlias = Annotated[int, Ge(1)]
Share: TypeAlias = Annotated[float, Ge(0), Le(1)]


def names(count: int) -> list[str]:
    return list("xyzw"[:count]) if count <= 4 else [f"x{index}" for index in range(count)]


def monomial_count(variables: int, degree: int) -> int:
    return comb(variables + degree, degree)


def monomials(variables: int, degree: int) -> list[Monomial]:
    """All of total degree up to `degree`."""
    choices = combinations_with_replacement(range(variables + 1), degree)
    return [tuple(choice.count(variable) for variable in range(variables)) for choice in choices]


def nonzero(rng: Random, largest: int) -> int:
    return rng.choice((-1, 1)) * rng.randint(1, largest)


def random_polynomial(rng: Random, ring: ExactRing, degree: int, terms: int | None, largest: int) -> Polynomial:
    """That many distinct monomials of total degree up to `degree`, or all of them, with nonzero coefficients."""
    variables = len(ring.names)
    if terms is None or terms >= monomial_count(variables, degree):
        chosen = monomials(variables, degree)
    else:
        distinct: dict[Monomial, None] = {}
        while len(distinct) < terms:
            # Stars and bars draws uniformly without listing the monomials, which may be far too many.
            bars = sorted(rng.sample(range(variables + degree), variables))
            distinct[tuple(bar - before - 1 for before, bar in zip([-1, *bars], bars))] = None
        chosen = list(distinct)
    return ring.from_dict({monomial: nonzero(rng, largest) for monomial in chosen})


def decimal(number: float) -> Polynomial:
    """The rational that a number in a spec spells, not the double nearest to it."""
    return fmpq(*Fraction(str(number)).as_integer_ratio())
