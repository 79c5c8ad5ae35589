"""The compiled loops behind `modular` and `packed-minor`. Importing this package is free; `load` brings in numba."""

import os
import sys
import time
import zlib
from contextlib import suppress
from functools import cache
from pathlib import Path

from eliminant import UnsupportedError, step
from eliminant.model.steps import START_UP

_FOLDER = Path(__file__).parent


@cache
def version() -> str:
    """A digest of the sources. numba watches only a function's own file, and would keep code built on older ones."""
    return f"{zlib.crc32(b''.join(map(Path.read_bytes, sorted(_FOLDER.glob('*.py'))))):x}"


def are_loaded() -> bool:
    return f"{__package__}.images" in sys.modules


def are_compiled() -> bool:
    """Whether numba's cache seems to hold the last of the loops; a wrong guess only costs time."""
    pattern = f"interpolation.lift_{version()}*.nbi"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return any(Path(chosen).glob(f"*/{pattern}"))
    for_read_only = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    return any(_FOLDER.glob(f"__pycache__/{pattern}")) or any(for_read_only.glob(f"numba/*/{pattern}"))


def are_usable() -> bool:
    from .binding import struct_offset

    return struct_offset() is not None


def load() -> None:
    """Read the compiled loops from disk, compiling them on the very first use."""
    if are_loaded():
        return
    if not are_usable():
        raise UnsupportedError("this build of python-flint lays out its polynomials in a way that we do not know")
    if not are_compiled():
        import logging

        logging.getLogger("eliminant").warning("Compiling the kernels, once for this installation: up to a minute.")
    start = time.perf_counter()
    from . import packing  # noqa: F401, I001
    from . import images  # noqa: F401

    step(START_UP, time.perf_counter() - start)


def preload() -> None:
    """Load them if that is possible; a method that needs them says why it is not."""
    with suppress(UnsupportedError):
        load()
