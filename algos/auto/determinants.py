"""The exact determinant: take the matrix apart as far as that pays, then give each core to its cheapest method."""

from collections.abc import Iterator
from math import prod

from flint import fmpq, fmpq_mat

from eliminant.rings import Element, Matrix
from eliminant.rings.exact import ExactRing

from .. import bareiss, minor, modular
from .._integers import over_integers, scaled_down
from . import band, costs, reductions, structure
from .costs import Shape
from .ordering import column_order
from .products import product
from .structure import Rows

SMALL = 4
FEW_TERMS = 120
"""At about this order and with so few terms, expanding costs less than looking."""
WORTH_REDUCING = 1e-3
"""Estimated seconds below which contents and pivots are not looked for."""
TERMS_PER_SECOND = 3e7


def det(matrix: Matrix, ring: ExactRing, said: list[str]) -> Element:
    if ring.rational and not ring.names:
        said.append("numeric")
        values = [entry.leading_coefficient() for row in matrix for entry in row]
        return ring.one * fmpq_mat(len(matrix), len(matrix), values).det()
    if len(matrix) > SMALL + 1 and (rows := band.tridiagonal_rows(matrix, ring.zero)):
        said.append("continuant")
        return band.continuant(rows, ring)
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
        if band.is_tridiagonal(rows):
            self.said.append("continuant")
            return self.found(band.continuant(rows, self.ring))
        if size > SMALL and (halves := structure.halves(rows)):
            self.said.append("symmetric halves")
            return list(halves)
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
        if (cost := min(estimates.values())) > WORTH_REDUCING:
            by_rows, contents = reductions.without_contents(rows)
            by_columns, more = reductions.without_contents(structure.transposed(by_rows))
            if contents + more:
                self.said.append("contents")
                self.factors += contents + more
                return [structure.transposed(by_columns)]
            for name, reduction in self.attempts(rows, cost):
                core = reduction.core
                if len(core) < 2 or not all(core) or min(costs.estimates(Shape.of(core, self.ring)).values()) < cost:
                    self.said.append(name)
                    self.scale *= reduction.scale
                    return [core] if core else []
        return self.found(self.compute(rows, shape, estimates))

    def attempts(self, rows: Rows, cost: float) -> Iterator[tuple[str, reductions.Reduction]]:
        size = len(rows)
        if not any(entry.is_constant() for row in rows for entry in row.values()):
            return
        lines = max(rows, structure.transposed(rows), key=lambda each: len(reductions.numeric_columns(each)))
        if reduction := dense_numeric_block(lines, size, self.ring):
            yield "numeric block", reduction
        lines = min(
            map(reductions.differenced, (rows, structure.transposed(rows))), key=lambda each: sum(map(len, each))
        )
        if reduction := reductions.constant_pivots(lines, size, min(cost, 100) * TERMS_PER_SECOND / 4):
            yield "constant pivots", reduction

    def compute(self, rows: Rows, shape: Shape, estimates: dict[str, float]) -> Element:
        ring, size = self.ring, len(rows)
        method = costs.cheapest(estimates)
        self.said.append(method)
        if method == "modular":
            return modular.lifted(structure.dense(rows, size, ring.zero), shape.bounds, ring)[0]
        if method == "interpolation":
            from .. import interpolation

            return ring.convert(interpolation.det(structure.dense(rows, size, ring.zero), ring))
        # The first rows tend to hold the leading variables; taken last, they leave sums that FLINT merges in long runs.
        order = shape.order.rows[::-1] if shape.row_length == size else shape.order.rows
        columns = column_order(rows, order) if method == "bareiss" else range(size)
        rows = structure.selected(rows, order, columns)
        if structure.sign(order) != structure.sign(columns):
            rows[0] = {j: -entry for j, entry in rows[0].items()}
        return (
            minor.expand(rows, ring) if method == "minor" else bareiss.det(structure.dense(rows, size, ring.zero), ring)
        )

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


def dense_numeric_block(rows: Rows, width: int, ring: ExactRing) -> reductions.Reduction | None:
    """The numeric columns eliminated by FLINT, unless they are so few or so sparse that single pivots do better."""
    numeric = reductions.numeric_columns(rows)
    filled = sum(len(row.keys() & numeric) for row in rows) if len(numeric) > 2 else 0
    return reductions.numeric_block(rows, width, numeric, ring) if filled > len(numeric) * len(rows) / 10 else None
