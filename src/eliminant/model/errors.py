"""The exceptions that Eliminant raises on purpose."""

from collections.abc import Iterable


class EliminantError(Exception):
    """A failure with a message meant for the user; the command line prints it and exits with `exit_code`."""

    exit_code = 1


class InputError(EliminantError, ValueError):
    """A problem, spec, run or argument is invalid."""

    exit_code = 2


class UnsupportedError(EliminantError):
    """The input is valid, but this algorithm cannot work on it."""

    exit_code = 2


class NoSeriesError(UnsupportedError):
    """The solution has no power series at the point asked for."""

    exit_code = 1


class NoInstanceError(EliminantError):
    """No problem has these generator parameters."""


class SingularMatrixError(EliminantError, ArithmeticError):
    """The matrix has no inverse."""

    def __init__(self, message: str = "the matrix is singular") -> None:
        super().__init__(message)


class NoSolutionError(SingularMatrixError):
    """The equations of a system contradict each other."""


class FloatRangeError(EliminantError, ArithmeticError):
    """A float computation overflowed, underflowed or produced NaN."""


def unknown(kind: str, name: object, valid: Iterable[str]) -> str:
    """The message for a name that is not among the valid ones, with the nearest that is."""
    from difflib import get_close_matches
    from unicodedata import normalize

    choices = sorted(valid)
    if not choices:
        return f"unknown {kind} {name!r}; there are none"
    folded = {choice.casefold(): choice for choice in choices}
    nearest = folded[get_close_matches(normalize("NFKC", str(name)).casefold(), folded, n=1, cutoff=0)[0]]
    return f"unknown {kind} {name!r}; did you mean {nearest!r}? Valid: {', '.join(choices)}"
