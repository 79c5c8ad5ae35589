"""Where `interpolation` evaluates, and how it gets coefficients back: integers if exact, else the unit circle."""

from collections.abc import Sequence
from math import prod
from typing import Any

import numpy as np
from flint import fmpq

from eliminant.rings import Monomial
from eliminant.rings.fields import Array, ExactField, from_flint, to_flint

from .bounds import Bounds, lines, refuse_too_many
from .numeric import exact_adjugate_product, float_solve
from .sampled_exactly import MOST_DENSE_POINTS as MOST_DENSE_POINTS
from .sampled_exactly import refuse_large_vandermonde

ENTRIES_AT_ONCE = 1 << 17
"""How many matrix entries are evaluated in one batch: 2 MB of complex numbers."""
NOISE = 2.0**-48
"""A float coefficient up to this share of its polynomial's largest value on the nodes is dropped as rounding."""


class IntegerNodes:
    """One point for each allowed monomial. Such a downward closed grid determines the polynomial."""

    def __init__(self, bounds: Bounds) -> None:
        self.field = ExactField()
        self.points = bounds.monomials()
        # 0, 1, -1, 2, -2, ... keeps the values short.
        self.nodes = np.array([(k + 1) // 2 * (-1) ** (k + 1) for k in range(bounds.total + 1)], dtype=object)

    def table(self, columns: int) -> Array:
        return self.field.zeros(len(self.points), columns)

    def powers(self, chosen: slice, monomials: Sequence[Monomial]) -> Array:
        coordinates = self.nodes[self.points[chosen]]
        exponents = np.array(monomials, dtype=object).reshape(len(monomials), coordinates.shape[1])
        return (coordinates[:, None, :] ** exponents).prod(axis=2)

    def solve(self, systems: Array, values: Array) -> None:
        size = systems.shape[1]
        for system, row in zip(systems, values):
            row[0], product = exact_adjugate_product(to_flint(system[:, :size]), to_flint(system[:, size:]))
            row[1:] = from_flint(product).ravel()

    def interpolate(self, values: Array, dense: bool) -> tuple[list[Monomial], Array]:
        monomials = list(map(tuple, self.points.tolist()))
        if dense:
            refuse_large_vandermonde(len(monomials))
            return monomials, from_flint(to_flint(self.powers(slice(None), monomials)).solve(to_flint(values)))
        axes = [(lines(self.points, axis)[0], axis) for axis in range(self.points.shape[1])]
        # Newton's divided differences along every axis first: only then does no line need points outside the grid.
        for order, axis in axes:
            degrees = self.points[order, axis]
            for level in range(1, degrees.max() + 1):
                at = np.flatnonzero(degrees >= level)
                gaps = self.nodes[degrees[at]] - self.nodes[degrees[at] - level]
                values[order[at]] = (values[order[at]] - values[order[at - 1]]) / gaps[:, None]
        for order, axis in axes:
            degrees = self.points[order, axis]
            for level in range(degrees.max() - 1, 0, -1):
                at = np.flatnonzero(degrees > level)
                values[order[at - 1]] -= values[order[at]] * fmpq(self.nodes[level])
        return monomials, values


class RootsOfUnity:
    """A grid of roots of unity, whose Vandermonde matrix is unitary up to scale.

    Each axis is turned by an irrational angle, so that determinants such as x - 1 or x - y do not vanish on it.
    """

    def __init__(self, bounds: Bounds, field: Any) -> None:
        self.bounds, self.field = bounds, field
        self.shape = tuple(degree + 1 for degree in bounds.each)
        refuse_too_many(prod(self.shape))
        self.points = np.indices(self.shape).reshape(len(self.shape), prod(self.shape)).T
        self.turns = [0.7548776662466927 ** (axis + 1) / count for axis, count in enumerate(self.shape)]

    def table(self, columns: int) -> Array:
        return self.field.approximations(np.zeros((len(self.points), columns), dtype=complex))

    def _axis_powers(self, axis: int, nodes: Array, exponents: Array) -> Array:
        count = self.shape[axis]
        roots = np.exp(2j * np.pi * np.fft.fftfreq(count))
        return roots[np.outer(nodes, exponents) % count] * np.exp(1j * self.turns[axis] * exponents)

    def powers(self, chosen: slice, monomials: Sequence[Monomial]) -> Array:
        result = np.ones((len(self.points[chosen]), len(monomials)), dtype=complex)
        for axis, exponents in enumerate(zip(*monomials)):
            result *= self._axis_powers(axis, self.points[chosen, axis], np.array(exponents))
        return self.field.approximations(result)

    def solve(self, systems: Array, values: Array) -> None:
        determinants, x = float_solve(systems, self.field)
        values[:, 0] = determinants
        values[:, 1:] = x.reshape(values.shape[0], values.shape[1] - 1) * determinants[:, None]

    def interpolate(self, values: Array, dense: bool) -> tuple[list[Monomial], Array]:
        field, monomials = self.field, list(map(tuple, self.points.tolist()))
        floor = NOISE * field.sizes(values).max(axis=0)
        if dense:
            refuse_large_vandermonde(len(monomials))
            system = self.table(len(monomials) + values.shape[1])
            system[:, : len(monomials)] = self.powers(slice(None), monomials)
            system[:, len(monomials) :] = values
            values = float_solve(system.reshape(1, *system.shape), field)[1][0]
        for axis, count in enumerate(() if dense else self.shape):
            inverse = self._axis_powers(axis, np.arange(count), np.arange(count)).conj().T / count
            along = values.reshape(prod(self.shape[:axis]), count, -1).transpose(1, 0, 2)
            transformed = field.matmul(field.approximations(inverse), along.reshape(count, -1))
            values = transformed.reshape(*along.shape).transpose(1, 0, 2).reshape(len(monomials), -1)
        values[(field.sizes(values) <= floor) | (self.points.sum(axis=1) > self.bounds.total)[:, None]] = field.zeros(1)
        return monomials, values
