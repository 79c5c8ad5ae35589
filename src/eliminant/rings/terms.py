"""A polynomial's terms, at a cost that does not grow with the variables that they lack."""

from functools import cache
from typing import Any, TypeAlias

from flint import fmpq, fmpz_mpoly

from eliminant.model.elements import Polynomial
from eliminant.native.conversions import factored_terms

Powers: TypeAlias = tuple[tuple[int, int], ...]
"""The variables of a monomial, by index, each with its exponent."""


def sparse_terms(value: Polynomial) -> list[tuple[Any, Powers]]:
    """
    >>> from eliminant.rings.exact import ExactRing
    >>> x, y = ExactRing("xy", rational=True).gens
    >>> sparse_terms(-x * y**2 / 3 + 1)
    [(-1/3, ((0, 1), (1, 2))), (1, ())]
    """
    if isinstance(value, fmpz_mpoly):
        return factored_terms(value, lambda index, exponent: (index, exponent))

    @cache
    def power(text: str) -> tuple[int, int]:
        index, _, exponent = text[1:].partition("^")
        return int(index), int(exponent or 1)

    # FLINT's text is its only sparse view of these types; `monoms` makes an object for every exponent.
    terms = []
    for term in str(value).replace(" - ", " + -").split(" + ") if value else ():
        factors = term.lstrip("-").split("*")
        number = fmpq(1 if factors[0][0] == "v" else factors.pop(0))
        terms.append((-number if term[0] == "-" else number, tuple(map(power, factors))))
    return terms
