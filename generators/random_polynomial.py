"""Matrices of random polynomials."""

from random import Random
from typing import Literal

from eliminant import Problem, generator
from eliminant.rings import Polynomial, total
from eliminant.rings.exact import ExactRing

from ._shared import Count, Positive, Share, Size, names, random_polynomial


@generator("random-polynomial")
def random_matrix(
    rng: Random,
    *,
    n: Size,
    variables: Count = 1,
    degree: Count = 1,
    terms: Positive | None = None,
    density: Share = 1.0,
    largest: Positive = 99,
    solution: Literal["rational", "polynomial"] = "rational",
) -> Problem:
    """Entries with `terms` terms (all if omitted) of total degree up to `degree`, and integer coefficients.

    The diagonal is always filled, and each other place with probability `density`. The right-hand side is like an
    entry; for a polynomial `solution` it is the matrix times such a vector.
    """
    ring = ExactRing(names(variables))

    def entry() -> Polynomial:
        return random_polynomial(rng, ring, degree, terms, largest)

    matrix = [[entry() if i == j or rng.random() < density else ring.zero for j in range(n)] for i in range(n)]
    rhs = [entry() for _ in range(n)]
    if solution == "polynomial":
        rhs = [total((a * x for a, x in zip(row, rhs)), ring.zero) for row in matrix]
    return Problem(ring, matrix, [[value] for value in rhs])
