"""The shared two-block Laplace expansion: (4.9) of Sasaki and Yamaguchi, "A method of reducing numerical errors in
parametric linear systems solving"."""

from typing import Generic

from eliminant import SingularMatrixError, Solution, algorithm
from eliminant.model.elements import sparse
from eliminant.rings import E, Matrix, Ring, total

from .minor import Minors, extend


class _Expansion(Generic[E]):
    """Determinants of selections of a matrix's columns, which share the minors of equal blocks."""

    def __init__(self, rows: Matrix[E], ring: Ring[E]) -> None:
        self.ring = ring
        self.columns = sparse([list(column) for column in zip(*rows)])
        self.blocks: dict[tuple[int, ...], Minors[E]] = {(): {0: ring.one}}

    def minors(self, block: tuple[int, ...]) -> Minors[E]:
        known = len(block)
        while block[:known] not in self.blocks:
            known -= 1
        for end in range(known, len(block)):
            self.blocks[block[: end + 1]] = extend(self.blocks[block[:end]], self.columns[block[end]], self.ring)
        return self.blocks[block]

    def det(self, left: tuple[int, ...], right: tuple[int, ...]) -> E:
        size = len(left) + len(right)
        everything, odd_rows = (1 << size) - 1, sum(1 << row for row in range(1, size, 2))
        complements = self.minors(right)
        products = (
            (-minor if ((rows & odd_rows).bit_count() + len(left) // 2) % 2 else minor) * complements[everything ^ rows]
            for rows, minor in self.minors(left).items()
            if everything ^ rows in complements
        )
        return total(products, self.ring.zero)


def _halves(size: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
    return tuple(range((size + 1) // 2)), tuple(range((size + 1) // 2, size))


@algorithm("det", "laplace")
def det(matrix: Matrix[E], ring: Ring[E]) -> E:
    """The sum of the products of the left half's minors with their complements. It needs no division.

    Its products are of two half-size minors, so it loses to `minor` where those have many terms in common.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ExactRing(["x"])
    >>> x = ring.gens[0]
    >>> det([[x, ring.one], [ring.one, x]], ring) == x**2 - 1
    True
    """
    return _Expansion(matrix, ring).det(*_halves(len(matrix)))


@algorithm("solve", "laplace")
def solve(matrix: Matrix[E], rhs: Matrix[E], ring: Ring[E]) -> Solution:
    """Cramer's rule. Replacing a column changes one half only, so the other half's minors serve again."""
    size = len(matrix)
    expansion = _Expansion([left + right for left, right in zip(matrix, rhs)], ring)
    left, right = _halves(size)
    determinant = expansion.det(left, right)
    if not determinant:
        raise SingularMatrixError

    def numerator(column: int, side: int) -> E:
        # The right-hand side goes last in its block, so that all sides share the minors of the other columns.
        block = left if column in left else right
        changed = (*(other for other in block if other != column), side)
        value = expansion.det(changed, right) if block is left else expansion.det(left, changed)
        return -value if (block[-1] - column) % 2 else value

    return Solution(determinant, [[numerator(i, size + j) for j in range(len(rhs[i]))] for i in range(size)])
