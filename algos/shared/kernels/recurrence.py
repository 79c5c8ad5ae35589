"""`auto.band.adjugate` as one compiled loop over packed polynomials, for outermost diagonals of single terms."""

from typing import Any

import numpy as np

from .native import address_of, inlined, kernel, words
from .sums import ADDRESS, HEIGHT, LENGTH, LONG, ROOM, SHORT, SIGN, add_products


@inlined
def _divide(dividend: Any, divisor: Any, stride: int, terms: Any, result: Any) -> None:
    """Write the terms of an exact quotient by one term, and set `result` to describe it."""
    source, single = words(dividend[ADDRESS]), words(divisor[ADDRESS])
    for first in range(0, stride * dividend[LENGTH], stride):
        terms[first] = source[first] * single[0] if divisor[HEIGHT] == 1 else source[first] // single[0]
        terms[first + 1], terms[first + 2] = source[first + 1] - single[1], source[first + 2] - single[2]
    result[ADDRESS], result[LENGTH] = address_of(terms), dividend[LENGTH]
    result[HEIGHT] = dividend[HEIGHT] // divisor[HEIGHT]


@inlined
def _set(product: Any, short: Any, long: Any, sign: int) -> None:
    for word in range(3):
        product[SHORT + word], product[LONG + word] = short[word], long[word]
    product[SIGN] = sign


@kernel(f"Tuple((List(i8[::1]), b1))(i8[:, :, ::1], i8, i8[:, ::1], i8[::1], i8[:, ::1], i8[:, ::1], {ROOM})")
def adjugate(
    band: Any,
    below: int,
    mirror: Any,
    wanted: Any,
    known: Any,
    found: Any,
    stride: int,
    cuts: int,
    scratch: Any,
    room: Any,
) -> Any:
    """Fill the rows of `found` for the `wanted` places, outside the corner. Returns their terms and whether all fit.

    band[i, below + j - i] is entry (i, j). `known` is the polynomial 1 and then the determinant.
    """
    size, above = len(band), band.shape[1] - below - 1
    products, starts, kept = np.empty((band.shape[1], 7), np.int64), np.zeros(2, np.int64), [wanted[:0]]
    free = kept[0]
    for place in wanted:
        j, i, count = place // size, place % size, 0
        if i >= above:
            line = i - above
            for k in range(max(0, line - below), i):
                _set(products[count], band[line, below + k - line], found[mirror[k, j]], -1)
                count += 1
            divisor, on_diagonal = band[line, below + above], line == j
        elif j >= below:
            line = j - below
            for k in range(max(0, line - above), j):
                _set(products[count], band[k, below + line - k], found[mirror[i, k]], -1)
                count += 1
            divisor, on_diagonal = band[j, 0], line == i
        else:
            continue
        _set(products[count], known[0], known[1], 1)
        starts[1] = count + on_diagonal
        terms, total, fits = add_products(products[: starts[1]], starts, stride, cuts, scratch, room)
        needed = stride * total[0, LENGTH] + 1
        if needed > len(free):
            free = np.empty(max(8 * needed, min(2 * len(kept[-1]), 1 << 17)), np.int64)
            kept.append(free)
        if fits:
            _divide(total[0], divisor, stride, free, found[place])
        if not fits or not len(terms):  # this use of the sum's terms keeps them alive through the division
            return kept, False
        free = free[needed:]
    return kept, True
