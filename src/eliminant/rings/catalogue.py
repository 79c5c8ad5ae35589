"""A dictionary keyed by FLINT's polynomials, which do not hash."""

from collections.abc import Callable, Iterator
from typing import Any, Generic, TypeVar

from eliminant.model.elements import Polynomial
from eliminant.rings.terms import sparse_terms

Item = TypeVar("Item")

SHORT_TERMS, MANY_VARIABLES = 8, 100
"""Among 4,000 variables, a short polynomial gives its sparse terms 70 times faster than one monomial."""


class Catalogue(Generic[Item]):
    """One item for each distinct nonzero polynomial of a ring, made when it is first asked for.

    >>> from eliminant.rings.exact import ExactRing
    >>> x, y = ExactRing("xy").gens
    >>> lists = Catalogue(lambda polynomial: [])
    >>> lists.item(x + y) is lists.item(y + x), lists.item(x + y) is lists.item(x + 1)
    (True, False)
    """

    def __init__(self, make: Callable[[Polynomial], Item]) -> None:
        self._make = make
        self._similar: dict[tuple[Any, ...], list[tuple[Polynomial, Item]]] = {}

    def item(self, polynomial: Polynomial) -> Item:
        # These few facts tell nearly all polynomials apart in constant time.
        size, coefficient = len(polynomial), polynomial.coefficient
        is_wide = size <= SHORT_TERMS and polynomial.context().nvars() > MANY_VARIABLES
        shape = tuple(sparse_terms(polynomial)) if is_wide else polynomial.monomial(0)
        key = size, shape, coefficient(0), coefficient(size // 2), coefficient(size - 1)
        similar = self._similar.setdefault(key, [])
        for known, item in similar:
            if known == polynomial:
                return item
        item = self._make(polynomial)
        similar.append((polynomial, item))
        return item

    def __iter__(self) -> Iterator[Item]:
        return (item for similar in self._similar.values() for _, item in similar)
