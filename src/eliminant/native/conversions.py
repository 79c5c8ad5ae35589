"""Polynomials to and from text and plain data. python-flint takes microseconds for each term, and the core far less.

All but `plain_sums` give the same without the core.
"""

import re
from array import array
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import chain, compress
from typing import Any, Protocol, TypeVar

from flint import fmpz_mpoly

from eliminant.native import DoesNotFitError, core

Factor = TypeVar("Factor")


def polynomial_text(value: Any, names: Sequence[str]) -> str:
    """FLINT's own printing of a polynomial in v0, v1, ..., or that text itself, with these names for the variables."""
    text: str | None = core() and core().polynomial_text(value, tuple(names))
    return text or re.sub(r"v(\d+)", lambda found: names[int(found[1])], str(value))


def terms_of(value: fmpz_mpoly) -> tuple[memoryview, list[int]]:
    """The exponents as 64-bit integers, a row for each term, and the coefficients. The leading term is first."""
    if core():
        exponents, coefficients = core().terms_of(value)
        return memoryview(exponents).cast("q"), coefficients
    if value.total_degree() >> 63 > 0 and max(value.degrees()) >> 63:
        raise DoesNotFitError("an exponent needs more than a machine word")
    return memoryview(array("q", chain.from_iterable(value.monoms()))), list(map(int, value.coeffs()))


def from_terms(exponents: Any, coefficients: Sequence[Any], context: Any) -> fmpz_mpoly:
    """The reverse, from any buffer of 64-bit integers. Terms may come in any order, repeat, and be zero."""
    words, width = memoryview(exponents).tobytes(), context.nvars()
    if core():
        with suppress(DoesNotFitError):
            return core().from_terms(words, list(coefficients), context)
    flat, terms = memoryview(words).cast("q"), dict[tuple[int, ...], Any]()
    if len(flat) != width * len(coefficients) or min(flat, default=0) < 0:
        raise ValueError("each term needs one row of exponents, none of them negative")
    for index, coefficient in enumerate(coefficients):
        monomial = tuple(flat[index * width : (index + 1) * width])
        terms[monomial] = terms.get(monomial, 0) + coefficient
    return context.from_dict({monomial: coefficient for monomial, coefficient in terms.items() if coefficient})


def factored_terms(value: fmpz_mpoly, power: Callable[[int, int], Factor]) -> list[tuple[int, tuple[Factor, ...]]]:
    """Each term's coefficient, and power(variable, exponent) for its nonzero exponents; equal powers may be shared."""
    if core():
        with suppress(DoesNotFitError):
            terms: list[tuple[int, tuple[Factor, ...]]] = core().factored_terms(value, power)
            return terms
    return [
        (int(coefficient), tuple(power(index, int(exponent)) for index, exponent in enumerate(monomial) if exponent))
        for monomial, coefficient in zip(value.monoms(), value.coeffs())
    ]


def sparse_rows(matrix: list[list[Any]], zero: Any) -> list[dict[int, Any]]:
    """Each row's nonzero entries, by column. It is quickest where the zeros are all one object."""
    if core():
        rows: list[dict[int, Any]] = core().sparse_rows(matrix, zero)
        return rows
    return [{column: row[column] for column in compress(range(len(row)), row)} for row in matrix]


class PlainSums(Protocol):
    """Texts, of which the `plain` ones are sums of products of integers and powers of ASCII names.

    A plain text has only `+`, `-`, `*`, `^`, `**`, spaces, and brackets around one integer such as `(-3)`. Its
    exponents have six digits at most, and no number has a needless zero in front.
    """

    names: list[str]
    """Those in the plain texts, in the order of their first use."""
    plain: list[bool]

    def polynomials(self, context: Any, places: Mapping[str, int]) -> list[fmpz_mpoly | None]:
        """With each name as the variable at its place; None for a text that is not plain or has another name."""


def plain_sums(texts: list[str]) -> PlainSums | None:
    """None without the core."""
    sums: PlainSums | None = core() and core().PlainSums(texts)
    return sums
