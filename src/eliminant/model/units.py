"""Reading and writing durations, sizes and other measured numbers."""

import math
import re
from typing import Any

_SECONDS = {"": 1, "us": 1e-6, "µs": 1e-6, "ms": 1e-3, "s": 1, "sec": 1, "m": 60, "min": 60, "h": 3600}
_BYTES = {"": 1, "b": 1} | {
    prefix + suffix: base**power
    for power, prefix in enumerate("kmgt", 1)
    for suffix, base in (("", 1000), ("b", 1000), ("ib", 1024))
}


def _quantity(value: Any, units: dict[str, Any], examples: str) -> float:
    found = re.fullmatch(r"\s*(\d+\.?\d*(?:e[-+]?\d+)?|\.\d+)\s*([a-zµ]*)\s*", str(value).lower())
    if not found or found[2] not in units or not 0 < float(found[1]) * units[found[2]] < 1e18:
        raise ValueError(f"expected a positive amount such as {examples}, not {value!r}")
    return float(found[1]) * float(units[found[2]])


def parse_seconds(value: Any) -> float | None:
    """
    >>> parse_seconds("2min"), parse_seconds(0.5)
    (120.0, 0.5)
    """
    return None if value is None else _quantity(value, _SECONDS, "500ms, 60s or 2min")


def parse_bytes(value: Any) -> int | None:
    """
    >>> parse_bytes("4GB"), parse_bytes("1 MiB")
    (4000000000, 1048576)
    """
    if value is None:
        return None
    amount = int(_quantity(value, _BYTES, "500MB or 4GB"))
    if amount < 1_000_000:
        raise ValueError(f"{value!r} is less than 1 MB; give a unit, as in 500MB or 4GB")
    return amount


def significant(value: float) -> str:
    """Three significant digits, without an exponent for ordinary sizes.

    >>> significant(0.012345), significant(1.5), significant(12345.6), significant(3e-9)
    ('0.0123', '1.50', '12,300', '3.0e-09')
    """
    if not value or not math.isfinite(value):
        return "∞" if value else "0"
    if not 1e-3 <= abs(value) < 1e6:
        return f"{value:.1e}"
    value = float(f"{value:.3g}")
    return f"{value:,.{max(0, 2 - math.floor(math.log10(abs(value))))}f}"


def _scaled(value: float, units: list[tuple[float, str]], exact: bool) -> str:
    size, unit = next((pair for pair in units if float(f"{value:.3g}") >= pair[0]), units[-1])
    return f"{value / size:g} {unit}" if exact else f"{significant(value / size)} {unit}"


def format_seconds(value: float, exact: bool = False) -> str:
    """`exact` is for limits, which are settings and not measurements."""
    return _scaled(value, [(1, "s"), (1e-3, "ms"), (1e-6, "µs")], exact)


def format_bytes(value: float, exact: bool = False) -> str:
    return _scaled(value, [(1e9, "GB"), (1e6, "MB"), (1e3, "kB")], exact)


def format_metric(metric: str, value: float) -> str:
    if metric == "time":
        return format_seconds(value)
    if metric == "peak_memory":
        return format_bytes(value)
    if "error" in metric:
        return f"{value:.1e}" if value else "0"
    return f"{round(value):,}" if value == round(value) or value >= 100 else significant(value)
