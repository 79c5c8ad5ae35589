"""The adjugate of a band matrix from its corner, since A·adj = adj·A = det·I are recurrences along the band."""

from collections.abc import Sequence
from itertools import product

from eliminant.rings import Element, Ring, total

from .bordered import Place, bordered_minors
from .structure import Rows, transposed


def widths(rows: Rows) -> tuple[int, int] | None:
    """The number of diagonals below and above the main one, if the outermost have no zero to divide by."""
    size = len(rows)
    below, above = max(i - min(row) for i, row in enumerate(rows)), max(max(row) - i for i, row in enumerate(rows))
    if not below or not above or below + above >= size:
        return None
    filled = all(i in rows[i + below] for i in range(size - below)) and all(
        i + above in rows[i] for i in range(size - above)
    )
    return (below, above) if filled else None


def adjugate(
    rows: Rows, wanted: Sequence[Place], mirror: list[list[Place]], ring: Ring
) -> tuple[Element, dict[Place, Element]]:
    """The determinant and the wanted entries; `mirror` names the wanted place that has the same entry as any other."""
    size, (below, above) = len(rows), widths(rows) or (0, 0)
    corner = list(dict.fromkeys(mirror[i][j] for i, j in product(range(above), range(below))))
    # From the last row up, the corner's minors part from the determinant's only in the final steps.
    bordered = [row | {size + i: ring.one} for i, row in enumerate(rows)][::-1]
    if size // 2 % 2:
        bordered[0] = {j: -entry for j, entry in bordered[0].items()}
    determinant, found = bordered_minors(bordered, corner, ring)
    columns = transposed(rows)

    for i, j in sorted(wanted, key=lambda place: place[::-1]):
        if (i, j) in found:
            continue
        if i >= above:
            line, last, on_diagonal = rows[i - above], i, i - above == j
            terms = [factor * found[mirror[k][j]] for k, factor in line.items() if k != last]
        else:
            line, last, on_diagonal = columns[j - below], j, j - below == i
            terms = [factor * found[mirror[i][k]] for k, factor in line.items() if k != last]
        value = total(terms, ring.zero)
        found[i, j] = ring.divide(value - determinant if on_diagonal else value, -line[last])
    return determinant, found


def is_tridiagonal(rows: Rows) -> bool:
    return all(row and i - 1 <= min(row) and max(row) <= i + 1 for i, row in enumerate(rows))


def continuant(rows: Rows, ring: Ring) -> Element:
    """A tridiagonal determinant by its three-term recurrence."""
    before, current = ring.zero, ring.one
    for i, row in enumerate(rows):
        value = row[i] * current if i in row else ring.zero
        if i - 1 in row and i in rows[i - 1]:
            value = value - row[i - 1] * rows[i - 1][i] * before
        before, current = current, value
    return current
