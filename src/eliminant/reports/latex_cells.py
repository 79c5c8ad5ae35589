"""The cells of a LaTeX column: figures in one unit, with their decimal points in line.

The alignment is made with phantoms, so that no package is needed.
"""

import math
import re
import statistics
from collections.abc import Iterable
from dataclasses import dataclass

from eliminant.reports.layout import interval, signs
from eliminant.reports.tables import Column, Entry, Table
from eliminant.writing.latex_text import escape

_UNITS = {"time": {"s": 1.0, "ms": 1e-3, "µs": 1e-6}, "peak_memory": {"GB": 1e9, "MB": 1e6, "kB": 1e3}}
_FIGURE = re.compile(r"([<>] )?(-?[\d,]+)(\.\d+(?:e[-+]\d+)?)?")


@dataclass(frozen=True)
class Unit:
    name: str
    size: float

    def figure(self, number: float, exact: bool = False) -> str:
        """Three significant digits, and never an exponent, which would undo the common unit."""
        scaled = float(f"{number / self.size:.{6 if exact else 3}g}")
        decimals = max(0, (5 if exact else 2) - math.floor(math.log10(abs(scaled)))) if scaled else 0
        text = f"{scaled:,.{decimals}f}"
        return text.rstrip("0").rstrip(".") if exact and decimals else text


def units(table: Table) -> dict[str | None, Unit]:
    """One unit for all the columns of a metric: the largest in which the typical figure is at least 0.3."""
    found: dict[str | None, Unit] = {}
    for metric, sizes in _UNITS.items():
        entries = [entry for column in table.columns if column.metric == metric for entry in column.entries.values()]
        numbers = [entry.value.number for entry in entries if entry.value and entry.value.number]
        numbers = numbers or [entry.published_number for entry in entries if entry.published_number]
        typical = statistics.geometric_mean(map(abs, numbers)) if numbers else 1.0
        name = next((name for name, size in sizes.items() if typical >= 0.3 * size), list(sizes)[-1])
        found[metric] = Unit(name, sizes[name])
    return found


@dataclass(frozen=True)
class _Cell:
    """`whole` ends at the decimal point. A cell that holds no figure has `fraction` None."""

    whole: str = ""
    fraction: str | None = None
    marks: str = ""
    aside: str = ""
    bold: bool = False


def cells(table: Table, column: Column, unit: Unit | None) -> list[str]:
    found = [_cell(column.entries.get(row, Entry()), unit) for row in table.rows]
    fraction, aside = _longest(cell.fraction or "" for cell in found), _longest(cell.aside for cell in found)
    marks = _longest(cell.marks for cell in found)
    written = []
    for cell in found:
        whole, own = (rf"\textbf{{{text}}}" if text and cell.bold else text for text in (cell.whole, cell.fraction))
        room = marks if own is None else fraction + marks
        text = (whole or "") + _padded((own or "") + cell.marks, room) + _padded(cell.aside, aside)
        written.append(text if whole or cell.aside else "")
    return written


def _longest(texts: Iterable[str]) -> str:
    return max(texts, key=len, default="")


def _padded(text: str, room: str) -> str:
    """`text`, taking the width of `room`."""
    if text in (room, rf"\textbf{{{room}}}"):
        return text
    return (rf"\rlap{{{text}}}" if text else "") + rf"\phantom{{{room}}}"


def _cell(entry: Entry, unit: Unit | None) -> _Cell:
    value, published = entry.value, entry.published
    if unit and entry.published_number is not None:
        published = unit.figure(entry.published_number, exact=True)
    text, remark = value.text if value else "", ""
    if value and unit and (value.limit or value.number is not None):
        text = f"> {unit.figure(value.limit, exact=True)}" if value.limit else unit.figure(value.low)
        remark = value.remark
    elif value and value.remark and value.number is not None:
        text, remark = text.removeprefix(f"{value.remark}: "), value.remark
    asides = [escape(f"({remark})" if remark else ""), escape(interval(entry))]
    asides += [f"{{[}}{with_powers(escape(published))}{{]}}"] if published else []
    aside = "".join(f"~{each}" for each in asides if each)
    marks = rf"\textsuperscript{{{escape(signs(entry))}}}" if signs(entry) else ""
    if not (figure := _FIGURE.fullmatch(text)):
        return _Cell(escape(text), None, marks, aside, entry.best)
    sign, whole, rest = (group or "" for group in figure.groups())
    whole = (f"${sign[0]}$\\," if sign else "") + whole.replace("-", "$-$")
    return _Cell(whole, with_powers(rest), marks, aside, entry.best)


def with_powers(text: str) -> str:
    """Exponents as powers of ten, in text or in a formula."""
    return re.sub(r"(?<=\d)e([-+]\d+)", lambda found: rf"\ensuremath{{{{\times}}10^{{{int(found[1])}}}}}", text)
