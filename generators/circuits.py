"""Linear circuits in nodal analysis. A unit current enters at one node, and the voltage at the last is wanted."""

from collections.abc import Iterable
from random import Random
from typing import Any

from eliminant import NoInstanceError, Problem, generator
from eliminant.model.elements import SparseRow
from eliminant.model.forms import Form
from eliminant.rings import Polynomial
from eliminant.rings.exact import ExactRing
from eliminant.rings.fractions import FractionRing

from ._shared import Count, Positive


class _Circuit:
    """The matrix of admittances, to which elements are added one by one."""

    def __init__(self, ring: Any, nodes: int) -> None:
        self.ring = ring
        self.rows: list[SparseRow] = [{} for _ in range(nodes)]

    def add(self, row: int, column: int, admittance: Polynomial) -> None:
        self.rows[row][column] = self.rows[row].get(column, self.ring.zero) + admittance

    def ground(self, node: int, admittance: Polynomial) -> None:
        self.add(node, node, admittance)

    def join(self, first: int, second: int, admittance: Polynomial) -> None:
        for here, there in ((first, second), (second, first)):
            self.add(here, here, admittance)
            self.add(here, there, -admittance)

    def driven_at(self, source: int, form: Form) -> Problem:
        nodes = len(self.rows)
        currents = [[self.ring.one if node == source else self.ring.zero] for node in range(nodes)]
        rows = [{column: row[column] for column in sorted(row) if row[column]} for row in self.rows]
        return Problem(self.ring, rhs=currents, rows=rows, columns=nodes, only=(nodes - 1,), form=form)


def _symbols(names: Iterable[str]) -> tuple[ExactRing, dict[str, Polynomial]]:
    ring = ExactRing(sorted(names))
    return ring, dict(zip(ring.names, ring.gens))


@generator("amplifier", tasks=["solve"])
def amplifier(rng: Random, *, n: Positive, symbols: Count = 10) -> Problem:
    """n stages with a resistor and a capacitor to ground, each driving the next, and n/4 feedback resistors.

    In `symbols` of the couplings, the transconductance (at odd places) or the capacitor (at even ones) is a symbol.
    """
    if symbols >= n:
        raise NoInstanceError(f"{n} stages have {n - 1} couplings, too few for {symbols} symbols")
    ring, named = _symbols(["s", *(f"{'gm' if k % 2 else 'c'}{k}" for k in rng.sample(range(n - 1), symbols))])
    circuit, s = _Circuit(ring, n), named["s"]
    for node in range(n):
        circuit.ground(node, rng.randint(1, 99) * s + rng.randint(1, 99))
        if node:
            circuit.add(node, node - 1, named.get(f"gm{node - 1}", rng.randint(100, 999)))
            circuit.join(node - 1, node, named.get(f"c{node - 1}", rng.randint(1, 9)) * s)
    for _ in range(n // 4):
        first, second = rng.sample(range(n), 2)
        circuit.join(first, second, rng.randint(1, 9))
    return circuit.driven_at(0, "lowest")


@generator("mesh", tasks=["solve"])
def mesh(rng: Random, *, n: Positive) -> Problem:
    """An n by n grid of resistors, seen from one corner. The far row scales with g; the far column has capacitors."""
    ring = ExactRing("gs")
    circuit, (g, s) = _Circuit(ring, n * n), ring.gens
    for node in range(n * n):
        if node % n:
            circuit.join(node - 1, node, rng.randint(1, 3) * (g if node < n else 1))
        else:
            circuit.ground(node, s)
        if node >= n:
            circuit.join(node - n, node, rng.randint(1, 3))
    return circuit.driven_at(n * n - 1, "lowest")


@generator("ladder", tasks=["solve"])
def ladder(rng: Random, *, n: Positive) -> Problem:
    """A filter of n sections in which every element is a symbol, with a capacitor from its first half to its second."""
    shunts = [f"{kind}{k}" for kind in "gc" for k in range(n)]
    polynomials, named = _symbols(["s", "cf", *shunts, *(f"{kind}{k}" for kind in "rl" for k in range(1, n))])
    ring, s = FractionRing(polynomials), named["s"]
    circuit = _Circuit(ring, n)
    for k in range(n):
        circuit.ground(k, ring.whole(named[f"g{k}"] + s * named[f"c{k}"]))
        if k:
            circuit.join(k - 1, k, ring.fraction(polynomials.one, named[f"r{k}"] + s * named[f"l{k}"]))
    if half := n // 2:
        circuit.join(rng.randrange(half), rng.randrange(half, n), ring.whole(s * named["cf"]))
    return circuit.driven_at(0, "program")
