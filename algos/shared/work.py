"""Computations whose cost shows only as they go, written so that `auto` can give them turns or drop them."""

from collections.abc import Generator
from typing import TypeAlias, TypeVar

Answer = TypeVar("Answer")
Work: TypeAlias = Generator[float, None, Answer]
"""Yields the estimated seconds of each step before taking it, and returns the answer."""


def finished(work: Work[Answer]) -> Answer:
    """The answer, whatever it costs."""
    while True:
        try:
            next(work)
        except StopIteration as stop:
            answer: Answer = stop.value
            return answer
