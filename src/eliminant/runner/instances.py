"""Makes the problem of a cell."""

import json
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import count
from pathlib import Path
from random import Random
from typing import Any

from eliminant.computing.dispatch import modulo
from eliminant.model.errors import InputError, NoInstanceError, UnsupportedError
from eliminant.model.plugins import CommandLine, names_files
from eliminant.model.problem import Problem
from eliminant.model.registry import Algorithm, Generator, keyword_parameters
from eliminant.rings import Polynomial
from eliminant.rings.exact import ExactRing
from eliminant.rings.fractions import FractionRing
from eliminant.rings.protocol import total
from eliminant.stored.records import Cell


def options_of(method: Algorithm, cell: Cell, files: Mapping[str, Path]) -> dict[str, Any]:
    return _with_copies(method.function, cell["options"], files)


def _with_copies(function: Callable[..., Any], given: Mapping[str, Any], files: Mapping[str, Path]) -> dict[str, Any]:
    """Keyword arguments, with the run's own copy in place of each file that they name."""
    parameters, arguments = keyword_parameters(function), dict(given)
    for name, value in given.items():
        if (annotation := parameters[name].annotation) == CommandLine:
            # A first word without a slash is looked up on PATH, as a shell would.
            arguments[name] = [str(files.get(word, word)) if i or "/" in word else word for i, word in enumerate(value)]
        elif names_files(annotation) and isinstance(value, list):
            arguments[name] = [files.get(each, each) for each in value]
        elif names_files(annotation):
            arguments[name] = files.get(value, value)
    return arguments


def generate(generator: Generator, cell: Cell, seed: int, files: Mapping[str, Path]) -> Problem:
    """The instance, which depends on the seed, the generator, its parameters and the instance number alone.

    What is asked about it (`modulus`, `form` and `only`) is applied afterwards.
    """
    parameters, task = keyword_parameters(generator.function), cell["task"]
    params = {name: value for name, value in cell["params"].items() if name in parameters}
    asked = {name: value for name, value in cell["params"].items() if name not in parameters}
    # Defaults stay out of the seed, so that a generator can gain a parameter without changing its problems.
    chosen = {name: value for name, value in params.items() if value != parameters[name].default}
    rng = Random(json.dumps([seed, generator.name, chosen, cell["instance"]], sort_keys=True))
    problem = generator.function(rng, **_with_copies(generator.function, params, files))
    if not isinstance(problem, Problem):
        from eliminant.reading.objects import generated_problem

        problem = generated_problem(problem)
    if (task == "resultant") != problem.is_pair:
        raise InputError(f"{generator.name} did not give a problem for the task {task}")
    problem = _posed(task, problem, rng)
    if asked.get("modulus"):
        problem = _modulo(problem, asked["modulus"])
    if asked.get("only"):
        problem = replace(problem, only=_from_zero(asked["only"], problem.shape[1]))
    return replace(problem, form=asked.get("form", problem.form))


def _posed(task: str, problem: Problem, rng: Random) -> Problem:
    """The problem with the parts that the task needs, and no others."""
    (rows, columns), ring = problem.shape, problem.ring
    if rows != columns and task in ("det", "inverse", "charpoly"):
        raise UnsupportedError(f"{task} needs a square matrix, and this one has {rows} rows and {columns} columns")
    if task == "solve" and problem.rhs is None:
        problem = replace(problem, rhs=[[ring.convert(ring.polynomials.one * rng.randint(1, 9))] for _ in range(rows)])
    if task == "charpoly" and problem.variable is None:
        problem = _with_variable(problem)
    keeps_only = task == "inverse" or (task == "solve" and all(isinstance(each, int) for each in problem.only or ()))
    return replace(
        problem,
        rhs=problem.rhs if task == "solve" else None,
        variable=problem.variable if task in ("resultant", "charpoly") else None,
        only=problem.only if keeps_only else None,
        form="expanded" if task in ("rank", "nullspace") else problem.form,
    )


def _from_zero(positions: list[Any], size: int) -> tuple[Any, ...]:
    def index(position: int) -> int:
        if abs(position) > size:
            raise NoInstanceError(f"only: there is no position {position} among {size}")
        return position - 1 if position > 0 else size + position

    return tuple(tuple(map(index, each)) if isinstance(each, list) else index(each) for each in positions)


def _with_variable(problem: Problem) -> Problem:
    """The problem in a ring with one more variable, for its characteristic polynomial."""
    old = problem.ring.polynomials
    name = next(name for length in count() if (name := "s" + "_" * length) not in old.names)
    new, places = ExactRing([*old.names, name], old.rational, old.modulus), {i: i for i in range(len(old.names))}
    ring: Any = FractionRing(new) if problem.has_fractions else new

    def moved(value: Polynomial) -> Polynomial:
        if not problem.has_fractions:
            return new.moved(value, places)
        pairs = ((above, below.expanded(old.one)) for below, above in value.parts.items())
        return total((ring.fraction(*(new.moved(each, places) for each in pair)) for pair in pairs), ring.zero)

    return replace(problem.mapped(ring, moved), variable=len(old.names))


def _modulo(problem: Problem, modulus: int) -> Problem:
    if (given := problem.ring.polynomials.modulus) not in (None, modulus):
        raise NoInstanceError(f"the problem is given modulo {given}, so it has no value modulo {modulus}")
    try:
        return problem if given else modulo(problem, modulus)
    except InputError:
        raise NoInstanceError(f"a denominator of the problem vanishes modulo {modulus}") from None
