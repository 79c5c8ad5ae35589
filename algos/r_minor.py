"""R-Minor of Umeda and Sasaki, "Computing determinants with rational function entries"."""

from eliminant import algorithm
from eliminant.rings import Element, Matrix, Ring

from . import minor


@algorithm("det", "r-minor", needs=["fractions"])
def det(matrix: Matrix, ring: Ring) -> Element:
    """Expansion by minors in the arithmetic of sums of fractions, with expanded denominators.

    Unlike the paper's system, the ring multiplies each pair of denominators once and takes no gcds, so the
    baseline pays for nothing that the substitution methods are spared.
    """
    return minor.det(matrix, ring)
