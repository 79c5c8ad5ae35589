"""Structured matrices with their structure hidden."""

from random import Random
from typing import Literal

from eliminant import Problem, generator

from . import banded, classical, lewis_wester
from ._shared import Positive


@generator("shuffled")
def shuffled(rng: Random, *, of: Literal["tridiagonal", "band", "toeplitz", "lewis-wester"], n: Positive) -> Problem:
    """Another generator's matrix with its rows, and separately its columns, in random order."""
    families = {
        "tridiagonal": banded.tridiagonal,
        "band": banded.band,
        "toeplitz": classical.toeplitz,
        "lewis-wester": lewis_wester.lewis_wester,
    }
    plain = families[of](rng, n=n)
    size = len(plain.matrix)
    columns = rng.sample(range(size), size)
    return Problem(plain.ring, [[row[j] for j in columns] for row in rng.sample(plain.matrix, size)])
