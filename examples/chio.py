"""A method and a family of problems of one's own; chio.yaml races the method against ours."""

from random import Random

from eliminant import algorithm, generator
from eliminant.rings import E, Matrix, Ring


@algorithm("det", "chio", needs=["division"])
def chio(matrix: Matrix[E], ring: Ring[E]) -> E:
    """Chiò's condensation, which saves Bareiss's divisions for the end."""
    if len(matrix) < 2:
        return matrix[0][0] if matrix else ring.one
    k = next((i for i, row in enumerate(matrix) if row[0]), None)
    if k is None:
        return ring.zero
    top, others = matrix[k], matrix[:k] + matrix[k + 1 :]
    result = chio([[top[0] * a - row[0] * b for a, b in zip(row[1:], top[1:])] for row in others], ring)
    for _ in range(len(matrix) - 2):
        result = ring.divide(result, top[0])
    return -result if k % 2 else result


@generator("arrow")
def arrow(rng: Random, *, n: int) -> list[list[str]]:
    """Symbols on the diagonal, and random numbers in the first row and column."""
    return [[f"x{i}" if i == j else str(rng.randint(1, 9) * (i * j == 0)) for j in range(n)] for i in range(n)]
