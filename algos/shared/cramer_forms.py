"""From a method that gives a determinant and some of Cramer's numerators to the answer that a problem asks for."""

from collections.abc import Callable
from itertools import product
from typing import Any, TypeAlias

from eliminant import Problem, SingularMatrixError, Solution
from eliminant.computing.dispatch import divided
from eliminant.model.elements import Polynomial
from eliminant.model.forms import Quotient
from eliminant.rings.fractions import lowest_terms

from .black_box import BlackBox
from .sparse_system import Question, Quotients, SparseSystem

Minors: TypeAlias = Callable[[SparseSystem], list[Polynomial]]
"""Gives a polynomial system's determinant and, unless that is zero, the numerator of each wanted unknown and side."""


def answer(task: str, problem: Problem, minors: Minors) -> Any:
    if task == "det":
        system, multipliers = SparseSystem(problem.ring, problem.sparse_rows()).cleared()
        determinant = minors(system)[0]
        return divided(determinant, multipliers, problem.ring) if problem.has_fractions else determinant
    question = Question(problem)
    if question.is_plain:
        return solution(question.whole, minors(question.whole.cleared()[0]))
    BlackBox(question.rest).require_regular()
    return question.answer(quotients(question.part, minors(question.part.cleared()[0])))


def solution(system: SparseSystem, minors: list[Polynomial]) -> Solution:
    """For a system that wants all its unknowns."""
    (determinant, *numerators), sides = minors, system.sides
    if not determinant:
        raise SingularMatrixError
    return Solution(determinant, [numerators[i * sides : (i + 1) * sides] for i in range(len(system.rows))])


def quotients(system: SparseSystem, minors: list[Polynomial]) -> Quotients:
    """The numerators over the determinant, each in lowest terms."""
    determinant, *numerators = minors
    if not determinant:
        raise SingularMatrixError
    places = product(range(len(system.wanted)), range(system.sides))
    return {place: Quotient(*lowest_terms(above, determinant)) for place, above in zip(places, numerators) if above}
