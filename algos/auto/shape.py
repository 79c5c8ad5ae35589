"""What the cost estimates know of a matrix, and how long they expect its minors to be."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from math import exp, lgamma, log, log2, pow

from eliminant.rings.exact import ExactRing

from ..shared import kernels
from ..shared.bounds import Bounds, DoesNotFitError, sparse_bounds
from .ordering import Order, best_order
from .structure import Rows

PACKED_WORK = 30
_LEVELS = 8


def log_choose(total: float, chosen: float) -> float:
    return lgamma(total + 1) - lgamma(chosen + 1) - lgamma(total - chosen + 1)


def monomials(bounds: Bounds, share: float, is_homogeneous: bool = False) -> float:
    """About how many there are within that share of the bounds."""
    free = max(0, len(bounds.each) - bounds.each.count(0) - is_homogeneous)
    return min(box(bounds, share), exp(min(log_choose(bounds.total * share + free, free), 100)))


def box(bounds: Bounds, share: float) -> float:
    """The same without regard to the total degree."""
    return exp(min(100, sum([count * log(degree * share + 1) for degree, count in bounds.multiplicities])))


def degree_bounds(rows: Rows, ring: ExactRing) -> Bounds:
    """Degree bounds, by the kernels if they are at hand."""
    if kernels.are_loaded():
        from ..shared.kernels.reading import SparseTerms

        with suppress(DoesNotFitError):
            return Bounds.of(SparseTerms(rows, ring).degree_bounds())
    return sparse_bounds(rows, ring)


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
    _terms: dict[int, float] = field(default_factory=dict, init=False)

    @classmethod
    def of(cls, rows: Rows, ring: ExactRing, augmented: Rows | None = None) -> "Shape":
        entries = list(chain.from_iterable(map(dict.values, rows)))
        distinct = list(dict(zip(map(id, entries), entries)).values())
        sample = distinct[:: 1 + len(distinct) // 23]
        terms, length = sum(map(len, entries)) / len(entries), len(entries) / len(rows)
        bits = sum(entry.leading_coefficient().bit_length() - 1 for entry in sample) / len(sample)
        bits += log2(terms) + log2(length) / 2
        is_homogeneous = len({sum(entry.monomial(k)) for entry in sample[:8] for k in {0, len(entry) - 1}}) == 1
        degrees = degree_bounds(augmented or rows, ring)
        return cls(best_order(rows), degrees, length, terms, sum(map(len, distinct)), bits, is_homogeneous)

    def with_sides(self, sides: float, outputs: int) -> "Shape":
        return replace(self, sides=sides, outputs=outputs)

    @property
    def size(self) -> int:
        return len(self.order.rows)

    def terms(self, k: int) -> float:
        """Of a minor of order k: at most the monomials of its degree, the products in it, and the choices of terms."""
        if k not in self._terms:
            products = k * log((0.37 * min(k, self.row_length) + 0.63) * self.entry_terms)
            choices = log_choose(min(self.distinct_terms, 1e9) + k - 1, k)
            dense = monomials(self.bounds, k / self.size, self.is_homogeneous)
            self._terms[k] = min(dense, exp(min(products, choices, 100)))
        return self._terms[k]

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
        return min(sparse, PACKED_WORK * box(self.bounds, 2 * k / self.size) * (1 + 2 * limbs))

    def scaling_work(self, k: int) -> float:
        """For an entry times a minor of order k."""
        limbs = self.limbs(k)
        return self.terms(k) * (1 + self.entry_terms / 4) * (1 + 2 * bool(limbs) + limbs / 4 * (1 + self.limbs(1)))
