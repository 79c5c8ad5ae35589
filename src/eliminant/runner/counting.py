"""The counting pass: one more call of an algorithm, on a ring that counts."""

from dataclasses import replace
from typing import Any

from eliminant.model.problem import Solution
from eliminant.model.registry import Algorithm
from eliminant.rings.counting import CountingRing, unwrapped

_SUMMED = ("additions", "multiplications", "divisions", "term_products")


def is_countable(method: Algorithm) -> bool:
    """Whether the method computes inside the ring that it is given."""
    return method.counted and not method.needs & {"problem", "question"}


class Counter:
    """`method` is the algorithm, with its arguments moved into a counting ring and its answer out of it.

    Counting thus covers the algorithm alone, however its problem was reduced or its answer is converted.
    """

    def __init__(self, method: Algorithm) -> None:
        self._function, self._rings = method.function, list[CountingRing]()
        self.method = replace(method, function=self._call)

    def counts(self) -> dict[str, int]:
        if not self._rings:
            return {}
        totals = {name: sum(getattr(ring, name) for ring in self._rings) for name in _SUMMED}
        return totals | {"peak_terms": max(ring.peak_terms for ring in self._rings)}

    def _call(self, *arguments: Any, **options: Any) -> Any:
        *given, inner = arguments
        self._rings.append(ring := CountingRing(inner))

        def wrapped(value: Any) -> Any:
            if isinstance(value, list):
                return list(map(wrapped, value))
            return value if isinstance(value, int) else ring.wrap(value)  # the int is a resultant's variable

        return _plain(self._function(*map(wrapped, given), ring, **options))


def _plain(answer: Any) -> Any:
    if isinstance(answer, Solution):
        return answer.mapped(unwrapped)
    if isinstance(answer, list | tuple):
        parts = map(_plain, answer)
        return type(answer)(*parts) if hasattr(answer, "_fields") else type(answer)(parts)
    return unwrapped(answer)
