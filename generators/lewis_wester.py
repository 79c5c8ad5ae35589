"""The sparse matrices M1 (n = 5) and M2 (n = 10) of Lewis and Wester's benchmark."""

from itertools import permutations
from random import Random
from typing import Annotated

from annotated_types import Ge, Le

from eliminant import Problem, generator
from eliminant.model.problem import identity
from eliminant.rings.exact import ExactRing


@generator("lewis-wester")
def lewis_wester(rng: Random, *, n: Annotated[int, Ge(1), Le(70)]) -> Problem:
    """Of order n² + 1 in n variables: n blocks of n rows, and a border."""
    ring = ExactRing(f"x{k}" for k in range(1, n + 1))
    weights, border = ring.gens[::-1], n * n
    matrix = identity(border + 1, ring)
    matrix[border][border] = ring.zero
    for block, weight in enumerate(weights):
        matrix[(block + 1) * n - 1][border] = ring.one
        matrix[border][block * n] = weight
    for block, other in permutations(range(n), 2):
        for level in range(1, n):
            matrix[block * n + level - 1][other * n + level] = weights[other]
    return Problem(ring, matrix)
