"""Section 5 of Murao and Sasaki: efficient Gauss with one main variable instead of many markers.

A value is its list of coefficients in that variable, constant first. An exact quotient by a pivot of degree d
depends only on the dividend's terms of degree d and more, so the products below d are never formed.
"""

from collections.abc import Iterable
from typing import Any

from eliminant import Solution, UnsupportedError
from eliminant.rings import Matrix, Polynomial, Ring, total

Coefficients = list[Polynomial]


def eliminate(matrix: Matrix, rhs: Matrix, ring: Any, variant: str) -> Solution:
    """The determinant, which may be zero, and Cramer's numerators."""
    rows = [left + right for left, right in zip(matrix, rhs)]
    if variant == "lambda":
        # Every pivot is monic in λ, so this variant too needs neither pivoting nor division.
        shifted = [[[entry] if entry else [] for entry in row] for row in rows]
        for k, row in enumerate(shifted):
            row[k] = [matrix[k][k], ring.one]
        return _solve(shifted, ring, monic=True).mapped(lambda value: value[0] if value else ring.zero)
    if len(ring.names) > 1:
        raise UnsupportedError("the variant 'variable' needs a matrix in one variable")
    if not ring.names:
        raise UnsupportedError("the variant 'variable' needs a variable")
    solution = _solve([[ring.coefficients(entry, 0) for entry in row] for row in rows], ring, monic=False)
    return solution.mapped(
        lambda value: ring.from_dict({(k,): c for k, part in enumerate(value) for c in ring.to_dict(part).values()})
    )


def _solve(rows: list[list[Coefficients]], ring: Ring, monic: bool) -> Solution:
    n, previous = len(rows), [ring.one]
    for k in range(n):
        found = next((i for i in range(k, n) if rows[i][k]), None)
        if found is None:
            return Solution([], [])
        if found != k:
            rows[k], rows[found] = rows[found], [_negated(value) for value in rows[k]]
        top = rows[k]
        for row in rows[k + 1 :]:
            factor = _negated(row[k])
            for j in range(k + 1, len(row)):
                row[j] = _quotient([(top[k], row[j]), (factor, top[j])], previous, ring, monic)
        previous = top[k]
    x = [row[n:] for row in rows]
    for i in reversed(range(n - 1)):
        factors = {k: _negated(rows[i][k]) for k in range(i + 1, n)}
        for j in range(len(x[i])):
            pairs = [(previous, x[i][j]), *((factors[k], x[k][j]) for k in factors)]
            x[i][j] = _quotient(pairs, rows[i][i], ring, monic)
    return Solution(previous, x)


def _negated(value: Coefficients) -> Coefficients:
    return [-coefficient for coefficient in value]


def _quotient(
    pairs: Iterable[tuple[Coefficients, Coefficients]], pivot: Coefficients, ring: Ring, monic: bool
) -> Coefficients:
    """The sum of the pairs' products, divided by `pivot`."""
    low = len(pivot) - 1
    summands: list[list[Polynomial]] = []
    for left, right in pairs:
        summands.extend([] for _ in range(len(summands), len(left) + len(right) - 1 - low))
        for i, a in enumerate(left):
            for j in range(max(0, low - i), len(right)) if a else ():
                if right[j]:
                    summands[i + j - low].append(a * right[j])
    # The paper multiplies by Q, the top of 1/pivot. Solving for the quotient from the top takes the same products,
    # spares computing Q, and keeps to the integers when the pivot is not monic.
    quotient = [ring.zero] * len(summands)
    for k in reversed(range(len(summands))):
        value = total(summands[k], ring.zero)
        if value:
            quotient[k] = value if monic else ring.divide(value, pivot[low])
            negative = -quotient[k]
            for lower in range(max(0, k - low), k):
                if pivot[low - k + lower]:
                    summands[lower].append(negative * pivot[low - k + lower])
    while quotient and not quotient[-1]:
        quotient.pop()
    ring.observe(quotient)
    return quotient
