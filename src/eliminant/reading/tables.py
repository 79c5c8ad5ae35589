"""The rows of any matrix object: lists, and those of numpy, pandas, SciPy, SymPy and python-flint."""

import sys
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from eliminant.model.errors import InputError
from eliminant.reading.limits import check_dense, check_sparse
from eliminant.reading.statement import Sparse

Table: TypeAlias = list[Sequence[Any]] | Sparse
MOST_ORDER_KEPT_DENSE = 100
"""A SymPy matrix stores only its nonzero entries; above this order it is read that way."""


def table_of(value: Any, what: str, flat_is_column: bool, in_field: Callable[[Any], None]) -> Table:
    """`in_field` is told each domain that the object declares for its entries."""
    if sparse := _sparse(value, in_field):
        return sparse
    value = listed(value, in_field)
    if not isinstance(value, list | tuple):
        raise InputError(f"{what} must be a list of rows, not {type(value).__name__}")
    rows = [row if type(row) is list else listed(row, in_field) for row in value]
    if flat_is_column and not any(isinstance(row, list | tuple) for row in rows):
        return [[entry] for entry in rows]
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list | tuple):
            raise InputError(f"row {number} of {what} is not a list of entries")
        if len(row) != len(rows[0]):
            column = min(len(row), len(rows[0])) + 1
            raise InputError(
                f"{what} is ragged at row {number}, column {column}: "
                f"that row has {len(row)} entries, row 1 has {len(rows[0])}"
            )
    check_dense(*shape_of(rows))
    return rows


def shape_of(table: Table) -> tuple[int, int]:
    return (table.height, table.width) if isinstance(table, Sparse) else (len(table), len(table[0]) if table else 0)


def dense(table: Table) -> list[Sequence[Any]]:
    if not isinstance(table, Sparse):
        return table
    check_dense(table.height, table.width)
    rows: list[Any] = [["0"] * table.width for _ in range(table.height)]
    for (i, j), entry in table.entries.items():
        rows[i][j] = entry
    return rows


def _sparse(value: Any, in_field: Callable[[Any], None]) -> Sparse | None:
    if isinstance(value, Sparse):
        return value
    shape: Sequence[int] = getattr(value, "shape", ())
    if len(shape) == 2 and shape[0] == 0:  # A list of no rows would lose the width.
        return Sparse(0, int(shape[1]), {})
    if hasattr(value, "tocoo") and len(value.shape) == 2:
        check_sparse(*value.shape, value.nnz)
        stored = value.tocoo(copy=True)
        stored.sum_duplicates()
        return Sparse(
            value.shape[0], value.shape[1], dict(zip(zip(stored.row.tolist(), stored.col.tolist()), stored.data))
        )
    if hasattr(value, "to_dok") and hasattr(value, "domain"):  # SymPy's DomainMatrix
        in_field(value.domain)
        entries = {place: value.domain.to_sympy(entry) for place, entry in value.to_dok().items()}
    elif hasattr(value, "todok") and hasattr(value, "free_symbols") and min(value.shape) > MOST_ORDER_KEPT_DENSE:
        entries = value.todok()
    else:
        return None
    return Sparse(value.shape[0], value.shape[1], entries)


def listed(value: Any, in_field: Callable[[Any], None]) -> Any:
    """An array or matrix as a list of its rows or entries, and anything else as it is."""
    if isinstance(value, str | int | list | tuple):
        return value
    if hasattr(value, "to_Matrix"):  # SymPy's DomainMatrix and PolyMatrix
        in_field(value.domain)
        value = value.to_Matrix()
    if len(shape := getattr(value, "shape", ())) == 2 and all(type(size) is int for size in shape):
        check_dense(*shape)
    if hasattr(value, "nrows") and hasattr(value, "ncols"):
        check_dense(int(value.nrows()), int(value.ncols()))
    if hasattr(value, "toarray"):
        value = value.toarray()
    if hasattr(value, "to_numpy") and hasattr(value, "index"):
        # One array for all columns would round large integers beside floats.
        mixed = len(shape) == 2 and len(set(value.dtypes)) > 1
        return list(map(list, zip(*(c.to_numpy() for _, c in value.items())))) if mixed else list(value.to_numpy())
    if hasattr(value, "__array_interface__") and value.ndim:
        numpy = sys.modules["numpy"]
        if hasattr(type(value), "characteristic"):  # an array of the galois package
            in_field(type(value))
        if hasattr(value, "mask") and value.mask.any():
            place = ", ".join(str(index + 1) for index in numpy.argwhere(value.mask)[0])
            raise InputError(f"the entry at ({place}) is masked, which marks a missing value")
        # Iterating keeps numpy's scalars, so that a float32 is read as it prints.
        return list(numpy.asarray(value))
    return value.tolist() if hasattr(value, "tolist") and not hasattr(value, "ndim") else value


def check_aligned(matrix: Any, rhs: Any) -> None:
    """Rows are matched by position, which must not contradict pandas' labels."""
    if all(hasattr(each, "to_numpy") and hasattr(each, "index") for each in (matrix, rhs)):
        left, right = list(matrix.index), list(rhs.index)
        if left != right and set(left) == set(right):
            raise InputError("the matrix and the right-hand side have their row labels in different orders; align them")
