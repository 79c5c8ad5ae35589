"""Finds algorithms and generators: ours, those in a spec's plug-in files, and those of installed packages."""

import inspect
import pkgutil
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

from eliminant.model.errors import InputError, unknown
from eliminant.model.plugins import run_files
from eliminant.model.problem import TASKS

Function = TypeVar("Function", bound=Callable[..., Any])

ENTRY_POINT_GROUP = "eliminant.plugins"
NEEDS = ("division", "polynomials", "exact", "fractions", "problem", "question")
SERVED_BY = {"inverse": "solve", "nullspace": "solve", "rank": "det", "charpoly": "det"}
"""The task whose algorithms answer another, unless one is declared for that too."""
RESERVED = """
    auto bareiss bareiss-two-step berkowitz bezout-bareiss bezout-efficient-gauss bezout-minor common-bareiss
    common-minor cramer e-gauss efficient-gauss flint ginac interpolation laplace lifting maxima minor mixed modular
    packed-minor pari r-minor s-bareiss s-minor singular subresultant sylvester symengine sympy sympy-domain u-minor
    band circulant file generic hankel hilbert lewis-wester parametric random-polynomial rational-random
    rational-rank-one rational-toeplitz resultant-pair resultant-random shuffled toeplitz tridiagonal vandermonde
"""
"""The names of the first release. Any other that we ship gives way to a plug-in's, which may well be older."""
_DECLARATIONS = "_eliminant_declarations"


@dataclass(frozen=True)
class Algorithm:
    """A registered method; `algorithm` explains the fields."""

    task: str
    name: str
    function: Callable[..., Any]
    needs: frozenset[str] = frozenset()
    counted: bool = True
    preload: Callable[[], object] | None = None
    version: Callable[[], str | None] | None = field(default=None, repr=False)
    prime_fields: bool = False


@dataclass(frozen=True)
class Generator:
    """A registered family of problems; `generator` explains the fields."""

    name: str
    function: Callable[..., Any]
    tasks: tuple[str, ...]
    size: str | None


def algorithm(
    task: str,
    name: str,
    *,
    needs: Iterable[str] = (),
    counted: bool = True,
    preload: Callable[[], object] | None = None,
    version: Callable[[], str | None] | None = None,
    prime_fields: bool = False,
) -> Callable[[Function], Function]:
    """Declare a function to be an algorithm. Its keyword-only parameters are its options.

    It is called as det(matrix, ring), inverse(matrix, ring), solve(matrix, rhs, ring) or
    resultant(f, g, variable, ring). A `solve` also serves `inverse` and `nullspace`, and a `det` serves `rank` and
    `charpoly`, unless those are declared too.

    `needs` may hold "division" (`ring.divide`), "polynomials" (coefficients and degrees), "exact" (no floats),
    "fractions" (entries as sums of fractions), "problem" (call it with the task and the whole dense `Problem`) and
    "question" (the same, but as posed: maybe sparse, with `only` and `form`). With any of these but "division" and
    "fractions" it runs over prime fields only if it says so with `prime_fields`.
    `counted` is false if it computes outside the ring, where counts would mislead. `preload` runs once before
    any timing. `version` gives the version of an outside system, for the manifest.
    """
    if task not in TASKS:
        raise InputError(unknown("task", task, TASKS))
    wanted = frozenset(needs)
    for need in wanted.difference(NEEDS):
        raise InputError(unknown("need", need, NEEDS))
    settings = wanted, counted, preload, version, prime_fields
    return lambda function: _declare(function, Algorithm(task, name, function, *settings))


def generator(
    name: str, *, tasks: Iterable[str] = ("det", "inverse", "solve"), size: str | None = "n"
) -> Callable[[Function], Function]:
    """Declare a function to be a generator. Its keyword-only parameters are the axes that a spec may set.

    It is called with a seeded `random.Random` and returns a `Problem`, or anything that `eliminant.det` accepts.
    `size` names the parameter along which larger cells are skipped once a smaller one meets a limit.
    """
    return lambda function: _declare(function, Generator(name, function, tuple(tasks), size))


def _declare(function: Function, declaration: Algorithm | Generator) -> Function:
    vars(function).setdefault(_DECLARATIONS, []).append(declaration)
    return function


def keyword_parameters(function: Callable[..., Any]) -> dict[str, inspect.Parameter]:
    """The options of an algorithm, or the parameters of a generator."""
    parameters = inspect.signature(function, eval_str=True).parameters
    return {name: p for name, p in parameters.items() if p.kind is p.KEYWORD_ONLY}


class Registry:
    """The algorithms and generators that one spec or call can name."""

    def __init__(self) -> None:
        self.algorithms: dict[tuple[str, str], Algorithm] = {}
        self.generators: dict[str, Generator] = {}
        self._yielding: set[Callable[..., Any]] = set()

    @classmethod
    def complete(cls, plugins: Iterable[Path] = ()) -> "Registry":
        """Everything shipped and installed, and whatever the `plugins` files declare, which runs them."""
        from importlib.metadata import entry_points

        registry = cls()
        for name in ("eliminant.algos", "eliminant.algos.peers", "eliminant.generators"):
            for module in pkgutil.iter_modules(import_module(name).__path__):
                if not module.name.startswith("_"):
                    registry.add(import_module(f"{name}.{module.name}"))
        shipped: list[Algorithm | Generator] = [*registry.algorithms.values(), *registry.generators.values()]
        registry._yielding = {each.function for each in shipped if each.name not in RESERVED.split()}
        for entry in entry_points(group=ENTRY_POINT_GROUP):
            try:
                registry.add(import_module(entry.module))
            except Exception as error:
                raise InputError(f"the installed plug-in {entry.name!r} failed to load: {error}") from error
        for plugin in run_files(plugins):
            registry.add(plugin)
        return registry

    def add(self, module: ModuleType) -> None:
        for value in list(vars(module).values()):
            for found in vars(value).get(_DECLARATIONS, ()) if inspect.isfunction(value) else ():
                self._make_room(found)
                if isinstance(found, Algorithm):
                    known: Algorithm | Generator = self.algorithms.setdefault((found.task, found.name), found)
                else:
                    known = self.generators.setdefault(found.name, found)
                if known is not found:
                    raise InputError(f"{module.__file__}: the name {found.name!r} is taken; choose another")

    def _make_room(self, found: Algorithm | Generator) -> None:
        table: dict[Any, Any] = self.algorithms if isinstance(found, Algorithm) else self.generators
        if self._yielding and found.function not in self._yielding:
            for key in [
                key for key, each in table.items() if each.name == found.name and each.function in self._yielding
            ]:
                del table[key]

    def names(self, task: str) -> set[str]:
        return {name for kind, name in self.algorithms if kind in (task, SERVED_BY.get(task))}

    def find(self, task: str, name: str) -> Algorithm | None:
        return self.algorithms.get((task, name)) or self.algorithms.get((SERVED_BY.get(task, task), name))


def find_algorithm(task: str, name: str) -> Algorithm:
    """One algorithm, without importing the others when a module is named after it."""
    module = name.replace("-", "_")
    registry = Registry()
    if any(known.name == module for known in pkgutil.iter_modules(import_module("eliminant.algos").__path__)):
        registry.add(import_module(f"eliminant.algos.{module}"))
    if not registry.find(task, name):
        registry = Registry.complete()
    if found := registry.find(task, name):
        return found
    raise InputError(unknown(f"{task} algorithm", name, registry.names(task)))
