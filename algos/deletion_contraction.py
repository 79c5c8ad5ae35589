"""Expansion in which nothing cancels, for a matrix whose every monomial has a coefficient matrix of rank one.

Such are the matrices of circuits and reaction networks in which each element has a symbol of its own. The determinant
is linear in each monomial m: it is D + m·C, where D has the element deleted and C has it contracted. Going down that
tree, a value modulo a prime tells which of D and C is zero, so every leaf is a term of the answer. It extends the
matrix-tree theorem's sum over spanning trees to any numbers around the symbols.

Each prime's terms are checked at random points. Coefficients are bounded as in `BlackBox.bits`.
"""

from math import inf
from typing import Any

from eliminant import Problem, UnsupportedError, algorithm
from eliminant.model.elements import Polynomial

from .shared import chance, cramer_forms
from .shared.budgets import OverBudgetError
from .shared.evaluated_system import PLANNING_PRIME, PRODUCT_SECONDS, BlackBox, planning_point
from .shared.sparse_system import SparseSystem

MOST_MONOMIALS = 500
"""The search holds a matrix for each depth: a third of this number cubed, in words."""
CHECKS = 2
"""Wrong terms pass one check with a chance below `MOST_MONOMIALS` / 2^60."""
DESCENTS = 24
"""Random paths down the tree from which its size is estimated."""
CELL_SECONDS, TERM_SECONDS = 4e-9, 7e-7
"""For one cell of an update, and to check, lift and sort one term: from profiles."""


@algorithm("det", "deletion-contraction", needs=["question", "exact"], counted=False)
@algorithm("solve", "deletion-contraction", needs=["question", "exact"], counted=False)
def deletion_contraction(task: str, problem: Problem) -> Any:
    """Its cost is the number of terms times a power of the number of symbols; it shares no work between terms.

    >>> from eliminant.rings.exact import ExactRing
    >>> ring = ExactRing(["a", "b", "c"])
    >>> a, b, c = ring.gens
    >>> deletion_contraction("det", Problem(ring, [[a + b, -b], [-b, b + c]])) == a * b + a * c + b * c
    True
    """
    return cramer_forms.answer(task, problem, minors)


def minors(system: SparseSystem, budget: float = inf) -> list[Polynomial]:
    found = [det(BlackBox(system.square()), budget)]
    for unknown in system.wanted if found[0] else ():
        found += [det(BlackBox(system.replaced(unknown, side)), budget) for side in range(system.sides)]
    return found


def det(box: BlackBox, budget: float = inf) -> Polynomial:
    """The determinant of a square matrix of polynomials, within a budget of estimated seconds."""
    count = len(box.monomials)
    if count > MOST_MONOMIALS:
        raise UnsupportedError(f"deletion and contraction takes at most {MOST_MONOMIALS} distinct monomials")
    if box.is_singular():
        return box.ring.zero

    def image(prime: int) -> Any:
        for monomial, rank in zip(box.monomials, box.core.ranks(prime, 1)):
            if rank > 1:
                name = "*".join(box.ring.names[v] + f"^{power}" * (power > 1) for v, power in monomial)
                raise UnsupportedError(f"the coefficients of {name} form a matrix of a rank above one")
        values, *checks = (chance.residues(count, prime) for _ in range(1 + CHECKS))
        found = box.core.enumerate(prime, values, checks, budget / box.primes_needed / CELL_SECONDS)
        if found is not None and not len(found):
            raise OverBudgetError("the attempt has used up its budget")
        return found

    for _ in range(chance.MOST_UNLUCKY):
        images = box.images(image)
        if all(each.has_terms_of(images[0]) for each in images):  # unless a prime divides a coefficient
            return box.scaled_down([box.core.lift_terms(images)])[0]
    raise chance.out_of_luck()


def estimate(box: BlackBox) -> tuple[float, float]:
    """The number of terms and the seconds; both are infinite if the method does not apply."""
    count = len(box.monomials)
    found = count <= MOST_MONOMIALS and box.core.estimate_terms(PLANNING_PRIME, planning_point(count), DESCENTS)
    if not found:
        return inf, inf
    terms, cells = found
    return terms, box.primes_needed * (box.solving_seconds(count) + CELL_SECONDS * cells + TERM_SECONDS * terms)


def estimating_seconds(box: BlackBox) -> float:
    return PRODUCT_SECONDS * DESCENTS * len(box.monomials) ** 3 / 3
