"""A problem as the algorithms receive it, and the shape of their answers."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias, get_args

from eliminant.model.elements import Element, Matrix
from eliminant.model.errors import UnsupportedError

Task: TypeAlias = Literal["det", "inverse", "solve", "resultant"]
Arithmetic: TypeAlias = Literal["exact", "double", "efloat"]
TASKS: tuple[str, ...] = get_args(Task)
ARITHMETICS: tuple[str, ...] = get_args(Arithmetic)


@dataclass(frozen=True)
class Problem:
    """A square `matrix` with an optional `rhs`, or a pair `f`, `g` and the index of the variable to eliminate."""

    ring: Any
    matrix: Matrix = field(default_factory=list)
    rhs: Matrix | None = None
    f: Element = None
    g: Element = None
    variable: int | None = None

    @property
    def has_fractions(self) -> bool:
        return hasattr(type(self.ring), "fraction")

    def entries(self) -> Iterator[Element]:
        if self.variable is not None:
            yield from (self.f, self.g)
        for row in self.matrix + (self.rhs or []):
            yield from row

    def mapped(self, ring: Any, convert: Callable[[Element], Element]) -> "Problem":
        """The same problem in another ring, in fresh lists."""
        if self.variable is not None:
            return replace(self, ring=ring, f=convert(self.f), g=convert(self.g))

        def converted(rows: Matrix) -> Matrix:
            return [list(map(convert, row)) for row in rows]

        return Problem(ring, converted(self.matrix), None if self.rhs is None else converted(self.rhs))

    def cleared(self, task: str) -> tuple["Problem", list[Element]]:
        """A polynomial problem, and the factors by which its determinant or resultant is too large.

        Each row is multiplied by its least common denominator. For `inverse` the multipliers become a diagonal
        right-hand side, which makes it a `solve`.
        """
        if not self.has_fractions:
            return self, []
        ring = self.ring.polynomials
        if self.variable is not None:
            (f, below_f), (g, below_g) = self.f.reduced(), self.g.reduced()
            if below_f.degrees()[self.variable] or below_g.degrees()[self.variable]:
                raise UnsupportedError(f"a resultant needs polynomials in {ring.names[self.variable]}, not quotients")
            degree_f, degree_g = (max(0, int(value.degrees()[self.variable])) for value in (f, g))
            return Problem(ring, f=f, g=g, variable=self.variable), [below_f] * degree_g + [below_g] * degree_f
        size = len(self.matrix)
        rhs = identity(size, self.ring) if task == "inverse" else self.rhs or [[]] * size
        rows, multipliers = [], []
        for left, right in zip(self.matrix, rhs):
            fractions = [entry.combined() for entry in left + right]
            multiplier = ring.lcm([below for _, below in fractions if not below.is_one()])
            rows.append([above * (multiplier / below) if above else above for above, below in fractions])
            multipliers.append(multiplier)
        sides = None if task == "det" else [row[size:] for row in rows]
        return Problem(ring, [row[:size] for row in rows], sides), multipliers


@dataclass(frozen=True)
class Solution:
    """The answer to `inverse` or `solve`: `numerators` over one `denominator`.

    With an `order`, the numerators are the solution's Taylor polynomials of that total degree about `point`.
    """

    denominator: Element
    numerators: Matrix
    order: int | None = None
    point: tuple[Any, ...] = ()

    def mapped(self, convert: Callable[[Element], Element]) -> "Solution":
        numerators = [list(map(convert, row)) for row in self.numerators]
        return replace(self, denominator=convert(self.denominator), numerators=numerators)


def identity(size: int, ring: Any) -> Matrix:
    return [[ring.zero] * index + [ring.one] + [ring.zero] * (size - index - 1) for index in range(size)]
