"""Times a peer that is a Python library."""

from collections.abc import Callable
from importlib import import_module, metadata
from time import perf_counter
from typing import Any

from eliminant import step
from eliminant.computing.memory import PeakMeter
from eliminant.model.steps import PHASE
from eliminant.rings import Polynomial
from eliminant.rings.fractions import FractionSum


def timed(compute: Callable[[], Any]) -> tuple[Any, float, int | None]:
    """The result, seconds and peak memory of one call. The caller has already translated the input."""
    step(PHASE, "computing")
    meter, start = PeakMeter(), perf_counter()
    result = compute()
    seconds, peak = perf_counter() - start, meter.added()
    step(PHASE, "reading the peer's answer")
    return result, seconds, peak


def installed_version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def import_if_installed(package: str) -> None:
    if installed_version(package):
        import_module(package)


def expression(entry: Polynomial, symbols: list[Any], library: Any) -> Any:
    """An entry in SymPy or SymEngine, whose constructors agree."""
    if isinstance(entry, FractionSum):
        one = entry.ring.polynomials.one
        pairs = ((above, below.expanded(one)) for below, above in entry.parts.items())
        return library.Add(*(expression(a, symbols, library) / expression(b, symbols, library) for a, b in pairs))
    return library.Add(
        *(
            library.Mul(
                library.Rational(int(c.numerator), int(c.denominator)),
                *(x ** int(k) for x, k in zip(symbols, powers) if k),
            )
            for powers, c in entry.terms()
        )
    )
