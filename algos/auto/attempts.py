"""The reductions that are worth a try, given what the matrix is estimated to cost as it is."""

from collections.abc import Iterator

from eliminant.rings.exact import ExactRing

from . import costs, pivots, reductions, structure
from .reductions import Reduction
from .shape import Shape
from .structure import Rows

PATIENCE = 0.1
"""The share of the estimated time that one try may take."""
ENTRY_SECONDS = 6e-6
GCD_SECONDS, GCD_TERM_SECONDS = 1e-5, 2e-6


def contents_are_worth_a_look(shape: Shape, cost: float) -> bool:
    return 2 * shape.size * (GCD_SECONDS + GCD_TERM_SECONDS * shape.entry_terms) < PATIENCE * cost


def eliminations(rows: Rows, width: int, cost: float, ring: ExactRing) -> Iterator[tuple[str, Reduction]]:
    """Each with its name. Without right-hand sides they may be of the transpose."""
    size = len(rows)
    looking = ENTRY_SECONDS * (100 + sum(map(len, rows)))
    if looking > 5 * PATIENCE * cost:  # a numeric block gets more patience: where there is one, it nearly always pays
        return
    if not any(entry.is_constant() for row in rows for j, entry in row.items() if j < size):
        return
    forms = [rows] if width > size else [rows, structure.transposed(rows)]
    lines, numeric = max(((each, reductions.numeric_columns(each)) for each in forms), key=lambda pair: len(pair[1]))
    # Where numeric columns are few or sparse, single pivots do better.
    is_dense = len(numeric) > 2 and sum(len(row.keys() & numeric) for row in lines) > len(numeric) * size / 10
    if is_dense and (reduction := reductions.numeric_block(lines, width, numeric, ring)):
        yield "numeric block", reduction
    if looking > PATIENCE * cost:
        return
    lines = min(map(pivots.differenced, forms), key=lambda each: sum(map(len, each)))
    if reduction := pivots.constant_pivots(lines, width, PATIENCE * min(cost, 250) * costs.TERMS_PER_SECOND, ring):
        yield "constant pivots", reduction
