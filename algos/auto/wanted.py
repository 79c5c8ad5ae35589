"""The choice for some entries of a solution, or for all in lowest terms.

What Cramer's rule costs can be estimated. Whether the answer is short, which is what `state-elimination` and
`reconstruction` live on, shows only by trying. So those two run first, for a share of the best estimate.
"""

from functools import partial
from math import inf
from typing import Any

from eliminant import Problem, SingularMatrixError, Solution, UnsupportedError
from eliminant.model.elements import Polynomial
from eliminant.model.forms import Entries

from .. import reconstruction, state_elimination
from ..shared import cramer_forms, evaluated_system, graphs
from ..shared.budgets import OverBudgetError
from ..shared.sparse_system import Question, Quotients, SparseSystem
from ..shared.work import Trial, Work
from . import by_rank, determinants, reductions, systems

SHARE = 0.1
"""Of the best estimate, for each method that has none."""
GROWTH = 4
"""Of the allowance from round to round, while even the best estimate is out of reach."""
ENTRY_SECONDS, TERM_SECONDS = 1e-5, 4e-6
"""To clear and to estimate a system, for each entry and for each term of a fraction: from profiles."""
PLAINLY_QUICK = 12
"""Setting up all rivals takes about half this many times as long, so none could gain much on a quicker method."""
BLOCK_ENTRY_SECONDS = 3e-4
SMALL_BLOCK = 0.1
"""Where no block holds more than this share of the unknowns, elimination gets that long for each entry at once."""
NUMERIC_ENTRY_SECONDS, NUMERIC_PRODUCT_SECONDS = 1e-6, 5e-9
"""FLINT's solution of a dense system of numbers, for each entry and for each of n³ products: from profiles."""


def answer(problem: Problem) -> tuple[Entries | Solution, str]:
    question = Question(problem)
    if not problem.ring.polynomials.modulus:
        state_elimination.require_regular(question.rest)
    elif not determinants.of_rows((rest := question.rest.cleared()[0]).rows, rest.ring, []):
        raise SingularMatrixError
    said = ["reached part"] * bool(question.rest.rows)
    quotients = _solve(question.part, said) if question.part.rows else {}
    return question.answer(quotients), ", ".join(dict.fromkeys(said))


def _solve(system: SparseSystem, said: list[str]) -> Quotients:
    size, entries = len(system.rows), sum(map(len, system.rows))
    is_modular, has_fractions = bool(system.ring.polynomials.modulus), system.ring is not system.ring.polynomials
    has_core = evaluated_system.is_available() and not is_modular
    trials = [] if is_modular else [Trial("state-elimination", state_elimination.eliminate(system))]
    has_small_blocks = max(map(len, graphs.blocks(system.square().rows, list(range(size))))) <= SMALL_BLOCK * size
    if has_small_blocks and (found := _advance(trials, BLOCK_ENTRY_SECONDS * entries, said)) is not None:
        return found
    if has_core:
        trials.append(Trial("reconstruction", _reconstruct(system)))
    allowance = ENTRY_SECONDS * entries
    if has_fractions:  # clearing multiplies the terms of a row by those of its denominators
        allowance += TERM_SECONDS * sum(sum(map(len, row.values())) * _denominators(row) for row in system.rows)
        if (found := _advance(trials[::-1], allowance, said)) is not None:
            return found
    return _race(system, trials, allowance, said)


def _race(system: SparseSystem, trials: list[Trial[Quotients]], allowance: float, said: list[str]) -> Quotients:
    """The trials against Cramer's rule, with an allowance that grows until the best estimate is within reach."""
    whole, finish = system.cleared()[0], partial(cramer_forms.quotients, system)
    cleared = ["cleared denominators"] * (whole.ring is not system.ring)
    ranks = None if whole.ring.modulus else by_rank.Ranks(whole, finish)
    known = ranks.attempts(0) if ranks else []
    if known and known[0].seconds <= PLAINLY_QUICK * allowance:
        said += [*cleared, known[0].name]
        quotients: Quotients = known[0].run(inf)
        return quotients
    general = _General(whole)
    known = ranks.attempts(SHARE * general.seconds) if ranks else []
    while True:
        best = min(known, key=lambda each: each.seconds, default=None)
        rival = best.seconds if best else inf
        allowance, due = GROWTH * allowance, SHARE * min(rival, general.seconds)
        if (found := _advance(trials, min(allowance, due), said)) is not None:
            return found
        if best and due <= allowance and rival <= general.seconds:
            budget = max(GROWTH * rival, general.seconds)
            try:
                found = best.run(budget)
            except UnsupportedError as error:
                known.remove(best)
                known += [best._replace(seconds=GROWTH * budget)] * isinstance(error, OverBudgetError)
            words = [best.name]
        elif due <= allowance or not best:  # it gets turns too, since estimates of expansion are often far too high
            budget, words = min(rival, GROWTH * allowance / SHARE) if due <= allowance else allowance, []
            try:
                found = finish(general.minors(words, budget))
            except OverBudgetError:
                general.seconds = max(general.seconds, GROWTH * budget)
        if found is not None:
            said += cleared + words
            return found


def _denominators(row: dict[int, Polynomial]) -> int:
    return len({below for entry in row.values() for below in entry.parts})


def _reconstruct(system: SparseSystem) -> Work[Quotients]:
    return (yield from reconstruction.reconstruct(evaluated_system.BlackBox(system)))


def _advance(trials: list[Trial[Quotients]], allowance: float, said: list[str]) -> Quotients | None:
    for trial in trials:
        if (found := trial.advance(allowance)) is not None:
            said.append(trial.name)
            return found
    return None


class _General:
    """`auto`'s methods for any matrix: a determinant for each wanted numerator, or the whole solution if cheaper."""

    def __init__(self, system: SparseSystem) -> None:
        rows, ring = reductions.whole_rows(system.rows, system.ring)[0], system.ring.over_integers
        self.system, size = SparseSystem(ring, rows, system.sides, system.wanted), len(rows)
        singly = inf
        if all(entry.is_constant() for row in rows for entry in row.values()):
            together = size * (size + system.sides) * (NUMERIC_ENTRY_SECONDS + NUMERIC_PRODUCT_SECONDS * size)
        elif graphs.matching(square := self.system.square().rows) is None:  # clearing has shown a sum to be zero
            raise SingularMatrixError
        else:
            together = systems.estimate(rows, system.sides, ring)
            if len(system.wanted) < size:
                singly = (1 + len(system.wanted) * system.sides) * determinants.estimate(square, ring)
        self.seconds, self.is_single = min(singly, together), singly < together

    def minors(self, said: list[str], budget: float) -> list[Polynomial]:
        system, ring = self.system, self.system.ring
        if not self.is_single:
            solution = systems.of_rows(system.rows, system.sides, ring, said, may_lift=True, budget=budget)
            found = [solution.denominator, *(value for k in system.wanted for value in solution.numerators[k])]
            return found if ring.modulus else _in_one_ring(found, ring)
        said.append("cramer")
        found = [determinants.of_rows(system.square().rows, ring, said, budget=budget)]
        for unknown in system.wanted if found[0] else ():
            matrices = (system.replaced(unknown, side).rows for side in range(system.sides))
            found += [determinants.of_rows(rows, ring, said, budget=budget) for rows in matrices]
        return found


def _in_one_ring(values: list[Polynomial], ring: Any) -> list[Polynomial]:
    """A polynomial solution may have come over the rationals."""
    if all(value.context() is ring.context for value in values):
        return values
    return list(map(ring.over_rationals.convert, values))
