"""Expansion by minors in compiled loops, on polynomials packed into machine words."""

from collections.abc import Sequence
from math import inf

from eliminant import Solution, algorithm
from eliminant.model.elements import SparseRow
from eliminant.rings import Matrix, Polynomial
from eliminant.rings.exact import ExactRing

from .shared import kernels
from .shared.integers import det_by, solve_by
from .shared.kernels.packing import minors


@algorithm("det", "packed-minor", needs=["polynomials", "exact"], counted=False, preload=kernels.preload)
def det(matrix: Matrix, ring: ExactRing) -> Polynomial:
    """The same minors as `minor` computes, each summed in one pass and without a call into Python.

    It gives up, as unsupported, where a monomial needs more than 127 bits or over 64 columns are open at once.

    >>> ring = ExactRing(["x"])
    >>> x = ring.gens[0]
    >>> det([[x, ring.one], [ring.one, x]], ring) == x**2 - 1
    True
    """
    return det_by(expand, matrix, ring)


@algorithm("solve", "packed-minor", needs=["polynomials", "exact"], counted=False, preload=kernels.preload)
def solve(matrix: Matrix, rhs: Matrix, ring: ExactRing) -> Solution:
    """The determinant and Cramer's numerators, as minors of [A | B] from one expansion."""
    return solve_by(expand, matrix, rhs, ring)


def expand(
    rows: Sequence[SparseRow], ring: ExactRing, wanted: Sequence[tuple[int, int]] = (), budget: float = inf
) -> list[Polynomial]:
    """The determinant of an integer system, then the numerator for each wanted unknown and right-hand side.

    For the `budget` see `shared.kernels.packing`.
    """
    if not rows or not all(rows):
        return [ring.zero if rows else ring.one] + [ring.zero] * len(wanted)
    return minors(rows, wanted, ring, budget)
