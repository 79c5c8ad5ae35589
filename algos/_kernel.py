"""The compiled loops of `modular`: arithmetic modulo a prime below 2^24, carried exactly in doubles.

A residue lies within ±(p/2 + 1), so a product is about 2^46 at most and `DELAY` of them add up without rounding.
The innermost axis runs over `LANES` evaluation points, which the compiler turns into vector instructions;
with 64 or fewer, LLVM unrolls the loops instead, which is much slower.
"""

from typing import Any

import numpy as np
from numba import njit

DELAY = 96
LANES = 80

_inline: Any = njit(inline="always", fastmath={"contract"})


def _compiled(signature: str) -> Any:
    return njit(signature, cache=True, nogil=True, fastmath={"contract"})


@_inline  # type: ignore[untyped-decorator]
def _residue(x: float, p: float, reciprocal: float) -> Any:
    return x - p * np.rint(x * reciprocal)


@_compiled("void(f8[::1], f8[::1], f8)")  # type: ignore[untyped-decorator]
def _invert(values: Any, inverses: Any, p: float) -> None:
    """By Fermat's theorem, which has no branches on the data; 0 gives 0. It overwrites `values`."""
    reciprocal, exponent = 1.0 / p, int(p) - 2
    inverses[:] = 1.0
    while exponent:
        if exponent & 1:
            for lane in range(len(values)):
                inverses[lane] = _residue(inverses[lane] * values[lane], p, reciprocal)
        for lane in range(len(values)):
            values[lane] = _residue(values[lane] * values[lane], p, reciprocal)
        exponent >>= 1


@_inline  # type: ignore[untyped-decorator]
def _subtract_dot(work: Any, i: int, j: int, start: int, stop: int, sums: Any, p: float, reciprocal: float) -> None:
    """sums = work[i, j] - Σ work[i, k]·work[k, j] over start <= k < stop, reduced."""
    for lane in range(LANES):
        sums[lane] = work[i, j, lane]
    for first in range(start, stop, DELAY):
        last = min(stop, first + DELAY)
        k = first
        while k + 4 <= last:
            for lane in range(LANES):
                sums[lane] -= (
                    work[i, k, lane] * work[k, j, lane]
                    + work[i, k + 1, lane] * work[k + 1, j, lane]
                    + work[i, k + 2, lane] * work[k + 2, j, lane]
                    + work[i, k + 3, lane] * work[k + 3, j, lane]
                )
            k += 4
        for rest in range(k, last):
            for lane in range(LANES):
                sums[lane] -= work[i, rest, lane] * work[rest, j, lane]
        for lane in range(LANES):
            sums[lane] = _residue(sums[lane], p, reciprocal)


@_compiled("void(f8[:, :, ::1], f8[::1], f8)")  # type: ignore[untyped-decorator]
def _eliminate(work: Any, determinants: Any, p: float) -> None:
    """Crout's factorisation of [A | B] in every lane, then back-substitution, leaving A⁻¹B in B's place."""
    size, width, reciprocal = work.shape[0], work.shape[1], 1.0 / p
    sums, inverses = np.empty(LANES), np.empty(LANES)
    determinants[:] = 1.0
    for k in range(size):
        for i in range(k, size):
            _subtract_dot(work, i, k, 0, k, sums, p, reciprocal)
            for lane in range(LANES):
                work[i, k, lane] = sums[lane]
        for lane in range(LANES):
            if work[k, k, lane] == 0:
                for i in range(k + 1, size):
                    if work[i, k, lane] != 0:
                        for j in range(width):
                            work[k, j, lane], work[i, j, lane] = work[i, j, lane], work[k, j, lane]
                        determinants[lane] = -determinants[lane]
                        break
        for lane in range(LANES):
            sums[lane] = work[k, k, lane]
            determinants[lane] = _residue(determinants[lane] * sums[lane], p, reciprocal)
        if k + 1 < width:
            _invert(sums, inverses, p)
        for j in range(k + 1, width):
            _subtract_dot(work, k, j, 0, k, sums, p, reciprocal)
            for lane in range(LANES):
                work[k, j, lane] = _residue(sums[lane] * inverses[lane], p, reciprocal)
    for j in range(size, width):
        for i in range(size - 2, -1, -1):
            _subtract_dot(work, i, j, i + 1, size, sums, p, reciprocal)
            for lane in range(LANES):
                work[i, j, lane] = sums[lane]


@_compiled("void(f8[:, ::1], i8[:, ::1], f8[:, ::1], f8)")  # type: ignore[untyped-decorator]
def _monomial_values(coordinates: Any, monomials: Any, values: Any, p: float) -> None:
    reciprocal = 1.0 / p
    values[:] = 1.0
    for variable in range(monomials.shape[1]):
        powers = np.ones((monomials[:, variable].max() + 1, LANES))
        for exponent in range(1, len(powers)):
            for lane in range(LANES):
                product = powers[exponent - 1, lane] * coordinates[variable, lane]
                powers[exponent, lane] = _residue(product, p, reciprocal)
        for index in range(len(monomials)):
            exponent = monomials[index, variable]
            if exponent:
                for lane in range(LANES):
                    values[index, lane] = _residue(values[index, lane] * powers[exponent, lane], p, reciprocal)


@_compiled(  # type: ignore[untyped-decorator]
    "void(i8[:, ::1], i8[::1], f8[::1], i8[::1], i8[:, ::1], i8[:, ::1], i8[::1], f8[:, ::1], f8)"
)
def evaluate(
    layout: Any, starts: Any, coefficients: Any, terms: Any, monomials: Any, grid: Any, origin: Any, out: Any, p: float
) -> None:
    """det(A), then adj(A)·B row by row, at each point origin + grid[k]; the latter is void where det(A) = 0.

    `layout` gives each place of [A | B] the number of its entry, whose terms run from starts[e] to starts[e + 1].
    """
    size, width, reciprocal = layout.shape[0], layout.shape[1], 1.0 / p
    work, sums, determinants = np.empty((size, width, LANES)), np.empty(LANES), np.empty(LANES)
    coordinates, values = np.empty((grid.shape[1], LANES)), np.empty((len(monomials), LANES))
    flat, home = work.reshape(size * width, LANES), np.full(len(starts) - 1, -1)
    for place in range(size * width - 1, -1, -1):
        home[layout[place // width, place % width]] = place
    for first in range(0, len(grid), LANES):
        for variable in range(grid.shape[1]):
            for lane in range(LANES):
                node = origin[variable] + grid[min(first + lane, len(grid) - 1), variable]
                coordinates[variable, lane] = _residue(float(node), p, reciprocal)
        _monomial_values(coordinates, monomials, values, p)
        for place in range(size * width):
            entry = layout[place // width, place % width]
            if home[entry] != place:
                for lane in range(LANES):
                    flat[place, lane] = flat[home[entry], lane]
                continue
            sums[:] = 0.0
            for start in range(starts[entry], starts[entry + 1], DELAY):
                stop, first_left = min(starts[entry + 1], start + DELAY), start
                while first_left + 4 <= stop:
                    t = first_left
                    a, b, c, d = coefficients[t], coefficients[t + 1], coefficients[t + 2], coefficients[t + 3]
                    w, x, y, z = terms[t], terms[t + 1], terms[t + 2], terms[t + 3]
                    for lane in range(LANES):
                        sums[lane] += (
                            a * values[w, lane] + b * values[x, lane] + c * values[y, lane] + d * values[z, lane]
                        )
                    first_left += 4
                for term in range(first_left, stop):
                    coefficient, monomial = coefficients[term], terms[term]
                    for lane in range(LANES):
                        sums[lane] += coefficient * values[monomial, lane]
                for lane in range(LANES):
                    sums[lane] = _residue(sums[lane], p, reciprocal)
            for lane in range(LANES):
                flat[place, lane] = sums[lane]
        _eliminate(work, determinants, p)
        used = min(LANES, len(grid) - first)
        for lane in range(used):
            out[0, first + lane] = determinants[lane]
        for i in range(size):
            for j in range(size, width):
                target = out[1 + i * (width - size) + j - size, first:]
                for lane in range(used):
                    target[lane] = _residue(work[i, j, lane] * determinants[lane], p, reciprocal)


@_compiled("void(f8[:, ::1], i8[:, ::1], i8[:, ::1], i8[::1], f8)")  # type: ignore[untyped-decorator]
def interpolate(values: Any, orders: Any, exponents: Any, origin: Any, p: float) -> None:
    """Turn each row of values on a downward closed grid into coefficients, in place, by Newton's method.

    orders[v] runs through the grid's lines along variable v, and exponents[v] is that variable's exponent there.
    """
    reciprocal, count = 1.0 / p, values.shape[1]
    longest = exponents.max() + 1 if len(orders) else 1
    line, other, scales = np.empty(longest), np.ones(longest), np.empty(longest)
    for k in range(1, longest):
        other[k] = _residue(other[k - 1] * k, p, reciprocal)
    _invert(other, scales, p)
    for row in values:
        # Differences along every axis come first: only then does no line need points outside the grid.
        for sweep in range(2 * len(orders)):
            variable, stop = sweep % len(orders), count
            order = orders[variable]
            while stop:
                length = exponents[variable, stop - 1] + 1
                stop -= length
                for k in range(length):
                    line[k] = row[order[stop + k]]
                if sweep < len(orders):
                    for k in range(length):
                        row[order[stop + k]] = _residue(line[0] * scales[k], p, reciprocal)
                        for j in range(length - k - 1):
                            line[j] = _residue(line[j + 1] - line[j], p, reciprocal)
                    continue
                for k in range(length - 2, -1, -1):
                    node, tail = _residue(float(origin[variable] + k), p, reciprocal), line[k:]
                    for j in range(length - k - 1):
                        tail[j] = _residue(tail[j] - node * tail[j + 1], p, reciprocal)
                for k in range(length):
                    row[order[stop + k]] = line[k]
