"""Exact inverses and solutions, as Cramer's numerators over the determinant unless lifting finds polynomials."""

from collections.abc import Iterator
from itertools import repeat
from math import prod

from eliminant import SingularMatrixError, Solution
from eliminant.rings import Element, Matrix, total
from eliminant.rings.exact import ExactRing

from .. import bareiss, minor, modular
from .._integers import over_integers, scaled_down
from . import band, costs, reductions, structure
from .bordered import Place, bordered_minors
from .costs import Shape
from .determinants import TERMS_PER_SECOND, WORTH_REDUCING, dense_numeric_block
from .ordering import column_order
from .structure import Rows

LIFTING_SECONDS = 6e-6
"""For each number in the coefficient matrices of a system whose series ends early."""


def polynomial_solution(matrix: Matrix, rhs: Matrix, ring: ExactRing, said: list[str]) -> Solution | None:
    """A try at lifting, where the degrees hint at a polynomial solution and failing would cost little."""
    degree = max((int(entry.total_degree()) for row in rhs for entry in row), default=0)
    if degree < 1 or not all(map(any, matrix)) or any(e.total_degree() >= degree for row in matrix for e in row):
        return None
    rows, sides = minor.sparse(matrix), len(rhs[0])
    integers = minor.sparse(over_integers(matrix, ring)[0]) if ring.rational else rows
    shape = Shape.of(integers, ring.over_integers).with_sides(sides, len(rows) * sides)
    layers = min(shape.distinct_terms, costs.monomials(shape.bounds, 1 / len(rows)))
    unknown_terms = max(len(entry) for row in rhs for entry in row)
    lifting = LIFTING_SECONDS * (200 + len(rows) ** 2 * layers * (1 + sides * unknown_terms / 50))
    if lifting > min(costs.estimates(shape).values()):
        return None
    from ..lifting import polynomial_solution as lifted

    found = lifted(matrix, rhs, ring, degree)
    said += ["lifting"] * (found is not None)
    return found


def solve(matrix: Matrix, rhs: Matrix, ring: ExactRing, said: list[str]) -> Solution:
    if not matrix:
        return Solution(ring.one, [])
    augmented, scales = over_integers([left + right for left, right in zip(matrix, rhs)], ring)
    solution = _solve(minor.sparse(augmented), len(rhs[0]), ring.over_integers, said)
    scale = prod(scales)
    return solution.mapped(lambda value: scaled_down(value, scale, ring)) if ring.rational else solution


def _solve(augmented: Rows, sides: int, ring: ExactRing, said: list[str]) -> Solution:
    size = len(augmented)
    if not size:
        return Solution(ring.one, [])
    if all(entry.is_constant() for row in augmented for entry in row.values()):
        said.append("numeric")
        return _numeric(augmented, sides, ring)
    rows = structure.selected(augmented, range(size), range(size))
    if structure.matching(rows) is None:
        said.append("zero pattern")
        raise SingularMatrixError
    plan = _Plan(rows, augmented, sides, ring)
    if plan.cost > WORTH_REDUCING:
        for name, reduction in _reductions(augmented, size + sides, plan.cost, ring):
            core = structure.selected(reduction.core, *[range(len(reduction.core))] * 2)
            substitution = sum(len(row) for _, _, row in reduction.pivots) * sides * plan.entry_cost()
            if (
                not core
                or not structure.matching(core)
                or _Plan(core, reduction.core, sides, ring).cost + substitution < plan.cost
            ):
                said.append(name)
                return _completed(reduction, _solve(reduction.core, sides, ring, said), size, sides, ring)
    return plan.run(said)


def _reductions(rows: Rows, width: int, cost: float, ring: ExactRing) -> Iterator[tuple[str, reductions.Reduction]]:
    if reduction := dense_numeric_block(rows, width, ring):
        yield "numeric block", reduction
    if reduction := reductions.constant_pivots(
        reductions.differenced(rows), width, min(cost, 100) * TERMS_PER_SECOND / 4
    ):
        yield "constant pivots", reduction


def _numeric(augmented: Rows, sides: int, ring: ExactRing) -> Solution:
    size = len(augmented)
    matrix, rhs = (reductions.numbers(augmented, list(range(*span))) for span in ((size,), (size, size + sides)))
    if not (determinant := matrix.det()):
        raise SingularMatrixError
    numerators = (matrix.solve(rhs) * determinant).numer_denom()[0]
    return Solution(determinant, numerators.tolist()).mapped(ring.context.constant)


def _completed(reduction: reductions.Reduction, core: Solution, size: int, sides: int, ring: ExactRing) -> Solution:
    """The core's solution with the eliminated unknowns substituted back."""
    core = core.mapped(lambda value: reductions.rescaled(value, reduction.scale))
    known = dict(zip(reduction.columns, core.numerators))
    for column, pivot, row in reversed(reduction.pivots):
        others = [(entry, known[j]) for j, entry in row.items() if j < size]
        known[column] = [
            (row.get(size + k, 0) * core.denominator - total((a * x[k] for a, x in others), ring.zero)) / pivot
            for k in range(sides)
        ]
    return Solution(core.denominator, [known[column] for column in range(size)])


class _Plan:
    """A system in its best order, with the estimated cost of each method for it."""

    def __init__(self, rows: Rows, augmented: Rows, sides: int, ring: ExactRing) -> None:
        self.ring, self.sides, self.size = ring, sides, len(rows)
        size = self.size
        # A diagonal right-hand side only scales the columns of the inverse, which has more structure.
        self.is_inverse = sides == size and all(
            len(a) == len(r) + 1 and size + i in a for i, (a, r) in enumerate(zip(augmented, rows))
        )
        shape = Shape.of(rows, ring, rows if self.is_inverse else augmented)
        self.order = list(shape.order.rows)
        self.columns = self.order if isinstance(shape.order.rows, range) else column_order(rows, self.order)
        self.rows = structure.selected(rows, self.order, self.columns)
        if self.is_inverse:
            self.multipliers = [row[size + i] for i, row in enumerate(augmented)]
            self.augmented = [row | {size + i: ring.one} for i, row in enumerate(self.rows)]
        else:
            self.augmented = structure.selected(augmented, self.order, [*self.columns, *range(size, size + sides)])
        self.mirror = self._mirror()
        self.wanted = sorted(set().union(*self.mirror))
        self.shape = shape.with_sides(sides, len(self.wanted))
        self.estimates = costs.estimates(self.shape)
        if self.is_inverse:
            # A unit vector is zero in most rows, so its minors appear late; and only wanted ones are kept.
            self.estimates["minor"] = costs.seconds("minor", shape.with_sides(len(self.wanted) / size / 2, 0))
            if widths := band.widths(self.rows):
                corner = costs.seconds("minor", shape) * 2
                self.estimates["band recurrence"] = corner + len(self.wanted) * sum(widths) * self.entry_cost()
        self.cost = min(self.estimates.values())

    def entry_cost(self) -> float:
        """Of an entry times a numerator."""
        call, term = costs.WEIGHTS["minor"]
        return call + term * self.shape.scaling_work(self.size - 1)

    def _mirror(self) -> list[list[Place]]:
        """For each place in the answer, the one with the same entry that is computed for it."""
        places = [list(zip(repeat(i), range(self.sides))) for i in range(self.size)]
        if not self.is_inverse:
            return places
        if is_symmetric := self.rows == structure.transposed(self.rows):
            places = [row[:i] + list(column[i:]) for i, (row, column) in enumerate(zip(places, zip(*places)))]
        if structure.is_invariant(self.rows, range(self.size - 1, -1, -1)):
            # The left of the matrix is kept, since the band recurrence works from there.
            kept = [self.size - i if is_symmetric else (self.size + (2 * i < self.size)) // 2 for i in range(self.size)]
            places = [row[:k] + twin[::-1][k:] for k, row, twin in zip(kept, places, places[::-1])]
        return places

    def run(self, said: list[str]) -> Solution:
        method = costs.cheapest(self.estimates)
        said += ["symmetry"] * (len(self.wanted) < self.size * self.sides) + [method]
        determinant, found = self._computed(method)
        if not determinant:
            raise SingularMatrixError
        if structure.sign(self.order) != structure.sign(self.columns):
            determinant, found = -determinant, {place: -value for place, value in found.items()}
        unknowns = sorted(range(self.size), key=self.columns.__getitem__)
        sides = sorted(range(self.size), key=self.order.__getitem__) if self.is_inverse else range(self.sides)
        numerators = [[found[self.mirror[i][j]] for j in sides] for i in unknowns]
        if self.is_inverse and not all(multiplier.is_one() for multiplier in self.multipliers):
            numerators = [
                [value * multiplier for value, multiplier in zip(row, self.multipliers)] for row in numerators
            ]
        return Solution(determinant, numerators)

    def _computed(self, method: str) -> tuple[Element, dict[Place, Element]]:
        ring, size = self.ring, self.size
        if method == "minor":
            return bordered_minors(self.augmented, self.wanted, ring)
        if method == "band recurrence":
            return band.adjugate(self.rows, self.wanted, self.mirror, ring)
        matrix = structure.dense(self.augmented, size + self.sides, ring.zero)
        if method == "modular":
            positions = [0, *(1 + i * self.sides + j for i, j in self.wanted)]
            determinant, *values = modular.lifted(matrix, self.shape.bounds, ring, wanted=positions)
            return determinant, dict(zip(self.wanted, values))
        left, right = [row[:size] for row in matrix], [row[size:] for row in matrix]
        if method == "bareiss":
            solution = bareiss.solve(left, right, ring)
        else:
            from .. import interpolation

            solution = interpolation.solve(left, right, ring).mapped(ring.convert)
        return solution.denominator, {(i, j): solution.numerators[i][j] for i, j in self.wanted}
