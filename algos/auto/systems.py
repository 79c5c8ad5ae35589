"""Exact inverses and solutions, as Cramer's numerators over the determinant unless lifting finds polynomials."""

from math import prod

from eliminant import SingularMatrixError, Solution
from eliminant.rings import Matrix, total
from eliminant.rings.exact import ExactRing

from .. import minor
from ..shared.integers import over_integers, scaled_down
from . import attempts, reductions, structure
from .plan import Plan
from .shape import monomials
from .structure import Rows

LIFTING_SECONDS = 6e-6
"""For each number in the coefficient matrices of a system whose series ends early."""


def solve(matrix: Matrix, rhs: Matrix | None, ring: ExactRing, said: list[str], may_lift: bool = False) -> Solution:
    """Without a right-hand side, the inverse. It is over the determinant unless `may_lift`."""
    size, integers = len(matrix), ring.over_integers
    if not size:
        return Solution(ring.one, [])
    whole, scales = over_integers([left + right for left, right in zip(matrix, rhs)] if rhs else matrix, ring)
    augmented, sides = minor.sparse(whole), len(rhs[0]) if rhs else size
    for i in range(0 if rhs else size):
        augmented[i][size + i] = integers.one * scales[i] if ring.rational else integers.one
    plan = _plan(augmented, sides, integers, said)
    if plan and rhs and may_lift and (found := _polynomial_solution(matrix, rhs, plan, ring)):
        said.append("lifting")
        return found
    solution, scale = _solve(augmented, sides, plan, integers, said), prod(scales)
    return solution.mapped(lambda value: scaled_down(value, scale, ring)) if ring.rational else solution


def _polynomial_solution(matrix: Matrix, rhs: Matrix, plan: Plan, ring: ExactRing) -> Solution | None:
    """A try at lifting, where the degrees hint at a polynomial solution and failing would cost little."""
    layers = min(plan.shape.distinct_terms, monomials(plan.shape.bounds, 1 / plan.size))
    unknown_terms = max((len(entry) for row in rhs for entry in row), default=0)
    if LIFTING_SECONDS * (200 + plan.size**2 * layers * (1 + plan.sides * unknown_terms / 50)) > plan.cost:
        return None
    degree = max((int(entry.total_degree()) for row in rhs for entry in row), default=0)
    if degree < 1 or any(entry.total_degree() >= degree for row in matrix for entry in row):
        return None
    from ..lifting import polynomial_solution

    return polynomial_solution(matrix, rhs, ring, degree)


def _plan(augmented: Rows, sides: int, ring: ExactRing, said: list[str]) -> Plan | None:
    """None for a system of numbers."""
    if all(entry.is_constant() for row in augmented for entry in row.values()):
        return None
    rows = _square_part(augmented)
    if structure.matching(rows) is None:
        said.append("zero pattern")
        raise SingularMatrixError
    return Plan(rows, augmented, sides, ring)


def _solve(augmented: Rows, sides: int, plan: Plan | None, ring: ExactRing, said: list[str]) -> Solution:
    size = len(augmented)
    if not size:
        return Solution(ring.one, [])
    if plan is None:
        said.append("numeric")
        return _numeric(augmented, sides, ring)
    for name, reduction in attempts.eliminations(augmented, size + sides, plan.cost, ring):
        core = _plan(reduction.core, sides, ring, said)
        substitution = sum(len(row) for _, _, row in reduction.pivots) * sides * plan.entry_cost()
        if core is None or core.cost + substitution < plan.cost:
            said.append(name)
            return _completed(reduction, _solve(reduction.core, sides, core, ring, said), size, sides, ring)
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
