"""Pairs of polynomials whose resultant in x is wanted."""

from random import Random
from typing import Annotated, Literal

from annotated_types import Gt

from eliminant import Problem, generator
from eliminant.rings import Polynomial, total
from eliminant.rings.exact import ExactRing

from ._shared import Count, Positive, decimal, names, random_polynomial


@generator("resultant-pair", tasks=["resultant"], size=None)
def resultant_pair(rng: Random, *, pair: Literal["P1-P2", "P3-P4"]) -> Problem:
    """(11) of Sato and Sasaki, "Cancellation errors in multivariate resultant computation with floating-point
    numbers"."""
    ring = ExactRing("xy" if pair == "P1-P2" else "xyz", rational=True)
    x, y = ring.gens[:2]
    g = (y**2 + 2 * y - 1) * x**3 + (y - 1) ** 2 * x + (y**3 - 3 * y**2 + y + 5)
    if pair == "P1-P2":
        f = (y + 1) * x**4 + (2 * y**2 - 3) * x**2 + (y**2 + y - 3) * x - (y**3 - 2 * y**2 + y)
        return Problem(ring, f=f / 3, g=g / 3, variable=0)
    z = ring.gens[2]
    f = (z - 2) * (y**2 + 1) * x**3 + (z**2 - 5) * (2 * y - 3) * x**2 + (z - 1) * (y**2 + y - 3) * x
    return Problem(ring, f=(f - (z - 5) * (2 * y**2 + 1)) / 7, g=g / 11, variable=0)


@generator("resultant-random", tasks=["resultant"], size="degree")
def resultant_random(
    rng: Random,
    *,
    degree: Count,
    variables: Positive = 2,
    coefficient_degree: Count = 2,
    terms: Positive | None = None,
    divisor: Positive = 97,
    leading: Annotated[float, Gt(0)] = 1.0,
) -> Problem:
    """Two polynomials of that degree in x, which counts among the `variables`.

    Their coefficients are random polynomials in the others, with integers up to 99 over `divisor`, so that they
    round in binary64. Both leading coefficients are multiplied by `leading`.
    """
    ring = ExactRing(names(variables), rational=divisor != 1 or leading != 1)
    others = ExactRing(ring.names[1:], ring.rational)
    places = {index: index + 1 for index in range(variables - 1)}

    def coefficient(power: int) -> Polynomial:
        value = ring.moved(random_polynomial(rng, others, coefficient_degree, terms, 99), places) / divisor
        return value * decimal(leading) if power == degree and leading != 1 else value

    f, g = (total((coefficient(k) * ring.gens[0] ** k for k in range(degree + 1)), ring.zero) for _ in "fg")
    return Problem(ring, f=f, g=g, variable=0)
