"""From rational coefficients to integers, in which FLINT is faster, and back."""

from typing import Any

from eliminant.rings import Element, Matrix
from eliminant.rings.exact import ExactRing, common_denominator


def over_integers(rows: Matrix, ring: ExactRing) -> tuple[Matrix, list[Any]]:
    """Each row times the least integer that makes its coefficients whole, and those integers."""
    if not ring.rational:
        return rows, [1] * len(rows)
    integers = ring.over_integers
    scales = [common_denominator(c for entry in filter(None, row) for c in entry.coeffs()) for row in rows]
    return [
        [integers.convert(e * scale) if e else integers.zero for e in row] for row, scale in zip(rows, scales)
    ], scales


def scaled_down(value: Element, scale: Any, ring: ExactRing) -> Element:
    """An integer polynomial divided by what `over_integers` multiplied in, as an element of `ring`."""
    return ring.convert(value) / scale if ring.rational else value
