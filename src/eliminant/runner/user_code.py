"""Turns what a user's algorithm reports or raises into a record's words and numbers."""

import math
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from traceback import extract_tb
from typing import Any

from eliminant.model.errors import EliminantError
from eliminant.stored.records import KEYS, METRICS


def explained(error: Exception, phase: str, files: Mapping[str, Path]) -> str:
    """With the innermost line that it passed in the spec's own files or, if it was unforeseen, in any file."""
    names, frames = {str(path): name for name, path in files.items()}, extract_tb(error.__traceback__)
    foreseen = isinstance(error, EliminantError)
    message = str(error) if foreseen else f"{phase} failed: {type(error).__name__}: {error}"
    for frame in [each for each in frames if each.filename in names][-1:] or ([] if foreseen else frames[-1:]):
        message += f" ({names.get(frame.filename, Path(frame.filename).name)}:{frame.lineno}, in {frame.name})"
    return message


def checked_metric(name: Any, number: Any) -> float:
    if not isinstance(name, str) or not name or name in (*METRICS, *KEYS):
        raise EliminantError(f"a metric needs a name that no built-in metric or key has, not {name!r}")
    with suppress(TypeError, ValueError, OverflowError):
        if not isinstance(number, str | bytes) and math.isfinite(number):
            return int(number) if hasattr(number, "__index__") else float(number)
    raise EliminantError(f"the metric {name} must be a finite number, not {repr(number)[:40]}")
