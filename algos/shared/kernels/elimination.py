"""Gaussian elimination modulo a prime, on `LANES` matrices at once. Row i·pitch + j of `work` is their entry (i, j)."""

from typing import Any

import numpy as np

from .native import inlined, inner, kernel
from .vectors import DELAY, has_zero, inverse, makers, residue, store

LANES = 32
load, spread = makers(LANES)


@kernel("i8(i8)")
def pitch(columns: int) -> int:
    """The places from one row to the next: an odd number, or a column would fall into few sets of the cache."""
    return columns | 1


@inlined
def modulus_of(prime: int) -> Any:
    return spread(float(prime)), spread(1.0 / prime)


@inlined
def _load_four(rows: Any, first: int, gap: int) -> Any:
    return load(rows, first), load(rows, first + gap), load(rows, first + 2 * gap), load(rows, first + 3 * gap)


@inlined
def store_four(rows: Any, first: int, gap: int, values: Any) -> None:
    store(rows, first, values[0])
    store(rows, first + gap, values[1])
    store(rows, first + 2 * gap, values[2])
    store(rows, first + 3 * gap, values[3])


@inlined
def reduced_four(values: Any, modulus: Any) -> Any:
    a, b, c, d = values
    return residue(a, modulus), residue(b, modulus), residue(c, modulus), residue(d, modulus)


@inlined
def _dot(work: Any, target: int, left: int, right: int, width: int, length: int, modulus: Any) -> Any:
    """The target, less the product of a stretch of a row from `left` and one of a column from `right`, reduced."""
    total = load(work, target)
    for t in range(length):
        total -= load(work, left + t) * load(work, right + t * width)
        if t & DELAY - 1 == DELAY - 1:
            total = residue(total, modulus)
    return residue(total, modulus)


@inner
def _four_dots(work: Any, target: int, gap: int, own: Any, shared: Any, length: int, prime: int) -> None:
    """For m < 4: work[target + m·gap] -= Σ work[own + m·gap + t·step] · work[shared + t·step'] over t < length.

    `own` and `shared` are a place and its step. The results hold up to `DELAY` more products, unreduced.
    """
    a, b, c, d = _load_four(work, target, gap)
    for t in range(length):
        factor, other = load(work, shared[0] + t * shared[1]), own[0] + t * own[1]
        a -= factor * load(work, other)
        b -= factor * load(work, other + gap)
        c -= factor * load(work, other + 2 * gap)
        d -= factor * load(work, other + 3 * gap)
        if t & DELAY - 1 == DELAY - 1:
            a, b, c, d = reduced_four((a, b, c, d), modulus_of(prime))
    store_four(work, target, gap, (a, b, c, d))


@inner
def _exchange_rows(work: Any, size: int, columns: int, k: int, determinants: Any) -> None:
    """In each lane whose pivot is zero, bring up a row that has one."""
    width = pitch(columns)
    for lane in range(LANES):
        row = k
        while row < size and work[row * width + k, lane] == 0:
            row += 1
        if k < row < size:
            for j in range(columns):
                upper, lower = k * width + j, row * width + j
                work[upper, lane], work[lower, lane] = work[lower, lane], work[upper, lane]
            determinants[0, lane] = -determinants[0, lane]


@inlined
def _finish(work: Any, i: int, j: int, first: int, width: int, modulus: Any) -> None:
    """An entry of the upper factor, which lacks only its own panel's share. The diagonal holds inverses."""
    value = _dot(work, i * width + j, i * width + first, first * width + j, width, i - first, modulus)
    store(work, i * width + j, residue(value * load(work, i * width + i), modulus))


@inner
def eliminate(work: Any, size: int, columns: int, determinants: Any, prime: int) -> None:
    """Crout's factorisation of [A | B] in every lane, in panels of four that stay in the first-level cache."""
    modulus, one, width, unit = modulus_of(prime), spread(1.0), pitch(columns), np.int64(1)
    store(determinants, 0, one)
    for k in range(size):
        # The first panel is the short one. All of a panel's rows are final before any of them meets the columns
        # beyond it, since an exchange would mix rows that had and had not.
        first = max(0, k - (k - size) % 4)
        stop = k + 4 - (k - size) % 4
        if k == first > 0:
            for i in range(k, size):
                _four_dots(work, i * width + k, unit, (k, width), (i * width, unit), k, prime)
        pivot, done = k * width + k, k - first
        for place in range(pivot, size * width, width):
            store(work, place, _dot(work, place, place - done, pivot - done * width, width, done, modulus))
        if has_zero(load(work, pivot)):
            _exchange_rows(work, size, columns, k, determinants)
        store(determinants, 0, residue(load(determinants, 0) * load(work, pivot), modulus))
        if k + 1 < columns:
            store(work, pivot, inverse(load(work, pivot), one, prime, modulus))
        for j in range(k + 1, stop):
            _finish(work, k, j, first, width, modulus)
        for j in range(stop, columns if k + 1 == stop else 0):
            if first:
                _four_dots(work, first * width + j, width, (first * width, unit), (j, width), first, prime)
            for i in range(first, stop):
                _finish(work, i, j, first, width, modulus)


@inner
def substitute_back(work: Any, size: int, columns: int, prime: int) -> None:
    """Leave A⁻¹B in B's place."""
    modulus, width, unit = modulus_of(prime), pitch(columns), np.int64(1)
    grouped = columns - (columns - size) % 4
    for i in range(size - 2, -1, -1):
        row, length = i * width, size - 1 - i
        for place in range(row + size, row + grouped, 4):
            _four_dots(work, place, unit, (place + width, width), (row + i + 1, unit), length, prime)
            store_four(work, place, unit, reduced_four(_load_four(work, place, unit), modulus))
        for place in range(row + grouped, row + columns):
            store(work, place, _dot(work, place, row + i + 1, place + width, width, length, modulus))
