"""Problems A and B of Murao and Sasaki, "An efficient Gaussian elimination method for symbolic linear systems"."""

from collections.abc import Sequence
from random import Random

from eliminant import Problem, generator
from eliminant.rings import Polynomial
from eliminant.rings.exact import ExactRing

from ._shared import Size


def symmetric_band(n: int, diagonals: Sequence[Polynomial], ring: ExactRing) -> Problem:
    padded = [*diagonals, *[ring.zero] * n]
    return Problem(ring, [[padded[abs(i - j)] for j in range(n)] for i in range(n)])


@generator("tridiagonal")
def tridiagonal(rng: Random, *, n: Size) -> Problem:
    """1 + x² on the diagonal and x beside it."""
    ring = ExactRing(["x"])
    return symmetric_band(n, [1 + ring.gens[0] ** 2, ring.gens[0]], ring)


@generator("band")
def band(rng: Random, *, n: Size) -> Problem:
    """a on the diagonal, then b, c and d on either side."""
    ring = ExactRing("abcd")
    return symmetric_band(n, ring.gens, ring)
