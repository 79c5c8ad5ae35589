"""How much of a question a peer is asked itself.

What it is not asked, such as a program from a system that has none, is made from its answer afterwards and off its
clock. So a peer is never charged for work that it did not choose.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from eliminant import Problem, SingularMatrixError, UnsupportedError
from eliminant.model.forms import Entries, Quotient
from eliminant.rings import Matrix, Polynomial
from eliminant.rings.fractions import lowest_terms

from ._expressions import compact, factored
from ._translation import answer, polynomial, text


@dataclass(frozen=True)
class Question:
    task: str
    problem: Problem
    can_factor: bool = True

    def __post_init__(self) -> None:
        if self.task != "resultant" and self.problem.shape[0] != self.problem.shape[1]:
            raise UnsupportedError("the adapter takes only a square matrix")

    @property
    def size(self) -> int:
        return self.problem.shape[0]

    @property
    def has_entries(self) -> bool:
        return self.task in ("inverse", "solve")

    @property
    def wants_factors(self) -> bool:
        return self.can_factor and not self.has_entries and self.problem.form == "factored"

    @property
    def wants_some(self) -> bool:
        """Whether the peer may leave out the other unknowns."""
        return self.task == "solve" and self.problem.only is not None and self.problem.form in ("expanded", "lowest")

    @cached_property
    def places(self) -> list[tuple[int, int]]:
        """The (unknown, right-hand side) of each entry that the peer is to give, counted from 0."""
        return [place for row in self._asked.wanted() for place in row]

    @property
    def _asked(self) -> Problem:
        return self.problem if self.wants_some else replace(self.problem, only=None)

    @cached_property
    def matrix(self) -> Matrix:
        return self.problem.dense().matrix

    @property
    def unknowns(self) -> str:
        return ",".join(f"u{index}" for index in range(self.size))

    def equations(self) -> list[list[str]]:
        """For each right-hand side, the expressions in u0, u1, ... that must vanish."""
        lefts = ["+".join(f"({text(a)})*u{j}" for j, a in row.items()) or "0" for row in self.problem.sparse_rows()]
        return [[f"{left}-({text(b)})" for left, b in zip(lefts, side)] for side in zip(*self.problem.rhs or ())]

    def cramers_matrices(self) -> dict[str, Matrix]:
        """For each place, by a name, the matrix with that unknown's column replaced by that right-hand side."""
        return {
            f"M{unknown}x{side}": [
                [*row[:unknown], right[side], *row[unknown + 1 :]]
                for row, right in zip(self.matrix, self.problem.rhs or ())
            ]
            for unknown, side in self.places
        }

    def read(self, items: Sequence[str]) -> Any:
        """The answer from printed factors, or from a printed numerator and denominator for each entry."""
        ring = self.problem.ring.polynomials
        if self.wants_factors:
            return factored("*".join(f"({compact(item)})" for item in items), ring)
        values = [polynomial(item, ring) for item in items]
        return self.answer(list(zip(values[::2], values[1::2])))

    def answer(self, quotients: Sequence[tuple[Polynomial, Polynomial]]) -> Any:
        if not self.wants_some:
            return answer(self.task, self.problem, quotients)
        if not all(below for _, below in quotients):
            raise SingularMatrixError
        found = {place: Quotient(*lowest_terms(*pair)) for place, pair in zip(self.places, quotients, strict=True)}
        return Entries([[found[place] for place in row] for row in self.problem.wanted()])


def chosen(peer: str, calls: Mapping[str, Mapping[str, str]], task: str, method: str) -> str:
    """The call by which a peer does a task with a method."""
    if method not in calls[task]:
        raise UnsupportedError(f"{peer} has no method {method} for {task}")
    return calls[task][method]
