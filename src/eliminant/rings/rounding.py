"""From exact numbers to doubles."""

import sys
from typing import Any

from eliminant.model.errors import FloatRangeError

INITIAL_ERROR = 1e-15
"""The relative error with which an effective float starts."""


def rounded(number: Any) -> float:
    """The double nearest to an exact integer or rational."""
    return rounded_quotient(int(number.numerator), int(number.denominator))


def rounded_quotient(above: int, below: int) -> float:
    try:
        value = above / below
    except OverflowError:
        raise FloatRangeError("overflow: a coefficient is too large for binary64") from None
    if above and abs(value) < sys.float_info.min:
        raise FloatRangeError("underflow: a coefficient is too small for binary64")
    return value
