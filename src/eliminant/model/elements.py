"""What problems and answers are made of."""

from itertools import compress
from typing import TYPE_CHECKING, Any, Protocol, Self, TypeAlias


class Element(Protocol):
    """A value of any ring. Integers mix with it on either side, and it is neither ordered nor hashable.

    It is false exactly when it is visibly zero, and its `len` is its number of terms. It never changes in place.
    """

    def __add__(self, other: Self | int, /) -> Self: ...
    def __radd__(self, other: int, /) -> Self: ...
    def __sub__(self, other: Self | int, /) -> Self: ...
    def __rsub__(self, other: int, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __rmul__(self, other: int, /) -> Self: ...
    def __pow__(self, exponent: int, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __bool__(self) -> bool: ...
    def __len__(self) -> int: ...


if TYPE_CHECKING:
    from typing_extensions import TypeVar

    E = TypeVar("E", bound=Element, default=Any)
    """The elements of one ring, in code that works on every ring: `det(matrix: Matrix[E], ring: Ring[E]) -> E`."""
else:
    from typing import TypeVar  # takes no default before Python 3.13, and only the type checker needs one

    E = TypeVar("E", bound=Element)

Polynomial: TypeAlias = Any
"""One of FLINT's polynomials, with all its methods, or an entry whose ring is known only at run time."""
Matrix: TypeAlias = list[list[E]]
Monomial: TypeAlias = tuple[int, ...]
SparseRow: TypeAlias = dict[int, E]
"""The nonzero entries of a row, by their columns."""


def sparse(matrix: Matrix[E]) -> list[SparseRow[E]]:
    return [{column: row[column] for column in compress(range(len(row)), row)} for row in matrix]
