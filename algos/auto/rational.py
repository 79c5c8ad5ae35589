"""Entries that are sums of fractions: clear the denominators, or substitute for them as Umeda and Sasaki do."""

from collections import Counter
from collections.abc import Callable
from functools import partial
from math import exp, inf, lgamma, log, log2
from typing import Any

from eliminant import Problem
from eliminant.computing.denominators import divided
from eliminant.rings import Matrix
from eliminant.rings.fractions import FractionRing, FractionSum

from .. import minor, substitution
from ..shared.bounds import Bounds
from ..shared.budgets import Attempt, first_to_finish
from . import costs, determinants, reciprocals, structure, weights
from .attempts import Offers
from .metered import MeteredRing, product_seconds
from .ordering import Order, best_order
from .shape import MOST_LOG, Shape, coefficient_bits, log_choose, monomials
from .structure import Rows

FRACTION_SECONDS, CLEARED_TERM_SECONDS = 2e-5, 2e-7
"""Clearing one fraction, and each term that it then has; rough figures, not fitted."""
CLEARING_GAIN, SPARSE_CLEARING_GAIN = 2, 8
"""A cleared matrix usually has contents or symmetry that its estimate cannot see, worth about the first factor. If
half its entries are zero, its minors are short too: on mixed problems the estimate was 5 to 35 times too high."""


def answer(
    task: str,
    problem: Problem,
    said: list[str],
    polynomial: Callable[[str, Problem, list[str]], Any],
    offers: Offers | None = None,
    over_determinant: bool = True,
) -> Any:
    """`polynomial` answers the problem once it has no denominators."""
    if task == "det" and (candidates := _attempts(problem, offers)):
        words, result = first_to_finish(candidates)[1]
        said += words
        return result
    return _without_denominators(task, problem, said, polynomial, task == "det" or not over_determinant)


def _without_denominators(
    task: str, problem: Problem, said: list[str], polynomial: Callable[[str, Problem, list[str]], Any], may_share: bool
) -> Any:
    if may_share and (found := reciprocals.attempt(task, problem, said, polynomial)) is not None:
        return found
    said.append("cleared denominators")
    cleared, multipliers = problem.cleared(task)
    result = polynomial(task, cleared, said)
    return divided(result, multipliers, problem.ring) if task in ("det", "resultant") else result


def _attempts(problem: Problem, offers: Offers | None) -> list[Attempt]:
    """The two ways to a determinant, each giving its steps and the answer; none if clearing is plainly the better."""
    rows, ring = problem.sparse_rows(), problem.ring
    size, polynomials = len(rows), ring.polynomials
    uses = Counter(below for row in rows for entry in row.values() for below in entry.parts if below is not ring.unit)
    expanded = {below: below.expanded(polynomials.one) for below in uses}
    if size < 3 or not all(rows) or all(len(value) == 1 for value in expanded.values()):
        return []  # clearing monomials adds no term
    degrees = {below: polynomials.degrees(value) for below, value in expanded.items()}
    numerators = [above for row in rows for entry in row.values() for above in entry.parts.values()]
    own = [size * max(column) for column in zip(*map(polynomials.degrees, numerators))]
    in_rows = [below for row in rows for below in {b for entry in row.values() for b in entry.parts if b in uses}]
    added = [sum(column) for column in zip(*map(degrees.__getitem__, in_rows))]
    order, length = best_order(rows), sum(map(len, rows)) / size
    terms, fractions = sum(map(len, numerators)) / len(numerators), len(numerators) / (length * size)
    bits = sum(coefficient_bits(above, polynomials) for above in numerators) / len(numerators)

    bounds = Bounds.of([degree + more for degree, more in zip(own, added)])
    spread = min(MOST_LOG, sum(log2(len(expanded[below])) for below in in_rows) / size)
    cleared_terms = min(monomials(bounds, 1 / size) / 2 + 1, terms * fractions * 2**spread)
    cleared_bits, modulus = bits * (1 + len(in_rows) / size), polynomials.modulus
    cleared = Shape(order, bounds, length, cleared_terms, cleared_terms * length * size, cleared_bits, modulus=modulus)
    clearing = len(numerators) * (FRACTION_SECONDS + CLEARED_TERM_SECONDS * cleared_terms)
    gain = SPARSE_CLEARING_GAIN if 2 * length <= size else CLEARING_GAIN
    by_clearing = (clearing + costs.least(costs.estimates(cleared))) / gain

    numerator = Shape(order, Bounds.of(own), length, terms, terms * len(numerators), bits, modulus=modulus)
    by_substitution, floor = _substitution_seconds(numerator, len(uses), fractions)
    return [
        Attempt("cleared", by_clearing, partial(_cleared, problem, offers), min(by_clearing, clearing)),
        Attempt("u-minor", by_substitution, partial(_substituted, rows, order, ring), min(by_substitution, floor)),
    ]


def _substitution_seconds(numerator: Shape, denominators: int, fractions: float) -> tuple[float, float]:
    """The estimate, and what it would be if each minor were a single fraction."""
    length, seconds, floor = numerator.row_length, 0.0, 0.0
    for k, weight in numerator.levels():
        kinds = min(denominators, k * min(k, length) * fractions)
        parts = exp(min(log_choose(kinds + k - 2, k - 1), lgamma(k) + (k - 1) * log(fractions), MOST_LOG))
        products = weight * numerator.order.minors[k - 1] * min(k, length) * fractions
        seconds += products * parts * (weights.MINOR.summand + weights.MINOR.term * numerator.scaling_work(k - 1)) / 2
        floor += products * weights.MINOR.summand
    return seconds, floor


def _cleared(problem: Problem, offers: Offers | None, budget: float) -> tuple[list[str], FractionSum]:
    def det(task: str, cleared: Problem, said: list[str]) -> Any:
        return determinants.of_rows(cleared.sparse_rows(), cleared.ring, said, offers, budget)

    said: list[str] = []
    return said, _without_denominators("det", problem, said, det, may_share=True)


def _substituted(rows: Rows, order: Order, ring: FractionRing, budget: float) -> tuple[list[str], FractionSum]:
    def expanded(matrix: Matrix, over: Any) -> Any:
        if budget == inf:
            return minor.det(matrix, over)
        paying: Any = MeteredRing(over, budget, _price)
        return minor.det([list(map(paying.wrap, row)) for row in matrix], paying).value

    matrix = structure.dense([rows[i] for i in order.rows], len(rows), ring.zero)
    if structure.sign(order.rows) < 0:
        matrix[0] = [-entry for entry in matrix[0]]
    return ["u-minor"], substitution.factored(matrix, ring, expanded)


def _price(left: Any, right: Any) -> float:
    """The substituted polynomials are FLINT's, or hold one of FLINT's for each product of denominators."""
    if not hasattr(left, "parts"):
        return product_seconds(left, right)
    calls = len(left.parts) * len(right.parts)
    return (calls * weights.MINOR.summand + len(left) * len(right) * weights.MINOR.term) / 2
