"""Between FLINT's polynomials and the packed terms of `sums`.

`fields` has a row for each variable: the word of a term that holds its exponent, its shift there, and its width.
"""

from typing import Any

import numpy as np

from .binding import COEFFICIENTS, EXPONENTS, SMALL
from .binding import LENGTH as FLINT_LENGTH
from .native import address_of, flint_function, inner, kernel, prefer_huge_pages, words
from .sums import ADDRESS, HEIGHT, LENGTH

_BLOCK = 128

_reserve = flint_function("fmpz_mpoly_fit_length_reset_bits", 4)


@kernel("Tuple((i8[::1], i8[:, ::1], b1))(i8[::1], i8[::1], i8[:, ::1], i8[:, ::1], i8)")
def pack(starts: Any, coefficients: Any, exponents: Any, fields: Any, stride: int) -> Any:
    """The terms of `reading.Terms`, a row for each polynomial, and whether every number fits."""
    terms, found = np.zeros(stride * len(coefficients) + 1, np.int64), np.zeros((len(starts) - 1, 3), np.int64)
    fits = True
    for k in range(len(found)):
        found[k, ADDRESS], found[k, LENGTH] = address_of(terms) + 8 * stride * starts[k], starts[k + 1] - starts[k]
        for term in range(starts[k], starts[k + 1]):
            terms[stride * term], found[k, HEIGHT] = coefficients[term], max(found[k, HEIGHT], abs(coefficients[term]))
            for variable in range(len(fields)):
                terms[stride * term + fields[variable, 0]] |= exponents[term, variable] << fields[variable, 1]
                fits &= exponents[term, variable] >> fields[variable, 2] == 0
        fits &= found[k, HEIGHT] < SMALL
    return terms, found, fits


@inner
def _pieces(fields: Any, bits: int) -> Any:
    """Runs of up to eight bits that go from one word of ours to one of FLINT's: for each its word, shift, mask and
    target word, and a table of what its values become there. FLINT's last variable comes first."""
    pieces, tables = np.zeros((128, 4), np.int64), np.empty((128, 256), np.int64)
    count, width = 0, 8
    for place in range(len(fields)):
        variable, target = len(fields) - 1 - place, place // (64 // bits)
        for bit in range(fields[variable, 2]):
            if width == 8 or pieces[count - 1, 0] != fields[variable, 0] or pieces[count - 1, 3] != target:
                pieces[count, 0], pieces[count, 1] = fields[variable, 0], fields[variable, 1] + bit
                pieces[count, 3], tables[count, 0] = target, 0
                count, width = count + 1, 0
            for value in range(1 << width):
                tables[count - 1, value + (1 << width)] = (
                    tables[count - 1, value] | 1 << place % (64 // bits) * bits + bit
                )
            width += 1
            pieces[count - 1, 2] = (1 << width) - 1
    return pieces[:count], tables


@kernel("void(i8[:, ::1], i8[::1], i8[::1], i8[:, ::1], i8, i8, i8)")
def unpack(packed: Any, signs: Any, polynomials: Any, fields: Any, stride: int, bits: int, context: int) -> None:
    """Fill zero polynomials, in at least one variable, using that many bits for each of FLINT's exponents."""
    (pieces, tables), span = _pieces(fields, bits), (len(fields) - 1) // (64 // bits) + 1
    shared = np.empty(span, np.int64)
    for k in range(len(packed)):
        terms, length, struct = words(packed[k, ADDRESS]), packed[k, LENGTH], words(polynomials[k])
        _reserve(polynomials[k], length, bits, context)
        prefer_huge_pages(struct[EXPONENTS], 8 * span * length)
        coefficients, exponents, sign = words(struct[COEFFICIENTS]), words(struct[EXPONENTS]), signs[k]
        for first in range(0, length, _BLOCK):
            last = min(length, first + _BLOCK)
            for term in range(first, last):
                coefficients[term] = sign * terms[stride * term]
            # The terms descend, so the leading pieces are the same throughout a block.
            top, bottom, varying = stride * first, stride * (last - 1), len(pieces)
            shared[:] = 0
            while varying:
                source, shift, mask = pieces[varying - 1, 0], pieces[varying - 1, 1], pieces[varying - 1, 2]
                if (terms[top + source] ^ terms[bottom + source]) >> shift & mask:
                    break
                varying -= 1
                shared[pieces[varying, 3]] |= tables[varying, terms[top + source] >> shift & mask]
            for word in range(span):
                constant = shared[word]
                for term in range(first, last):
                    exponents[span * term + word] = constant
            for piece in range(varying):
                source, shift, mask, target = pieces[piece, 0], pieces[piece, 1], pieces[piece, 2], pieces[piece, 3]
                for term in range(first, last):
                    value = np.uint64(terms[stride * term + source] >> shift & mask)
                    exponents[span * term + target] |= tables[np.uint64(piece), value]
        struct[FLINT_LENGTH] = length
