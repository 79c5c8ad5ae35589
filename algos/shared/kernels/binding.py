"""The way from a python-flint polynomial to FLINT's C structure, which python-flint does not offer.

Its own accessors take microseconds for each term, which is more than the kernels need to compute that term.
"""

import ctypes
import sys
from functools import cache
from importlib import import_module

from flint import fmpz_mpoly, fmpz_mpoly_ctx

COEFFICIENTS, EXPONENTS, ALLOCATED, LENGTH, BITS = range(5)
"""The words of an `fmpz_mpoly_struct`."""
SMALL = 1 << 62
"""FLINT keeps an integer below this in the word itself."""
FUNCTIONS = (
    "fmpz_bits",
    "fmpz_clear",
    "fmpz_comb_clear",
    "fmpz_comb_init",
    "fmpz_comb_temp_clear",
    "fmpz_comb_temp_init",
    "fmpz_fdiv_ui",
    "fmpz_mpoly_ctx_init",
    "fmpz_mpoly_degrees_fit_si",
    "fmpz_mpoly_fit_length_reset_bits",
    "fmpz_mpoly_get_term_exp_ui",
    "fmpz_mpoly_push_term_fmpz_ui",
    "fmpz_multi_CRT_ui",
)
OPAQUE_WORDS = 512
"""Ample room for a structure that only FLINT looks into."""

_LEX = 0


@cache
def library() -> ctypes.CDLL:
    """The very FLINT that python-flint uses: a module's handle also finds the symbols of what it links to."""
    return ctypes.CDLL(import_module(fmpz_mpoly.__module__).__file__)


@cache
def _context(variables: int) -> "ctypes.Array[ctypes.c_int64]":
    room = (ctypes.c_int64 * OPAQUE_WORDS)()
    library().fmpz_mpoly_ctx_init(room, ctypes.c_int64(variables), _LEX)
    return room


def context(variables: int) -> int:
    """The address of an `fmpz_mpoly_ctx_t` like that of an `ExactRing` over the integers."""
    return ctypes.addressof(_context(variables))


def read_words(address: int, count: int) -> list[int]:
    return list((ctypes.c_int64 * count).from_address(address))


@cache
def struct_offset() -> int | None:
    """Where the structure lies in the Python object; None unless known polynomials read back as expected."""
    if sys.implementation.name != "cpython" or ctypes.sizeof(ctypes.c_void_p) != 8:
        return None
    if not all(hasattr(library(), name) for name in FUNCTIONS):
        return None
    x, y = fmpz_mpoly_ctx.get(("v", 2), "lex").gens()
    probes = [(SMALL - 1) * x**3 * y - 7 * x + y**2, (x + y**200) ** 4]
    short, long = (read_words(id(probe), fmpz_mpoly.__basicsize__ // 8) for probe in probes)
    for start in range(len(short) - BITS):
        # No pointer is followed before two lengths and two field widths have vouched for the place.
        if [each[start + word] for each in (short, long) for word in (LENGTH, BITS)] == [3, 32, 5, 32]:
            found = read_words(short[start + COEFFICIENTS], 3) + read_words(short[start + EXPONENTS], 3)
            return 8 * start if found == [SMALL - 1, -7, 1, 3 << 32 | 1, 1 << 32, 2] else None
    return None
