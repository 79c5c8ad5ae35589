"""From values on a downward closed grid, modulo several primes, to FLINT's integer polynomials."""

from typing import Any

import numpy as np

from .binding import OPAQUE_WORDS
from .native import address_of, flint_function, inner, kernel
from .vectors import makers, residue, store, table

LANES = 8
load, spread = makers(LANES)

_clear = flint_function("fmpz_clear", 1)
_comb_init, _comb_clear = flint_function("fmpz_comb_init", 3), flint_function("fmpz_comb_clear", 1)
_temp_init, _temp_clear = flint_function("fmpz_comb_temp_init", 2), flint_function("fmpz_comb_temp_clear", 1)
_chinese_remainder = flint_function("fmpz_multi_CRT_ui", 5)
_push_term = flint_function("fmpz_mpoly_push_term_fmpz_ui", 4)


@kernel("i8[:, ::1](i8[:, ::1])")
def successors(grid: Any) -> Any:
    """For each axis and point of a lexicographically ordered grid, the next point along the axis, or -1."""
    count, axes = grid.shape
    found = np.full((axes, count), -1)
    for axis in range(axes):
        before = 0
        for point in range(count):
            k = 0
            while grid[point, axis] and k < axes:
                if grid[before, k] + (k == axis) == grid[point, k]:
                    k += 1
                else:
                    before, k = before + 1, 0
            if grid[point, axis]:
                found[axis, before] = point
    return found


@inner
def _inverse_factorials(prime: int, scales: Any, lane: int) -> None:
    """1 / k! for each row k. The inverse of k follows from that of p mod k, which is smaller."""
    inverses, value = np.ones(len(scales) + 1, np.int64), 1
    for k in range(len(scales)):
        if k > 1:
            inverses[k] = (prime - prime // k) * inverses[prime % k] % prime
        value = value * inverses[k] % prime
        scales[k, lane] = value - prime * (2 * value > prime)


@inner
def _sweep(work: Any, grid: Any, following: Any, axis: int, line: Any, numbers: Any, is_first: bool) -> None:
    """Along every line of an axis: first from values to Newton's coefficients, later from those to powers.

    The rows of `numbers` are the primes, their reciprocals, this axis's origin, and then the inverse factorials.
    """
    modulus = load(numbers, 0), load(numbers, 1)
    for start in range(len(grid)):
        if grid[start, axis] or following[start] < 0:
            continue
        point, length = start, 0
        while point >= 0:
            store(line, length, load(work, point))
            point, length = following[point], length + 1
        if is_first:
            for k in range(1, length):
                for j in range(length - 1, k - 1, -1):
                    difference = load(line, j) - load(line, j - 1)
                    # A difference at most doubles, so 2^23 can go unreduced for this many rounds.
                    store(line, j, difference if k % 24 else residue(difference, modulus))
            for k in range(1, length):
                store(line, k, residue(residue(load(line, k), modulus) * load(numbers, 3 + k), modulus))
        else:
            for k in range(length - 2, -1, -1):
                node = residue(load(numbers, 2) + spread(float(k)), modulus)
                for j in range(k, length - 1):
                    store(line, j, residue(load(line, j) - node * load(line, j + 1), modulus))
        point = start
        for k in range(length):
            store(work, point, load(line, k))
            point = following[point]


@kernel("void(i4[:, ::1], i8[::1], i8[:, ::1], i8[:, ::1], i8[:, ::1])")
def interpolate(values: Any, primes: Any, origins: Any, grid: Any, following: Any) -> None:
    """Turn each row of values, which has its own prime and origin, into coefficients in place, by Newton's method."""
    (count, axes), longest = grid.shape, 1
    for exponent in grid.ravel():
        longest = max(longest, exponent + 1)
    work, line, numbers = table(count, LANES), table(longest, LANES), table(longest + 3, LANES)
    store(numbers, 0, spread(0.0))
    for first in range(0, len(values), LANES):
        last = min(LANES, len(values) - first) - 1
        for lane in range(LANES):
            row = first + min(lane, last)
            if numbers[0, lane] != primes[row]:
                numbers[0, lane], numbers[1, lane] = primes[row], 1.0 / primes[row]
                _inverse_factorials(primes[row], numbers[3:], lane)
            for point in range(count):
                work[point, lane] = values[row, point]
        # Differences along every axis come first: only then does no line need points outside the grid.
        for sweep in range(2 * axes):
            axis = sweep % axes
            for lane in range(LANES):
                numbers[2, lane] = origins[first + min(lane, last), axis]
            _sweep(work, grid, following[axis], axis, line, numbers, sweep < axes)
        for lane in range(last + 1):
            for point in range(count):
                values[first + lane, point] = work[point, lane]


@kernel("void(i4[:, :, ::1], i8[::1], i8[:, ::1], i8[::1], i8, i8[:, ::1])")
def lift(images: Any, primes: Any, grid: Any, polynomials: Any, context: int, room: Any) -> None:
    """Give zero polynomials the coefficients that are images[prime, polynomial] modulo the primes, and least in size.

    `room` is zeroed, with four rows of `OPAQUE_WORDS` and a word for each prime.
    """
    assert room.shape[1] >= OPAQUE_WORDS + len(primes)
    comb, temporary, number, residues = address_of(room[0]), address_of(room[1]), address_of(room[2]), room[3]
    _comb_init(comb, address_of(primes), len(primes))
    _temp_init(temporary, comb)
    for k in range(len(polynomials)):
        for point in range(len(grid) - 1, -1, -1):
            is_zero = True
            for index in range(len(primes)):
                value = images[index, k, point]
                residues[index], is_zero = value + primes[index] * (value < 0), is_zero and not value
            if not is_zero:
                _chinese_remainder(number, address_of(residues), comb, temporary, 1)
                _push_term(polynomials[k], number, address_of(grid) + 8 * grid.shape[1] * point, context)
    _clear(number)
    _temp_clear(temporary)
    _comb_clear(comb)
