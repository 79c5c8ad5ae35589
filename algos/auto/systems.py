"""Exact inverses and solutions, as Cramer's numerators over the determinant unless lifting finds polynomials."""

from math import prod

from eliminant import SingularMatrixError, Solution
from eliminant.rings import Matrix, total
from eliminant.rings.exact import ExactRing

from .. import minor
from .._integers import over_integers, scaled_down
from . import attempts, costs, reductions, structure
from .plan import Plan
from .shape import Shape, monomials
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
    layers = min(shape.distinct_terms, monomials(shape.bounds, 1 / len(rows)))
    unknown_terms = max(len(entry) for row in rhs for entry in row)
    lifting = LIFTING_SECONDS * (200 + len(rows) ** 2 * layers * (1 + sides * unknown_terms / 50))
    if lifting > costs.least(costs.estimates(shape)):
        return None
    from ..lifting import polynomial_solution as lifted

    found = lifted(matrix, rhs, ring, degree)
    said += ["lifting"] * (found is not None)
    return found


def solve(matrix: Matrix, rhs: Matrix | None, ring: ExactRing, said: list[str]) -> Solution:
    """Without a right-hand side, the inverse."""
    size, integers = len(matrix), ring.over_integers
    if not size:
        return Solution(ring.one, [])
    whole, scales = over_integers([left + right for left, right in zip(matrix, rhs)] if rhs else matrix, ring)
    augmented = minor.sparse(whole)
    for i in range(0 if rhs else size):
        augmented[i][size + i] = integers.one * scales[i] if ring.rational else integers.one
    solution, scale = _solve(augmented, len(rhs[0]) if rhs else size, integers, said), prod(scales)
    return solution.mapped(lambda value: scaled_down(value, scale, ring)) if ring.rational else solution


def _solve(augmented: Rows, sides: int, ring: ExactRing, said: list[str]) -> Solution:
    size = len(augmented)
    if not size:
        return Solution(ring.one, [])
    if all(entry.is_constant() for row in augmented for entry in row.values()):
        said.append("numeric")
        return _numeric(augmented, sides, ring)
    rows = _square_part(augmented)
    if structure.matching(rows) is None:
        said.append("zero pattern")
        raise SingularMatrixError
    plan = Plan(rows, augmented, sides, ring)
    for name, reduction in attempts.eliminations(augmented, size + sides, plan.cost, ring):
        core = _square_part(reduction.core)
        substitution = sum(len(row) for _, _, row in reduction.pivots) * sides * plan.entry_cost()
        if (
            not core
            or not structure.matching(core)
            or Plan(core, reduction.core, sides, ring).cost + substitution < plan.cost
        ):
            said.append(name)
            return _completed(reduction, _solve(reduction.core, sides, ring, said), size, sides, ring)
    return plan.run(said)


def _square_part(augmented: Rows) -> Rows:
    size = len(augmented)
    return [{j: entry for j, entry in row.items() if j < size} for row in augmented]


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
