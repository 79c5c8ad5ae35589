"""An integer system in its best order, with its symmetries and the estimated cost of each method for it."""

from itertools import chain

from eliminant import SingularMatrixError, Solution
from eliminant.rings import Element
from eliminant.rings.exact import ExactRing

from .. import bareiss, modular, packed_minor
from . import band, costs, structure
from .bordered import bordered_minors
from .ordering import column_order
from .shape import Shape
from .structure import Rows


class Plan:
    """The numerator of unknown i for right-hand side j has the place j·size + i."""

    def __init__(self, rows: Rows, augmented: Rows, sides: int, ring: ExactRing) -> None:
        self.ring, self.sides, self.size = ring, sides, len(rows)
        size = self.size
        # A diagonal right-hand side only scales the columns of the inverse, which has more structure.
        self.is_inverse = sides == size and all(
            len(a) == len(r) + 1 and size + i in a for i, (a, r) in enumerate(zip(augmented, rows))
        )
        shape = Shape.of(rows, ring, rows if self.is_inverse else augmented)
        self.is_reordered = not isinstance(shape.order.rows, range)
        self.order = list(shape.order.rows)
        self.columns = column_order(rows, self.order) if self.is_reordered else self.order
        self.rows = structure.selected(rows, self.order, self.columns) if self.is_reordered else rows
        if self.is_inverse:
            self.multipliers = [row[size + i] for i, row in enumerate(augmented)]
            self.augmented = [row | {size + i: ring.one} for i, row in enumerate(self.rows)]
        else:
            self.augmented = structure.selected(augmented, self.order, [*self.columns, *range(size, size + sides)])
        self.mirror = self._mirror()
        self.wanted = sorted(set(chain.from_iterable(self.mirror)))
        self.shape = shape.with_sides(sides, len(self.wanted))
        # A unit vector is zero in most rows, so its minors appear late; and only wanted ones are kept.
        expanded = shape.with_sides(len(self.wanted) / size / 2, len(self.wanted)) if self.is_inverse else self.shape
        self.estimates = costs.estimates(expanded, ("minor", "packed-minor"))
        self.widths = band.widths(self.rows) if self.is_inverse else None
        if self.widths:
            products = len(self.wanted) * sum(self.widths)
            self.estimates["band recurrence"] = 2 * costs.seconds("minor", shape) + products * self.entry_cost()
            if band.divides_by_terms(self.rows, self.widths):
                _, call, term, _ = costs.WEIGHTS["packed-minor"]
                recurrence = products * (call + term * shape.terms(size - 1) * shape.entry_terms)
                self.estimates["packed band recurrence"] = 2 * costs.seconds("packed-minor", shape) + recurrence
        if costs.least(self.estimates) > costs.NEGLIGIBLE:
            self.estimates |= costs.estimates(self.shape, ("modular", "bareiss", "interpolation"))
        self.cost = costs.least(self.estimates)

    def entry_cost(self) -> float:
        """Of an entry times a numerator."""
        call, term = costs.WEIGHTS["minor"]
        return call + term * self.shape.scaling_work(self.size - 1)

    def _mirror(self) -> list[list[int]]:
        """For each unknown and side, the first place that has the same entry, which is the one computed."""
        size = self.size
        places = [list(range(i, size * self.sides, size)) for i in range(size)]
        if not self.is_inverse:
            return places
        if is_symmetric := self.rows == structure.transposed(self.rows):
            places = [[*row[:i], *range(i * size + i, (i + 1) * size)] for i, row in enumerate(places)]
        if structure.is_invariant(self.rows, range(size - 1, -1, -1)):
            kept = [size - i if is_symmetric else (size + (2 * i < size)) // 2 for i in range(size)]
            places = [row[:k] + twin[::-1][k:] for k, row, twin in zip(kept, places, places[::-1])]
        return places

    def run(self, said: list[str]) -> Solution:
        method, (determinant, *values) = costs.by_cheapest(self.estimates, self.shape, self._computed)
        said += ["symmetry"] * (len(self.wanted) < self.size * self.sides) + [method]
        if not determinant:
            raise SingularMatrixError
        mirror = self.mirror
        if self.is_reordered:
            if structure.sign(self.order) != structure.sign(self.columns):
                determinant, values = -determinant, [-value for value in values]
            unknowns = sorted(range(self.size), key=self.columns.__getitem__)
            sides = sorted(range(self.size), key=self.order.__getitem__) if self.is_inverse else range(self.sides)
            mirror = [[mirror[i][j] for j in sides] for i in unknowns]
        found = dict(zip(self.wanted, values))
        numerators = [list(map(found.__getitem__, row)) for row in mirror]
        if self.is_inverse and not all(multiplier.is_one() for multiplier in self.multipliers):
            numerators = [
                [value * multiplier for value, multiplier in zip(row, self.multipliers)] for row in numerators
            ]
        return Solution(determinant, numerators)

    def _computed(self, method: str) -> list[Element]:
        """The determinant, then the wanted numerators."""
        ring, size = self.ring, self.size
        if self.widths and method == "band recurrence":
            return band.adjugate(self.rows, self.widths, self.wanted, self.mirror, ring)
        if self.widths and method == "packed band recurrence":
            return band.packed_adjugate(self.rows, self.widths, self.wanted, self.mirror, ring)
        wanted = [(place % size, place // size) for place in self.wanted]
        if method == "minor":
            return bordered_minors(self.augmented, wanted, ring)
        if method == "packed-minor":
            return packed_minor.expand(self.augmented, ring, wanted)
        if method == "modular":
            return modular.lifted(self.augmented, ring, wanted)
        matrix = structure.dense(self.augmented, size + self.sides, ring.zero)
        left, right = [row[:size] for row in matrix], [row[size:] for row in matrix]
        if method == "bareiss":
            solution = bareiss.solve(left, right, ring)
        else:
            from .. import interpolation

            solution = interpolation.solve(left, right, ring).mapped(ring.convert)
        return [solution.denominator, *(solution.numerators[i][j] for i, j in wanted)]
