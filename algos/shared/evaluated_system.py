"""A sparse system that the core evaluates and solves modulo primes."""

from collections.abc import Callable
from functools import cached_property
from math import prod
from typing import Any

from eliminant import SingularMatrixError, native
from eliminant.model.elements import Polynomial

from . import chance
from .sparse_system import SparseSystem

PLANNING_PRIME = (1 << 61) - 1
"""For estimates alone, which must repeat. No answer rests on it."""
PRODUCT_SECONDS, PIVOT_SECONDS = 3e-9, 8e-7
"""For a product modulo a prime, and for the inversion and bookkeeping of a pivot: from profiles."""


def is_available() -> bool:
    return native.core() is not None


def planning_point(count: int) -> list[int]:
    """Fixed values with no evident relation to one another."""
    return [pow(37, (k + 1000) ** 3, PLANNING_PRIME) for k in range(count)]


class BlackBox:
    """`core` holds the system with each row multiplied by the least integer that makes its coefficients whole."""

    def __init__(self, system: SparseSystem) -> None:
        self.system, self.ring = system, system.ring.polynomials
        self.size, self.variables = len(system.rows), len(self.ring.names)
        self.outputs = len(system.wanted) * system.sides
        parts = [(i, j, -1, row[j]) for i, row in enumerate(system.rows) for j in sorted(row)]
        if system.ring is not self.ring:
            belows = {below: None for *_, entry in parts for below in entry.parts if below.factors}
            places = {below: place for place, below in enumerate(belows)}
            parts = [(-1, -1, -1, below.expanded(self.ring.one)) for below in belows] + [
                (i, j, places.get(below, -1), above) for i, j, _, entry in parts for below, above in entry.parts.items()
            ]
        self.core = native.required().BlackBox(self.ring.over_integers.context, self.size, system.sides, parts)

    @cached_property
    def monomials(self) -> list[list[tuple[int, int]]]:
        """Each as its variables with their exponents. The first is 1."""
        return self.core.monomials()  # type: ignore[no-any-return]

    def solve(self, prime: int, point: list[int]) -> list[int] | None:
        """Each wanted unknown for each right-hand side; None on a pole, or where the matrix is singular."""
        return self.core.solve(prime, point, self.system.wanted)  # type: ignore[no-any-return]

    def is_singular(self) -> bool:
        """A no is certain; for a yes see `chance.TRIALS`."""
        primes = (chance.prime() for _ in range(chance.TRIALS))
        return all(self.solve(prime, chance.residues(self.variables, prime)) is None for prime in primes)

    def require_regular(self) -> None:
        if self.is_singular():
            raise SingularMatrixError

    @cached_property
    def _counts(self) -> list[int]:
        self.solve(PLANNING_PRIME, planning_point(self.variables))
        return self.core.counts()  # type: ignore[no-any-return]

    def solving_seconds(self, sides: int) -> float:
        """To evaluate the matrix at one point, factor it, and solve for that many right-hand sides."""
        terms, products, fill = self._counts
        return PRODUCT_SECONDS * (2 * terms + products + fill * (sides + 4)) + PIVOT_SECONDS * self.size

    @cached_property
    def bits(self) -> int:
        """Of a modulus that determines the determinant and Cramer's numerators, with their signs."""
        return int(self.core.bits() * (1 + 1e-6)) + 3  # the margin dwarfs the rounding in the logarithms

    @property
    def primes_needed(self) -> int:
        return self.bits // (chance.PRIME_BITS - 1) + 1

    def images(self, image: Callable[[int], Any]) -> list[Any]:
        """What `image` gives for enough distinct random primes. It gives None for an unlucky one."""
        found: dict[int, Any] = {}
        while len(found) < self.primes_needed:
            for _ in range(chance.MOST_UNLUCKY):
                if (prime := chance.prime()) not in found and (value := image(prime)) is not None:
                    found[prime] = value
                    break
            else:
                raise chance.out_of_luck()
        return list(found.values())

    def scaled_down(self, values: list[Polynomial]) -> list[Polynomial]:
        """Minors of the rows as `core` holds them, as those of the system itself."""
        if not self.ring.rational:
            return values
        scale = prod(self.core.row_scales())
        return [self.ring.convert(value) / scale for value in values]
