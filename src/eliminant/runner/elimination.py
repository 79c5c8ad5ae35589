"""The verifier's linear algebra, on numbers of a finite field. No algorithm may use it, or it would prove nothing."""

import heapq
from math import inf
from typing import Any, NamedTuple

from flint import nmod_mat

from eliminant.runner.points import Point

Row = dict[int, Any]

FLINT_ADVANTAGE = 500
"""Dense elimination of order n in FLINT costs about as much as n³ over this many updates in Python."""


class Eliminated(NamedTuple):
    """`solution` has a row for each unknown, by right-hand side. It is None unless there is exactly one."""

    rank: int
    determinant: Any
    solution: list[Row] | None


def eliminate(point: Point, rows: list[Row], columns: int, sides: int = 0) -> Eliminated:
    """Right-hand sides follow the matrix's columns in `rows`. `determinant` is for a square matrix without them."""
    rows = [{column: value for column, value in row.items() if value != 0} for row in rows]
    cells, filled = len(rows) * (columns + sides), sum(map(len, rows))
    budget = cells / 4 + cells * min(len(rows), columns) / FLINT_ADVANTAGE if point.is_word_sized else inf
    sparse = None if filled > budget else _sparse(point, [dict(row) for row in rows], columns, budget)
    return sparse or _dense(point, rows, columns, sides)


def _dense(point: Point, rows: list[Row], columns: int, sides: int) -> Eliminated:
    matrix = nmod_mat(len(rows), columns + sides, point.prime)
    for index, row in enumerate(rows):
        for column, value in row.items():
            matrix[index, column] = value
    determinant = matrix.det() if len(rows) == columns and not sides else point.zero
    if determinant != 0:
        return Eliminated(columns, determinant, [{} for _ in rows])
    reduced, with_sides = matrix.rref()
    rank = with_sides
    while rank and all(reduced[rank - 1, column] == 0 for column in range(columns)):
        rank -= 1
    if not with_sides == rank == columns:
        return Eliminated(rank, determinant, None)
    return Eliminated(rank, determinant, [{k: reduced[i, columns + k] for k in range(sides)} for i in range(rank)])


def _sparse(point: Point, rows: list[Row], columns: int, budget: float) -> Eliminated | None:
    """Pivots in the emptiest column and its shortest row, to keep the fill small. None once over the budget."""
    holders: list[set[int]] = [set() for _ in range(columns)]
    for index, row in enumerate(rows):
        for column in row:
            if column < columns:
                holders[column].add(index)
    waiting = sorted((len(each), column) for column, each in enumerate(holders))
    pivots: dict[int, int] = {}
    determinant = point.one
    while waiting:
        size, column = heapq.heappop(waiting)
        if not size or size != len(holders[column]):
            continue
        chosen = pivots[column] = min(holders[column], key=lambda each: len(rows[each]))
        pivot = rows[chosen].pop(column)
        determinant, inverse = determinant * pivot, point.one / pivot
        pivot_row = rows[chosen] = {other: value * inverse for other, value in rows[chosen].items()}
        if (budget := budget - size * len(pivot_row)) < 0:
            return None
        targets, holders[column] = holders[column] - {chosen}, set()
        for index in targets:
            _subtract(rows[index], rows[index].pop(column), pivot_row)
        for other in pivot_row:
            if other < columns:
                holders[other] -= targets | {chosen}
                holders[other] |= {index for index in targets if other in rows[index]}
                heapq.heappush(waiting, (len(holders[other]), other))
    if len(pivots) < columns:
        return Eliminated(len(pivots), point.zero, None)
    used = set(pivots.values())
    consistent = not any(row for index, row in enumerate(rows) if index not in used)
    determinant = determinant * _sign(pivots) if len(rows) == columns else point.zero
    return Eliminated(columns, determinant, _substituted(rows, pivots, columns) if consistent else None)


def _subtract(row: Row, factor: Any, other: Row) -> None:
    for column, value in other.items():
        row[column] = row[column] - factor * value if column in row else -factor * value
        if row[column] == 0:
            del row[column]


def _substituted(rows: list[Row], pivots: dict[int, int], columns: int) -> list[Row]:
    solution: list[Row] = [{} for _ in range(columns)]
    for column, index in reversed(pivots.items()):
        solution[column] = {other - columns: value for other, value in rows[index].items() if other >= columns}
        for other, value in rows[index].items():
            if other < columns:
                _subtract(solution[column], value, solution[other])
    return solution


def _sign(permutation: dict[int, int]) -> int:
    left, swaps = dict(permutation), 0
    while left:
        _, place = left.popitem()
        while place in left:
            place, swaps = left.pop(place), swaps + 1
    return -1 if swaps % 2 else 1
