"""What problems and answers are made of."""

from itertools import compress
from typing import Any, TypeAlias

Element: TypeAlias = Any
Matrix: TypeAlias = list[list[Element]]
Monomial: TypeAlias = tuple[int, ...]
SparseRow: TypeAlias = dict[int, Element]
"""The nonzero entries of a row, by their columns."""


def sparse(matrix: Matrix) -> list[SparseRow]:
    return [{column: row[column] for column in compress(range(len(row)), row)} for row in matrix]
