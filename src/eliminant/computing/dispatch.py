"""Hands a problem to an algorithm in the ring and the form that it asks for."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from eliminant.model.errors import UnsupportedError
from eliminant.model.problem import Problem, identity
from eliminant.model.registry import Algorithm
from eliminant.rings.floats import FloatRing
from eliminant.rings.fractions import Denominator, FractionRing, FractionSum


@dataclass(frozen=True)
class OwnTiming:
    """An answer from an outside system, with the seconds and bytes that it measured without our translation."""

    answer: Any
    seconds: float
    peak_memory: int | None


def prepare(task: str, method: Algorithm, problem: Problem, arithmetic: str) -> Problem:
    """A fresh copy of an exact problem, with empty caches, in the ring on which `method` will run.

    Floats hold polynomials only, so denominators are cleared exactly before rounding.
    """
    if arithmetic != "exact":
        if method.needs & {"exact", "fractions"}:
            raise UnsupportedError(f"{method.name} needs exact arithmetic")
        floats = FloatRing(problem.ring.names, effective=arithmetic == "efloat")
        return problem.cleared(task)[0].mapped(floats, floats.convert)
    if problem.has_fractions or "fractions" in method.needs:
        fractions = FractionRing(problem.ring.polynomials)
        return problem.mapped(fractions, fractions.convert)
    return problem.mapped(problem.ring, lambda entry: entry)


def compute(task: str, method: Algorithm, problem: Problem, options: Mapping[str, Any]) -> Any:
    """Run `method` on a prepared problem. This call is what the runner times."""
    if "question" in method.needs:
        return method.function(task, problem, **options)
    problem = problem.dense()
    if "problem" in method.needs:
        return method.function(task, problem, **options)
    if problem.has_fractions and "fractions" not in method.needs:
        polynomial, multipliers = problem.cleared(task)
        answer = compute(task, method, polynomial, options)
        return divided(answer, multipliers, problem.ring) if task in ("det", "resultant") else answer
    if task == "resultant":
        return method.function(problem.f, problem.g, problem.variable, problem.ring, **options)
    if task == "det" or (method.task == "inverse" and problem.rhs is None):
        return method.function(problem.matrix, problem.ring, **options)
    if method.task == "inverse":
        raise UnsupportedError(f"{method.name} inverts polynomial matrices only")
    rhs = identity(len(problem.matrix), problem.ring) if problem.rhs is None else problem.rhs
    return method.function(problem.matrix, rhs, problem.ring, **options)


def divided(numerator: Any, factors: list[Any], ring: FractionRing) -> FractionSum:
    """One fraction: a polynomial over a product, left unexpanded."""
    polynomials = ring.polynomials
    if numerator.context() is not polynomials.context:
        polynomials = polynomials.over_rationals
        ring, numerator = FractionRing(polynomials), polynomials.convert(numerator)
    below = Denominator((polynomials.convert(factor), 1) for factor in factors if not factor.is_one())
    return FractionSum(ring, {below: numerator} if numerator else {})


def quiet_float_warnings() -> None:
    """Silence numpy's overflow warnings: the float rings raise `FloatRangeError` for the same events."""
    warnings.filterwarnings("ignore", "(overflow|invalid value|divide by zero) encountered", RuntimeWarning)
