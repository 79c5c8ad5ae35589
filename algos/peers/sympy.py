"""SymPy, through `Matrix` and through `DomainMatrix`."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

from flint import fmpq

from eliminant import Problem, SingularMatrixError, UnsupportedError, step
from eliminant.computing.dispatch import OwnTiming
from eliminant.model.steps import PHASE
from eliminant.rings import Polynomial
from eliminant.rings.exact import ExactRing

from ._expressions import compact, program
from ._library import expression, installed_version, timed
from ._question import Question
from ._translation import answer, peer, variables

_version = partial(installed_version, "sympy")
_METHODS = {
    "det": ("default", "bareiss", "berkowitz", "laplace", "lu", "bird"),
    "inverse": ("default", "GE", "LU", "ADJ"),
    "solve": ("default", "GE", "LU"),
    "resultant": ("default",),
}


def _preload() -> None:
    """SymPy imports much of itself on first use, which is no part of any method's time."""
    import sympy

    x = sympy.Symbol("x")
    sample = sympy.Matrix(4, 4, lambda i, j: x**i + j * (i == j))
    sympy.cancel(sample.det() * sample.inv()[0] / sympy.resultant(x**2 + 1, x))


@peer("sympy", _version, preload=_preload, question=True)
def matrix(
    task: str,
    problem: Problem,
    *,
    method: Literal["default", "bareiss", "berkowitz", "laplace", "lu", "bird", "GE", "LU", "ADJ"] = "default",
) -> OwnTiming:
    """`Matrix.det`, `inv` and `solve`, and `resultant`. Expanding or cancelling the answer is part of the time.

    Its program for a system is `LUsolve`, with nothing simplified, and then `cse`.
    """
    import sympy

    if method not in _METHODS[task]:
        raise UnsupportedError(f"sympy has no method {method} for {task}")
    step(PHASE, "starting the peer")
    question, symbols = Question(task, problem), [sympy.Symbol(name) for name in variables(problem)]
    given = problem.dense().mapped(problem.ring, lambda entry: expression(entry, symbols, sympy))
    a, b = sympy.Matrix(given.matrix), sympy.Matrix(given.rhs or [])
    options = {} if method == "default" else {"method": method}

    if task == "solve" and problem.form == "program" and method in ("default", "LU") and problem.shape[0]:
        return _as_program(a, b, problem)

    def finished(value: Any) -> Any:
        if question.wants_factors:
            return sympy.factor(value)
        return sympy.cancel(value) if problem.has_fractions or method == "lu" else sympy.expand(value)

    calls: dict[str, Callable[[], list[Any]]] = {
        "det": lambda: [finished(a.det(**options))],
        "inverse": lambda: list(map(sympy.cancel, a.inv(**options))),
        "solve": lambda: list(map(sympy.cancel, _at(a.solve(b, **options), question.places))),
        "resultant": lambda: [finished(sympy.resultant(given.f, given.g, symbols[problem.variable or 0]))],
    }
    values, seconds, peak = _cold(calls[task])
    ring = problem.ring.polynomials.over_rationals
    if question.wants_factors:
        return OwnTiming(question.read([str(values[0])]), seconds, peak)
    quotients = [tuple(_read(part, symbols, ring) for part in sympy.fraction(value)) for value in values]
    return OwnTiming(question.answer([(above, below) for above, below in quotients]), seconds, peak)


def _at(solution: Any, places: list[tuple[int, int]]) -> list[Any]:
    return [solution[place] for place in places]


def _as_program(a: Any, b: Any, problem: Problem) -> OwnTiming:
    import sympy

    wanted = problem.wanted()

    def compute() -> Any:
        values = _at(a.LUsolve(b), [place for row in wanted for place in row])
        return sympy.cse(values, sympy.numbered_symbols("t"), order="none")

    (pairs, values), seconds, peak = _cold(compute)
    texts = (compact(str(value)) for value in values)
    outputs = [[next(texts) for _ in row] for row in wanted]
    steps = [(str(name), compact(str(value))) for name, value in pairs]
    return OwnTiming(program(steps, outputs, problem.ring.polynomials), seconds, peak)


@peer("sympy-domain", _version, tasks=["det", "inverse", "solve"], preload=_preload)
def domain_matrix(task: str, problem: Problem, *, method: Literal["default", "charpoly"] = "default") -> OwnTiming:
    """`DomainMatrix.det`, `inv_den` and `solve_den`: by fraction-free elimination, or by Berkowitz's `charpoly`."""
    import sympy
    from sympy.polys.matrices import DomainMatrix

    step(PHASE, "starting the peer")
    symbols, size = [sympy.Symbol(name) for name in variables(problem)], len(problem.matrix)
    ground = sympy.QQ if problem.ring.polynomials.rational else sympy.ZZ
    domain = ground.frac_field(*symbols) if problem.has_fractions else ground[tuple(symbols)] if symbols else ground
    given = problem.mapped(problem.ring, lambda entry: domain.from_sympy(expression(entry, symbols, sympy)))
    a, b = (
        DomainMatrix(rows, (size, len(rows[0]) if size else 0), domain).to_sparse()
        for rows in (given.matrix, given.rhs or given.matrix)
    )
    chosen = None if method == "default" else method
    calls: dict[str, Callable[[], Any]] = {
        "det": lambda: a.charpoly()[-1] * (-1) ** size if chosen else a.det(),
        "inverse": lambda: a.inv_den(method=chosen),
        "solve": lambda: a.solve_den(b, method=chosen),
    }
    result, seconds, peak = _cold(calls[task])
    ring = problem.ring.polynomials.over_rationals

    def quotient(value: Any) -> tuple[Polynomial, Polynomial]:
        parts = (value.numer, value.denom) if problem.has_fractions else (value, 1)
        above, below = (
            _from_terms(part.items() if hasattr(part, "items") else [((0,) * len(symbols), part)], ring)
            for part in parts
        )
        return above, below

    if task == "det":
        return OwnTiming(answer(task, problem, [quotient(result)]), seconds, peak)
    over, under = quotient(result[1])
    quotients = [(above * under, below * over) for above, below in map(quotient, result[0].to_list_flat())]
    return OwnTiming(answer(task, problem, quotients), seconds, peak)


def _cold(compute: Callable[[], Any]) -> tuple[Any, float, int | None]:
    from sympy.core.cache import clear_cache
    from sympy.matrices.exceptions import NonInvertibleMatrixError
    from sympy.polys.matrices.exceptions import DMNonInvertibleMatrixError

    clear_cache()
    try:
        return timed(compute)
    except (NonInvertibleMatrixError, DMNonInvertibleMatrixError):
        raise SingularMatrixError from None


def _from_terms(terms: Any, ring: ExactRing) -> Polynomial:
    return ring.from_dict({monomial: fmpq(int(c.numerator), int(c.denominator)) for monomial, c in terms})


def _read(value: Any, symbols: list[Any], ring: ExactRing) -> Polynomial:
    import sympy

    return _from_terms(sympy.Poly(value, *symbols).terms() if symbols else [((), value)], ring)
