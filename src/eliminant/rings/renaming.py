"""Moves a polynomial to other variables. FLINT multiplies each monomial by a dense matrix for it, which is slow."""

from collections.abc import Mapping
from math import prod
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpz_mpoly

from eliminant.model.elements import Polynomial
from eliminant.rings.protocol import total

WIDE = 100
"""From this many variables, that costs more than multiplying out each term in Python."""
MANY_EXPONENTS = 2_000_000
"""From here, moving columns of exponents repays the import of numpy."""


def projected(value: Polynomial, context: Any, places: Mapping[int, int]) -> Polynomial:
    """The polynomial in another context, with its variable i as that one's places[i], or as 0 if it has no place."""
    width = value.context().nvars()
    if min(width, context.nvars()) >= WIDE:
        from eliminant.rings.terms import sparse_terms

        zero, whole = context.constant(0), fmpq if isinstance(value, fmpq_mpoly) else int
        terms = (
            prod((context.gen(places[i]) ** k if i in places else zero for i, k in powers), start=zero + whole(number))
            for number, powers in sparse_terms(value)
        )
        return total(terms, zero)
    if len(value) * width > MANY_EXPONENTS and isinstance(value, fmpz_mpoly):
        degrees = value.degrees()
        used = [index for index in range(width) if degrees[index]]
        if all(index in places for index in used) and sum(degrees) < 1 << 63:
            return _by_columns(value, context, {index: places[index] for index in used})
    return value.project_to_context(context, mapping=dict(places))


def _by_columns(value: fmpz_mpoly, context: Any, places: Mapping[int, int]) -> Polynomial:
    import numpy as np

    from eliminant.native.conversions import from_terms, terms_of

    exponents, coefficients = terms_of(value)
    before = np.asarray(exponents).reshape(len(value), -1)
    after = np.zeros((len(value), context.nvars()), np.int64)
    for index, place in places.items():
        after[:, place] += before[:, index]
    return from_terms(after, coefficients, context)
