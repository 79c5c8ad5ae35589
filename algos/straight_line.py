"""Sparse Gaussian elimination that writes its operations down instead of doing them.

The program is as long as the elimination, however large the expanded answer is. Beside each entry runs its value at
a random point, and a nonzero value proves a pivot nonzero. No entry is dropped for its value, so a program is always
right; only the verdict "singular" rests on the chance that `computing.probes` states.
"""

from heapq import heapify, heappop, heappush
from typing import Any

from eliminant import Problem, SingularMatrixError, UnsupportedError, algorithm
from eliminant.computing.probes import probed
from eliminant.model.forms import Program
from eliminant.model.problem import Probe

from .shared.graphs import sign
from .shared.programs import Term, Writer, times

MOST_KEPT_FOR_LAST = 4
"""So few wanted unknowns are eliminated last, which spares back-substitution. More would cause fill-in."""


class _Cell:
    """An entry: the terms that it is the sum of, and its value at the probe."""

    __slots__ = ("terms", "value")

    def __init__(self, terms: list[Term], value: Any) -> None:
        self.terms, self.value = terms, value


Pivot = tuple[int, int, dict[int, Term]]
"""A pivot's row and column, and the entries of that row when it was used."""


@algorithm("det", "straight-line", needs=["question", "exact"], counted=False, prime_fields=True)
@algorithm("solve", "straight-line", needs=["question", "exact"], counted=False, prime_fields=True)
def straight_line(task: str, problem: Problem) -> Program:
    """A program for the determinant or the wanted entries. A poor choice where the expanded answer is short."""
    if problem.form != "program":
        raise UnsupportedError("straight-line answers in the program form only")
    for program in probed(problem, lambda probe: _program(task, problem, probe)):
        if program:
            return program
    if task == "det":
        return Program([problem.ring.polynomials.zero], [[0]])
    raise SingularMatrixError


def _program(task: str, problem: Problem, probe: Probe) -> Program | None:
    size, writer = problem.shape[0], Writer(problem.ring.polynomials)
    wanted = [] if task == "det" else problem.wanted()
    rows = [{j: _Cell(writer.entry(e), probe.value(e)) for j, e in row.items()} for row in problem.sparse_rows()]
    sides = sorted({side for row in wanted for _, side in row})
    for side in sides:
        column = (
            {side: problem.ring.one} if problem.rhs is None else {i: row[side] for i, row in enumerate(problem.rhs)}
        )
        for i, entry in column.items():
            if entry:
                rows[i][size + side] = _Cell(writer.entry(entry), probe.value(entry))
    unknowns = {unknown for row in wanted for unknown, _ in row}
    pivots = _eliminate(rows, unknowns if len(unknowns) <= MOST_KEPT_FOR_LAST else set(), writer, probe)
    if pivots is None:
        return None
    if task == "det":
        product: Term = sign([i for i, _, _ in pivots]) * sign([j for _, j, _ in pivots]), ()
        for _, j, row in pivots:
            product = times(product, row[j])
        return writer.program([[[product]]])
    solutions = {side: _back_substituted(pivots, size + side, writer) for side in sides}
    return writer.program([[solutions[side].get(unknown, []) for unknown, side in row] for row in wanted])


def _eliminate(rows: list[dict[int, _Cell]], last: set[int], writer: Writer, probe: Probe) -> list[Pivot] | None:
    """Markowitz's rule: the column with the fewest entries, and in it the shortest row, or else the diagonal."""
    holders: dict[int, set[int]] = {j: set() for j in range(len(rows))}
    for i, row in enumerate(rows):
        for j in row.keys() & holders.keys():
            holders[j].add(i)
    waiting = [(j in last, len(held), j) for j, held in holders.items()]
    heapify(waiting)
    pivots = []
    while holders:
        _, count, k = heappop(waiting)
        if k not in holders or count != len(holders[k]):
            continue
        candidates = [(len(rows[i]), i != k, i) for i in holders[k] if not probe.vanishes(rows[i][k].value)]
        if not candidates:
            return None
        p = min(candidates)[2]
        top = {j: writer.sum(cell.terms) for j, cell in rows[p].items()}
        pivots.append((p, k, top))
        pivot = rows[p].pop(k)
        others = holders.pop(k) - {p}
        for i in sorted(others):
            cell = rows[i].pop(k)
            factor, value = writer.quotient(writer.sum(cell.terms), top[k]), cell.value / pivot.value
            for j, above in rows[p].items():
                target = rows[i].get(j) or rows[i].setdefault(j, _Cell([], 0))
                target.terms.append(times(factor, top[j], -1))
                target.value -= value * above.value
        for j in rows[p].keys() & holders.keys():
            holders[j] = (holders[j] | others) - {p}
            heappush(waiting, (j in last, len(holders[j]), j))
    return pivots


def _back_substituted(pivots: list[Pivot], side: int, writer: Writer) -> dict[int, list[Term]]:
    """The unknowns that are not plainly zero."""
    known: dict[int, list[Term]] = {}
    for _, k, row in reversed(pivots):
        terms = [row[side]] if side in row else []
        terms += [times(entry, known[j][0], -1) for j, entry in row.items() if j in known]
        if terms:
            known[k] = [writer.quotient(writer.sum(terms), row[k])]
    return known
