"""R-Minor of Umeda and Sasaki, "Computing determinants with rational function entries"."""

from eliminant import algorithm
from eliminant.rings import Matrix, Polynomial
from eliminant.rings.fractions import FractionRing
from eliminant.rings.reduced_fractions import ReducedFractionRing

from . import minor


@algorithm("det", "r-minor", needs=["fractions"], prime_fields=True)
def det(matrix: Matrix, ring: FractionRing, *, reduce: bool = False) -> Polynomial:
    """Expansion by minors in the arithmetic of sums of fractions, with expanded denominators.

    With `reduce` that arithmetic is the paper's: each fraction is put in lowest terms, and denominators are
    multiplied whenever their fractions are. Without it, no gcd is taken and each pair of denominators is multiplied
    once, so that it pays for nothing that the substitution methods are spared.
    """
    if not reduce:
        return minor.det(matrix, ring)
    ordinary = ReducedFractionRing(ring.polynomials)
    return ring.compute_in(ordinary, ordinary.convert, minor.det, matrix)
