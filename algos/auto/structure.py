"""The structure of a matrix given by its nonzero entries: its symmetries, and its pattern as `graphs` finds it."""

from collections.abc import Sequence

from eliminant.model.elements import SparseRow
from eliminant.rings import Polynomial

from ..shared.graphs import Rows, blocks, dense, matching, selected, sign, transposed

__all__ = ["Rows", "blocks", "dense", "halves", "is_invariant", "matching", "selected", "sign", "transposed"]


def is_invariant(rows: Rows, image: Sequence[int]) -> bool:
    """Whether permuting rows and columns alike by `image` leaves the matrix as it is."""
    return all({image[j]: entry for j, entry in row.items()} == rows[image[i]] for i, row in enumerate(rows))


def halves(rows: Rows) -> tuple[Rows, Rows] | None:
    """Two matrices whose determinants multiply to this one's, if it is centrosymmetric or of the form [A B; B A].

    They are its actions on the vectors that the symmetry keeps, and on those that it negates.
    """
    size, half = len(rows), len(rows) // 2
    images = [list(range(size - 1, -1, -1))] + [[*range(half, size), *range(half)]] * (size % 2 == 0)
    image = next((each for each in images if is_invariant(rows, each)), None)
    if image is None:
        return None
    # Equal entries stay one object, which spares later passes from looking at each.
    sums: dict[tuple[int, int, int], Polynomial] = {}

    def folded(row: SparseRow, width: int, factor: int) -> SparseRow:
        result = {j: entry for j, entry in row.items() if j < width}
        for j, entry in row.items():
            if j >= size - half:
                known = result.pop(image[j], 0)
                if (key := (id(known), id(entry), factor)) not in sums:
                    sums[key] = known + factor * entry
                if sums[key]:
                    result[image[j]] = sums[key]
        return result

    return [folded(row, size - half, 1) for row in rows[: size - half]], [folded(row, half, -1) for row in rows[:half]]
