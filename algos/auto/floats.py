"""Float problems, where accuracy comes before speed: no polynomial is ever divided, and interpolation, which
resolves coefficients only relative to the largest, is used only where minors would take long."""

from math import prod
from typing import Any

from eliminant import SingularMatrixError, Solution
from eliminant.rings import Element, Matrix

from .. import minor
from ..bezout import bezout_matrix
from . import costs, structure
from .bordered import bordered_minors
from .costs import Shape

PATIENCE = 2.0
"""Estimated seconds that minors may take before interpolation is considered."""
SLOWDOWN = 8
"""About how many times slower the float rings are than FLINT."""


def _prefers_interpolation(shape: Shape) -> bool:
    points = min(prod(degree + 1 for degree in shape.bounds.each), 10**100)
    interpolating = points * 5e-9 * (shape.size**2 * (shape.size + shape.sides + shape.entry_terms))
    return points <= 10**6 and SLOWDOWN * costs.seconds("minor", shape) > max(PATIENCE, interpolating)


def _numeric_lines(matrix: Matrix, ring: Any) -> tuple[Matrix, list[int]]:
    """The matrix or its transpose, whichever has more numeric columns, and those columns."""
    from ..mixed import numeric_lines

    transposed = [list(column) for column in zip(*matrix)]
    choices = (matrix, numeric_lines(transposed, ring)), (transposed, numeric_lines(matrix, ring))
    return max(choices, key=lambda choice: len(choice[1]))


def det(matrix: Matrix, ring: Any, said: list[str]) -> Element:
    from .. import interpolation, mixed
    from .._gauss_jordan import Safeguards

    rows = minor.sparse(matrix)
    if not rows or structure.matching(rows) is None:
        said.append("zero pattern")
        return ring.zero if rows else ring.one
    lines, numeric = _numeric_lines(matrix, ring)
    if len(numeric) > 2:
        said.append("numeric block")
        try:
            reduced, factors = mixed.reduce_columns(lines, [], numeric, ring, Safeguards())
        except SingularMatrixError:
            return ring.zero
        result = det(reduced[len(numeric) :], ring, said if len(numeric) < len(rows) else [])
        for factor in factors:
            result = result * ring.from_dict({(0,) * len(ring.names): ring.field.coefficients(factor)[0]})
        return result if structure.sign(mixed.numeric_first(numeric, len(rows))) > 0 else -result
    shape = Shape.of(rows, ring)
    if _prefers_interpolation(shape):
        said.append("interpolation")
        return interpolation.det(matrix, ring)
    said.append("minor")
    result = minor.expand([rows[i] for i in shape.order.rows], ring)
    return result if structure.sign(shape.order.rows) > 0 else -result


def solve(matrix: Matrix, rhs: Matrix, ring: Any, said: list[str]) -> Solution:
    from .. import interpolation, mixed

    rows, size = minor.sparse(matrix), len(matrix)
    if structure.matching(rows) is None:
        raise SingularMatrixError
    numeric = len(_numeric_lines(matrix, ring)[1])
    if not size or (numeric > 2 and size - numeric <= 12):
        said.append("mixed")
        return mixed.solve(matrix, rhs, ring)
    augmented, sides = minor.sparse([left + right for left, right in zip(matrix, rhs)]), len(rhs[0])
    shape = Shape.of(rows, ring, augmented).with_sides(sides, size * sides)
    if _prefers_interpolation(shape):
        said.append("interpolation")
        return interpolation.solve(matrix, rhs, ring)
    said.append("minor")
    wanted = [(i, j) for i in range(size) for j in range(sides)]
    determinant, found = bordered_minors([augmented[i] for i in shape.order.rows], wanted, ring)
    if not determinant:
        raise SingularMatrixError
    solution = Solution(determinant, [[found[i, j] for j in range(sides)] for i in range(size)])
    return solution if structure.sign(shape.order.rows) > 0 else solution.mapped(lambda value: -value)


def resultant(f: Element, g: Element, variable: int, ring: Any, said: list[str]) -> Element:
    said.append("bezout")
    return det(bezout_matrix(f, g, variable, ring), ring, said)
