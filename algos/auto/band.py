"""The adjugate of a band matrix from its corner, since A·adj = adj·A = det·I are recurrences along the band."""

from collections.abc import Sequence
from itertools import product

from eliminant.rings import Element, Matrix, PolynomialRing, Ring, total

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


def tridiagonal_rows(matrix: Matrix, zero: Element) -> Rows | None:
    """The nonzero entries of a tridiagonal matrix, and None for any other.

    Testing each entry for zero would take longer than the determinant. `count` knows a shared zero by identity.
    """
    rows = []
    for i, row in enumerate(matrix):
        rows.append({j: row[j] for j in range(i - 1 if i else 0, min(i + 2, len(row))) if row[j]})
        if row.count(zero) + len(rows[i]) != len(row):
            return None
    return rows


def continuant(rows: Rows, ring: PolynomialRing) -> Element:
    """A tridiagonal determinant by its three-term recurrence.

    In one variable the product of two long polynomials is cheap, so the recurrence runs from both ends, on
    polynomials of half the length, and only once if the ends mirror each other.
    """
    zero, half = ring.zero, len(rows) // 2
    diagonal = [row.get(i, zero) for i, row in enumerate(rows)]
    couplings = [
        rows[i][i - 1] * rows[i - 1][i] if i - 1 in rows[i] and i in rows[i - 1] else zero for i in range(1, len(rows))
    ]
    if len(ring.names) > 1 or half < 2:
        return _last_two(diagonal, couplings, ring)[1]
    upper, lower = (diagonal[:half], couplings[: half - 1]), (diagonal[: half - 1 : -1], couplings[: half - 1 : -1])
    top = _last_two(*upper, ring)
    bottom = top if upper == lower else _last_two(*lower, ring)
    return top[1] * bottom[1] - couplings[half - 1] * top[0] * bottom[0]


def _last_two(diagonal: list[Element], couplings: list[Element], ring: Ring) -> tuple[Element, Element]:
    """The two largest leading minors."""
    before, current = ring.one, diagonal[0]
    for entry, coupling in zip(diagonal[1:], couplings):
        before, current = current, entry * current - coupling * before
    return before, current
