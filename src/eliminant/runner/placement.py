"""Starts the workers that are compared on the same processor.

Left alone, successive forks alternate between processors, whose speeds can differ by half for seconds on end.
"""

import os
import sys
from contextlib import suppress

from eliminant.computing.memory import LIBC


def current_processor() -> int | None:
    return int(LIBC.sched_getcpu()) if sys.platform == "linux" else None


def move_to(processor: int | None) -> None:
    """The process is not tied there, so the scheduler can still part two that meet."""
    if processor is not None:
        with suppress(OSError, ValueError):
            allowed = os.sched_getaffinity(0)
            os.sched_setaffinity(0, {processor})
            os.sched_setaffinity(0, allowed)
