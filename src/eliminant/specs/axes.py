"""The values along an axis of the grid: one value, a list, a range or a geometric series."""

from fractions import Fraction
from typing import Any

from eliminant.model.errors import unknown
from eliminant.specs.document import Document, Place

MOST_STEPS = 100_000
_FINEST = 10**30
_KEYS = ("from", "to", "step", "times")


def is_range(value: Any) -> bool:
    return isinstance(value, dict) and ("from" in value or "to" in value)


def values_of(given: Any, place: Place, document: Document, ranges: bool = True) -> list[Any]:
    """The values that an entry gives for one axis. A list may hold ranges beside single values."""
    values: list[Any] = []
    for item in given if isinstance(given, list) else [given]:
        try:
            values += steps(item) if ranges and is_range(item) else [item]
        except ValueError as error:
            raise document.error(place, f"{place[-1]}: {error}") from None
    if not values:
        raise document.error(place, f"{place[-1]}: the list of values is empty")
    return values


def steps(bounds: dict[str, Any]) -> list[int] | list[float]:
    """From `from` as far as `to`, which is included. Between whole numbers, a geometric series is rounded.

    >>> steps({"from": 2, "to": 9, "step": 3}), steps({"from": 0.1, "to": 0.3, "step": 0.1})
    ([2, 5, 8], [0.1, 0.2, 0.3])
    >>> steps({"from": 4, "to": 14, "times": 1.5}), steps({"from": 0.1, "to": 0.001, "times": 0.1})
    ([4, 6, 9, 14], [0.1, 0.01, 0.001])
    """
    for key, number in bounds.items():
        if key not in _KEYS:
            raise ValueError(unknown("key of a range", key, _KEYS))
        if type(number) not in (int, float):
            raise ValueError(f"a range's {key!r} is a number, not {number!r}")
    if not bounds.keys() >= {"from", "to"} or bounds.keys() >= {"step", "times"}:
        raise ValueError("a range has 'from' and 'to', and may have either 'step' or 'times'")
    # Read as the decimals that were typed, so that three steps of 0.1 end on 0.3.
    value, last = (Fraction(str(bounds[key])) for key in ("from", "to"))
    times = Fraction(str(bounds.get("times", 1)))
    step = Fraction(0 if "times" in bounds else str(bounds.get("step", 1)))
    if "times" in bounds and (times <= 0 or value * last <= 0):
        raise ValueError("a geometric series needs a positive 'times', and ends of one sign that are not 0")
    direction = value * times + step - value
    if not direction or direction * (last - value) < 0:
        raise ValueError(f"these steps never get from {bounds['from']} to {bounds['to']}")
    whole = all(type(bounds[key]) is int for key in bounds if key != "times")
    found: dict[Any, None] = {}
    for _ in range(MOST_STEPS):
        shown = round(value) if whole else float(value)
        if direction * (last - (shown if whole else value)) < 0:
            return list(found)
        found[shown] = None
        value = value * times + step
        if value.denominator > _FINEST:  # or a long series would drag ever longer fractions along
            value = Fraction(str(float(value)))
    raise ValueError(f"the range has more than {MOST_STEPS:,} steps")
