"""Float problems, solved exactly for the given doubles and rounded once. Each double is an integer over a power of 2.

The exact methods are faster than the float rings, and no cancellation costs a digit.
"""

import random
from collections.abc import Callable
from math import prod
from typing import Any

from flint import fmpq, fmpz

from eliminant import Problem, Solution
from eliminant.rings import Element, Matrix, Monomial
from eliminant.rings.exact import ExactRing
from eliminant.rings.floats import INITIAL_ERROR, FloatRing, rounded

Exact = Callable[[Problem], Any]
Coefficients = list[dict[Monomial, float]]

RERUNS, SAFETY = 2, 4
"""An effective float's error is `SAFETY` times the most that it moves in reruns on inputs moved within their own."""


def answer(problem: Problem, exact: Exact) -> Any:
    """`exact` answers a problem over the integers, over the determinant if it is a system."""
    ring = problem.ring
    found = _coefficients(problem, exact, lambda number, _: number)
    if ring.effective:
        rng = random.Random(0)
        reruns = [_coefficients(problem, exact, _mover(rng)) for _ in range(RERUNS)]
        values = [ring.from_dict(_with_errors(terms, moved)) for terms, *moved in zip(found, *reruns)]
    else:
        values = list(map(ring.from_dict, found))
    if problem.rhs is None:
        return values[0]
    numerators = iter(values[1:])
    return Solution(values[0], [[next(numerators) for _ in row] for row in problem.rhs])


def _mover(rng: random.Random) -> Callable[[float, float], float]:
    """Numbers of equal size were rounded alike and move alike, which also keeps a matrix's symmetries."""
    shares: dict[float, float] = {}

    def moved(number: float, error: float) -> float:
        if abs(number) not in shares:
            shares[abs(number)] = rng.choice([-1, 1]) * rng.uniform(0.5, 1)
        return number * (1 + shares[abs(number)] * error / abs(number))

    return moved


def _with_errors(terms: dict[Monomial, float], reruns: Coefficients) -> dict[Monomial, tuple[float, float]]:
    return {
        monomial: (value, max(INITIAL_ERROR * abs(value), *(SAFETY * abs(r.get(monomial, 0) - value) for r in reruns)))
        for monomial, value in terms.items()
    }


def _coefficients(problem: Problem, exact: Exact, move: Callable[[float, float], float]) -> Coefficients:
    """Of the answer, or of a solution's denominator and then its numerators."""
    integers, size = ExactRing(problem.ring.names), len(problem.matrix)
    if problem.variable is None:
        lines = [left + right for left, right in zip(problem.matrix, problem.rhs or [[]] * size)]
        rows, scales = _whole(lines, problem.ring, integers, move)
        sides = None if problem.rhs is None else [row[size:] for row in rows]
        result = exact(Problem(integers, [row[:size] for row in rows], sides))
    else:
        ((f,), (g,)), scales = _whole([[problem.f], [problem.g]], problem.ring, integers, move)
        result = exact(Problem(integers, f=f, g=g, variable=problem.variable))
        scales = [scale ** max(0, int(other.degrees()[problem.variable])) for scale, other in zip(scales, (g, f))]
    values = [result] if problem.rhs is None else [result.denominator, *(v for row in result.numerators for v in row)]
    scale = fmpz(prod(scales))
    return [{monomial: rounded(fmpq(c, scale)) for monomial, c in integers.to_dict(v).items()} for v in values]


def _whole(
    lines: Matrix, ring: FloatRing, integers: ExactRing, move: Callable[[float, float], float]
) -> tuple[Matrix, list[int]]:
    """Each line times the least power of 2 that makes it whole, and those powers."""
    monomials: dict[int, Monomial] = {}

    def polynomial(ratios: dict[int, tuple[int, int]], scale: int) -> Element:
        terms = {
            monomials.get(key) or monomials.setdefault(key, ring.unpack(key)): above * (scale // below)
            for key, (above, below) in ratios.items()
        }
        return integers.context.from_dict(terms) if terms else integers.zero

    rows, scales = [], []
    for line in lines:
        entries = [
            {key: move(number, entry.errors.get(key, 0.0)).as_integer_ratio() for key, number in entry.values.items()}
            for entry in line
        ]
        scales.append(max((below for ratios in entries for _, below in ratios.values()), default=1))
        rows.append([polynomial(ratios, scales[-1]) for ratios in entries])
    return rows, scales
