"""Mostly numeric systems with a few parameters, with the hazards that Sasaki and Yamaguchi guard against."""

from random import Random
from typing import Annotated

from annotated_types import Ge, Gt, Le
from flint import fmpq, fmpq_mat

from eliminant import NoInstanceError, Problem, generator
from eliminant.rings import Polynomial
from eliminant.rings.exact import ExactRing

from ._shared import Count, Share, Size, decimal, monomials, nonzero


@generator("parametric")
def parametric(
    rng: Random,
    *,
    n: Size,
    numeric_columns: Count,
    variables: Count = 3,
    density: Share = 1.0,
    spread: Annotated[int, Ge(0), Le(100)] = 0,
    small_pivot: Annotated[float, Gt(0)] | None = None,
    huge_row: Annotated[float, Gt(0)] | None = None,
    shuffle: bool = False,
) -> Problem:
    """Numeric columns first, then columns and a right-hand side that are linear in the parameters.

    Coefficients have three decimals and lie within ±1, times a random power of ten up to `spread`. `small_pivot`
    is the pivot that elimination without exchanges meets half way through the numeric columns. `huge_row`
    multiplies the symbolic coefficients of the row that holds the first column's largest number. `shuffle` moves
    the columns to random places.
    """
    if numeric_columns > n:
        raise NoInstanceError(f"a matrix of order {n} cannot have {numeric_columns} numeric columns")
    if (small_pivot and numeric_columns < 2) or (huge_row and not numeric_columns):
        raise NoInstanceError("there are too few numeric columns to plant this hazard")
    ring = ExactRing((f"p{index + 1}" for index in range(variables)), rational=True)

    def entry(i: int, j: int) -> Polynomial:
        if j not in (i, n) and rng.random() >= density:
            return ring.zero
        support = monomials(variables, 0 if j < numeric_columns else 1)
        return ring.from_dict({m: fmpq(nonzero(rng, 999) * 10 ** rng.randint(0, spread), 1000) for m in support})

    rows = [[entry(i, j) for j in range(n + 1)] for i in range(n)]
    if huge_row:
        row = max(rows, key=lambda row: abs(row[0].leading_coefficient()))
        row[numeric_columns:] = [value * decimal(huge_row) for value in row[numeric_columns:]]
    if small_pivot:
        k = (numeric_columns - 1) // 2
        block = [[value.leading_coefficient() for value in row[: k + 1]] for row in rows[: k + 1]]
        before = fmpq_mat([row[:k] for row in block[:k]]).det() if k else 1
        if not before:
            raise NoInstanceError("the columns before the planted pivot are singular")
        rows[k][k] += decimal(small_pivot) - fmpq_mat(block).det() / before
    order = rng.sample(range(n), n) if shuffle else range(n)
    return Problem(ring, [[row[j] for j in order] for row in rows], [row[n:] for row in rows])
