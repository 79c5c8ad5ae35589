"""Loads the optional C++ core, `eliminant._core`, and says why if it cannot. See docs/kernels.md.

The environment variable ELIMINANT_CORE is `off` to do without it, or names the vector instructions to use.
"""

import os
import sys
from functools import cache
from importlib import import_module
from typing import Any

from eliminant.model.errors import UnsupportedError

INSTRUCTIONS = ("baseline", "avx2", "avx512")
"""Each processor that has one set has the earlier ones too."""

_HOW_TO_BUILD = (
    "install a C++17 compiler and Python's headers (Debian: apt-get install g++ python3-dev), "
    "then install Eliminant again with pip's --force-reinstall --no-cache-dir --no-deps"
)


class DoesNotFitError(UnsupportedError):
    """A problem is past a limit of the core's machine words."""


class OverBudgetError(UnsupportedError):
    """A method has stopped because it would do more work than it was allowed."""


def core() -> Any:
    """The compiled module, or None."""
    return _loaded()[0]


def missing() -> str | None:
    """Why there is no core and how to get it; None if there is one."""
    return _loaded()[1]


def required() -> Any:
    """The compiled module, for a method that is nothing without it."""
    module, reason = _loaded()
    if module is None:
        raise UnsupportedError(f"the compiled core is missing: {reason}")
    return module


def source_hash() -> str | None:
    """Of the C++ files that the core was built from; None without it."""
    return str(core().source_hash) if core() else None


def instructions() -> str | None:
    """The vector instructions in use; None without the core."""
    return INSTRUCTIONS[core().chosen_instructions()] if core() else None


def possible_instructions() -> tuple[str, ...]:
    return INSTRUCTIONS[: core().widest_instructions() + 1] if core() else ()


def use_instructions(name: str) -> None:
    """Choose among the `possible_instructions`, for the whole process."""
    required().choose_instructions(INSTRUCTIONS.index(name))


@cache
def _loaded() -> tuple[Any, str | None]:
    setting = os.environ.get("ELIMINANT_CORE", "")
    if setting not in ("", *INSTRUCTIONS):
        return None, f"ELIMINANT_CORE is {setting!r}; unset it, or set it to one of {', '.join(INSTRUCTIONS)}"
    try:
        module = import_module("eliminant._core")
    except ModuleNotFoundError:
        return None, f"it was not built; {_HOW_TO_BUILD}"
    except ImportError as error:
        return None, f"it does not load ({error}); {_HOW_TO_BUILD}"
    if failure := module.connect(*_probes()):
        return None, f"it cannot use this build of python-flint: {failure}; install python-flint 0.9 from its wheel"
    if setting:
        module.choose_instructions(min(INSTRUCTIONS.index(setting), module.widest_instructions()))
    return module, None


def _probes() -> tuple[Any, ...]:
    """python-flint's library, and the polynomials by which the core checks where their parts lie in memory."""
    from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly, fmpz_mpoly_ctx

    x, y = fmpz_mpoly_ctx.get(("v", 2), "lex").gens()
    first = (2**62 - 1) * x**3 * y - 7 * x + y**2
    rational = fmpq_mpoly(first, fmpq_mpoly_ctx.get(("v", 2), "lex")) * 3 / 5
    return sys.modules[fmpz_mpoly.__module__].__file__, first, (x + y**200) ** 4, rational
