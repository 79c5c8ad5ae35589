"""A user's own problem."""

from pathlib import Path
from random import Random

from eliminant import Problem, generator
from eliminant.model.problem import TASKS


@generator("file", tasks=TASKS, size=None)
def from_file(rng: Random, *, path: Path) -> Problem:
    """The problem in a file of any format that the commands read. Roots and functions count as plain variables."""
    from eliminant.reading.objects import generated_problem

    return generated_problem(path)
