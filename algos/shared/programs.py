"""Writes a `Program` step by step, each distinct step once."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, TypeAlias

from flint.utils.flint_exceptions import DomainError

from eliminant.model.forms import Division, Program, Sum
from eliminant.rings import Polynomial
from eliminant.rings.exact import ExactRing
from eliminant.rings.fractions import FractionSum
from eliminant.rings.terms import Powers, sparse_terms

Term: TypeAlias = tuple[int, tuple[int, ...]]
"""A sign, and the places of the steps that it multiplies; none for the number 1."""

LEAST_SPLIT_TERMS = 4


def times(left: Term, right: Term, sign: int = 1) -> Term:
    return sign * left[0] * right[0], left[1] + right[1]


def _evident_factors(value: Polynomial, terms: Sequence[tuple[Any, Powers]]) -> list[Polynomial]:
    """Two factors that entries may share, if a monomial or a derivative shows them. Factoring would take far longer."""
    if len(terms) < LEAST_SPLIT_TERMS:
        return []
    if not (monomial := value.term_content()).is_one():
        return [monomial, value / monomial]
    for variable, _ in terms[0][1]:
        if len(slope := value.derivative(variable)) > 1:
            slope /= slope.term_content()
            with suppress(DomainError):
                if len(slope) + len(rest := value / slope) <= len(terms):
                    return [slope, rest]
    return []


class Writer:
    def __init__(self, ring: ExactRing) -> None:
        self.ring = ring
        self.steps: list[Any] = []
        self._places: dict[Any, int] = {}
        self._polynomials: dict[Any, Term] = {}

    def _place(self, step: Any, key: Any = None) -> int:
        place = self._places.setdefault(step if key is None else key, len(self.steps))
        if place == len(self.steps):
            self.steps.append(step)
        return place

    def _polynomial(self, value: Polynomial) -> Term:
        sign = -1 if not self.ring.modulus and value.leading_coefficient() < 0 else 1
        value = value if sign > 0 else -value
        if value.is_one():
            return sign, ()
        if (terms := tuple(sparse_terms(value))) not in self._polynomials:
            parts = _evident_factors(value, terms)
            product = times(self._polynomial(parts[0]), self._polynomial(parts[1])) if parts else None
            self._polynomials[terms] = self.sum([product]) if product else (1, (self._place(value, terms),))
        return times(self._polynomials[terms], (sign, ()))

    def entry(self, value: Polynomial) -> list[Term]:
        """The terms that add up to a polynomial or a sum of fractions."""
        if not isinstance(value, FractionSum):
            return [self._polynomial(value)] if value else []
        return [
            self.quotient(self._polynomial(above), self._polynomial(below.expanded(self.ring.one)))
            for below, above in value.parts.items()
        ]

    def sum(self, terms: Sequence[Term]) -> Term:
        """One term with at most one factor."""
        if len(terms) == 1 and len(terms[0][1]) <= 1:
            return terms[0]
        if len(terms) == 1:
            return terms[0][0], (self._place(Sum(((1, terms[0][1]),))),)
        return 1, (self._place(Sum(tuple((sign, places or (self._one(),)) for sign, places in terms))),)

    def quotient(self, above: Term, below: Term) -> Term:
        """Of two results of `sum`."""
        if not below[1]:
            return times(above, below)
        return above[0] * below[0], (self._place(Division(above[1][0] if above[1] else self._one(), below[1][0])),)

    def _one(self) -> int:
        return self._place(self.ring.one, "1")

    def program(self, outputs: Iterable[Iterable[Sequence[Term]]]) -> Program:
        """The steps that these sums need, and no others."""
        places = [[self._output(terms) for terms in row] for row in outputs]
        needed = {place for row in places for place in row}
        for place in reversed(range(len(self.steps))):
            if place in needed and isinstance(step := self.steps[place], Sum | Division):
                needed.update(step if isinstance(step, Division) else (k for _, each in step.terms for k in each))
        new = {old: place for place, old in enumerate(sorted(needed))}

        def renumbered(step: Any) -> Any:
            if isinstance(step, Sum):
                return Sum(tuple((sign, tuple(new[k] for k in each)) for sign, each in step.terms))
            return Division(new[step.dividend], new[step.divisor]) if isinstance(step, Division) else step

        return Program([renumbered(self.steps[old]) for old in new], [[new[old] for old in row] for row in places])

    def _output(self, terms: Sequence[Term]) -> int:
        if not terms:
            return self._place(self.ring.zero, "0")
        sign, places = self.sum(terms)
        places = places or (self._one(),)
        return places[0] if sign > 0 else self._place(Sum(((-1, places),)))
