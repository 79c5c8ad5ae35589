"""Evaluation and interpolation modulo many primes: the method for matrices that are dense in few variables.

The answer is certain, not probable. Degrees are bounded as in `shared.bounds`, and coefficients by Goldstein and
Graham's form of Hadamard's inequality: none exceeds the product over the rows, or the columns, of sqrt(Σ ‖a_ij‖₁²).
"""

from collections.abc import Iterator, Sequence, Sized

from eliminant import Solution, UnsupportedError, algorithm, native
from eliminant.rings import Matrix, Polynomial
from eliminant.rings.exact import ExactRing

from .minor import SparseRow
from .shared import kernels
from .shared.bounds import Bounds, resultant_bounds
from .shared.integers import det_by, over_integers, scaled_down, solve_by
from .shared.kernels.images import Images
from .shared.kernels.reading import SparseTerms, Terms

PRIME_BITS = 24
"""Products of residues, and sums of a hundred of those, are then exact in doubles."""
PRIME_LIMIT = 1 << PRIME_BITS
MOST_POINTS = 1 << 21
"""An eighth of a prime, which is then about the chance that the determinant vanishes at some point."""
SPARE_PRIMES = 8
"""A system is given up once it has been singular at some point for this many more primes than it needs."""


def load_kernel() -> None:
    """Load the compiled core ahead of its first use, if there is one."""
    kernels.preload()


@algorithm("det", "modular", needs=["polynomials", "exact"], counted=False, preload=load_kernel)
def det(matrix: Matrix, ring: ExactRing) -> Polynomial:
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
def resultant(f: Polynomial, g: Polynomial, variable: int, ring: ExactRing) -> Polynomial:
    """Euclid's algorithm at each point, within the resultant's own bounds, which are tighter than a matrix's."""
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
    terms = Terms([c for each in (f, g) for c in reversed(integers.coefficients(each, variable))], integers)
    return scaled_down(_answers(Images.of_resultant(terms, m, n, bounds))[0], f_scale**n * g_scale**m, ring)


def primes() -> Iterator[int]:
    """All that it may use, in order."""
    below = PRIME_LIMIT
    while found := _primes(below, 1):
        yield (below := found[0])


def _primes(below: int, count: int) -> list[int]:
    found: list[int] = native.required().primes_below(below, count, PRIME_LIMIT // 2)
    return found


def lifted(rows: Sequence[SparseRow], ring: ExactRing, wanted: Sequence[tuple[int, int]] = ()) -> list[Polynomial]:
    """The determinant of an integer system, then the numerator for each wanted unknown and right-hand side.

    If the determinant is zero, nothing follows it.
    """
    if not rows or not all(rows):
        return [ring.zero if rows else ring.one]
    terms = SparseTerms(rows, ring)
    return _answers(Images.of_system(terms, wanted, _few_enough(Bounds.of(terms.degree_bounds()))))


def _few_enough(bounds: Bounds) -> Bounds:
    if bounds.count() > MOST_POINTS:
        raise UnsupportedError(f"the degree bounds ask for more than {MOST_POINTS:,} evaluation points")
    return bounds


def _answers(images: Images) -> list[Polynomial]:
    # One bit is for the sign, and the rest of the margin dwarfs the rounding in the logarithms.
    bits = int(images.bits * (1 + 1e-6) + 2.01)
    values: dict[int, Sized] = {}
    modulus = vanishing = 1
    last, spare = PRIME_LIMIT, SPARE_PRIMES + bits // PRIME_BITS
    while modulus.bit_length() <= bits:
        batch = _primes(last, 1 + (bits - modulus.bit_length()) // PRIME_BITS)
        if not batch:
            raise UnsupportedError("the coefficients are too large for the supply of primes")
        for last, found in zip(batch, images.all_values(batch)):
            if found is None:
                spare -= 1
            elif not len(found):
                vanishing *= last
            else:
                values[last], modulus = found, modulus * last
        if vanishing.bit_length() > bits:
            return [images.terms.ring.zero]
        if spare < 0 and modulus.bit_length() <= bits:
            raise native.DoesNotFitError("the system is singular at some evaluation point for most primes")
    return images.polynomials(values)
