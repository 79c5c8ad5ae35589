"""Markov chains: a protocol in discrete time, and an enzyme in continuous time."""

from itertools import combinations
from random import Random

from flint import fmpq

from eliminant import NoInstanceError, Problem, generator
from eliminant.model.elements import SparseRow
from eliminant.rings.exact import ExactRing

from ._shared import Positive, Share

_LOOP = 10
"""States in a retry loop."""
_RETRYING = 0.9
"""The share of states whose setback leads back into their loop; in the others it is a failure."""
_FEWEST_ENZYME_STATES = 4


@generator("markov", tasks=["solve"])
def markov(rng: Random, *, n: Positive, symbolic: Share = 0.04) -> Problem:
    """The chance that a protocol of n states succeeds from its first. The states are numbered at random.

    A state moves one to three states on, or suffers a setback. In a `symbolic` share the chance to move on is p or q.
    """
    ring = ExactRing("pq", rational=True)
    number = [0, *rng.sample(range(1, n), n - 1)]
    rows: list[SparseRow] = [{} for _ in range(n)]
    finishing = [[ring.zero] for _ in range(n)]
    for state in range(n):
        onward = rng.choice(ring.gens) if rng.random() < symbolic else ring.one * fmpq(rng.randint(1, 3), 4)
        row = {state: ring.one}
        if (target := state + rng.randint(1, 3)) < n:
            row[target] = -onward
        else:
            finishing[number[state]] = [onward]
        if rng.random() < _RETRYING:
            back = rng.randint(state // _LOOP * _LOOP, state)
            row[back] = row.get(back, ring.zero) + onward - 1
        rows[number[state]] = {number[column]: entry for column, entry in row.items()}
    return Problem(ring, rhs=finishing, rows=rows, columns=n, only=(0,), form="lowest")


@generator("kinetics")
def kinetics(rng: Random, *, n: Positive) -> Problem:
    """The steady state of an enzyme with a cycle of n states and n/2 shortcuts, each way with a rate of its own.

    The first balance gives way to the sum of all states, so the determinant is King and Altman's denominator.
    """
    if n < _FEWEST_ENZYME_STATES:
        raise NoInstanceError(f"a cycle of fewer than {_FEWEST_ENZYME_STATES} states has no room for shortcuts")
    pairs = list(combinations(range(n), 2))
    cycle = [(i, j) for i, j in pairs if j - i in (1, n - 1)]
    links = cycle + rng.sample([(i, j) for i, j in pairs if 1 < j - i < n - 1], n // 2)
    steps = sorted(links + [(j, i) for i, j in links])
    ring = ExactRing(f"k{source}_{target}" for source, target in steps)
    balances = [[ring.zero] * n for _ in range(n)]
    for (source, target), rate in zip(steps, ring.gens):
        balances[target][source] += rate
        balances[source][source] -= rate
    return Problem(ring, [[ring.one] * n, *balances[1:]], [[ring.one], *([ring.zero] for _ in range(n - 1))])
