"""Determinants, inverses, linear systems and resultants over polynomials, with reproducible benchmarks."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from eliminant import aliases
from eliminant.model.errors import (
    EliminantError,
    FloatRangeError,
    InputError,
    NoInstanceError,
    NoSeriesError,
    NoSolutionError,
    SingularMatrixError,
    UnsupportedError,
)

if TYPE_CHECKING:
    from eliminant.api import charpoly, det, inverse, nullspace, rank, resultant, solve
    from eliminant.model.problem import Problem, Solution
    from eliminant.model.registry import algorithm, generator
    from eliminant.model.steps import metric, step
    from eliminant.runner.experiment import run
    from eliminant.stored.results import load_results

__version__ = "0.1.0"

__all__ = [
    "EliminantError",
    "FloatRangeError",
    "InputError",
    "NoInstanceError",
    "NoSeriesError",
    "NoSolutionError",
    "Problem",
    "SingularMatrixError",
    "Solution",
    "UnsupportedError",
    "algorithm",
    "charpoly",
    "det",
    "generator",
    "inverse",
    "load_results",
    "metric",
    "nullspace",
    "rank",
    "resultant",
    "run",
    "solve",
    "step",
]

# Imported on first use, so that a small determinant does not wait for pandas or pydantic.
_HOMES = {
    "charpoly": "api",
    "det": "api",
    "nullspace": "api",
    "rank": "api",
    "inverse": "api",
    "resultant": "api",
    "solve": "api",
    "Problem": "model.problem",
    "Solution": "model.problem",
    "algorithm": "model.registry",
    "generator": "model.registry",
    "load_results": "stored.results",
    "run": "runner.experiment",
    "metric": "model.steps",
    "step": "model.steps",
}

aliases.install()


def __getattr__(name: str) -> Any:
    if name in aliases.MOVED:
        return import_module(f"eliminant.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'eliminant' has no attribute {name!r}")
    return getattr(import_module(f"eliminant.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
