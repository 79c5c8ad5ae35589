"""Lets an algorithm name its intermediate values, for whoever is listening."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

Value = TypeVar("Value")
Listener = Callable[[str, Any], None]

CHOICE = "choice"
"""The step under which `auto` says, in words, what it chose."""
PHASE = "phase"
"""The step under which an outside system says what it is busy with; the limits apply while it is "computing"."""
METRIC = "metric"
"""The step under which `metric` sends a name and a number."""
START_UP = "start-up"
"""The step under which an algorithm reports seconds spent loading compiled code."""

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def step(name: str, value: Value) -> Value:
    """Name a ring element, or a list of them, and return it unchanged.

    >>> step("half way", 21) * 2
    42
    """
    if listener := _listener.get():
        listener(name, value)
    return value


def metric(name: str, number: float) -> None:
    """Report a measurement of an algorithm's own, which goes into the `metrics` of its cell's record."""
    step(METRIC, (name, number))


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Send the steps named inside the block to `listener`."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
