"""The matrices of Umeda and Sasaki, "Computing determinants with rational function entries".

The paper omits the shape of numerators and denominators. The defaults give the sizes that it states for
experiments 3 and 4; its experiments 1 and 2 have one fraction in an entry.
"""

from random import Random

from eliminant import NoInstanceError, Problem, generator
from eliminant.rings import Polynomial, total
from eliminant.rings.exact import ExactRing, split_content
from eliminant.rings.fractions import FractionRing, FractionSum

from ._shared import Count, Positive, Size, names, nonzero, random_polynomial


def _entries(
    rng: Random, count: int, variables: int, denominators: int | None, fractions: int, shape: tuple[int, int, int]
) -> tuple[FractionRing, list[FractionSum]]:
    """Sums of `fractions` fractions with different denominators, which use all of a pool; None shares none."""
    slots = count * fractions
    wanted = slots if denominators is None else denominators
    if slots < wanted:
        raise NoInstanceError(f"{count} distinct entries of {fractions} fractions cannot hold {wanted} denominators")
    if count and wanted < fractions:
        raise NoInstanceError(f"an entry needs {fractions} different denominators, and there are {wanted}")
    ring = FractionRing(ExactRing(names(variables)))
    pool: list[Polynomial] = []
    for _ in range(1000 + 100 * wanted):
        if len(pool) == wanted:
            break
        candidate = split_content(random_polynomial(rng, ring.polynomials, *shape))[1]
        if not candidate.is_constant() and candidate not in pool:
            pool.append(candidate)
    else:
        raise NoInstanceError(f"polynomials of this shape do not give {wanted} different denominators")
    chosen: list[list[int]] = [[] for _ in range(count)]
    for index, slot in enumerate(rng.sample(range(slots), wanted)):
        chosen[slot // fractions].append(index)
    for some in chosen:
        some += rng.sample([index for index in range(wanted) if index not in some], fractions - len(some))
    return ring, [
        total((ring.fraction(random_polynomial(rng, ring.polynomials, *shape), pool[k]) for k in some), ring.zero)
        for some in chosen
    ]


@generator("rational-random")
def rational_random(
    rng: Random,
    *,
    n: Size,
    variables: Positive = 2,
    denominators: Count | None = None,
    fractions: Positive = 2,
    degree: Positive = 2,
    terms: Positive = 2,
    largest: Positive = 99,
) -> Problem:
    """Experiment 3. With `denominators` omitted every fraction has its own, as in experiment 2."""
    ring, entries = _entries(rng, n * n, variables, denominators, fractions, (degree, terms, largest))
    return Problem(ring, [entries[i * n : (i + 1) * n] for i in range(n)])


@generator("rational-toeplitz")
def rational_toeplitz(
    rng: Random,
    *,
    n: Size,
    variables: Positive = 2,
    denominators: Count | None = None,
    fractions: Positive = 2,
    degree: Positive = 2,
    terms: Positive = 2,
    largest: Positive = 99,
) -> Problem:
    """Experiment 4: symmetric Toeplitz, so with n distinct entries."""
    ring, entries = _entries(rng, n, variables, denominators, fractions, (degree, terms, largest))
    return Problem(ring, [[entries[abs(i - j)] for j in range(n)] for i in range(n)])


@generator("rational-rank-one")
def rational_rank_one(
    rng: Random,
    *,
    n: Size,
    variables: Positive = 4,
    fractions: Positive = 4,
    degree: Positive = 4,
    terms: Positive = 2,
    largest: Positive = 99,
) -> Problem:
    """Experiment 1: numeric multiples of one row plus a numeric diagonal, so that nearly everything cancels."""
    ring, first = _entries(rng, n, variables, None, fractions, (degree, terms, largest))

    def number() -> FractionSum:
        return ring.whole(ring.polynomials.one * nonzero(rng, largest))

    factors = [number() if i else ring.one for i in range(n)]
    matrix = [[factor * entry for entry in first] for factor in factors]
    for i, row in enumerate(matrix):
        row[i] = row[i] + number()
    return Problem(ring, matrix)
