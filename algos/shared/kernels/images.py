"""A matrix of integer polynomials flattened for the kernels, and the way from its images back to polynomials."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import flint
import numpy as np

from eliminant.rings import Element

from ..bounds import Bounds
from . import binding, elimination, evaluation, interpolation
from .reading import SparseTerms, Terms, blanks, row_norms


def threaded(function: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
    if flint.ctx.threads == 1:
        return list(map(function, items))
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(flint.ctx.threads) as pool:
        return list(pool.map(function, items))


def origin(prime: int, variables: int) -> list[int]:
    """Where a prime's grid starts. It differs between primes, so that no point is unlucky for all."""
    return [pow(1_000_003, 97 + 31 * variable, prime) for variable in range(variables)]


class Images:
    """`bits` bounds log2 of every coefficient of the answers. For the other arguments see `evaluation.evaluate`."""

    def __init__(
        self, terms: Terms, layout: Any, shape: tuple[int, int, int], wanted: Sequence[int], bounds: Bounds, bits: float
    ) -> None:
        self.terms, self.layout, self.shape, self.bits = terms, layout, shape, bits
        self.wanted = np.array(wanted, dtype=np.int64)
        self.numbers, self.monomials = evaluation.distinct_monomials(terms.exponents)
        self.grid = np.ascontiguousarray(bounds.monomials())

    @classmethod
    def of_system(cls, terms: SparseTerms, wanted: Sequence[tuple[int, int]], bounds: Bounds) -> "Images":
        """Of the determinant and the wanted numerators, each named by its unknown and its right-hand side."""
        size = len(terms.lengths)
        columns = max(size, int(terms.columns.max()) + 1, *(size + j + 1 for _, j in wanted))
        width = elimination.pitch(columns)
        layout = np.full(size * width, -1)
        layout[np.arange(0, size * width, width).repeat(terms.lengths) + terms.columns] = terms.which
        places = [i * width + size + j for i, j in wanted]
        return cls(terms, layout, (size, columns, -1), places, bounds, terms.coefficient_bits())

    @classmethod
    def of_resultant(cls, terms: Terms, m: int, n: int, bounds: Bounds) -> "Images":
        """From the coefficients of polynomials of degrees m >= n, leading ones first; Sylvester's rows bound it."""
        layout = np.concatenate([terms.which, np.full(m - n, -1)])
        first, second = row_norms(np.array([m + 1, n + 1]), terms.sizes[terms.which])
        return cls(terms, layout, (m, m, n), [], bounds, n * first + m * second)

    def values(self, prime: int) -> Any:
        """Of every answer on the grid; of none if the determinant vanishes modulo this prime although numerators are
        wanted; and None if it vanishes at just some points."""
        found = np.empty((1 + len(self.wanted), len(self.grid)), dtype=np.int32)
        polynomials = self.terms.starts, self.terms.residues(prime), self.numbers
        start = np.array(origin(prime, self.grid.shape[1]), dtype=np.int64)
        evaluation.evaluate(
            self.layout, self.shape, polynomials, self.monomials, self.grid, start, self.wanted, found, prime
        )
        if len(self.wanted) and not found[0].all():
            return None if found[0].any() else found[:0]
        return found

    def polynomials(self, values: dict[int, Any]) -> list[Element]:
        """The answers, from their values for enough primes. It empties `values`."""
        ring, grid, answers = self.terms.ring, self.grid, 1 + len(self.wanted)
        primes = np.array(list(values))
        starts = np.array([origin(prime, grid.shape[1]) for prime in values], dtype=np.int64)
        images = np.empty((len(primes), answers, len(grid)), dtype=np.int32)
        for index, prime in enumerate(list(values)):
            images[index] = values.pop(prime)
        rows = images.reshape(-1, len(grid)), primes.repeat(answers), starts.repeat(answers, axis=0)
        following = interpolation.successors(grid)
        share = interpolation.LANES * -(-len(rows[0]) // (interpolation.LANES * flint.ctx.threads))
        threaded(
            lambda first: interpolation.interpolate(*(each[first : first + share] for each in rows), grid, following),
            range(0, len(rows[0]), share),
        )
        found, targets = blanks(answers, ring)
        room = np.zeros((4, binding.OPAQUE_WORDS + len(primes)), dtype=np.int64)
        interpolation.lift(images, primes, grid, targets, binding.context(len(ring.names)), room)
        return found
