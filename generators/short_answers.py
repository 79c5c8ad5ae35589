"""Problems whose expanded determinant is huge although the answer is short."""

from math import prod
from random import Random

from eliminant import Problem, generator
from eliminant.rings import Polynomial, total
from eliminant.rings.exact import ExactRing
from eliminant.rings.fractions import FractionRing

from ._shared import Positive, Share, Size

_DENOMINATORS = 3


@generator("short-solution", tasks=["solve"])
def short_solution(rng: Random, *, n: Size, variables: Positive = 5, density: Share = 0.3) -> Problem:
    """Linear entries, and a right-hand side that makes each unknown a short cubic over one of three quadratics.

    Integration-by-parts identities among Feynman integrals cancel in this way.
    """
    polynomials = ExactRing((f"y{index}" for index in range(variables)), rational=True)
    ring = FractionRing(polynomials)

    def short(terms: int, degree: int) -> Polynomial:
        monomials = [prod(rng.choices(polynomials.gens, k=rng.randint(1, degree))) for _ in range(terms)]
        return sum(rng.randint(1, 9) * monomial for monomial in [polynomials.one, *monomials])

    denominators = [short(2, 2) for _ in range(_DENOMINATORS)]
    solution = [ring.fraction(short(3, 3), rng.choice(denominators)) for _ in range(n)]
    matrix = [
        [ring.whole(short(2, 1)) if i == j or rng.random() < density else ring.zero for j in range(n)] for i in range(n)
    ]
    rhs = [[total((a * x for a, x in zip(row, solution)), ring.zero)] for row in matrix]
    return Problem(ring, matrix, rhs, form="lowest")


@generator("cauchy")
def cauchy(rng: Random, *, n: Size) -> Problem:
    """1/(xᵢ + yⱼ), with rows and columns in random order."""
    polynomials = ExactRing(f"{letter}{index}" for letter in "xy" for index in range(n))
    ring, xs, ys = FractionRing(polynomials), rng.sample(polynomials.gens[:n], n), rng.sample(polynomials.gens[n:], n)
    return Problem(ring, [[ring.fraction(polynomials.one, x + y) for y in ys] for x in xs], form="factored")


@generator("alternant")
def alternant(rng: Random, *, n: Size) -> Problem:
    """xᵢ to the powers 0, …, n − 2 and n. Each row has a multiple of the next added, which hides the pattern."""
    ring = ExactRing(f"x{index}" for index in range(n))
    powers = [[x**exponent for exponent in (*range(n - 1), n)] for x in ring.gens]
    weights = [rng.randint(1, 5) for _ in powers[1:]]
    mixed = [[a + weight * b for a, b in zip(row, below)] for row, below, weight in zip(powers, powers[1:], weights)]
    return Problem(ring, mixed + powers[-1:], form="factored")
