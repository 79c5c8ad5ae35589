"""What each basic operation of each method costs, in seconds. The same tuples hold the counts of those operations.

The figures are the output of `python -m eliminant.algos.auto.calibration`, which fits them to a run of the experiment
`auto-calibration`; these are from two rounds on an AMD EPYC with AVX2. A choice depends mostly on their ratios.
"""

from collections.abc import Sequence
from operator import mul
from typing import NamedTuple


class Minor(NamedTuple):
    summand: float
    """An entry times a minor, as a call from Python."""
    term: float
    """A term of the minor in it."""


class PackedMinor(NamedTuple):
    call: float
    summand: float
    term_product: float
    long_product: float
    """What a product costs besides if its sum takes more than one word."""
    word_product: float
    """And each product of words in it, past two words."""
    term_summed: float
    """A term of a finished minor."""
    word_summed: float
    term_written: float
    """A term of the answer."""
    long_written: float


class Bareiss(NamedTuple):
    update: float
    """A step of the recurrence, as calls from Python."""
    term_product: float


class Modular(NamedTuple):
    call: float
    coordinate: float
    """Of a point, for one prime."""
    elimination_step: float
    """A multiplication and addition, for one point and prime."""
    interpolation_step: float
    coefficient_written: float
    coefficient_read: float


class Interpolation(NamedTuple):
    entry_evaluated: float
    elimination_step: float
    interpolation_step: float


class Flint(NamedTuple):
    """FLINT's resultant."""

    call: float
    term_product: float


MINOR = Minor(summand=1.2e-05, term=3.6e-08)
PACKED_MINOR = PackedMinor(
    call=0.00026,
    summand=4.6e-07,
    term_product=3.8e-09,
    long_product=1.1e-08,
    word_product=3.4e-09,
    term_summed=2.7e-08,
    word_summed=5.6e-09,
    term_written=3.8e-08,
    long_written=6.3e-08,
)
BAREISS = Bareiss(update=2e-05, term_product=3.3e-08)
MODULAR = Modular(
    call=0.00032,
    coordinate=3.9e-08,
    elimination_step=1.9e-10,
    interpolation_step=4.7e-10,
    coefficient_written=3.1e-07,
    coefficient_read=4e-08,
)
INTERPOLATION = Interpolation(entry_evaluated=8.2e-07, elimination_step=1.3e-08, interpolation_step=3.5e-06)
FLINT = Flint(call=1.9e-05, term_product=2.6e-07)

REDUCED_TERM, REDUCED_EXPONENT = 1.5e-6, 2e-7
"""Taking a term from the integers to a prime field, and each of its exponents; rough figures, not fitted."""


def seconds(weights: Sequence[float], counts: Sequence[float]) -> float:
    found: float = sum(map(mul, weights, counts))
    return found
