"""The reductions that are worth a try, given what the matrix is estimated to cost as it is."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, TypeAlias

from eliminant import UnsupportedError
from eliminant.rings.exact import ExactRing

from ..shared.budgets import Attempt
from . import costs, pivots, reductions, structure
from .reductions import Reduction
from .shape import Shape
from .structure import Rows

Offers: TypeAlias = Callable[[Rows, ExactRing, float, int], list[Attempt]]
"""Gives further attempts at an integer system, from the best estimate so far and the number of right-hand sides."""

LONG = 0.05
"""Seconds from which it is worth asking the methods for special structure."""
FEW_VARIABLES, LONG_IF_FEW = 3, 2.0
"""The same in so few variables, where `modular` is hard to beat."""
OFFER_MARGIN = 1.5
"""Their weights are not part of the calibration; timed beside ours, their estimates were too low by this or more."""
PATIENCE = 0.1
"""The share of the estimated time that one try may take."""
BLOCK_PATIENCE = 0.5
"""The same for a numeric block, which nearly always pays where there is one."""
ENTRY_SECONDS, SET_UP_ENTRIES = 6e-6, 100
"""What a try takes for each entry, and the entries that its fixed cost is worth; rough figures, not fitted."""
SECOND_ESTIMATE_SECONDS = 1e-3
"""Weighing the methods again for what a reduction leaves; from profiles."""
LOOKS_SECONDS = 0.012
"""All the looks together, with the second estimate and the product of the factors that follow a find; from profiles."""
GCD_SECONDS, GCD_TERM_SECONDS = 1e-5, 1e-5
"""FLINT's gcd of two entries, and each of their terms; on the high side, since a common factor makes it dearer."""
LONGEST_TRY = 25.0
"""Seconds. An estimate for a large sparse matrix may be astronomical, and a share of it no limit."""
FEW_NUMERIC, SPARSE_NUMERIC = 2, 0.1
"""With no more numeric columns than this, or no more than this share of them filled, single pivots do better."""


def before_looking(candidates: list[Attempt], shape: Shape) -> Any:
    """The answer, if it comes quicker than a look for structure would, or None. With zeros the estimates are high."""
    if shape.row_length == shape.size or min(each.seconds for each in candidates) < 2 * LOOKS_SECONDS:
        return None
    for each in candidates:
        if each.foresees and (each.least or 0) < PATIENCE * LOOKS_SECONDS:
            with suppress(UnsupportedError):
                return each.run(LOOKS_SECONDS)
    return None


def offered(offers: Offers | None, rows: Rows, sides: int, cost: float, ring: ExactRing) -> list[Attempt]:
    if not offers or ring.modulus or cost < LONG or (len(ring.names) <= FEW_VARIABLES and cost < LONG_IF_FEW):
        return []
    return [each._replace(seconds=OFFER_MARGIN * each.seconds) for each in offers(rows, ring, cost, sides)]


def contents_are_worth_a_look(shape: Shape, cost: float) -> bool:
    gcds = 2 * shape.size * (GCD_SECONDS + GCD_TERM_SECONDS * shape.entry_terms)
    return gcds + SECOND_ESTIMATE_SECONDS < PATIENCE * cost


def eliminations(rows: Rows, width: int, cost: float, ring: ExactRing) -> Iterator[tuple[str, Reduction]]:
    """Each with its name. Without right-hand sides they may be of the transpose."""
    size = len(rows)
    looking = ENTRY_SECONDS * (SET_UP_ENTRIES + sum(map(len, rows)))
    if looking > BLOCK_PATIENCE * cost:
        return
    if not any(len(entry) == 1 and entry.is_constant() for row in rows for j, entry in row.items() if j < size):
        return
    forms = [rows] if width > size else [rows, structure.transposed(rows)]
    lines, numeric = max(((each, reductions.numeric_columns(each)) for each in forms), key=lambda pair: len(pair[1]))
    filled = sum(len(row.keys() & numeric) for row in lines) if len(numeric) > FEW_NUMERIC else 0
    is_dense = filled > SPARSE_NUMERIC * len(numeric) * size
    if is_dense and (reduction := reductions.numeric_block(lines, width, numeric, ring)):
        yield "numeric block", reduction
    if looking + SECOND_ESTIMATE_SECONDS > PATIENCE * cost:
        return
    lines = min(map(pivots.differenced, forms), key=lambda each: sum(map(len, each)))
    budget = min(PATIENCE * cost, LONGEST_TRY) * costs.TERMS_PER_SECOND
    if reduction := pivots.constant_pivots(lines, width, budget, ring):
        yield "constant pivots", reduction
