"""FLINT's integer polynomials, read into the core."""

from collections.abc import Sequence

from eliminant import native
from eliminant.rings import Polynomial
from eliminant.rings.exact import ExactRing


class SparseTerms:
    """The nonzero entries of a matrix, row by row; columns past the last row's number are right-hand sides."""

    def __init__(self, rows: Sequence[dict[int, Polynomial]], ring: ExactRing) -> None:
        self.ring, self.compiled = ring, native.required().Input.of_rows(rows, ring.context)

    def degree_bounds(self) -> list[int]:
        """In each variable and then in all, for `Bounds.of`."""
        bounds: list[int] = self.compiled.degree_bounds()
        return bounds


class Terms(SparseTerms):
    """A list of polynomials, as one row."""

    def __init__(self, values: Sequence[Polynomial], ring: ExactRing) -> None:
        super().__init__([dict(enumerate(values))], ring)
