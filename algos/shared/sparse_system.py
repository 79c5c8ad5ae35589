"""A square system held by its nonzero entries, and the part of it on which the wanted unknowns depend."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

from eliminant import Problem, SingularMatrixError, Solution
from eliminant.computing.denominators import over_one_denominator
from eliminant.model.elements import SparseRow
from eliminant.model.forms import Entries, Quotient

from .graphs import matching

Quotients: TypeAlias = Mapping[tuple[int, int], Quotient]
"""The nonzero entries of a solution, by the unknown's place in `wanted` and the right-hand side."""


@dataclass(frozen=True)
class SparseSystem:
    """`rows` of polynomials or sums of fractions. The `sides` columns past the square part are right-hand sides."""

    ring: Any
    rows: list[SparseRow]
    sides: int = 0
    wanted: Sequence[int] = ()

    def square(self) -> "SparseSystem":
        size = len(self.rows)
        return SparseSystem(self.ring, [{j: e for j, e in row.items() if j < size} for row in self.rows])

    def replaced(self, unknown: int, side: int) -> "SparseSystem":
        """Cramer's matrix: the square part with one right-hand side in the place of one column."""
        size = len(self.rows)
        places = {j: j for j in range(size) if j != unknown} | {size + side: unknown}
        return SparseSystem(self.ring, _renumbered(self.rows, places))

    def cleared(self) -> tuple["SparseSystem", list[Any]]:
        """The system with each row multiplied by its least common denominator, and those multipliers."""
        problem = Problem(self.ring, rows=self.rows, columns=len(self.rows) + self.sides)
        whole, multipliers = problem.cleared("det")
        return replace(self, ring=whole.ring, rows=whole.sparse_rows()), multipliers


class Question:
    """What `solve` or `inverse` asks, as the `whole` system and as the `part` that decides the answer.

    An unknown is outside the part if no wanted one depends on it, or if it depends on no right-hand side and so is
    zero. The `rest` is the square matrix of those; the whole determinant is ± the product of the two. In both, row i
    has an entry in column i.
    """

    def __init__(self, problem: Problem) -> None:
        size, self.layout = problem.shape[0], problem.wanted()
        self.is_plain = problem.only is None and problem.form == "expanded"
        unknowns, self.sides = (sorted({pair[k] for line in self.layout for pair in line}) for k in (0, 1))
        rows = [dict(row) for row in problem.sparse_rows()]
        owners = matching(rows)
        if owners is None:
            raise SingularMatrixError
        for place, side in enumerate(self.sides, size):
            if problem.rhs is None:
                rows[side][place] = problem.ring.one
            for row, line in zip(rows, problem.rhs or ()):
                if line[side]:
                    row[place] = line[side]
        self.whole = SparseSystem(problem.ring, rows, len(self.sides), unknowns)
        rows, columns = [rows[i] for i in owners], range(size, size + len(self.sides))
        needed = _reachable([*rows, *([()] * len(columns))], unknowns)
        users: list[list[int]] = [[] for _ in range(columns.stop)]
        for i in needed.difference(columns):
            for j in rows[i]:
                users[j].append(i)
        kept = sorted(_reachable(users, columns).difference(columns))
        places = {j: place for place, j in enumerate([*kept, *columns])}
        others = {j: place for place, j in enumerate(j for j in range(size) if j not in places)}
        self.unknowns = [j for j in unknowns if j in places]
        wanted = [places[j] for j in self.unknowns]
        self.part = SparseSystem(problem.ring, _renumbered((rows[i] for i in kept), places), len(columns), wanted)
        self.rest = SparseSystem(problem.ring, _renumbered((rows[i] for i in others), others))

    def answer(self, quotients: Quotients) -> Entries | Solution:
        """From the solution of the part: `Entries`, or over their least common denominator if the problem is plain."""
        ring = self.whole.ring.polynomials
        zero = Quotient(ring.zero, ring.one)
        found = {
            (self.unknowns[place], self.sides[side]): Quotient(*map(ring.convert, value))
            for (place, side), value in quotients.items()
        }
        rows = [[found.get(pair, zero) for pair in line] for line in self.layout]
        return over_one_denominator(rows, ring) if self.is_plain else Entries(rows)


def _reachable(neighbours: Sequence[Iterable[int]], starts: Iterable[int]) -> set[int]:
    frontier = list(starts)
    seen = set(frontier)
    while frontier:
        for other in neighbours[frontier.pop()]:
            if other not in seen:
                seen.add(other)
                frontier.append(other)
    return seen


def _renumbered(rows: Iterable[SparseRow], places: Mapping[int, int]) -> list[SparseRow]:
    return [{places[j]: entry for j, entry in row.items() if j in places} for row in rows]
