"""What every adapter does: declare its tasks, write entries as text, and read answers back into our rings."""

from collections.abc import Callable, Sequence
from typing import Any

from eliminant import EliminantError, Problem, SingularMatrixError, Solution, algorithm
from eliminant.computing.dispatch import divided
from eliminant.model.registry import Function
from eliminant.rings import Matrix, Polynomial, total
from eliminant.rings.exact import ExactRing, lcm
from eliminant.rings.fractions import FractionRing, FractionSum, lowest_terms

from ._expressions import compact, quotient


def peer(
    name: str,
    version: Callable[[], str | None] | None,
    tasks: Sequence[str] = ("det", "inverse", "solve", "resultant"),
    preload: Callable[[], object] | None = None,
    question: bool = False,
    prime_fields: bool = False,
) -> Callable[[Function], Function]:
    """Declare an outside system for several tasks. With `question`, it sees which entries and form are wanted."""
    needs = ["question" if question else "problem", "exact"]

    def declare(function: Function) -> Function:
        for task in tasks:
            settings: dict[str, Any] = {"version": version, "preload": preload, "prime_fields": prime_fields}
            algorithm(task, name, needs=needs, counted=False, **settings)(function)
        return function

    return declare


def variables(problem: Problem) -> list[str]:
    return [f"v{index}" for index in range(len(problem.ring.names))]


def text(entry: Polynomial) -> str:
    """Digits, operators and our own names only, so that nothing of a user's reaches another system."""
    if not entry:
        return "0"
    if not isinstance(entry, FractionSum):
        return str(entry)
    one = entry.ring.polynomials.one
    return "+".join(f"({above})/({below.expanded(one)})" for below, above in entry.parts.items())


def rows_text(rows: Matrix, opening: str, closing: str, between: str = ",") -> str:
    return f"{between}\n".join(opening + ",".join(map(text, row)) + closing for row in rows)


def polynomial(printed: str, ring: ExactRing) -> Polynomial:
    above, below = quotient(compact(printed), ring)
    if not below.is_constant():
        raise EliminantError(f"the peer's answer is not a polynomial: {printed.strip()[:200]!r}")
    return above if below == 1 else above / below


def answer(task: str, problem: Problem, quotients: Sequence[tuple[Polynomial, Polynomial]]) -> Any:
    """Our form of an answer, from the numerator and denominator of each of its entries, row by row."""
    ring = problem.ring.polynomials.over_rationals
    if task in ("det", "resultant"):
        fractions = FractionRing(ring)
        if len(quotients) == 1 and quotients[0][1].is_one() and not problem.has_fractions:
            return quotients[0][0]
        return total((divided(above, [below], fractions) for above, below in quotients), fractions.zero)
    size = problem.shape[0]
    if not all(below for _, below in quotients):
        raise SingularMatrixError
    width = size if problem.rhs is None else len(problem.rhs[0])
    if len(quotients) != size * width:
        raise EliminantError(f"the peer gave {len(quotients)} entries instead of {size * width}")
    distinct = {str(below): below for _, below in quotients}
    common = lowest_terms(ring.one, lcm(list(distinct.values()), ring.one))[1]
    cofactors = {key: common / below for key, below in distinct.items()}
    numerators = [above * cofactors[str(below)] for above, below in quotients]
    return Solution(common, [numerators[i * width : (i + 1) * width] for i in range(size)])
