"""The operators that our own elements derive from their sum and product, so that they behave as FLINT's do."""

from abc import abstractmethod
from operator import index
from typing import Any, Self

from flint import fmpq, fmpz

NUMBERS = (int, fmpz, fmpq)


class Operators:
    """Subclasses give `_plus`, `_times`, negation and `_coerced`. What FLINT's polynomials refuse is refused here."""

    __slots__ = ()
    ring: Any
    # By default equal values would hash differently, and a cache keyed by them would silently miss.
    __hash__ = None  # type: ignore[assignment]

    @abstractmethod
    def _coerced(self, other: Any) -> Self | None:
        """A value of another type as an element of this ring, or None if the two do not mix."""

    @abstractmethod
    def _plus(self, other: Self) -> Self: ...

    @abstractmethod
    def _times(self, other: Self) -> Self: ...

    @abstractmethod
    def __neg__(self) -> Self: ...

    def _vanishes(self) -> bool:
        return not self

    def _own(self, other: Any) -> Any:
        return other if type(other) is type(self) else self._coerced(other)

    def __pos__(self) -> Self:
        return self

    # The two commonest operators spell `_own` out, which spares them a call.
    def __add__(self, other: Self | int) -> Self:
        own = other if type(other) is type(self) else self._coerced(other)
        return NotImplemented if own is None else self._plus(own)

    def __mul__(self, other: Self | int) -> Self:
        own = other if type(other) is type(self) else self._coerced(other)
        return NotImplemented if own is None else self._times(own)

    def __radd__(self, other: int) -> Self:
        return self.__add__(other)

    def __rmul__(self, other: int) -> Self:
        return self.__mul__(other)

    def __sub__(self, other: Self | int) -> Self:
        return NotImplemented if (own := self._own(other)) is None else self._plus(-own)

    def __rsub__(self, other: int) -> Self:
        return (-self).__add__(other)

    def __truediv__(self, other: Self | int) -> Any:
        return NotImplemented if (own := self._own(other)) is None else self.ring.divide(self, own)

    def __rtruediv__(self, other: int) -> Any:
        return NotImplemented if (own := self._own(other)) is None else self.ring.divide(own, self)

    def __pow__(self, exponent: int) -> Self:
        result: Self = power(self, exponent, self.ring.one)
        return result

    def __eq__(self, other: object) -> bool:
        if (own := self._own(other)) is None:
            return NotImplemented
        return (self - own if own else self)._vanishes()


def power(base: Any, exponent: int, one: Any) -> Any:
    """By repeated squaring, so that the same products are formed in every ring.

    >>> power(3, 5, 1)
    243
    """
    if index(exponent) < 0:
        raise ValueError("a ring element has no negative powers")
    result = base if exponent else one
    for bit in bin(index(exponent))[3:]:
        result = result * result * base if bit == "1" else result * result
    return result
