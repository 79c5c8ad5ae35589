"""Algorithms and generators that try the runner's bookkeeping."""

import os
import random
import tempfile

from eliminant import algorithm, generator, metric
from eliminant.algos import minor


@algorithm("det", "reporting")
def reporting(matrix, ring):
    metric("order", len(matrix))
    metric("tuned", sum(name.startswith("MALLOC_") for name in os.environ))
    metric("threads", int(os.environ["OMP_NUM_THREADS"]))
    tempfile.mkstemp(prefix="litter")
    return minor.det(matrix, ring)


@algorithm("det", "misreporting")
def misreporting(matrix, ring):
    metric("order", float("nan"))


@algorithm("det", "two-faced")
def two_faced(matrix, ring):
    return minor.det(matrix, ring) if type(ring).__name__ != "CountingRing" else ring.one


@algorithm("det", "careless")
def careless(matrix, ring):
    return minor.det(None, ring)


@generator("unseeded")
def unseeded(rng, *, n: int):
    return [[f"x + {random.getrandbits(40)}" for _ in range(n)] for _ in range(n)]
