"""`auto` for the factored and the program form."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from math import comb
from typing import Any, TypeAlias

from eliminant import Problem, UnsupportedError
from eliminant.computing.conversion import factored, product_of
from eliminant.model.elements import SparseRow
from eliminant.model.forms import Factored

from ..shared import graphs
from .structure import halves

Chooser: TypeAlias = Callable[[str, Problem], tuple[Any, str]]
"""Answers a problem in another form, and says how."""

LEAST_BOX_ORDER = 5
"""Below this, expanding and then factoring takes milliseconds."""
COMPILED_GAIN = 1000
"""How many operations of an expansion modulo primes fit into the time of one of the black box, which is Python."""
BOX_WORK = 5e7
BOX_WORK_IF_LINEAR = 3e6
"""About half a minute, or a second where the entries are linear, which the methods for low ranks may expand quickly."""


def attempt(task: str, problem: Problem, expanded: Chooser) -> tuple[Any, str]:
    """The answer, and the words for what was chosen."""
    if problem.form == "program":
        from ..straight_line import straight_line

        return straight_line(task, problem), "straight-line"
    if task != "det":
        return _from_black_box(task, problem) or expanded(task, replace(problem, form="lowest"))
    rows, ring = problem.sparse_rows(), problem.ring.polynomials
    if (owner := graphs.matching(rows)) is None:
        return Factored(0, []), "zero by its pattern"
    said: list[str] = []
    parts = [Factored(graphs.sign(owner), [])]
    for block in graphs.blocks(rows, owner):
        parts += _factors(graphs.selected(rows, [owner[j] for j in block], block), problem, expanded, said)
    return product_of([(part, 1) for part in parts], ring), ", ".join(dict.fromkeys(said)) or "factoring"


def _factors(rows: list[SparseRow], problem: Problem, expanded: Chooser, said: list[str]) -> list[Factored]:
    """Those of one irreducible block."""
    if len(rows) == 1:
        return [factored(rows[0].get(0, problem.ring.zero), problem.ring.polynomials)]
    block = replace(problem, matrix=[], rows=rows, columns=len(rows))
    found = _from_black_box("det", block)
    if not found and not problem.has_fractions and not problem.ring.modulus and (pair := halves(rows)):
        said.append("symmetry")
        return [part for half in pair for part in _factors(half, problem, expanded, said)]
    answer, words = found or expanded("det", replace(block, form="expanded"))
    said.append(words)
    return [factored(answer, problem.ring.polynomials)]


def _from_black_box(task: str, problem: Problem) -> tuple[Any, str] | None:
    ring, size = problem.ring.polynomials, problem.shape[0]
    if size < LEAST_BOX_ORDER or ring.modulus:
        return None
    degree = sum(_row_degree(row, problem.has_fractions) for row in problem.sparse_rows())
    expanding = comb(degree + len(ring.names), degree) * size**3 // COMPILED_GAIN
    most_work = min(expanding, BOX_WORK_IF_LINEAR if degree <= size and not problem.has_fractions else BOX_WORK)
    if most_work < degree * size**2:
        return None
    from ..black_box import black_box

    with suppress(UnsupportedError):
        return black_box(task, problem, most_work=most_work), "black-box"
    return None


def _row_degree(row: SparseRow, has_fractions: bool) -> int:
    """Roughly, once its denominators are cleared."""
    if not has_fractions:
        return max((int(entry.total_degree()) for entry in row.values()), default=0)
    parts = [part for entry in row.values() for part in entry.parts.items()]
    below = sum(int(f.total_degree()) * power for each in {each for each, _ in parts} for f, power in each.factors)
    return below + max((int(above.total_degree()) for _, above in parts), default=0)
