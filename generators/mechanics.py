"""Problems from control, structures and multibody dynamics."""

from itertools import accumulate
from operator import add
from random import Random

from eliminant import Problem, generator
from eliminant.rings import Matrix, Polynomial
from eliminant.rings.exact import ExactRing

from ._shared import Count, Size


def _digits(rng: Random, ring: ExactRing, n: int) -> Matrix:
    return [[ring.one * rng.randint(-9, 9) for _ in range(n)] for _ in range(n)]


@generator("resolvent", tasks=["solve"])
def resolvent(rng: Random, *, n: Size, symbols: Count = 6) -> Problem:
    """The transfer function from the first state to the last: s·I plus random digits, with symbols added at places."""
    ring = ExactRing([*(f"k{index}" for index in range(symbols)), "s"])
    matrix, (*uncertain, s) = _digits(rng, ring, n), ring.gens
    for index, row in enumerate(matrix):
        row[index] += s
    for symbol in uncertain if n else ():
        rng.choice(matrix)[rng.randrange(n)] += symbol
    inputs = [[ring.zero if index else ring.one] for index in range(n)]
    return Problem(ring, matrix, inputs, only=(n - 1,) if n else None, form="lowest")


@generator("stiffness")
def stiffness(rng: Random, *, n: Size, springs: Count = 12) -> Problem:
    """Random digits plus k·u·uᵀ for each spring, with its stiffness k a symbol and its shape u of small integers."""
    ring = ExactRing(f"k{index}" for index in range(springs))
    matrix = _digits(rng, ring, n)
    for spring in ring.gens:
        shape = [rng.randint(-2, 2) for _ in range(n)]
        multiples = {a: [a * b * spring for b in shape] for a in set(shape)}
        matrix = [list(map(add, row, multiples[a])) for row, a in zip(matrix, shape)]
    return Problem(ring, matrix)


@generator("pendulum")
def pendulum(rng: Random, *, n: Size) -> Problem:
    """The mass matrix of n hanging links in random order, and a force f on each. c and s are an angle's cos and sin."""
    ring = ExactRing(f"{kind}{link}" for kind in "cflms" for link in range(n))
    cosines, forces, lengths, masses, sines = (ring.gens[k * n : (k + 1) * n] for k in range(5))
    carried = list(accumulate(reversed(masses)))[::-1]

    def inertia(i: int, j: int) -> Polynomial:
        alignment = ring.one if i == j else cosines[i] * cosines[j] + sines[i] * sines[j]
        return carried[max(i, j)] * lengths[i] * lengths[j] * alignment

    links = rng.sample(range(n), n)
    return Problem(ring, [[inertia(i, j) for j in links] for i in links], [[forces[i]] for i in links], form="program")
