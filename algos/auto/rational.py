"""Entries that are sums of fractions: clear the denominators, or substitute for them as Umeda and Sasaki do."""

from collections import Counter
from collections.abc import Callable
from math import exp, lgamma, log, log2
from typing import Any

from eliminant import Problem
from eliminant.computing.dispatch import divided
from eliminant.rings import Matrix
from eliminant.rings.fractions import FractionRing

from .. import minor, substitution
from ..shared.bounds import Bounds
from . import costs, structure
from .ordering import Order, best_order
from .shape import Shape, log_choose, monomials


def answer(task: str, problem: Problem, said: list[str], polynomial: Callable[[str, Problem, list[str]], Any]) -> Any:
    """`polynomial` answers the problem once it has no denominators."""
    if task == "det" and (order := _order_for_substitution(problem.matrix, problem.ring)):
        said.append("u-minor")
        matrix = [problem.matrix[i] for i in order.rows]
        if structure.sign(order.rows) < 0:
            matrix[0] = [-entry for entry in matrix[0]]
        return substitution.u_minor(matrix, problem.ring)
    said.append("cleared denominators")
    cleared, multipliers = problem.cleared(task)
    result = polynomial(task, cleared, said)
    return divided(result, multipliers, problem.ring) if task in ("det", "resultant") else result


def _order_for_substitution(matrix: Matrix, ring: FractionRing) -> Order | None:
    """The order in which to expand, if the substitution is estimated to be the cheaper way."""
    rows, size, polynomials = minor.sparse(matrix), len(matrix), ring.polynomials
    uses = Counter(below for row in rows for entry in row.values() for below in entry.parts if below is not ring.unit)
    expanded = {below: below.expanded(polynomials.one) for below in uses}
    if size < 3 or not all(rows) or all(len(value) == 1 for value in expanded.values()):
        return None  # clearing monomials adds no term
    degrees = {below: polynomials.degrees(value) for below, value in expanded.items()}
    numerators = [above for row in rows for entry in row.values() for above in entry.parts.values()]
    own = [max(column) for column in zip(*map(polynomials.degrees, numerators))]
    in_rows = [below for row in rows for below in {b for entry in row.values() for b in entry.parts if b in uses}]
    added = [sum(column) for column in zip(*map(degrees.__getitem__, in_rows))]
    order, length = best_order(rows), sum(map(len, rows)) / size
    terms, fractions = sum(map(len, numerators)) / len(numerators), len(numerators) / (length * size)
    bits = sum(above.leading_coefficient().numerator.bit_length() for above in numerators) / len(numerators)

    bounds = Bounds.of([size * degree + more for degree, more in zip(own, added)])
    spread = min(700.0, sum(log2(len(expanded[below])) for below in in_rows) / size)
    cleared_terms = min(monomials(bounds, 1 / size) / 2 + 1, terms * fractions * 2**spread)
    cleared_bits = bits * (1 + len(in_rows) / size)
    cleared = Shape(order, bounds, length, cleared_terms, cleared_terms * length * size, cleared_bits)
    clearing = len(numerators) * (2e-5 + 2e-7 * cleared_terms)

    numerator = Shape(order, Bounds.of([size * degree for degree in own]), length, terms, terms * len(numerators), bits)
    call, term = costs.WEIGHTS["minor"]
    substituted = 0.0
    for k, weight in numerator.levels():
        kinds = min(len(uses), k * min(k, length) * fractions)
        parts = exp(min(log_choose(kinds + k - 2, k - 1), lgamma(k) + (k - 1) * log(fractions), 100))
        products = weight * order.minors[k - 1] * min(k, length) * fractions * parts
        substituted += products * (call + term * numerator.scaling_work(k - 1)) / 2
    # The cleared matrix usually has contents or symmetry that this estimate cannot see yet.
    return order if substituted < (clearing + costs.least(costs.estimates(cleared))) / 2 else None
