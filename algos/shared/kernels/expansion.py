"""Expansion by minors over packed polynomials: `minor.expand` and `bordered_minors` as one compiled loop.

Only columns that are open, met and to be met again, take a bit in a minor's name, so a band may have any order.
A name also tells the closed column that the minor lacks and the right-hand side that it has instead, from 1.
"""

from typing import Any

import numpy as np

from .accumulators import SCATTER
from .native import bit_count, inner, kernel, lowest_bit
from .sums import LENGTH, LONG, ROOM, SHORT, SIGN, add_products

MOST_OPEN = 62
TAKEN, HOLE, SIDE = range(3)


@inner
def _open(column: int, owners: Any, bits: Any) -> bool:
    """Give a column a bit, if one is free."""
    for slot in range(MOST_OPEN):
        if owners[slot] < 0:
            owners[slot], bits[column] = column, 1 << slot
            return True
    return False


@inner
def _summands(names: Any, minors: Any, row: Any, closing: int, owners: Any, until: Any, k: int) -> Any:
    """The names of the minors with row k appended, and for each summand its minor, old minor, entry and sign.

    `row` gives each entry's column, its bit or minus its side, the bits of later columns, and a parity.
    """
    most, room, found, count = len(names) * len(row), 4, 0, 0
    while room < 2 * most:
        room *= 2
    slots, new, summands = np.full(room, -1), np.empty((most, 3), np.int64), np.empty((most, 4), np.int64)
    for old in range(len(names)):
        for entry in range(len(row) if minors[old, LENGTH] else 0):
            column, bit, taken, hole, side = row[entry, 0], row[entry, 1], names[old, 0], names[old, 1], names[old, 2]
            if side if bit < 0 else taken & bit:
                continue
            swaps = bit_count(taken & row[entry, 2]) + row[entry, 3] + (hole > column + 1) + (side > 0)
            taken, side = (taken, -bit) if bit < 0 else (taken | bit, side)
            missing = closing & ~taken
            if missing:
                if hole or missing & missing - 1:
                    continue
                hole = owners[lowest_bit(missing)] + 1
            if k >= until[hole, side]:
                continue
            taken &= ~closing
            slot = ((taken * SCATTER >> 29) + taken + 977 * hole + 99991 * side) * SCATTER >> 32
            known = slots[slot & room - 1]
            while known >= 0:
                if new[known, TAKEN] == taken and new[known, HOLE] == hole and new[known, SIDE] == side:
                    break
                slot, known = slot + 1, slots[slot + 1 & room - 1]
            if known < 0:
                known = slots[slot & room - 1] = found
                new[found, TAKEN], new[found, HOLE], new[found, SIDE] = taken, hole, side
                found += 1
            summands[count, 0], summands[count, 1], summands[count, 2] = known, old, entry
            summands[count, 3] = 1 - 2 * (swaps & 1)
            count += 1
    return new[:found], summands[:count]


@inner
def _products(summands: Any, count: int, minors: Any, entries: Any, which: Any) -> Any:
    """The summands grouped by their minor, as `add_products` takes them."""
    products, starts = np.empty((len(summands), 7), np.int64), np.zeros(count + 2, np.int64)
    for k in range(len(summands)):
        starts[summands[k, 0] + 2] += 1
    for k in range(count):
        starts[k + 2] += starts[k + 1]
    for k in range(len(summands)):
        place = starts[summands[k, 0] + 1]
        starts[summands[k, 0] + 1] += 1
        for word in range(3):
            products[place, SHORT + word] = entries[which[summands[k, 2]], word]
            products[place, LONG + word] = minors[summands[k, 1], word]
        products[place, SIGN] = summands[k, 3]
    return products, starts[: count + 1]


@kernel(
    "Tuple((i8[::1], i8[:, ::1], i8[:, ::1], b1))"
    f"(UniTuple(i8[::1], 3), i8[:, ::1], i8[:, ::1], i8[::1], i8[:, ::1], {ROOM})"
)
def expand(
    matrix: Any, entries: Any, one: Any, last: Any, until: Any, stride: int, cuts: int, scratch: Any, room: Any
) -> Any:
    """The terms of the full minors, a row and a name for each, and whether everything fitted.

    `matrix` is the rows' lengths, and each entry's column and row in `entries`. `last` is each column's last row,
    and minors with a hole and a side are kept before row until[hole, side]. The rest is for `add_products`.
    """
    (lengths, columns, which), size, start = matrix, len(matrix[0]), 0
    terms, minors, names = last[:0], one, np.zeros((1, 3), np.int64)
    owners, bits, parities = np.full(MOST_OPEN, -1), np.zeros(size, np.int64), np.zeros(size, np.int64)
    for k in range(size):
        row, closing = np.zeros((lengths[k], 4), np.int64), 0
        for column in range(size if k == 0 else 0):  # a zero column is open for one row, and then missing
            if last[column] < 0 and not _open(column, owners, bits):
                return terms, minors, names, False
        for entry in range(len(row)):
            column = columns[start + entry]
            if column < size and not bits[column] and not _open(column, owners, bits):
                return terms, minors, names, False
        for entry in range(len(row)):
            row[entry, 0] = column = columns[start + entry]
            row[entry, 1], row[entry, 3] = (bits[column], parities[column]) if column < size else (size - 1 - column, 0)
            for slot in range(MOST_OPEN):
                row[entry, 2] |= (owners[slot] > column) << slot
        for slot in range(MOST_OPEN):
            closing |= (owners[slot] >= 0 and last[owners[slot]] <= k) << slot
        names, summands = _summands(names, minors, row, closing, owners, until, k)
        products, starts = _products(summands, len(names), minors, entries, which[start:])
        later, minors, fits = add_products(products, starts, stride, cuts, scratch, room)
        if not fits:
            return terms, minors, names, False  # this use also keeps the old terms alive through the sums
        terms, start = later, start + lengths[k]
        while closing:
            slot, closing = lowest_bit(closing), closing & closing - 1
            for column in range(owners[slot]):
                parities[column] ^= 1
            owners[slot] = -1
    return terms, minors, names, True
