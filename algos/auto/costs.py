"""Estimated seconds for each method: counts of its basic operations, times weights fitted to measurements.

`python -m eliminant.cli.calibration RUN` fits the weights to a run of the experiment `auto-calibration`.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from math import inf, pow
from operator import mul
from typing import TypeVar

from .. import modular
from ..shared import kernels
from ..shared.bounds import DoesNotFitError, exponent_fields
from .ordering import LARGE, Order
from .shape import Shape

WEIGHTS = {
    "minor": (4.5e-6, 2.8e-8),
    "packed-minor": (2.4e-4, 8e-8, 7.1e-9, 2e-7),
    "bareiss": (8e-6, 2.1e-8),
    "modular": (2.8e-4, 7.4e-11, 1.3e-10, 3.9e-7, 1.2e-8),
    "interpolation": (6.3e-7, 2.4e-9, 3.5e-7),
    "flint": (1.4e-5, 5.6e-8),
}
METHODS = ("minor", "packed-minor", "modular", "bareiss", "interpolation")
NEGLIGIBLE = 2e-3
"""Seconds below which looking for a still better method would cost about as much as it could save."""
COMPILED = frozenset(["modular", "packed-minor", "packed band recurrence"])
LOAD_SECONDS, COMPILE_SECONDS = 1.0, 35.0
"""What the kernels cost a process that has not used them yet, and a machine that has not."""
TERMS_PER_SECOND = 3e7

Answer = TypeVar("Answer")

_forgone = 0.0


def operations(method: str, shape: Shape) -> Sequence[float]:
    """The counts that the method's weights multiply."""
    n, order, sides = shape.size, shape.order, shape.sides
    if method in ("minor", "packed-minor"):
        counts = [
            (k, weight * order.minors[k - 1] * min(k, shape.row_length / 2 + 1) * (1 + sides * _holes(order, k)))
            for k, weight in shape.levels()
        ]
        summands = sum(count for _, count in counts)
        if method == "minor":
            return summands, sum(count * shape.scaling_work(k - 1) for k, count in counts)
        products = sum(count * shape.terms(k - 1) for k, count in counts) * (1 + shape.entry_terms) / 2
        return 1 + n / 30, summands, products, shape.distinct_terms / 10 + n * shape.row_length + 2 * shape.outputs
    if method == "bareiss":
        calls = work = 0.0
        for k, weight in shape.levels():
            front = min(n - k, order.open[k - 1])
            crossed, scaled = front * (front + sides) + sides * (front + 2), (n - k - front) * shape.row_length
            calls += weight * (crossed + scaled + (n - k) ** 2 / 20)
            work += weight * (crossed * shape.product_work(k) + scaled * shape.product_work(k) / 2)
        return calls, work
    points, outputs = min(shape.bounds.count(), LARGE), 1 + shape.outputs
    lines = sum(shape.bounds.each) / max(1, len(shape.bounds.each) - 1) + 8
    if method == "interpolation":
        evaluation = n * (n + sides) * (1 + shape.entry_terms / 8) + 50
        return points * evaluation, points * n * n * (n + 3 * sides) * (1 + shape.limbs(n)), points * lines * outputs
    primes, lanes = 1 + n * shape.row_bits / 24, points + 16
    elimination = n**3 / 3 + n * n * (sides + 8) + 150 * n + shape.distinct_terms
    read_back = outputs * (points * (1 + primes / 4) + 5)
    return (
        1 + primes / 8,
        primes * lanes * elimination,
        primes * points * lines * outputs,
        read_back,
        shape.distinct_terms * (1 + primes * shape.limbs(1)) + 4 * n * n,
    )


def _holes(order: Order, k: int) -> float:
    """How many times more minors there are for each right-hand side, which takes the place of some column."""
    chosen, width = k - order.closed[k - 1], order.open[k - 1]
    return order.closed[k - 1] + max(0, chosen) / max(1, width - chosen + 1)


def seconds(method: str, shape: Shape) -> float:
    if method in ("modular", "interpolation") and shape.bounds.count() > modular.MOST_POINTS:
        return inf
    risk = _risk_of_overflow(shape) if method == "packed-minor" else 1
    return risk if risk == inf else risk * sum(map(mul, WEIGHTS[method], operations(method, shape)))


def _risk_of_overflow(shape: Shape) -> float:
    """Coefficients often stay below their estimate, so a try that would cost little beside other ways is made."""
    bits = shape.size * shape.row_bits
    if bits > 150 or max(shape.order.open) > 60 or not exponent_fields(shape.bounds.each):
        return inf
    return min(8, pow(2, max(0, bits - 62) / 6))


def estimates(shape: Shape, methods: Iterable[str] = METHODS) -> dict[str, float]:
    """For the methods in turn; after the first two, only while the best is not negligible."""
    found: dict[str, float] = {}
    for method in methods:
        if len(found) >= 2 and least(found) < NEGLIGIBLE:
            break
        found[method] = seconds(method, shape)
    return found


def least(costs: dict[str, float]) -> float:
    """What the answer will cost, counting the loading of the kernels for the methods that need them."""
    if kernels.are_loaded():
        return min(costs.values())
    plain = min((cost for method, cost in costs.items() if method not in COMPILED), default=inf)
    if plain < LOAD_SECONDS:
        return plain
    return min(plain, min(costs.values()) + (LOAD_SECONDS if kernels.are_compiled() else COMPILE_SECONDS))


def kernels_pay(saving: float) -> bool:
    """Whether to use the kernels. They are loaded once doing without them has cost as much as loading would."""
    global _forgone
    if not kernels.are_loaded():
        _forgone += saving
        if _forgone > LOAD_SECONDS and (_forgone > COMPILE_SECONDS or kernels.are_compiled()):
            kernels.preload()
    return kernels.are_loaded()


def cheapest(costs: dict[str, float]) -> str:
    best = min(costs, key=costs.__getitem__)
    if best not in COMPILED or kernels.are_loaded():
        return best
    other = min((method for method in costs if method not in COMPILED), key=costs.__getitem__)
    return best if kernels_pay(costs[other] - costs[best]) else other


def by_cheapest(costs: dict[str, float], shape: Shape, compute: Callable[[str], Answer]) -> tuple[str, Answer]:
    """The cheapest method and its answer; or, if numbers outgrow its machine words, the cheapest without that limit."""
    method = cheapest(costs)
    with suppress(DoesNotFitError):
        return method, compute(method)
    others = {name: seconds(name, shape) for name in METHODS} | costs
    method = cheapest({name: cost for name, cost in others.items() if not name.startswith("packed")})
    return method, compute(method)
