"""FLINT's integer polynomials as flat arrays."""

from collections.abc import Sequence
from itertools import chain, repeat
from math import log2
from operator import neg
from typing import Any

import numpy as np
from flint import fmpz_mpoly
from numba import types

from eliminant.model.elements import SparseRow
from eliminant.rings import Element
from eliminant.rings.exact import ExactRing

from ..bounds import DoesNotFitError
from . import binding
from .accumulators import SCATTER
from .binding import COEFFICIENTS, LENGTH, SMALL
from .native import address_of, flint_function, inlined, kernel, words

HIGHEST_DEGREE = 1 << 31
_OFFSET = binding.struct_offset() or 0

_bits = flint_function("fmpz_bits", 1, types.int64)
_degrees_fit = flint_function("fmpz_mpoly_degrees_fit_si", 2, types.int32)
_get_exponents = flint_function("fmpz_mpoly_get_term_exp_ui", 4)
_remainder = flint_function("fmpz_fdiv_ui", 2, types.int64)


def _addresses(values: Sequence[Element]) -> Any:
    """Of their C structures. They hold for as long as the caller keeps the polynomials."""
    return np.fromiter(map(id, values), np.int64, len(values)) + _OFFSET


def blanks(count: int, ring: ExactRing) -> tuple[list[Element], Any]:
    """New zero polynomials for a kernel to fill, and their addresses."""
    found = list(map(neg, repeat(ring.zero, count)))
    return found, _addresses(found)


class Terms:
    """Polynomial k is `distinct` number `which[k]`, whose terms run from starts[...] to starts[... + 1].

    `coefficients` are FLINT's own words, so that one from `SMALL` on points to a large integer. For each distinct
    polynomial, `degrees` has one for each variable and then the total, and `sizes` bounds log2 of its 1-norm.
    """

    def __init__(self, values: Sequence[Element], ring: ExactRing) -> None:
        # A kernel would take any object for a polynomial, and so would the unbound method.
        if set(map(type, values)) - {fmpz_mpoly} or set(map(fmpz_mpoly.context, values)) - {ring.context}:
            raise TypeError("a polynomial does not belong to the ring")
        self.values, self.ring = values, ring
        self.which, self.distinct = _distinct(_addresses(values))
        variables = len(ring.names)
        self.starts, self.coefficients, self.exponents, self.degrees, self.sizes, fits = _read(
            self.distinct, variables, binding.context(variables)
        )
        if not fits:
            raise DoesNotFitError(f"an exponent is above {HIGHEST_DEGREE:,}")

    def residues(self, prime: int) -> Any:
        """The coefficients modulo a prime, as doubles around zero."""
        return _residues(self.coefficients, prime)


class SparseTerms(Terms):
    """The nonzero entries of a matrix, row by row; columns past the last row's number are right-hand sides."""

    def __init__(self, rows: Sequence[SparseRow], ring: ExactRing) -> None:
        super().__init__(list(chain.from_iterable(map(dict.values, rows))), ring)
        self.columns = np.fromiter(chain.from_iterable(rows), np.int64, len(self.which))
        self.lengths = np.fromiter(map(len, rows), np.int64, len(rows))

    def degree_bounds(self) -> list[int]:
        """What `_bounds.sparse_bounds` finds, for `Bounds.of`."""
        bounds: list[int] = _degree_bounds(self.lengths, self.columns, self.which, self.degrees).tolist()
        return bounds

    def coefficient_bits(self) -> float:
        """log2 of the product over the rows of sqrt(Σ_j ‖a_ij‖₁²)."""
        bits: float = row_norms(self.lengths, self.sizes[self.which]).sum()
        return bits


@inlined
def _is_small(word: int) -> bool:
    return word < SMALL


@kernel("UniTuple(i8[::1], 2)(i8[::1])")
def _distinct(keys: Any) -> Any:
    room = 4
    while room < 2 * len(keys):
        room *= 2
    slots, which, found, count = np.full(room, -1), np.empty_like(keys), np.empty_like(keys), 0
    for k in range(len(keys)):
        slot = keys[k] * SCATTER >> 32 & room - 1
        while slots[slot] >= 0 and found[slots[slot]] != keys[k]:
            slot = slot + 1 & room - 1
        if slots[slot] < 0:
            slots[slot], found[count] = count, keys[k]
            count += 1
        which[k] = slots[slot]
    return which, found[:count]


@kernel("Tuple((i8[::1], i8[::1], i8[:, ::1], i8[:, ::1], f8[::1], b1))(i8[::1], i8, i8)")
def _read(polynomials: Any, variables: int, context: int) -> Any:
    count, fits = len(polynomials), True
    starts = np.zeros(count + 1, np.int64)
    for k in range(count):
        starts[k + 1] = starts[k] + words(polynomials[k])[LENGTH]
    coefficients, exponents = np.zeros(starts[count], np.int64), np.zeros((starts[count], variables), np.int64)
    degrees, sizes = np.zeros((count, variables + 1), np.int64), np.empty(count)
    for k in range(count):
        fits = fits and _degrees_fit(polynomials[k], context) != 0
        source, norm, scale = words(polynomials[k])[COEFFICIENTS], 0.0, 0
        for term in range(starts[k], starts[k + 1] if fits else 0):
            _get_exponents(address_of(exponents) + 8 * variables * term, polynomials[k], term - starts[k], context)
            total = 0
            for variable in range(variables):
                fits = fits and exponents[term, variable] <= HIGHEST_DEGREE
                degrees[k, variable] = max(degrees[k, variable], exponents[term, variable])
                total += exponents[term, variable]
            degrees[k, variables] = max(degrees[k, variables], total)
            coefficients[term] = word = words(source)[term - starts[k]]
            if _is_small(word):
                norm += abs(word) * 0.5**scale if scale else abs(word)
            else:  # the sum is norm·2^scale, since no double may be large enough
                bits = _bits(source + 8 * (term - starts[k]))
                norm, scale = norm * 0.5 ** max(0, bits - scale) + 0.5 ** max(0, scale - bits), max(scale, bits)
        sizes[k] = scale + log2(max(norm, 1.0))
    return starts, coefficients, exponents, degrees, sizes, fits


@kernel("f8[::1](i8[::1], i8)")
def _residues(coefficients: Any, prime: int) -> Any:
    found, half = np.empty(len(coefficients)), prime // 2
    for k in range(len(coefficients)):
        word = coefficients[k]
        if abs(word) > half:
            word = word % prime if _is_small(word) else _remainder(address_of(coefficients) + 8 * k, prime)
            word -= prime * (word > half)
        found[k] = word
    return found


@kernel("i8[::1](i8[::1], i8[::1], i8[::1], i8[:, ::1])")
def _degree_bounds(lengths: Any, columns: Any, which: Any, degrees: Any) -> Any:
    size, bounds = len(lengths), np.zeros(degrees.shape[1], np.int64)
    for variable in range(degrees.shape[1]):
        in_columns: Any = np.zeros(size + 1, np.int64)
        by_rows = start = 0
        for length in lengths:
            in_row = 0
            for place in range(start, start + length):
                degree, column = degrees[which[place], variable], min(columns[place], size)
                in_row, in_columns[column] = max(in_row, degree), max(in_columns[column], degree)
            by_rows, start = by_rows + in_row, start + length
        by_columns, least = 0, in_columns[0]
        for degree in in_columns:
            by_columns, least = by_columns + degree, min(least, degree)
        bounds[variable] = min(by_rows, by_columns - least)
    return bounds


@kernel("f8[::1](i8[::1], f8[::1])")
def row_norms(lengths: Any, sizes: Any) -> Any:
    """log2 of each row's Euclidean norm, from log2 of its entries."""
    norms, start = np.empty(len(lengths)), 0
    for row in range(len(lengths)):
        largest, squares = 0.0, 0.0
        for place in range(start, start + lengths[row]):
            largest = max(largest, sizes[place])
        for place in range(start, start + lengths[row]):
            squares += 4.0 ** (sizes[place] - largest)
        norms[row], start = largest + log2(max(squares, 1.0)) / 2, start + lengths[row]
    return norms
