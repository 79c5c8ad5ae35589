"""FLINT's own multivariate resultant."""

from typing import Any

import flint

from eliminant import Problem, UnsupportedError

from ._translation import peer


@peer("flint", lambda: str(flint.__FLINT_VERSION__), tasks=["resultant"])
def resultant(task: str, problem: Problem) -> Any:
    """It works on our polynomials as they are, so it is timed like our own methods."""
    if problem.has_fractions:
        raise UnsupportedError("flint's resultant needs polynomials")
    return problem.f.resultant(problem.g, problem.variable)
