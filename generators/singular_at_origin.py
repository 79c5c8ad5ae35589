"""The ill-conditioned systems of section 3 of Sanuki, "Finding solutions of linear equation within polynomial
entries: part II"."""

from random import Random
from typing import Literal

from eliminant import Problem, generator
from eliminant.rings import Matrix, total
from eliminant.rings.exact import ExactRing

from ._shared import Positive, names, nonzero, random_polynomial

LARGEST = 9


@generator("singular-at-origin", tasks=["solve"])
def singular_at_origin(
    rng: Random,
    *,
    n: Positive,
    variables: Positive = 1,
    constant: Literal["regular", "singular", "zero"] = "singular",
    solution: Literal["rational", "polynomial"] = "polynomial",
) -> Problem:
    """A system whose `constant` matrix A⁽⁰⁾ loses one rank or all, and whose solution has a series at the origin.

    It is S·x = S·c for a polynomial solution and S·U·x = S·c for a rational one, with S, U and c linear. U is
    diagonally dominant at the origin, so regular there.
    """
    ring = ExactRing(names(variables))

    def linear(columns: int) -> Matrix:
        return [[random_polynomial(rng, ring, 1, None, LARGEST) for _ in range(columns)] for _ in range(n)]

    def product(left: Matrix, right: Matrix) -> Matrix:
        return [[total((a * b for a, b in zip(row, column)), ring.zero) for column in zip(*right)] for row in left]

    s, c, origin = linear(n), linear(1), (0,) * variables
    if constant == "zero":
        s = [[entry - entry[origin] for entry in row] for row in s]
    elif constant == "singular":
        weights = [nonzero(rng, 2) for _ in range(n - 1)]
        s[-1] = [
            entry - entry[origin] + sum(weight * row[j][origin] for weight, row in zip(weights, s))
            for j, entry in enumerate(s[-1])
        ]
    if solution == "polynomial":
        return Problem(ring, s, product(s, c))
    u = linear(n)
    for i, row in enumerate(u):
        row[i] += n * LARGEST + 1
    return Problem(ring, product(s, u), product(s, c))
