"""The estimates of `low-rank` and `deletion-contraction`, which both follow from the ranks of the monomials."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from math import inf
from typing import Any

from eliminant import UnsupportedError
from eliminant.model.elements import Polynomial

from .. import deletion_contraction, low_rank
from ..shared.budgets import Attempt
from ..shared.evaluated_system import PLANNING_PRIME, BlackBox
from ..shared.sparse_system import SparseSystem

MOST_TERMS = 2e7
"""`deletion-contraction` is not offered for more, which would fill some gigabytes."""


class Ranks:
    """For a system of polynomials. Each attempt gives `finish` of the determinant and the wanted numerators."""

    def __init__(self, system: SparseSystem, finish: Callable[[list[Polynomial]], Any]) -> None:
        self.system, self.finish = system, finish
        self.plan: low_rank.Plan | None = None
        with suppress(UnsupportedError):  # no core, or an exponent too large for it
            box = BlackBox(system)
            self.plan = low_rank.Plan(box, box.core.ranks(PLANNING_PRIME, low_rank.MOST_RANK))

    def attempts(self, patience: float) -> list[Attempt]:
        """Those whose estimates take no more than `patience` seconds."""
        if (plan := self.plan) is None:
            return []
        system, box = self.system, plan.box
        found = [Attempt("low-rank", plan.seconds, lambda budget: self.finish(plan.minors()))]
        is_quick = deletion_contraction.estimating_seconds(box) < min(patience, plan.seconds / 10)
        if is_quick and max(plan.ranks) == 1 and _is_free_of_cancellation(box):
            terms, seconds = deletion_contraction.estimate(BlackBox(system.square()) if system.sides else box)
            if terms * (1 + box.outputs) < MOST_TERMS:
                found.append(Attempt("deletion-contraction", seconds * (1 + box.outputs), self._enumerated))
        return [each for each in found if each.seconds < inf]

    def _enumerated(self, budget: float) -> Any:
        return self.finish(deletion_contraction.minors(self.system, budget))


def _is_free_of_cancellation(box: BlackBox) -> bool:
    """Whether nearly all monomials have a variable of their own, so that few products of them can be equal."""
    uses = Counter(variable for monomial in box.monomials for variable, _ in monomial)
    return sum(all(uses[variable] > 1 for variable, _ in monomial) for monomial in box.monomials[1:]) <= 2
