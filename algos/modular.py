"""Evaluation and interpolation modulo many primes: the method for matrices that are dense in few variables.

The answer is certain, not probable. Degrees are bounded as in `shared.bounds`, and coefficients by Goldstein and
Graham's form of Hadamard's inequality: none exceeds the product over the rows of sqrt(Σ_j ‖a_ij‖₁²).
"""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

import flint

from eliminant import Solution, UnsupportedError, algorithm
from eliminant.model.elements import SparseRow
from eliminant.rings import Element, Matrix
from eliminant.rings.exact import ExactRing

from .shared import kernels
from .shared.bounds import Bounds, resultant_bounds
from .shared.integers import det_by, over_integers, scaled_down, solve_by

if TYPE_CHECKING:
    from .shared.kernels.images import Images

PRIME_LIMIT = 1 << 24
MOST_POINTS = 1 << 21
"""Keeps the chance small that a system is singular at some point, which costs that prime."""


def load_kernel() -> None:
    """Import numba and read the compiled loops from disk, compiling them on the very first use."""
    kernels.preload()


@algorithm("det", "modular", needs=["polynomials", "exact"], counted=False, preload=load_kernel)
def det(matrix: Matrix, ring: ExactRing) -> Element:
    """The determinant. The cost is exponential in the number of variables, and takes no profit from zeros.

    >>> ring = ExactRing(["x"])
    >>> x = ring.gens[0]
    >>> det([[x, ring.one], [ring.one, x]], ring) == x**2 - 1
    True
    """
    return det_by(lifted, matrix, ring)


@algorithm("solve", "modular", needs=["polynomials", "exact"], counted=False, preload=load_kernel)
def solve(matrix: Matrix, rhs: Matrix, ring: ExactRing) -> Solution:
    """The determinant and Cramer's numerators."""
    return solve_by(lifted, matrix, rhs, ring)


@algorithm("resultant", "modular", needs=["polynomials", "exact"], counted=False, preload=load_kernel)
def resultant(f: Element, g: Element, variable: int, ring: ExactRing) -> Element:
    """Bezout's determinant at each point, within the resultant's own bounds, which are tighter than the matrix's."""
    if not f or not g:
        return ring.zero
    m, n = int(f.degrees()[variable]), int(g.degrees()[variable])
    if m < n:
        return (-1) ** (m * n) * resultant(g, f, variable, ring)
    if not n:
        return g**m
    bounds = _few_enough(resultant_bounds(f, g, variable, ring))
    ((f,), (g,)), (f_scale, g_scale) = over_integers([[f], [g]], ring)
    integers = ring.over_integers
    kernels.load()
    from .shared.kernels.images import Images
    from .shared.kernels.reading import Terms

    terms = Terms([c for each in (f, g) for c in reversed(integers.coefficients(each, variable))], integers)
    return scaled_down(_answers(Images.of_resultant(terms, m, n, bounds))[0], f_scale**n * g_scale**m, ring)


def primes() -> Iterator[int]:
    return (p for p in range(PRIME_LIMIT - 1, PRIME_LIMIT // 2, -2) if flint.fmpz(p).is_prime())


def lifted(rows: Sequence[SparseRow], ring: ExactRing, wanted: Sequence[tuple[int, int]] = ()) -> list[Element]:
    """The determinant of an integer system, then the numerator for each wanted unknown and right-hand side.

    If the determinant is zero, nothing follows it.
    """
    if not rows or not all(rows):
        return [ring.zero if rows else ring.one]
    kernels.load()
    from .shared.kernels.images import Images
    from .shared.kernels.reading import SparseTerms

    terms = SparseTerms(rows, ring)
    return _answers(Images.of_system(terms, wanted, _few_enough(Bounds.of(terms.degree_bounds()))))


def _few_enough(bounds: Bounds) -> Bounds:
    if bounds.count() > MOST_POINTS:
        raise UnsupportedError(f"the degree bounds ask for more than {MOST_POINTS:,} evaluation points")
    return bounds


def _answers(images: "Images") -> list[Element]:
    from .shared.kernels.images import threaded

    # One bit is for the sign, and the rest of the margin dwarfs the rounding in the logarithms.
    needed = 1 << int(images.bits * (1 + 1e-6) + 2.01)
    values: dict[int, Any] = {}
    modulus = vanishing = 1
    supply = primes()
    while modulus <= needed:
        batch = list(islice(supply, max(1, (needed // modulus).bit_length() // 24)))
        if not batch:
            raise UnsupportedError("the coefficients are too large for the supply of primes")
        for prime, found in zip(batch, threaded(images.values, batch)):
            if found is None:
                continue
            if not len(found):
                vanishing *= prime
            else:
                values[prime], modulus = found, modulus * prime
        if vanishing > needed:
            return [images.terms.ring.zero]
    return images.polynomials(values)
