"""`auto`: chooses among the methods from the problem alone, and says what it chose. See docs/auto.md."""

from dataclasses import replace
from typing import Any

from eliminant import Problem, algorithm, step
from eliminant.model.problem import identity
from eliminant.model.steps import CHOICE
from eliminant.rings.exact import ExactRing

from ..modular import load_kernel
from . import determinants, floats, rational, resultants, systems


def _preload() -> None:
    from .. import interpolation, lifting, mixed  # noqa: F401

    load_kernel()


@algorithm("det", "auto", needs=["question"], preload=_preload)
@algorithm("solve", "auto", needs=["question"], preload=_preload)
@algorithm("resultant", "auto", needs=["problem"], preload=_preload)
def auto(task: str, problem: Problem, *, over_determinant: bool = False) -> Any:
    """The answer by the method with the least estimated cost.

    An exact solution is over the determinant, or over 1 if it was found to be a polynomial; `over_determinant`
    rules out the latter.
    """
    ring, f, g, variable = problem.ring, problem.f, problem.g, problem.variable
    # Ahead of everything else, because FLINT often needs only microseconds.
    if (
        variable is not None
        and type(ring) is ExactRing
        and resultants.is_plainly_for_flint(f, g, variable, len(ring.names))
    ):
        step(CHOICE, "flint")
        return f.resultant(g, variable)
    said: list[str] = []
    problem = problem.dense()
    try:
        if problem.rhs and not over_determinant and not problem.has_fractions and ring.exact:
            return systems.solve(problem.matrix, problem.rhs, ring, said, may_lift=True)
        return _answer(task, problem, said)
    finally:
        step(CHOICE, ", ".join(dict.fromkeys(said)))


def _answer(task: str, problem: Problem, said: list[str]) -> Any:
    ring = problem.ring
    if problem.has_fractions:
        return rational.answer(task, problem, said, _answer)
    if not ring.exact:
        if task == "inverse" and problem.rhs is None:
            problem = replace(problem, rhs=identity(len(problem.matrix), ring))
        return floats.answer(problem, lambda whole: _answer(task, whole, said), said)
    if problem.variable is not None:
        return resultants.resultant(problem.f, problem.g, problem.variable, ring, said)
    if task == "det":
        return determinants.det(problem.matrix, ring, said)
    return systems.solve(problem.matrix, problem.rhs, ring, said)
