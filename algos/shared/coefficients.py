"""A polynomial matrix as numeric matrices, one for each monomial."""

from collections import defaultdict
from collections.abc import Sequence
from math import comb
from typing import Any, TypeAlias

from eliminant.rings import Matrix, Monomial, Polynomial, PolynomialRing
from eliminant.rings.fields import Array, Field

Layers: TypeAlias = dict[Monomial, Array]


def layers(matrix: Matrix, ring: PolynomialRing) -> Layers:
    """The coefficient matrices, in order of their monomials; the constant one is always there."""
    found: dict[Monomial, list[tuple[int, int, Any]]] = defaultdict(list, {(0,) * len(ring.names): []})
    for i, row in enumerate(matrix):
        for j, entry in enumerate(row):
            for monomial, coefficient in ring.to_dict(entry).items() if entry else ():
                found[monomial].append((i, j, coefficient))
    field, result = ring.field, {}
    for monomial in sorted(found):
        result[monomial] = field.zeros(len(matrix), len(matrix[0]) if matrix else 0)
        if found[monomial]:
            rows, columns, coefficients = zip(*found[monomial])
            result[monomial][list(rows), list(columns)] = field.array(coefficients)
    return result


def polynomial(monomials: Sequence[Monomial], vector: Array, ring: PolynomialRing) -> Polynomial:
    return ring.over_rationals.from_dict(dict(zip(monomials, ring.field.coefficients(vector))))


def joined(parts: Layers, ring: PolynomialRing) -> Matrix:
    """The inverse of `layers`."""
    monomials, stack = list(parts), stacked(parts, ring.field)
    return [[polynomial(monomials, stack[:, i, j], ring) for j in range(stack.shape[2])] for i in range(stack.shape[1])]


def stacked(parts: Layers, field: Field) -> Array:
    """One array whose first axis runs over the monomials."""
    stack = field.zeros(len(parts), *next(iter(parts.values())).shape)
    for index, part in enumerate(parts.values()):
        stack[index] = part
    return stack


def shifted(parts: Layers, point: Sequence[Any], field: Field) -> Layers:
    """The matrix with u + point in place of u."""
    for axis, offset in enumerate(point):
        if not offset:
            continue
        moved: Layers = {}
        for monomial, part in parts.items():
            degree = monomial[axis]
            for kept in range(degree + 1):
                lower = (*monomial[:axis], kept, *monomial[axis + 1 :])
                share = part * field.numbers([comb(degree, kept) * offset ** (degree - kept)])
                moved[lower] = moved[lower] + share if lower in moved else share
        parts = dict(sorted(moved.items()))
    return parts
