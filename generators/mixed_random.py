"""Random problems of every task, pattern and kind of entry, on which `auto` is held against the named methods."""

from collections.abc import Callable
from random import Random
from typing import Literal, TypeAlias

from eliminant import Problem, generator
from eliminant.rings import Polynomial
from eliminant.rings.exact import ExactRing, split_content
from eliminant.rings.fractions import FractionRing

from ._shared import Count, names, random_polynomial

Question: TypeAlias = Literal["det", "inverse", "solve", "resultant"]
Pattern: TypeAlias = Literal["dense", "sparse", "banded", "block"]
Entries: TypeAlias = Literal["univariate", "few", "many", "long", "rational"]

PATTERNS = ("dense", "sparse", "banded", "block")
ORDERS = {
    "det": {
        "univariate": (36, 44, 70, 44),
        "few": (13, 20, 26, 17),
        "many": (7, 11, 10, 9),
        "long": (10, 17, 19, 13),
        "rational": (7, 11, 11, 9),
    },
    "solve": {
        "univariate": (30, 36, 44, 34),
        "few": (11, 16, 17, 13),
        "many": (6, 9, 8, 7),
        "long": (8, 13, 13, 10),
        "rational": (6, 9, 9, 7),
    },
    "inverse": {
        "univariate": (16, 18, 17, 17),
        "few": (8, 12, 12, 10),
        "many": (6, 9, 7, 7),
        "long": (6, 9, 8, 7),
        "rational": (5, 7, 6, 6),
    },
    "resultant": {
        "univariate": (30, 40, 70, 26),
        "few": (9, 13, 20, 8),
        "many": (4, 6, 8, 4),
        "long": (8, 10, 16, 7),
        "rational": (5, 6, 9, 4),
    },
}
"""The mean order, or degree, for each of the `PATTERNS`: where the best method takes some tens of milliseconds."""
SPREAD = 0.12
"""An order lies within this share of its mean."""
OFF_DIAGONAL = 2.5
"""The mean number of entries beside the diagonal in a row of a sparse matrix."""


@generator("mixed-random", tasks=["det", "inverse", "solve", "resultant"], size=None)
def mixed_random(
    rng: Random, *, question: Question, pattern: Pattern = "dense", entries: Entries = "few", draw: Count = 0
) -> Problem:
    """A problem sized for the task `question`. Each `draw` has its own order, variables, degrees and coefficients.

    Entries are dense in one variable, in `few` (2 or 3), short in `many` (5 to 9), have `long` coefficients of 15 to
    50 digits, or are `rational` functions. Sparse and block matrices are shuffled. For a resultant they are the
    coefficients: `sparse` leaves out powers, `banded` makes one degree low, and `block` makes one polynomial a product.
    """
    order = round(ORDERS[question][entries][PATTERNS.index(pattern)] * rng.uniform(1 - SPREAD, 1 + SPREAD))
    variables, degree, terms, largest = _entry_shape(rng, entries)
    inner = ExactRing(names(variables))
    polynomials = ExactRing(["t", *inner.names]) if question == "resultant" else inner
    places = {index: index + (question == "resultant") for index in range(variables)}

    def polynomial() -> Polynomial:
        return polynomials.moved(random_polynomial(rng, inner, degree, terms, largest), places)

    ring: ExactRing | FractionRing = polynomials
    entry, unknown = polynomial, polynomials.gens[0]
    if entries == "rational":
        ring = fractions = FractionRing(polynomials)
        pool, unknown = [split_content(polynomial())[1] for _ in range(rng.randint(2, 6))], fractions.whole(unknown)

        def entry() -> Polynomial:
            return fractions.fraction(polynomial(), rng.choice(pool))

    if question == "resultant":
        f, g = _pair(rng, pattern, order, lambda powers: _in_powers(unknown, powers, entry, ring.zero))
        return Problem(ring, f=f, g=g, variable=0)
    matrix = [[entry() if filled else ring.zero for filled in row] for row in _filled(rng, pattern, order)]
    return Problem(ring, matrix, [[entry()] for _ in matrix])


def _entry_shape(rng: Random, entries: Entries) -> tuple[int, int, int | None, int]:
    """Variables, total degree, terms (None for all) and the largest coefficient."""
    largest = rng.choice([3, 99, 9999])
    if entries == "univariate":
        return 1, rng.randint(2, 6), None, largest
    if entries == "few":
        return *rng.choice([(2, 2, None), (2, 3, None), (2, 4, 4), (3, 1, None), (3, 2, 3)]), largest
    if entries == "many":
        return rng.randint(5, 9), rng.randint(1, 2), 2, largest
    if entries == "long":
        return *rng.choice([(1, 8, None), (2, 2, None), (3, 1, None), (2, 3, 3)]), 10 ** rng.randint(15, 50)
    return rng.randint(2, 3), rng.randint(1, 2), 2, min(largest, 99)


def _filled(rng: Random, pattern: Pattern, n: int) -> list[list[bool]]:
    span = range(n)
    if pattern == "dense":
        return [[True] * n for _ in span]
    if pattern == "banded":
        below, above = rng.randint(1, 3), rng.randint(2, 3)
        return [[-below <= j - i <= above for j in span] for i in span]
    if pattern == "sparse":
        filled = [[i == j or rng.random() < OFF_DIAGONAL / n for j in span] for i in span]
    else:
        count, coupling = rng.randint(2, 4), rng.choice([0.1, 0.3, 1.0])
        block = [i * count // n for i in span]
        filled = [[a == b or (a < b and rng.random() < coupling) for b in block] for a in block]
    columns = rng.sample(span, n)
    return [[row[j] for j in columns] for row in rng.sample(filled, n)]


def _pair(
    rng: Random, pattern: Pattern, degree: int, make: Callable[[set[int]], Polynomial]
) -> tuple[Polynomial, Polynomial]:
    def full(top: int) -> Polynomial:
        return make(set(range(top + 1)))

    if pattern == "sparse":
        f, g = (make({0, top, *rng.sample(range(1, top), 2)}) for top in (degree, degree - 1))
        return f, g
    if pattern == "block":
        return full(degree // 2) * full(degree - degree // 2), full(degree)
    return full(degree), full(rng.randint(2, 4) if pattern == "banded" else degree)


def _in_powers(unknown: Polynomial, powers: set[int], entry: Callable[[], Polynomial], zero: Polynomial) -> Polynomial:
    value = zero
    for power in range(max(powers), -1, -1):
        value = value * unknown + (entry() if power in powers else zero)
    return value
