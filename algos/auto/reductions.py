"""Shrinks an integer matrix before any polynomial method sees it: contents, constant pivots and numeric columns.

Columns past the last row's number are right-hand sides, which are carried along and never pivoted on.
"""

import heapq
from collections import Counter, defaultdict
from dataclasses import dataclass
from math import prod
from typing import Any

from flint import fmpq, fmpz_mat, nmod_mat

from eliminant.rings import Element, merged
from eliminant.rings.exact import ExactRing

from ..minor import SparseRow
from .structure import Rows, selected, sign

PRIME = 2**61 - 1


@dataclass(frozen=True)
class Reduction:
    """det = scale · det(core). Each pivot is a column, a number, and the rest of the equation that gives that
    unknown from later ones. `columns` are the core's, as the matrix numbered them, right-hand sides included."""

    core: Rows
    columns: list[int]
    scale: Any
    pivots: list[tuple[int, Any, SparseRow]]


def without_contents(rows: Rows) -> tuple[Rows, list[Element]]:
    """Each row divided by the gcd of its entries, and the gcds that are not 1."""
    divided, contents = [], []
    for row in rows:
        shortest, *others = sorted(row.values(), key=len)
        content = shortest
        for entry in others:
            if (content := content.gcd(entry)).is_one():
                break
        else:
            row = {j: entry / content for j, entry in row.items()}
            contents.append(content)
        divided.append(row)
    return divided, contents


def _reduction(
    rows: Rows, width: int, chosen: list[int], scale: Any, pivots: list[tuple[int, Any, SparseRow]]
) -> Reduction:
    size, used = len(rows), [column for column, _, _ in pivots]
    rest, columns = sorted(set(range(size)).difference(chosen)), sorted(set(range(width)).difference(used))
    scale *= sign(chosen + rest) * sign(used + columns[: len(rest)])
    return Reduction(selected(rows, rest, columns), columns, scale, pivots)


def differenced(rows: Rows) -> Rows:
    """Each row less an earlier one, where they have so many entries in common that this makes it sparser."""
    holders: dict[int, list[tuple[Element, list[int]]]] = defaultdict(list)
    result = []
    for i, row in enumerate(rows):
        shared: Counter[int] = Counter()
        for j, entry in row.items():
            # Only a column's latest few values and their first holders are kept, which bounds the search.
            earlier = next((found for value, found in holders[j][-4:] if value == entry), None)
            if earlier is None:
                holders[j].append((entry, [i]))
            else:
                shared.update(earlier)
                earlier += [i] * (len(earlier) < 2)
        other = max(shared, key=lambda k: 2 * shared[k] - len(rows[k]), default=None)
        if other is not None and 2 * shared[other] > len(rows[other]) + 1:
            row = merged(row, {j: -entry for j, entry in rows[other].items()})
        result.append(row)
    return result


def constant_pivots(rows: Rows, width: int, budget: float) -> Reduction | None:
    """Eliminate by constant entries, until none is left or `budget` terms are spent.

    The pivot has the fewest terms in its row, and then in its column. Markowitz's product of the two works inwards
    from both ends of a chain, and finishes by multiplying two long polynomials.
    """
    size = len(rows)
    constants = [(i, j) for i, row in enumerate(rows) for j, entry in row.items() if j < size and entry.is_constant()]
    if not constants:
        return None
    rows, columns = [dict(row) for row in rows], defaultdict(set)
    for i, row in enumerate(rows):
        for j in row:
            columns[j].add(i)

    def fill(i: int, j: int) -> tuple[int, int, int, int, int]:
        across, down = sum(map(len, rows[i].values())), sum(len(rows[k][j]) for k in columns[j])
        return across, down, rows[i][j].leading_coefficient().bit_length(), i, j

    waiting = sorted(fill(i, j) for i, j in constants)
    chosen, pivots, scale = [], [], fmpq(1)
    while waiting and budget > 0:
        *_, k, column = candidate = heapq.heappop(waiting)
        if k not in columns[column] or not rows[k][column].is_constant():
            continue
        if (current := fill(k, column)) > candidate:
            heapq.heappush(waiting, current)
            continue
        top = rows[k]
        for j in top:
            columns[j].remove(k)
        pivot = top.pop(column).leading_coefficient()
        for i in columns.pop(column):
            factor = rows[i].pop(column)
            shared = pivot if abs(pivot) == 1 else pivot.gcd(factor.content()) * (1 if pivot > 0 else -1)
            if pivot != shared:
                rows[i] = {j: entry * (pivot // shared) for j, entry in rows[i].items()}
            row, factor = rows[i], factor if abs(shared) == 1 else factor / abs(shared)
            for j, entry in top.items():
                value = row[j] = _plus_product(row.get(j), factor, entry, negative=shared > 0)
                budget -= 60 + len(value) + len(factor) * len(entry)
                columns[j].add(i)
                if not value:
                    del row[j]
                    columns[j].remove(i)
                elif j < size and value.is_constant():
                    heapq.heappush(waiting, fill(i, j))
            if pivot != shared:
                scale *= fmpq(_remove_number(row) * shared, pivot)
        chosen.append(k)
        pivots.append((column, pivot, top))
        scale *= pivot
    return _reduction(rows, width, chosen, scale, pivots)


def _plus_product(known: Element | None, a: Element, b: Element, negative: bool) -> Element:
    """known ± a·b, with no more passes over the longer factor than needed."""
    short, long = sorted((a, b), key=len)
    if short.is_one() or short == -1:
        negative ^= not short.is_one()
    else:
        long, negative = (-short if negative else short) * long, False
    if known is None:
        return -long if negative else long
    return known - long if negative else known + long


def _remove_number(row: SparseRow) -> Any:
    """Divide a row by its integer content, in place, and return that."""
    content = 0
    for entry in row.values():
        if (content := entry.content().gcd(content)) == 1:
            return 1
    for j in row:
        row[j] /= content
    return content or 1


def numeric_columns(rows: Rows) -> list[int]:
    size = len(rows)
    symbolic = {j for row in rows for j, entry in row.items() if not entry.is_constant()}
    return [j for j in range(size) if j not in symbolic]


def numbers(rows: Rows, columns: list[int]) -> Any:
    values = [row[j].leading_coefficient() if j in row else 0 for row in rows for j in columns]
    return fmpz_mat(len(rows), len(columns), values)


def numeric_block(rows: Rows, width: int, numeric: list[int], ring: ExactRing) -> Reduction | None:
    """Eliminate numeric columns all at once in FLINT; None if they are dependent, modulo a prime at least."""
    count = len(numeric)
    echelon, rank = nmod_mat(numbers(rows, numeric).transpose(), PRIME).rref()
    if rank < count:
        return None
    chosen = [next(i for i in range(k, len(rows)) if echelon[k, i] != 0) for k in range(count)]
    rest, skipped = sorted(set(range(len(rows))).difference(chosen)), set(numeric)
    # Every other column is spread over one column of numbers for each of its monomials.
    spread = [
        {
            (j, monomial): c
            for j, entry in row.items()
            if j not in skipped
            for monomial, c in ring.to_dict(entry).items()
        }
        for row in rows
    ]
    keys = list(dict.fromkeys(key for row in spread for key in row))

    def coefficients(some: list[int]) -> Any:
        return fmpz_mat(len(some), len(keys), [spread[i].get(key, 0) for i in some for key in keys])

    def gathered(values: list[Any]) -> SparseRow:
        terms: dict[int, dict[Any, Any]] = defaultdict(dict)
        for (j, monomial), value in zip(keys, values):
            if value:
                terms[j][monomial] = value
        return {j: ring.context.from_dict(found) for j, found in terms.items()}

    block = numbers([rows[i] for i in chosen], numeric)
    solved, denominator = block.solve(coefficients(chosen)).numer_denom() if keys else (fmpz_mat(count, 0), 1)
    complement = coefficients(rest) * denominator - numbers([rows[i] for i in rest], numeric) * solved
    reduced = dict(zip(rest, map(gathered, complement.tolist())))
    scale = block.det() * prod(fmpq(_remove_number(row), denominator) for row in reduced.values()) * fmpq(1)
    pivots = [(j, denominator, gathered(values)) for j, values in zip(numeric, solved.tolist())]
    return _reduction([reduced.get(i, {}) for i in range(len(rows))], width, chosen, scale, pivots)


def rescaled(value: Element, scale: Any) -> Element:
    """An integer polynomial times a rational that leaves it whole."""
    value = value if scale.numerator == 1 else value * scale.numerator
    return value if scale.denominator == 1 else value / scale.denominator
