"""The compiled loops behind `modular` and `packed-minor`. Importing this package is free; `load` brings in numba."""

import sys
import time
from contextlib import suppress
from pathlib import Path

from eliminant import UnsupportedError, step
from eliminant.steps import START_UP

_LAST = "images"


def are_loaded() -> bool:
    return f"{__package__}.{_LAST}" in sys.modules


def are_compiled() -> bool:
    """Whether numba's cache seems to hold the loops; a wrong guess only costs time."""
    return any(Path(__file__).parent.glob("__pycache__/interpolation.*.nbi"))


def are_usable() -> bool:
    from .binding import struct_offset

    return struct_offset() is not None


def load() -> None:
    """Read the compiled loops from disk, compiling them on the very first use."""
    if are_loaded():
        return
    if not are_usable():
        raise UnsupportedError("this build of python-flint lays out its polynomials in a way that we do not know")
    start = time.perf_counter()
    from . import packing  # noqa: F401, I001
    from . import images  # noqa: F401

    step(START_UP, time.perf_counter() - start)


def preload() -> None:
    """Load them if that is possible; a method that needs them says why it is not."""
    with suppress(UnsupportedError):
        load()
