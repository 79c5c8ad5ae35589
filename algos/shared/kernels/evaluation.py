"""Determinants and Cramer's numerators modulo a prime, at `LANES` points at once."""

from typing import Any

import numpy as np

from .accumulators import SCATTER
from .elimination import LANES, eliminate, load, modulus_of, pitch, reduced_four, spread, store_four, substitute_back
from .native import inner, kernel
from .vectors import DELAY, residue, store, table

_ONE, _FOUR = -1, -2


@inner
def _monomial_values(coordinates: Any, monomials: Any, powers: Any, values: Any, prime: int) -> None:
    modulus = modulus_of(prime)
    for index in range(len(monomials)):
        store(values, index, spread(1.0))
    for variable in range(monomials.shape[1]):
        base, known = residue(load(coordinates, variable), modulus), 0
        store(powers, 0, spread(1.0))
        for index in range(len(monomials)):
            exponent = monomials[index, variable]
            while known < exponent:
                store(powers, known + 1, residue(load(powers, known) * base, modulus))
                known += 1
            if exponent:
                store(values, index, residue(load(values, index) * load(powers, exponent), modulus))


@inner
def _sources(layout: Any, starts: Any, terms: Any) -> Any:
    """For each place an earlier one with the same polynomial; or else `_FOUR` if it starts four polynomials that
    lie side by side and have the same monomials, as those of a dense matrix do; or else `_ONE`."""
    sources, homes = np.empty(len(layout), np.int64), np.full(len(starts), _ONE)
    for place in range(len(layout)):
        sources[place] = homes[layout[place]]
        homes[layout[place]] = place
    for place in range(len(layout) - 3):
        entry = layout[place]
        start, length, is_alike = starts[entry], starts[entry + 1] - starts[entry], entry >= 0
        for m in range(4):
            is_alike = is_alike and layout[place + m] == entry + m and sources[place + m] == _ONE
            is_alike = is_alike and starts[entry + m + 1] == start + (m + 1) * length
        for term in range(start, start + 3 * length * is_alike):
            is_alike &= terms[term] == terms[term + length]
        if is_alike:
            sources[place] = _FOUR
    return sources


@inner
def _entry_values(layout: Any, sources: Any, polynomials: Any, values: Any, entries: Any, prime: int) -> None:
    """Each is left unreduced, as a sum of fewer than `DELAY` products and a residue."""
    (starts, coefficients, terms), modulus, place = polynomials, modulus_of(prime), 0
    while place < len(layout):
        a = b = c = d = spread(0.0)
        start, source = np.uint64(starts[layout[place]]), sources[place]
        length = np.uint64(starts[layout[place] + 1] - starts[layout[place]] if layout[place] >= 0 else 0)
        if source == _FOUR:
            for t in range(length):
                value = load(values, terms[start + t])
                a += spread(coefficients[start + t]) * value
                b += spread(coefficients[start + length + t]) * value
                c += spread(coefficients[start + length + length + t]) * value
                d += spread(coefficients[start + length + length + length + t]) * value
                if np.int64(t) & DELAY - 1 == DELAY - 1:
                    a, b, c, d = reduced_four((a, b, c, d), modulus)
            store_four(entries, place, np.int64(1), (a, b, c, d))
            place += 4
            continue
        for t in range(length if source == _ONE else np.uint64(0)):
            a += spread(coefficients[start + t]) * load(values, terms[start + t])
            if np.int64(t) & DELAY - 1 == DELAY - 1:
                a = residue(a, modulus)
        store(entries, place, a if source == _ONE else load(entries, source))
        place += 1


@inner
def _fill_bezout(entries: Any, size: int, lower: int, work: Any, prime: int) -> None:
    """`bezout.bezout_matrix` from the coefficients of two polynomials of degrees `size` >= `lower`, leading ones
    first, the second's padded with zeros to the same length. Each row follows from the one below it."""
    modulus, second, width = modulus_of(prime), size + 1, pitch(size)
    for place in range(2 * second):
        store(entries, place, residue(load(entries, place), modulus))
    for k in range(lower):
        row, a, b = (lower - 1 - k) * width, load(entries, k), load(entries, second + k)
        for j in range(size):
            value = a * load(entries, second + j + 1) - b * load(entries, j + 1)
            if k and j + 1 < size:
                value += load(work, row + width + j + 1)
            store(work, row + j, residue(value, modulus))
    for shift in range(size - lower):
        for j in range(size):
            store(work, (lower + shift) * width + j, load(entries, second + j - shift) if j >= shift else spread(0.0))


@kernel(
    "void(i8[::1], UniTuple(i8, 3), Tuple((i8[::1], f8[::1], i8[::1])), i8[:, ::1], i8[:, ::1], i8[::1], i8[::1],"
    " i4[:, ::1], i8)"
)
def evaluate(
    layout: Any, shape: Any, polynomials: Any, monomials: Any, grid: Any, origin: Any, wanted: Any, out: Any, prime: int
) -> None:
    """At each point origin + grid[k], det(A) and then adj(A)·B at the `wanted` places of [A | B].

    The latter is void where det(A) = 0. `shape` is (rows, columns, -1), and `layout` gives each place the number
    of its polynomial, or -1 for zero. If the last of `shape` is a degree instead, `layout` is for `_fill_bezout`.
    `polynomials` are where each one's terms start, their coefficients, and the numbers of their `monomials`.
    """
    (size, columns, lower), modulus, highest = shape, modulus_of(prime), 0
    for exponent in monomials.ravel():
        highest = max(highest, exponent)
    work, determinants, powers = table(size * pitch(columns), LANES), table(1, LANES), table(highest + 1, LANES)
    coordinates, values = table(grid.shape[1], LANES), table(len(monomials), LANES)
    entries = work if lower < 0 else table(len(layout), LANES)
    sources = _sources(layout, polynomials[0], polynomials[2])
    for first in range(0, len(grid), LANES):
        used = min(LANES, len(grid) - first)
        for variable in range(grid.shape[1]):
            for lane in range(LANES):
                coordinates[variable, lane] = origin[variable] + grid[first + min(lane, used - 1), variable]
        _monomial_values(coordinates, monomials, powers, values, prime)
        _entry_values(layout, sources, polynomials, values, entries, prime)
        if lower >= 0:
            _fill_bezout(entries, size, lower, work, prime)
        eliminate(work, size, columns, determinants, prime)
        substitute_back(work, size, columns, prime)
        for lane in range(used):
            out[0, first + lane] = determinants[0, lane]
        for k in range(len(wanted)):
            store(powers, 0, residue(load(work, wanted[k]) * load(determinants, 0), modulus))
            for lane in range(used):
                out[k + 1, first + lane] = powers[0, lane]


@kernel("Tuple((i8[::1], i8[:, ::1]))(i8[:, ::1])")
def distinct_monomials(exponents: Any) -> Any:
    """For each term the number of its monomial, and those monomials."""
    room, count = 4, 0
    while room < 2 * len(exponents):
        room *= 2
    slots, terms, found = np.full(room, -1), np.empty(len(exponents), np.int64), np.empty_like(exponents)
    for term in range(len(exponents)):
        key = 0
        for variable in range(exponents.shape[1]):
            found[count, variable] = exponents[term, variable]
            key = (key + exponents[term, variable]) * SCATTER
        slot, variable = key >> 32 & room - 1, 0
        while slots[slot] >= 0 and variable < exponents.shape[1]:
            if found[slots[slot], variable] == exponents[term, variable]:
                variable += 1
            else:
                slot, variable = slot + 1 & room - 1, 0
        if slots[slot] < 0:
            slots[slot] = count
            count += 1
        terms[term] = slots[slot]
    return terms, found[:count]
