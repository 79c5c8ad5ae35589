"""Writes answers as text that reads back, or as LaTeX."""

import re
from collections.abc import Sequence
from typing import Any, TypeAlias

from flint import fmpq, fmpz

from eliminant.reading.symbols import polynomial_text, quotient_text
from eliminant.rings import Element
from eliminant.rings.floats import rounded

Fractions: TypeAlias = list[tuple[Element, list[tuple[Element, int]]]]
MOST_CHARACTERS_SHOWN = 5000
_COEFFICIENT = re.compile(r"(?<![\^v\d])(\d+)(?:/(\d+))?")


def decimal_text(number: Any, digits: int) -> str:
    """A positive rational to that many significant digits, rounded half up.

    >>> decimal_text(fmpq(2, 3), 3), decimal_text(fmpq(1, 4), 5), decimal_text(fmpq(123456), 2)
    ('0.667', '0.25', '1.2e5')
    """
    exponent = len(str(number.numerator)) - len(str(number.denominator))
    exponent -= number < fmpq(10) ** exponent
    figures = str((number * fmpq(10) ** (digits - 1 - exponent) + fmpq(1, 2)).floor())
    exponent += len(figures) > digits
    figures = figures.rstrip("0")
    if not -5 <= exponent < digits:
        return f"{figures[0]}.{figures[1:]}".rstrip(".") + f"e{exponent}"
    if exponent < 0:
        return f"0.{'0' * (-exponent - 1)}{figures}"
    return f"{figures[: exponent + 1].ljust(exponent + 1, '0')}.{figures[exponent + 1 :]}".rstrip(".")


def text(fractions: Fractions, names: Sequence[str], digits: int | None, is_float: bool) -> str:
    def coefficient(found: re.Match[str]) -> str:
        number = fmpq(fmpz(found[1]), fmpz(found[2] or 1))
        return "0" if not number else decimal_text(number, digits) if digits else repr(rounded(number))

    def written(value: Element) -> str:
        return polynomial_text(_COEFFICIENT.sub(coefficient, str(value)) if digits or is_float else value, names)

    def factor_text(factor: Element, power: int, alone: bool) -> str:
        base = written(factor)
        if power == 1 and alone:
            return base
        return (base if base.isalnum() else f"({base})") + f"^{power}" * (power > 1)

    return " + ".join(
        quotient_text(written(above), "*".join(factor_text(*each, len(below) == 1) for each in below) or "1")
        for above, below in fractions
    )


def abridged(full: str) -> str:
    if len(full) <= MOST_CHARACTERS_SHOWN:
        return full
    return f"{full[: MOST_CHARACTERS_SHOWN // 5]} ... ({len(full):,} characters in all)"


def matrix_text(rows: list[list[str]]) -> str:
    return "[" + ",\n ".join(f"[{', '.join(row)}]" for row in rows) + "]"


def matrix_latex(rows: list[list[str]]) -> str:
    body = " \\\\\n".join(" & ".join(row) for row in rows)
    return f"\\left[\\begin{{array}}{{{'c' * max(map(len, rows), default=1)}}}\n{body}\n\\end{{array}}\\right]"


def latex(expression: Any) -> str:
    import sympy

    from eliminant.writing.latex_text import mathematical

    # SymPy would set __h as a superscript, and a_b_ with an empty subscript.
    odd = {
        symbol: r"\mathit{" + re.sub("[_%]", r"\\\g<0>", symbol.name) + "}"
        for symbol in expression.atoms(sympy.Symbol)
        if re.search("^[_%]|__|_$", symbol.name)
    }
    return mathematical(sympy.latex(expression, symbol_names=odd))
