"""Estimated seconds for each method: counts of its basic operations, times weights fitted to measurements.

`python -m eliminant.algos.auto.calibration RUN` fits the weights to a run of the experiment `auto-calibration`.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import exp, lgamma, log, log2, pow
from typing import Any

from .. import modular
from .._bounds import Bounds, sparse_bounds
from .ordering import LARGE, Order, best_order
from .structure import Rows

WEIGHTS = {
    "minor": (4.7e-6, 2.2e-8),
    "bareiss": (8.1e-6, 2.1e-8),
    "modular": (5.5e-4, 1.7e-10, 2.2e-9, 1.7e-6, 1.8e-6),
    "interpolation": (5.4e-7, 3.5e-9, 6e-7),
    "flint": (5e-5, 3.1e-9),
}
LOAD_SECONDS, COMPILE_SECONDS = 0.7, 9.0
"""What the modular kernel costs a process that has not used it yet, and a machine that has not."""
PACKED_WORK = 30
_LEVELS = 8

_forgone = 0.0


def log_choose(total: float, chosen: float) -> float:
    return lgamma(total + 1) - lgamma(chosen + 1) - lgamma(total - chosen + 1)


def monomials(bounds: Bounds, share: float, is_homogeneous: bool = False) -> float:
    """About how many there are within that share of the bounds."""
    used = [degree for degree in bounds.each if degree]
    free = max(0, len(used) - is_homogeneous)
    return exp(min(sum(log(degree * share + 1) for degree in used), log_choose(bounds.total * share + free, free), 100))


@dataclass(frozen=True)
class Shape:
    """What the estimates know of a matrix with `sides` right-hand sides, of whose numerators `outputs` are wanted."""

    order: Order
    bounds: Bounds
    row_length: float
    entry_terms: float
    distinct_terms: float
    row_bits: float
    is_homogeneous: bool = False
    sides: float = 0
    outputs: int = 0

    @classmethod
    def of(cls, rows: Rows, ring: Any, augmented: Rows | None = None) -> "Shape":
        entries = [entry for row in rows for entry in row.values()]
        distinct = list({id(entry): entry for entry in entries}.values())
        sample = distinct[:: 1 + len(distinct) // 23]
        terms, length = sum(map(len, entries)) / len(entries), len(entries) / len(rows)
        bits, is_homogeneous = 0.0, False
        if ring.exact:
            bits = sum(entry.leading_coefficient().bit_length() - 1 for entry in sample) / len(sample)
            bits += log2(terms) + log2(length) / 2
            is_homogeneous = len({sum(entry.monomial(k)) for entry in sample[:8] for k in {0, len(entry) - 1}}) == 1
        bounds = sparse_bounds(augmented or rows, ring)
        return cls(best_order(rows), bounds, length, terms, sum(map(len, distinct)), bits, is_homogeneous)

    def with_sides(self, sides: float, outputs: int) -> "Shape":
        return replace(self, sides=sides, outputs=outputs)

    @property
    def size(self) -> int:
        return len(self.order.rows)

    def terms(self, k: int) -> float:
        """Of a minor of order k: at most the monomials of its degree, the products in it, and the choices of terms."""
        products = k * log((0.37 * min(k, self.row_length) + 0.63) * self.entry_terms)
        choices = log_choose(min(self.distinct_terms, 1e9) + k - 1, k)
        return min(monomials(self.bounds, k / self.size, self.is_homogeneous), exp(min(products, choices, 100)))

    def limbs(self, k: int) -> float:
        """The words in a coefficient of such a minor; 0 while FLINT keeps it unboxed."""
        bits = k * self.row_bits
        return bits / 64 if bits > 62 else 0.0

    def levels(self) -> Iterator[tuple[int, int]]:
        """Evenly spread orders k, each with the number of orders that it stands for."""
        stride = 1 + (self.size - 1) // _LEVELS
        return ((k, min(stride, k)) for k in range(self.size, 0, -stride))

    def product_work(self, k: int) -> float:
        """For the product of two minors of order k."""
        terms, limbs = self.terms(k), self.limbs(k)
        sparse = terms**2 * (1 + 2 * bool(limbs) + pow(limbs, 1.6) / 2)
        # FLINT packs dense polynomials into one integer, at a cost nearly linear in the product's bounding box.
        box = exp(min(100, sum(log(2 * degree * k / self.size + 1) for degree in self.bounds.each)))
        return min(sparse, PACKED_WORK * box * (1 + 2 * limbs))

    def scaling_work(self, k: int) -> float:
        """For an entry times a minor of order k."""
        limbs = self.limbs(k)
        return self.terms(k) * (1 + self.entry_terms / 4) * (1 + 2 * bool(limbs) + limbs / 4 * (1 + self.limbs(1)))


def operations(method: str, shape: Shape) -> Sequence[float]:
    """The counts that the method's weights multiply."""
    n, order, sides = shape.size, shape.order, shape.sides
    if method == "minor":
        counts = [
            (k, weight * order.minors[k - 1] * min(k, shape.row_length / 2 + 1) * (1 + sides * _holes(order, k)))
            for k, weight in shape.levels()
        ]
        return sum(count for _, count in counts), sum(count * shape.scaling_work(k - 1) for k, count in counts)
    if method == "bareiss":
        calls = work = 0.0
        for k, weight in shape.levels():
            front = min(n - k, order.open[k - 1])
            crossed, scaled = front * (front + sides) + sides * (front + 2), (n - k - front) * shape.row_length
            calls += weight * (crossed + scaled + (n - k) ** 2 / 20)
            work += weight * (crossed * shape.product_work(k) + scaled * shape.product_work(k) / 2)
        return calls, work
    if method == "flint":
        return n * n, sum(weight * (n - k + 1) * shape.product_work(k) for k, weight in shape.levels())
    points, outputs = min(shape.bounds.count(), LARGE), 1 + shape.outputs
    lines = sum(shape.bounds.each) / max(1, len(shape.bounds.each) - 1) + 8
    if method == "interpolation":
        evaluation = n * (n + sides) * (1 + shape.entry_terms / 8) + 50
        return points * evaluation, points * n * n * (n + 3 * sides) * (1 + shape.limbs(n)), points * lines * outputs
    primes, lanes = 1 + n * shape.row_bits / 24, points + 32
    elimination = n**3 / 3 + n * n * (sides + 8) + 150 * n + shape.distinct_terms
    read_back = outputs * (points * (1 + primes / 8) + 20 + 3 * primes)
    return (
        1 + primes / 8,
        primes * lanes * elimination,
        primes * points * lines * outputs,
        read_back,
        shape.distinct_terms + n * n,
    )


def _holes(order: Order, k: int) -> float:
    """How many times more minors there are for each right-hand side, which takes the place of some column."""
    chosen, width = k - order.closed[k - 1], order.open[k - 1]
    return order.closed[k - 1] + max(0, chosen) / max(1, width - chosen + 1)


def seconds(method: str, shape: Shape) -> float:
    if method in ("modular", "interpolation") and shape.bounds.count() > modular.MOST_POINTS:
        return float("inf")
    return sum(weight * count for weight, count in zip(WEIGHTS[method], operations(method, shape)))


def estimates(
    shape: Shape, methods: Iterable[str] = ("minor", "bareiss", "modular", "interpolation")
) -> dict[str, float]:
    return {method: seconds(method, shape) for method in methods}


def cheapest(costs: dict[str, float]) -> str:
    """The method to use. The kernel is loaded once doing without it has cost as much as loading it would."""
    global _forgone
    best = min(costs, key=costs.__getitem__)
    if best != "modular" or modular.kernel_is_loaded():
        return best
    other = min(costs.keys() - {best}, key=costs.__getitem__)
    _forgone += costs[other] - costs[best]
    return best if _forgone > (LOAD_SECONDS if modular.kernel_is_compiled() else COMPILE_SECONDS) else other
