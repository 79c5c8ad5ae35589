"""The values of a determinant and its numerators on a grid, modulo primes below 2^24, and the way back from them."""

from collections.abc import Callable, Iterable, Sequence, Sized
from typing import Any

import flint

from eliminant import native
from eliminant.rings import Polynomial

from ..bounds import Bounds
from .reading import SparseTerms, Terms


class Images:
    """`bits` bounds log2 of every coefficient of the answers. The work is spread over `flint.ctx.threads`."""

    def __init__(self, terms: SparseTerms, compiled: Any) -> None:
        self.terms, self._compiled = terms, compiled
        self.bits: float = compiled.bits

    @classmethod
    def of_system(cls, terms: SparseTerms, wanted: Sequence[tuple[int, int]], bounds: Bounds) -> "Images":
        """Of the determinant and the wanted numerators, each named by its unknown and its right-hand side."""
        return cls(terms, native.required().Images.of_system(terms.compiled, wanted, bounds.each, bounds.total))

    @classmethod
    def of_resultant(cls, terms: Terms, m: int, n: int, bounds: Bounds) -> "Images":
        """From the coefficients of polynomials of degrees m >= n, leading ones first."""
        return cls(terms, native.required().Images.of_resultant(terms.compiled, m, n, bounds.each, bounds.total))

    def values(self, prime: int) -> Sized | None:
        """Of every answer on the grid; of none if the determinant vanishes modulo this prime although numerators are
        wanted; and None if it vanishes at just some points."""
        return self.all_values([prime])[0]

    def all_values(self, primes: Sequence[int]) -> list[Sized | None]:
        found: list[Sized | None] = self._compiled.values(primes)
        return found

    def polynomials(self, values: dict[int, Sized]) -> list[Polynomial]:
        """The answers, from their values for enough primes, which it uses up."""
        answers: list[Polynomial] = self._compiled.polynomials(list(values.values()))
        return answers


def threaded(function: Callable[[Any], Any], items: Iterable[Any]) -> list[Any]:
    """A map on `flint.ctx.threads` threads, for a function that spends its time in the core."""
    if flint.ctx.threads == 1:
        return list(map(function, items))
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(flint.ctx.threads) as pool:
        return list(pool.map(function, items))
