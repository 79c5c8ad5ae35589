"""What an answer claims besides its value: lowest terms, irreducible factors, and where a rank drops."""

from collections.abc import Iterator
from functools import reduce
from typing import Any

from eliminant.model.forms import Entries, Factored, Nullspace, Program, Quotient, Rank, Sum
from eliminant.model.problem import Problem, Solution
from eliminant.rings import Polynomial
from eliminant.runner.points import MalformedError, Point

MOST_FACTORED_TERMS = 2000
"""A longer factor is not factored again to see that it is irreducible, which could cost more than the answer."""
MOST_LINE_ORDER, MOST_LINE_DEGREE, MOST_LINE_TERMS = 30, 20, 20_000
"""The largest order, degree of an entry and length of `unless` at which the check along a line takes seconds."""


def sizes(answer: Any) -> dict[str, int]:
    """The record's fields for the size of an answer."""
    if answer is None:
        return {}
    fractions = {"result_fractions": len(answer.parts)} if hasattr(answer, "parts") else {}
    return {"result_terms": terms(answer)} | fractions


def terms(answer: Any) -> int:
    """The terms that it takes to write an answer down; for a `Solution`, those of the denominator alone."""
    if isinstance(answer, Solution):
        return len(answer.denominator)
    if isinstance(answer, Quotient):
        return len(answer.numerator) + (0 if answer.denominator.is_one() else len(answer.denominator))
    if isinstance(answer, Factored):
        return sum(len(factor) for factor, _ in answer.factors) or int(answer.unit != 0)
    if isinstance(answer, Program):
        return sum(len(s.terms) if isinstance(s, Sum) else 1 if isinstance(s, tuple) else len(s) for s in answer.steps)
    if isinstance(answer, Rank):
        return sum(map(len, answer.unless))
    if isinstance(answer, Entries | Nullspace):
        return sum(terms(entry) for row in answer[0] for entry in row)
    return len(answer)


def check_form(answer: Any, form: str, point: Point) -> None:
    """Raises MalformedError unless the answer is in the form that was asked for, and is what its type says."""
    entries = [entry for row in answer.rows for entry in row] if isinstance(answer, Entries) else [answer]
    fits = {
        "factored": all(isinstance(entry, Factored) for entry in entries),
        "program": isinstance(answer, Program),
        "lowest": not isinstance(answer, Solution | Program),
    }
    if not fits.get(form, True):
        raise MalformedError(f"the answer is not in the form {form}")
    irreducible: set[int] = set()
    for entry in entries:
        if isinstance(entry, Quotient) and not entry.numerator.gcd(entry.denominator).is_constant():
            raise MalformedError("a quotient is not in lowest terms")
        if isinstance(entry, Factored):
            _check_factors([factor for factor, _ in entry.factors], point, irreducible)


def _check_factors(factors: list[Polynomial], point: Point, irreducible: set[int]) -> None:
    # Scaled to a first coefficient of 1, two factors that differ by a constant have one value.
    scaled = {point.key(point.divided(point.value(f), point.number(f.leading_coefficient()))) for f in factors if f}
    if len(scaled) < len(factors):
        raise MalformedError("a factor is zero, or is listed twice")
    for factor in factors:
        if id(factor) not in irreducible and len(factor) <= MOST_FACTORED_TERMS:
            if not _is_irreducible(factor):
                raise MalformedError("a factor is not irreducible")
            irreducible.add(id(factor))


def _is_irreducible(factor: Polynomial) -> bool:
    try:
        return bool(factor.total_degree() == 1 or [power for _, power in factor.factor()[1]] == [1])
    except OverflowError:  # python-flint 0.9 fails to sort factors with large coefficients, so there are several
        return False


def covers_drops(answer: Rank, problem: Problem, point: Point) -> bool:
    """Whether a polynomial of `unless` vanishes wherever the rank drops along a random line.

    Those places are the common roots of the largest minors, and so of two random combinations of them. A line meets
    every hypersurface and misses smaller sets. Problems beyond the limits above pass unchecked.
    """
    if not answer.value or max(problem.shape) > MOST_LINE_ORDER or sum(map(len, answer.unless)) > MOST_LINE_TERMS:
        return True
    cleared, poles = problem.cleared("rank")
    if any(entry.total_degree() > MOST_LINE_DEGREE for entry in cleared.entries()):
        return True
    line = [point.linear(point.random("from", name), point.random("along", name)) for name in problem.ring.names]
    zero = point.linear(point.zero, point.zero)
    matrix = [[zero + point.by_terms(entry, line) for entry in row] for row in cleared.dense().matrix]

    def mixed(rows: Any, *seed: object) -> Iterator[list[Any]]:
        for index in range(answer.value):
            weights = [point.random(*seed, index, other) for other in range(len(rows))]
            yield [sum((entry * weight for entry, weight in zip(column, weights)), zero) for column in zip(*rows)]

    first, second = (_determinant(list(mixed(list(zip(*mixed(matrix, k, "rows"))), k, "columns"))) for k in range(2))
    drops = first.gcd(second)
    stated = reduce(lambda so_far, each: so_far * point.by_terms(each, line) % drops, answer.unless + poles, zero + 1)
    while drops.degree() > 0 and (shared := drops.gcd(stated)).degree() > 0:
        drops //= shared
    return bool(drops.degree() == 0)


def _determinant(rows: list[list[Any]]) -> Any:
    """Of a matrix that was mixed at random, so that no leading minor vanishes."""
    previous = 1
    while len(rows) > 1:
        (pivot, *top), *rest = rows
        rows = [[(pivot * entry - row[0] * above) // previous for entry, above in zip(row[1:], top)] for row in rest]
        previous = pivot
    return rows[0][0]
