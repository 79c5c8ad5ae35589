"""Makes the problem of a cell."""

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from random import Random

from eliminant.model.errors import InputError
from eliminant.model.problem import Problem
from eliminant.model.registry import Generator, keyword_parameters
from eliminant.stored.records import Cell


def generate(generator: Generator, cell: Cell, seed: int, files: Mapping[str, Path]) -> Problem:
    """The instance, which depends on the seed, the generator, its parameters and the instance number alone."""
    parameters, params = keyword_parameters(generator.function), cell["params"]
    # Defaults stay out of the seed, so that a generator can gain a parameter without changing its problems.
    chosen = {name: value for name, value in params.items() if value != parameters[name].default}
    rng = Random(json.dumps([seed, generator.name, chosen, cell["instance"]], sort_keys=True))
    arguments = {name: files.get(v, v) if parameters[name].annotation is Path else v for name, v in params.items()}
    problem = generator.function(rng, **arguments)
    if not isinstance(problem, Problem):
        from eliminant.reading.objects import generated_problem

        problem = generated_problem(problem)
    if (cell["task"] == "resultant") != (problem.variable is not None):
        raise InputError(f"{generator.name} did not give a problem for the task {cell['task']}")
    if cell["task"] != "solve":
        return replace(problem, rhs=None)
    if problem.rhs is None:
        ring = problem.ring
        return replace(problem, rhs=[[ring.convert(ring.polynomials.one * rng.randint(1, 9))] for _ in problem.matrix])
    return problem
