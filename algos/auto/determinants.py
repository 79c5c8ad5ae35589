"""The exact determinant: take the matrix apart as far as that pays, then give each core to its cheapest method."""

from math import prod

from flint import fmpq, fmpq_mat

from eliminant.rings import Element, Matrix
from eliminant.rings.exact import ExactRing

from .. import bareiss, minor, modular, packed_minor
from ..shared.integers import over_integers, scaled_down
from . import attempts, costs, reductions, structure, tridiagonal
from .ordering import column_order
from .products import product
from .shape import Shape
from .structure import Rows

SMALL = 4
FEW_TERMS = 120
"""At about this order and with so few terms, expanding costs less than looking."""


def det(matrix: Matrix, ring: ExactRing, said: list[str]) -> Element:
    if ring.rational and not ring.names:
        said.append("numeric")
        values = [entry.leading_coefficient() for row in matrix for entry in row]
        return ring.one * fmpq_mat(len(matrix), len(matrix), values).det()
    if len(matrix) > SMALL + 1 and (diagonals := tridiagonal.diagonals(matrix, ring.zero)):
        said.append("continuant")
        return tridiagonal.continuant(*diagonals, ring)
    matrix, scales = over_integers(matrix, ring)
    factoring = _Factoring(ring.over_integers, said)
    factoring.run(minor.sparse(matrix))
    said += ["minor"] * (not said)
    return scaled_down(product(factoring.factors, factoring.scale, ring.over_integers), prod(scales), ring)


class _Factoring:
    """Collects `factors` and a rational `scale` whose product is the determinant."""

    def __init__(self, ring: ExactRing, said: list[str]) -> None:
        self.ring, self.said = ring, said
        self.factors: list[Element] = []
        self.scale = fmpq(1)

    def run(self, rows: Rows) -> None:
        pending = [rows]
        while pending and self.scale:
            pending += self.simplify(pending.pop())

    def simplify(self, rows: Rows) -> list[Rows]:
        """Either finish with this matrix, or return simpler ones."""
        size = len(rows)
        if size == 1:
            return self.found(rows[0].get(0, self.ring.zero))
        if size <= SMALL + 1 and sum(len(entry) for row in rows for entry in row.values()) <= FEW_TERMS:
            self.said.append("minor")
            return self.found(minor.expand(rows, self.ring))
        if all(entry.is_constant() for row in rows for entry in row.values()) and size <= 20 * max(map(len, rows)):
            self.said.append("numeric")
            return self.found(self.ring.one * reductions.numbers(rows, list(range(size))).det())
        if all(abs(i - j) < 2 for i, row in enumerate(rows) for j in row):
            self.said.append("continuant")
            return self.found(tridiagonal.continuant(*tridiagonal.of_rows(rows, self.ring.zero), self.ring))
        if size > SMALL and (halves := structure.halves(rows)):
            self.said.append("symmetric halves")
            return list(halves)
        if sum(map(len, rows)) == size * size:
            return self.irreducible(rows)
        owner = structure.matching(rows)
        if owner is None:
            self.said.append("zero pattern")
            return self.found(self.ring.zero)
        if len(blocks := list(structure.blocks(rows, owner))) > 1:
            self.said.append("blocks")
            self.scale *= structure.sign(owner)
            return [structure.selected(rows, [owner[j] for j in block], block) for block in blocks]
        return self.irreducible(rows)

    def irreducible(self, rows: Rows) -> list[Rows]:
        shape = Shape.of(rows, self.ring)
        if (found := self.characteristic(rows, shape)) is not None:
            self.said.append("characteristic polynomial")
            return self.found(found)
        estimates = costs.estimates(shape)
        cost = costs.least(estimates)
        if attempts.contents_are_worth_a_look(shape, cost):
            by_rows, contents = reductions.without_contents(rows)
            by_columns, more = reductions.without_contents(structure.transposed(by_rows))
            if contents + more:
                self.said.append("contents")
                self.factors += contents + more
                return [structure.transposed(by_columns)]
        for name, reduction in attempts.eliminations(rows, len(rows), cost, self.ring):
            core = reduction.core
            if len(core) < 2 or not all(core) or costs.least(costs.estimates(Shape.of(core, self.ring))) < cost:
                self.said.append(name)
                self.scale *= reduction.scale
                return [core] if core else []
        method, value = costs.by_cheapest(estimates, shape, lambda method: self.compute(rows, shape, method))
        self.said.append(method)
        return self.found(value)

    def compute(self, rows: Rows, shape: Shape, method: str) -> Element:
        ring, size = self.ring, len(rows)
        if method == "modular":
            return modular.lifted(rows, ring)[0]
        if method == "interpolation":
            from .. import interpolation

            return ring.convert(interpolation.det(structure.dense(rows, size, ring.zero), ring))
        # The first rows tend to hold the leading variables; taken last, they leave sums that merge in long runs.
        order = shape.order.rows[::-1] if shape.row_length == size else shape.order.rows
        columns = column_order(rows, order) if method == "bareiss" else range(size)
        rows = structure.selected(rows, order, columns) if method == "bareiss" else [rows[i] for i in order]
        if structure.sign(order) != structure.sign(columns):
            rows[0] = {j: -entry for j, entry in rows[0].items()}
        if method == "bareiss":
            return bareiss.det(structure.dense(rows, size, ring.zero), ring)
        return minor.expand(rows, ring) if method == "minor" else packed_minor.expand(rows, ring)[0]

    def characteristic(self, rows: Rows, shape: Shape) -> Element | None:
        """FLINT's characteristic polynomial, if the matrix is numbers plus one symbolic value along the diagonal."""
        if shape.order.minors[len(rows) // 2] < 50 or 0 not in rows[0]:
            return None
        shift = rows[0][0] - self.ring.one * rows[0][0](*[0] * len(self.ring.names))
        if len(shift) != 1:
            return None
        rest = [row | {i: row.get(i, self.ring.zero) - shift} for i, row in enumerate(rows)]
        if not all(entry.is_constant() for row in rest for entry in row.values()):
            return None
        result = self.ring.zero
        for coefficient in reversed((-reductions.numbers(rest, list(range(len(rows))))).charpoly().coeffs()):
            result = result * shift + coefficient
        return result

    def found(self, factor: Element) -> list[Rows]:
        self.factors.append(factor)
        self.scale *= int(bool(factor))
        return []
