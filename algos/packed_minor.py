"""Expansion by minors in compiled loops, on polynomials packed into machine words."""

from collections.abc import Sequence

from eliminant import Solution, algorithm
from eliminant.model.elements import SparseRow
from eliminant.rings import Element, Matrix
from eliminant.rings.exact import ExactRing

from .shared import kernels
from .shared.integers import det_by, solve_by


@algorithm("det", "packed-minor", needs=["polynomials", "exact"], counted=False, preload=kernels.preload)
def det(matrix: Matrix, ring: ExactRing) -> Element:
    """The same minors as `minor` computes, each summed in one pass and without a call into Python.

    It gives up, as unsupported, where a coefficient might need more than 62 bits or a monomial more than 126.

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


def expand(rows: Sequence[SparseRow], ring: ExactRing, wanted: Sequence[tuple[int, int]] = ()) -> list[Element]:
    """The determinant of an integer system, then the numerator for each wanted unknown and right-hand side."""
    if not rows or not all(rows):
        return [ring.zero if rows else ring.one] + [ring.zero] * len(wanted)
    kernels.load()
    from .shared.kernels.packing import minors

    return minors(rows, wanted, ring)
