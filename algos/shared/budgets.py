"""Attempts at one answer, each within a budget, so that a method that overruns its estimate gives way to the next.

Budgets are in estimated seconds: counted work times the weights of `auto.costs`. No clock is read, so a choice repeats.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from math import inf, sqrt
from typing import Any, NamedTuple

from eliminant import UnsupportedError
from eliminant.native import OverBudgetError

__all__ = ["Attempt", "Meter", "OverBudgetError", "first_to_finish"]

OVERRUN = 1.5
"""An attempt may take this many times its estimate, or as long as the next is estimated to take if that is more."""
GROWTH = 3.0
"""After an overrun the estimate is this many times the budget, so all restarts together waste half of the last."""
LARGEST_TRIAL, SMALLEST_TRIAL = 0.25, 0.03
"""The shares of the favourite's certain cost for which a rival may try first, if its estimate is equal or far worse."""


class Attempt(NamedTuple):
    """`run` takes a budget and raises `OverBudgetError` past it; if its cost is known beforehand it may ignore that.

    `least` is what it would cost if its polynomials stayed short, and None if they cannot make it cheaper. One that
    `foresees` an overrun gives up long before it, so it costs little to try.
    """

    name: str
    seconds: float
    run: Callable[[float], Any]
    least: float | None = None
    foresees: bool = False


class Meter:
    """What is left of one attempt's budget."""

    def __init__(self, budget: float = inf) -> None:
        self.left = budget

    def spend(self, seconds: float) -> None:
        self.left -= seconds
        if self.left < 0:
            raise OverBudgetError("the attempt has used up its budget")


def first_to_finish(attempts: Iterable[Attempt], budget: float = inf) -> tuple[str, Any]:
    """The name and answer of the attempt that is estimated cheapest and keeps to its budget.

    An attempt that is unsupported drops out, and the last one left has the whole `budget`.

    >>> def slow(budget):
    ...     Meter(budget).spend(100)
    >>> first_to_finish([Attempt("hoped for", 1, slow), Attempt("next", 2, lambda budget: 42)])
    ('next', 42)
    """
    waiting, meter = sorted(attempts, key=_estimate), Meter(budget)
    favourite, *rivals = waiting
    certain = min(budget, favourite.seconds if favourite.least is None else favourite.least)
    # Estimates cannot foresee cancellation, so they are too high far more often than too low.
    for rival in rivals:
        if rival.least is not None and rival.seconds < inf:
            allowance = certain * max(SMALLEST_TRIAL, LARGEST_TRIAL * sqrt(favourite.seconds / rival.seconds))
            if rival.least < allowance:
                with suppress(UnsupportedError):
                    return rival.name, rival.run(certain if rival.foresees else allowance)
    while True:
        best, *waiting = waiting
        allowance = min(meter.left, max(OVERRUN * best.seconds, waiting[0].seconds) if waiting else inf)
        try:
            Meter(allowance).spend(best.seconds if best.least is None else best.least)
            return best.name, best.run(allowance)
        except OverBudgetError:
            if allowance >= meter.left:
                raise
            meter.spend(allowance)
            waiting = sorted([*waiting, best._replace(seconds=GROWTH * allowance)], key=_estimate)
        except UnsupportedError:
            if not waiting:
                raise


def _estimate(attempt: Attempt) -> float:
    return attempt.seconds
