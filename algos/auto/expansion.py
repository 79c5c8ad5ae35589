"""`packed-minor` in seconds: what its loops cost, and a budget that it gives up as soon as it foresees an overrun."""

from collections.abc import Sequence
from math import inf

from eliminant.rings import Polynomial
from eliminant.rings.exact import ExactRing

from .. import packed_minor
from ..shared.kernels import packing
from . import weights
from .bordered import Place
from .structure import Rows

FIRST_LOOK, EARLIEST_LOOK = 0.03, 5e-5
"""The share of the budget after which the rest is forecast, and the seconds that doing so takes."""
SLACK = 2.0
"""While its end seems within the budget, an expansion may spend this many times that."""


def minors(rows: Rows, wanted: Sequence[Place], ring: ExactRing, budget: float) -> list[Polynomial]:
    """As `packed_minor.expand`."""
    if budget == inf or not all(rows):
        return packed_minor.expand(rows, ring, wanted)
    first_look = max(EARLIEST_LOOK, FIRST_LOOK * budget)
    return packing.minors_within(rows, wanted, ring, weights.PACKED_MINOR, first_look, budget, SLACK * budget)


def product_seconds(summands: float, products: float, terms: float, bits: float, fewer_bits: float) -> float:
    """For products of terms with coefficients of so many bits, which add up to an answer of so many `terms`."""
    summed = packing.row_counts(summands, products, 0, bits, fewer_bits)
    written = packing.answer_counts(terms, bits + fewer_bits)
    unit = weights.PACKED_MINOR._replace(call=0)
    return weights.seconds(unit, summed) + weights.seconds(unit, written)
