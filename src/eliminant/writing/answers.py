"""The answers that `det`, `inverse`, `solve` and `resultant` return."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from eliminant.computing.dispatch import divided
from eliminant.rings import Element, total
from eliminant.rings.fractions import FractionRing, FractionSum, lowest_terms
from eliminant.writing import evaluation, printing
from eliminant.writing.origin import Origin as Origin

MOST_TERMS_SHOWN = 200


class _Answer:
    origin: Origin

    @property
    def algorithm(self) -> str:
        return self.origin.algorithm

    @property
    def seconds(self) -> float:
        return self.origin.seconds

    @property
    def notes(self) -> list[str]:
        """Remarks on how the input was read or the answer decided."""
        return self.origin.notes


@dataclass(frozen=True, repr=False, eq=False)
class Expression(_Answer):
    """A polynomial or a sum of fractions. `str` gives all of it, in a form that reads back; `repr` abridges."""

    value: Element
    origin: Origin

    @property
    def terms(self) -> int:
        """The terms of the polynomial, or of all numerators."""
        return len(self.value)

    def fractions(self) -> list[tuple[Element, list[tuple[Element, int]]]]:
        """Each numerator with its denominator's factors and their powers, as python-flint polynomials."""
        if isinstance(self.value, FractionSum) and self.value:
            return [(above, list(below.factors)) for below, above in self.value.parts.items()]
        return [(self.value or self.origin.ring.zero, [])]

    def is_zero(self) -> bool:
        return self.value.is_zero() is True

    def reduced(self) -> "Expression":
        """The same value as one fraction in lowest terms."""
        return quotient(*self.value.reduced(), self.origin) if isinstance(self.value, FractionSum) else self

    def text(self, digits: int | None = None) -> str:
        """With `digits`, coefficients are rounded to that many significant decimal digits."""
        return printing.text(self.fractions(), self.origin.ring.names, digits, self.origin.is_float)

    def to_sympy(self) -> Any:
        """In the caller's own SymPy symbols, where the input had them."""
        return self._sympy(None)

    def latex(self, digits: int | None = None) -> str:
        return printing.latex(self._sympy(digits))

    def evaluate(self, point: Mapping[Any, Any] | None = None, /, **values: Any) -> Any:
        """The value at a point, given by name or SymPy symbol: a Fraction if all is exact, else a float or complex."""
        return evaluation.at_point(self.fractions(), self.origin, {**(point or {}), **values})

    __call__ = evaluate
    _sympy_ = to_sympy

    def _sympy(self, digits: int | None) -> Any:
        return evaluation.as_sympy(self.fractions(), self.origin, digits or (15 if self.origin.is_float else None))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Expression | int):
            return NotImplemented
        return str(self.reduced()) == str(other.reduced() if isinstance(other, Expression) else other)

    def __bool__(self) -> bool:
        return not self.is_zero()

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        if self.terms <= MOST_TERMS_SHOWN:
            return printing.abridged(self.text())
        above = self.fractions()[0][0]
        first = (above.context().term(above.coefficient(k), above.monomial(k)) for k in range(min(5, len(above))))
        start = replace(self, value=total(first, above * 0)).text()
        return f"<{self.terms:,} terms, starting {printing.abridged(start)} + ...; str() gives them all>"

    def _repr_latex_(self) -> str | None:
        return (
            f"$\\displaystyle {self.latex()}$" if self.terms <= MOST_TERMS_SHOWN and "..." not in repr(self) else None
        )


@dataclass(frozen=True, repr=False)
class MatrixAnswer(_Answer):
    """An inverse or a solution: `numerators` over one `denominator`. Indexing gives an entry in lowest terms."""

    denominator: Expression
    numerators: list[list[Expression]]
    origin: Origin = field(compare=False)

    @property
    def terms(self) -> int:
        return self.denominator.terms + sum(entry.terms for row in self.numerators for entry in row)

    def __getitem__(self, index: tuple[int, int]) -> Expression:
        above, below = self.numerators[index[0]][index[1]].value, self.denominator.value
        return quotient(above, below, self.origin)

    def entries(self) -> list[list[Expression]]:
        """Every entry in lowest terms."""
        return [[self[i, j] for j in range(len(row))] for i, row in enumerate(self.numerators)]

    def to_sympy(self) -> Any:
        import sympy

        return (
            sympy.Matrix([[entry.to_sympy() for entry in row] for row in self.numerators]) / self.denominator.to_sympy()
        )

    def evaluate(self, point: Mapping[Any, Any] | None = None, /, **values: Any) -> list[list[Any]]:
        where, below = {**(point or {}), **values}, [(self.denominator.value, 1)]
        return [[evaluation.at_point([(e.value, below)], self.origin, where) for e in row] for row in self.numerators]

    __call__ = evaluate
    _sympy_ = to_sympy

    def text(self, digits: int | None = None) -> str:
        rows = printing.matrix_text([[entry.text(digits) for entry in row] for row in self.numerators])
        return f"denominator: {self.denominator.text(digits)}\nnumerators:\n{rows}"

    def latex(self, digits: int | None = None) -> str:
        rows = printing.matrix_latex([[entry.latex(digits) for entry in row] for row in self.numerators])
        return rf"\frac{{1}}{{{self.denominator.latex(digits)}}} {rows}"

    def __str__(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        if self._is_small():
            return printing.abridged(self.text())
        shape = f"{len(self.numerators)}×{len(self.numerators[0])}"
        return f"<{shape} matrix of {self.terms:,} terms over {self.denominator!r}>"

    def _repr_latex_(self) -> str | None:
        return f"$\\displaystyle {self.latex()}$" if self._is_small() and "..." not in repr(self) else None

    def _is_small(self) -> bool:
        return self.terms + sum(map(len, self.numerators)) <= 2 * MOST_TERMS_SHOWN


def quotient(above: Element, below: Element, origin: Origin) -> Expression:
    """One fraction, in lowest terms unless its coefficients are rounded, and a polynomial if it is one."""
    ring = origin.ring.over_rationals
    above, below = (origin.symbols.reduce(ring.convert(part), ring) for part in (above, below))
    if not origin.is_float:
        above, below = lowest_terms(above, below)
    if below.is_constant() or not above:
        return Expression(above / below.leading_coefficient(), origin)
    if origin.is_float:
        return Expression(divided(above, [below], FractionRing(ring)), origin)
    return Expression(FractionRing(ring).fraction(above, below), origin)
