"""The adjugate of a band matrix from its corner, since A·adj = adj·A = det·I are recurrences along the band."""

from collections.abc import Callable, Sequence
from itertools import product

from eliminant.rings import Element, Ring

from ..minor import SparseRow
from .bordered import Place, bordered_minors
from .structure import Rows, transposed


def widths(rows: Rows) -> tuple[int, int] | None:
    """The number of diagonals below and above the main one, if the outermost have no zero to divide by."""
    size = len(rows)
    below, above = max(i - min(row) for i, row in enumerate(rows)), max(max(row) - i for i, row in enumerate(rows))
    if not below or not above or below + above >= size:
        return None
    filled = all(i in rows[i + below] for i in range(size - below)) and all(i + above in rows[i] for i in range(size - above))
    return (below, above) if filled else None


def adjugate(
    rows: Rows, wanted: Sequence[Place], mirror: Callable[[int, int], Place], ring: Ring
) -> tuple[Element, dict[Place, Element]]:
    """The determinant and the wanted entries; `mirror` names the wanted place that has the same entry as any other."""
    size, (below, above) = len(rows), widths(rows) or (0, 0)
    corner = list(dict.fromkeys(mirror(i, j) for i, j in product(range(above), range(below))))
    bordered = [row | {size + i: ring.one} for i, row in enumerate(rows)]
    determinant, found = bordered_minors(bordered, corner, ring)
    columns = transposed(rows)

    def continued(line: SparseRow, last: int, on_diagonal: bool, entry: Callable[[int], Place]) -> Element:
        value = determinant if on_diagonal else None
        for k, factor in line.items():
            if k != last:
                term = factor * found[entry(k)]
                value = -term if value is None else value - term
        return ring.zero if value is None else ring.divide(value, line[last])

    for i, j in sorted(wanted, key=lambda place: place[::-1]):
        if (i, j) in found:
            continue
        if i >= above:
            found[i, j] = continued(rows[i - above], i, i - above == j, lambda k: mirror(k, j))  # noqa: B023
        else:
            found[i, j] = continued(columns[j - below], j, j - below == i, lambda k: mirror(i, k))  # noqa: B023
    return determinant, found
