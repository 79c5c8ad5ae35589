"""Where `auto` meets the methods of docs/structure.md. They are imported only for problems that they may serve."""

from typing import Any

from eliminant import Problem, native
from eliminant.rings.exact import ExactRing

from ..shared.budgets import Attempt
from ..shared.graphs import Rows

SMALL = 3
"""Up to this order, all of Cramer's numerators and a gcd for each cost less than looking for structure."""
LOOK_SECONDS, LOOK_ENTRY_SECONDS = 4e-4, 1.5e-6
"""To find the ranks of a matrix's monomials, and for each entry in that: from profiles."""
PATIENCE = 0.1
"""The share of the estimated time that looking may take."""


def attempt(task: str, problem: Problem) -> tuple[Any, str] | None:
    """Some entries of a solution or an inverse, or all in lowest terms, and the words for what was chosen."""
    if task == "det" or (problem.only is None and problem.form == "expanded"):
        return None
    if problem.shape[0] <= SMALL or not getattr(problem.ring, "exact", True):
        return None
    from .wanted import answer

    return answer(problem)


def offers(rows: Rows, ring: ExactRing, seconds: float, sides: int = 0) -> list[Attempt]:
    """Attempts at the determinant or, if `sides` columns follow the square part, at the `Solution` over it.

    `seconds` is the best estimate so far.
    """
    if LOOK_SECONDS + LOOK_ENTRY_SECONDS * sum(map(len, rows)) > PATIENCE * seconds or not native.core():
        return []
    from ..shared.cramer_forms import solution
    from ..shared.sparse_system import SparseSystem
    from .by_rank import Ranks

    system = SparseSystem(ring, rows, sides, range(len(rows) if sides else 0))
    ranks = Ranks(system, lambda minors: solution(system, minors) if sides else minors[0])
    return ranks.attempts(PATIENCE * seconds)
