"""Evaluation and interpolation modulo many primes: the method for matrices that are dense in few variables.

The answer is certain, not probable. Degrees are bounded as in `_bounds`, and coefficients by Goldstein and
Graham's form of Hadamard's inequality: none exceeds the product over the rows of sqrt(Σ_j ‖a_ij‖₁²).
"""

import random
import sys
import time
from collections.abc import Callable, Iterator
from itertools import islice
from math import comb, isqrt, prod
from pathlib import Path
from types import ModuleType
from typing import Any

import flint

from eliminant import SingularMatrixError, Solution, UnsupportedError, algorithm, step
from eliminant.rings import Element, Matrix, Monomial
from eliminant.rings.exact import ExactRing
from eliminant.steps import START_UP

from ._bounds import Bounds, degree_bounds, lines, resultant_bounds
from ._integers import over_integers, scaled_down
from .bezout import bezout_matrix

PRIME_LIMIT = 1 << 24
MOST_POINTS = 1 << 21
"""Keeps the chance small that a system is singular at some point, which costs that prime."""


def kernel_is_loaded() -> bool:
    return f"{__package__}._kernel" in sys.modules


def kernel_is_compiled() -> bool:
    """Whether numba's cache seems to hold the loops; a wrong guess only costs time."""
    return any(Path(__file__).parent.glob("__pycache__/_kernel.interpolate*.nbi"))


def load_kernel() -> ModuleType:
    """Import numba and read the compiled loops from disk, compiling them on the very first use."""
    loaded, start = kernel_is_loaded(), time.perf_counter()
    from . import _kernel

    if not loaded:
        step(START_UP, time.perf_counter() - start)
    return _kernel


@algorithm("det", "modular", needs=["polynomials", "exact"], counted=False, preload=load_kernel)
def det(matrix: Matrix, ring: ExactRing) -> Element:
    """The determinant. The cost is exponential in the number of variables, and takes no profit from zeros.

    >>> ring = ExactRing(["x"])
    >>> x = ring.gens[0]
    >>> det([[x, ring.one], [ring.one, x]], ring) == x**2 - 1
    True
    """
    return lifted(matrix, degree_bounds(matrix, None, ring), ring)[0]


@algorithm("solve", "modular", needs=["polynomials", "exact"], counted=False, preload=load_kernel)
def solve(matrix: Matrix, rhs: Matrix, ring: ExactRing) -> Solution:
    """The determinant and Cramer's numerators."""
    rows = [left + right for left, right in zip(matrix, rhs)]
    determinant, *rest = lifted(rows, degree_bounds(matrix, rhs, ring), ring)
    if not determinant:
        raise SingularMatrixError
    numerators = iter(rest)
    return Solution(determinant, [[next(numerators) for _ in row] for row in rhs])


@algorithm("resultant", "modular", needs=["polynomials", "exact"], counted=False, preload=load_kernel)
def resultant(f: Element, g: Element, variable: int, ring: ExactRing) -> Element:
    """Bezout's determinant, within the resultant's own bounds, which are tighter than the matrix's."""
    if not f or not g:
        return ring.zero
    ((whole_f,), (whole_g,)), (f_scale, g_scale) = over_integers([[f], [g]], ring)
    integers, m, n = ring.over_integers, int(f.degrees()[variable]), int(g.degrees()[variable])
    f_norm, g_norm = (sum(_norm(c) ** 2 for c in integers.coefficients(h, variable)) for h in (whole_f, whole_g))
    matrix = bezout_matrix(whole_f, whole_g, variable, integers)
    result = lifted(matrix, resultant_bounds(f, g, variable, ring), integers, f_norm**n * g_norm**m)[0]
    return scaled_down(result, f_scale**n * g_scale**m, ring)


def _norm(value: Element) -> int:
    return sum(map(abs, map(int, value.coeffs())))


def primes() -> Iterator[int]:
    return (p for p in range(PRIME_LIMIT - 1, PRIME_LIMIT // 2, -2) if flint.fmpz(p).is_prime())


def lifted(
    rows: Matrix, bounds: Bounds, ring: ExactRing, squared_bound: int | None = None, wanted: list[int] | None = None
) -> list[Element]:
    """det(A), then the entries of adj(A)·B row by row, for rows = [A | B]; just [0] if A is singular.

    `wanted` selects from that list by position, and starts with 0.
    """
    if not rows or not all(map(any, rows)):
        return [ring.zero if rows else ring.one]
    if bounds.count() > MOST_POINTS:
        raise UnsupportedError(f"the degree bounds ask for more than {MOST_POINTS:,} evaluation points")
    rows, scales = over_integers(rows, ring)
    images = _Images(rows, bounds, wanted)
    needed = 2 * isqrt(squared_bound or images.squared_bound) + 2
    residues: dict[int, Any] = {}
    modulus = vanishing = 1
    supply = primes()
    while modulus <= needed:
        batch = list(islice(supply, max(1, (needed // modulus).bit_length() // 24)))
        if not batch:
            raise UnsupportedError("the coefficients are too large for the supply of primes")
        for prime, image in zip(batch, _threaded(images.modulo, batch)):
            if image is None:
                continue
            if not len(image):
                vanishing *= prime
            else:
                residues[prime], modulus = image, modulus * prime
        if vanishing > needed:
            return [ring.zero]
    scale = prod(scales)
    return [scaled_down(value, scale, ring) for value in images.polynomials(residues, ring.over_integers)]


def _threaded(function: Callable[[int], Any], items: list[int]) -> list[Any]:
    if flint.ctx.threads == 1:
        return list(map(function, items))
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(flint.ctx.threads) as pool:
        return list(pool.map(function, items))


class _Images:
    """An integer matrix flattened for the kernel, and the way from its images back to polynomials."""

    def __init__(self, rows: Matrix, bounds: Bounds, wanted: list[int] | None) -> None:
        import numpy as np

        self.kernel = load_kernel()
        entries = {id(entry): entry for row in rows for entry in row}
        numbers = {key: index for index, key in enumerate(entries)}
        layout = [[numbers[id(entry)] for entry in row] for row in rows]
        coefficients = [list(map(int, entry.coeffs())) for entry in entries.values()]
        squares = [sum(map(abs, some)) ** 2 for some in coefficients]
        self.squared_bound = prod(sum(map(squares.__getitem__, row)) for row in layout)
        terms, monomials = _supports(list(entries.values()), len(bounds.each))
        flat = [coefficient for some in coefficients for coefficient in some]
        self.coefficients = np.array(flat, dtype=np.int64 if max(squares) < 1 << 124 else object)
        self.layout, self.terms = np.array(layout), np.array(terms)
        self.starts = np.cumsum([0, *map(len, coefficients)])
        self.monomials = np.array(monomials, dtype=np.int64).reshape(len(monomials), len(bounds.each))
        self.outputs = 1 + len(rows) * (len(rows[0]) - len(rows))
        self.wanted = wanted or list(range(self.outputs))
        self.grid = np.ascontiguousarray(bounds.monomials())
        self.orders, self.exponents = np.empty((2, *self.grid.T.shape), dtype=np.int64)
        for axis in range(len(bounds.each)):
            self.orders[axis] = lines(self.grid, axis)[0]
            self.exponents[axis] = self.grid[self.orders[axis], axis]

    def origin(self, prime: int) -> list[int]:
        rng = random.Random(prime)
        return [rng.randrange(prime) for _ in self.orders]

    def modulo(self, prime: int) -> Any:
        """The coefficients of every output; of none if the determinant vanishes modulo this prime although
        numerators are wanted; and None if it vanishes at just some points."""
        import numpy as np

        half, origin = prime // 2, np.array(self.origin(prime), dtype=np.int64)
        coefficients = ((self.coefficients + half) % prime - half).astype(float)
        values = np.empty((self.outputs, len(self.grid)))
        self.kernel.evaluate(
            self.layout, self.starts, coefficients, self.terms, self.monomials, self.grid, origin, values, prime
        )
        if self.outputs > 1 and not values[0].all():
            return None if values[0].any() else values[:0]
        values = values[self.wanted]
        self.kernel.interpolate(values, self.orders, self.exponents, origin, prime)
        return values.astype(np.int32)

    def polynomials(self, residues: dict[int, Any], ring: ExactRing) -> Iterator[Element]:
        """Chinese remaindering, as Σ y_i·(M / p_i) summed in a balanced tree."""
        import numpy as np

        modulus, monomials = prod(residues), list(map(tuple, self.grid.tolist()))
        weights = np.array([pow(modulus // p % p, -1, p) for p in residues])[:, None]
        moduli = np.array(list(residues))[:, None]
        for output in range(len(self.wanted)):
            digits = np.array([image[output] for image in residues.values()])
            used = np.flatnonzero(digits.any(axis=0))
            level = list(zip(digits[:, used] * weights % moduli, residues))
            while len(level) > 1:
                pairs = [(x * q + y * p, p * q) for (x, p), (y, q) in zip(level[::2], level[1::2])]
                level = [(x.astype(object, copy=False), p) for x, p in pairs + level[2 * len(pairs) :]]
            signed = (level[0][0] + modulus // 2) % modulus - modulus // 2
            yield ring.context.from_dict(dict(zip(map(monomials.__getitem__, used.tolist()), signed.tolist())))


def _supports(entries: list[Element], variables: int) -> tuple[list[int], list[Monomial]]:
    """The distinct monomials, and for each term of each entry the number of its monomial."""
    numbers: dict[Monomial, int] = {}
    complete: dict[Any, list[int]] = {}
    terms: list[int] = []
    for entry in filter(None, entries):
        # Reading exponents out of FLINT is slow, and an entry with every monomial of its degree needs none read.
        degree = int(entry.total_degree())
        is_complete = len(entry) == comb(degree + variables, variables)
        support = complete.get(degree) if is_complete else None
        if support is None:
            support = [numbers.setdefault(tuple(map(int, monomial)), len(numbers)) for monomial in entry.monoms()]
            if is_complete:
                complete[degree] = support
        terms += support
    return terms, list(numbers)
