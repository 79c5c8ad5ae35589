"""Structured matrices whose determinants are known."""

from collections.abc import Callable
from random import Random

from flint import fmpq

from eliminant import Problem, generator
from eliminant.rings.exact import ExactRing

from ._shared import Size


def _symbols(n: int, count: int, index: Callable[[int, int], int]) -> Problem:
    ring = ExactRing(f"x{k}" for k in range(count))
    return Problem(ring, [[ring.gens[index(i, j)] for j in range(n)] for i in range(n)])


@generator("toeplitz")
def toeplitz(rng: Random, *, n: Size) -> Problem:
    """The symmetric Toeplitz matrix x_|i-j|."""
    return _symbols(n, n, lambda i, j: abs(i - j))


@generator("hankel")
def hankel(rng: Random, *, n: Size) -> Problem:
    """x_(i+j)."""
    return _symbols(n, 2 * n - 1, lambda i, j: i + j)


@generator("circulant")
def circulant(rng: Random, *, n: Size) -> Problem:
    """x_((j-i) mod n)."""
    return _symbols(n, n, lambda i, j: (j - i) % n)


@generator("generic")
def generic(rng: Random, *, n: Size) -> Problem:
    """A variable of its own in every place."""
    return _symbols(n, n * n, lambda i, j: i * n + j)


@generator("vandermonde")
def vandermonde(rng: Random, *, n: Size) -> Problem:
    """x_i to the power j."""
    ring = ExactRing(f"x{k}" for k in range(n))
    return Problem(ring, [[x**j for j in range(n)] for x in ring.gens])


@generator("hilbert")
def hilbert(rng: Random, *, n: Size) -> Problem:
    """The numbers 1 / (i + j + 1)."""
    ring = ExactRing([], rational=True)
    return Problem(ring, [[ring.one * fmpq(1, i + j + 1) for j in range(n)] for i in range(n)])
