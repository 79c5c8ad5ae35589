"""The estimates of `low-rank` and `deletion-contraction`, which both follow from the ranks of the monomials."""

from collections import Counter
from collections.abc import Callable
from math import inf
from typing import Any

from eliminant import UnsupportedError
from eliminant.model.elements import Polynomial

from .. import deletion_contraction, low_rank
from ..shared.black_box import PLANNING_PRIME, BlackBox
from ..shared.budgets import Attempt
from ..shared.sparse_system import SparseSystem

MOST_TERMS = 2e7
"""`deletion-contraction` is not offered for more, which would fill some gigabytes."""


def attempts(system: SparseSystem, patience: float, finish: Callable[[list[Polynomial]], Any]) -> list[Attempt]:
    """For a system of polynomials. Each gives `finish` of the determinant and the wanted numerators.

    Estimating may take `patience` seconds.
    """
    try:
        box = BlackBox(system)
    except UnsupportedError:
        return []
    ranks = box.core.ranks(PLANNING_PRIME, low_rank.MOST_RANK)
    plan = low_rank.Plan(box, ranks)
    found = [Attempt("low-rank", plan.seconds, lambda budget: finish(plan.minors()))]
    if max(ranks) == 1 and _is_free_of_cancellation(box) and deletion_contraction.estimating_seconds(box) < patience:
        terms, seconds = deletion_contraction.estimate(BlackBox(system.square()) if system.sides else box)
        if terms * (1 + box.outputs) < MOST_TERMS:

            def run(budget: float) -> Any:
                return finish(deletion_contraction.minors(system, budget))

            found.append(Attempt("deletion-contraction", seconds * (1 + box.outputs), run))
    return [each for each in found if each.seconds < inf]


def _is_free_of_cancellation(box: BlackBox) -> bool:
    """Whether nearly all monomials have a variable of their own, so that few products of them can be equal."""
    uses = Counter(variable for monomial in box.monomials for variable, _ in monomial)
    return sum(all(uses[variable] > 1 for variable, _ in monomial) for monomial in box.monomials[1:]) <= 2
