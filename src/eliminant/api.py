"""`det`, `inverse`, `solve` and `resultant` on a user's own input."""

import warnings
from collections.abc import Mapping
from math import prod
from os import PathLike
from time import perf_counter
from typing import Any

import flint
from flint import fmpq

from eliminant.computing.dispatch import OwnTiming, compute, prepare, quiet_float_warnings
from eliminant.model import steps
from eliminant.model.errors import InputError, SingularMatrixError, UnsupportedError, unknown
from eliminant.model.problem import ARITHMETICS, Solution
from eliminant.model.registry import Algorithm, find_algorithm, keyword_parameters
from eliminant.reading import balls
from eliminant.reading.files import Statement
from eliminant.reading.objects import Reading, assemble, statement_of
from eliminant.rings import Element
from eliminant.rings.exact import ExactRing, common_denominator
from eliminant.rings.floats import FloatPolynomial
from eliminant.rings.fractions import FractionSum
from eliminant.writing.answers import Expression, MatrixAnswer, Origin, quotient

MOST_FRACTIONS_COMBINED = 50
"""A longer sum of fractions is returned as it is, since one fraction can be far larger."""


def det(matrix: Any, algorithm: str = "auto", **settings: Any) -> Expression:
    """The determinant of a matrix: nested lists, a SymPy, numpy or python-flint matrix, its text, or a file's Path.

    The settings are `arithmetic` ("exact", "double" or "efloat"), `imaginary` (the name of the imaginary unit),
    `threads`, and the algorithm's own options.

    >>> det([["1 + x^2", "x"], ["x", "1 + x^2"]])
    x^4 + x^2 + 1
    """
    answer: Expression = _warned("det", statement_of(matrix), algorithm, settings)
    return answer


def inverse(matrix: Any, algorithm: str = "auto", **settings: Any) -> MatrixAnswer:
    """The inverse as numerators over one denominator; `SingularMatrixError` if there is none. See `det`.

    >>> inverse([["a", "b"], [0, "a"]])[0, 1]
    -b/(a^2)
    """
    answer: MatrixAnswer = _warned("inverse", statement_of(matrix), algorithm, settings)
    return answer


def solve(matrix: Any, rhs: Any = None, algorithm: str = "auto", **settings: Any) -> MatrixAnswer:
    """The X with matrix·X = rhs, where a flat list is one column. See `inverse`.

    >>> solve([["a", 1], [1, "a"]], [1, 0]).evaluate(a=2)
    [[Fraction(2, 3)], [Fraction(-1, 3)]]
    """
    statement = statement_of(matrix)
    if isinstance(rhs, str | PathLike):
        statement.take_rhs(statement_of(rhs))
    elif rhs is not None:
        statement.rhs = rhs
    answer: MatrixAnswer = _warned("solve", statement, algorithm, settings)
    return answer


def resultant(f: Any, g: Any, var: Any = None, algorithm: str = "auto", **settings: Any) -> Expression:
    """Sylvester's determinant of f and g as polynomials in `var`, sign included. See `det`.

    >>> resultant("x + 2", "x^3", "x")
    -8
    """
    answer: Expression = _warned("resultant", Statement(f=f, g=g, var=var), algorithm, settings)
    return answer


def _warned(task: str, statement: Statement, algorithm: str, settings: dict[str, Any]) -> Any:
    statement.imaginary = settings.pop("imaginary", None) or statement.imaginary
    arithmetic, threads = settings.pop("arithmetic", "exact"), settings.pop("threads", 1)
    answer = answered(task, assemble(statement, task), algorithm, arithmetic, settings, threads)
    for note in answer.notes:
        warnings.warn(note, stacklevel=3)
    return answer


def answered(
    task: str, reading: Reading, algorithm: str, arithmetic: str, options: Mapping[str, Any], threads: int
) -> Expression | MatrixAnswer:
    if arithmetic not in ARITHMETICS:
        raise InputError(unknown("arithmetic", arithmetic, ARITHMETICS))
    if type(threads) is not int or not 1 <= threads <= 1024:
        raise InputError(f"threads: expected a whole number from 1 to 1024, not {threads!r}")
    method = find_algorithm(task, algorithm)
    _check_options(method, options)
    problem, symbols, is_float = reading.problem, reading.symbols, arithmetic != "exact"
    if symbols.atoms and options.get("order") is not None:
        raise UnsupportedError("a series needs entries without roots, constants or functions")
    # The algorithms see atoms as free variables and floats as regular, so singularity is decided here.
    if task in ("inverse", "solve") and (symbols.atoms or is_float):
        _refuse_singular(reading)
    try:
        result, name, seconds = _timed(task, method, prepare(task, method, problem, arithmetic), options, threads)
    except SingularMatrixError:
        if not is_float:
            raise
        raise SingularMatrixError(f"the matrix is regular, but singular to working precision in {arithmetic}") from None
    origin = Origin(problem.ring.polynomials, symbols, name, seconds, is_float, list(reading.notes))
    if isinstance(result, Solution):
        return _matrix_answer(result, origin)
    if is_float:
        ring = origin.ring.over_rationals
        return quotient(
            _exact(result, ring), ring.convert(prod(problem.cleared(task)[1], start=origin.ring.one)), origin
        )
    return _expression(result, origin)


def _check_options(method: Algorithm, options: Mapping[str, Any]) -> None:
    if not options:
        return
    from eliminant.computing.options import validated

    parameters = keyword_parameters(method.function)
    for name, value in options.items():
        if name not in parameters:
            raise InputError(unknown(f"option of {method.name}", name, parameters))
        validated(parameters[name], value)


def _refuse_singular(reading: Reading) -> None:
    problem, symbols = reading.problem.cleared("det")[0], reading.symbols
    if balls.is_singular(problem.matrix, problem.ring.names, symbols):
        where = " for positive values of its symbols" if balls.has_branches(symbols) else ""
        raise SingularMatrixError(f"the matrix is singular{where}")


def _timed(
    task: str, method: Algorithm, problem: Any, options: Mapping[str, Any], threads: int
) -> tuple[Any, str, float]:
    said: dict[str, Any] = {}
    before, flint.ctx.threads = flint.ctx.threads, threads
    try:
        with warnings.catch_warnings(), steps.listening(said.__setitem__):
            quiet_float_warnings()
            start = perf_counter()
            result = compute(task, method, problem, options)
            seconds = perf_counter() - start - said.get(steps.START_UP, 0.0)
    finally:
        flint.ctx.threads = before
    name = f"{method.name}: {said[steps.CHOICE]}" if steps.CHOICE in said else method.name
    return (result.answer, name, result.seconds) if isinstance(result, OwnTiming) else (result, name, seconds)


def _exact(value: Element, ring: ExactRing) -> Element:
    """An exact or float polynomial over the rationals; a double converts without rounding."""
    if isinstance(value, FloatPolynomial):
        return ring.from_dict({value.ring.unpack(key): fmpq(*c.as_integer_ratio()) for key, c in value.values.items()})
    return ring.convert(value)


def _expression(value: Element, origin: Origin) -> Expression:
    symbols, ring = origin.symbols, origin.ring.over_rationals
    if not isinstance(value, FractionSum):
        answer = Expression(symbols.reduce(ring.convert(value), ring) if symbols.relations else value, origin)
    elif symbols.atoms or len(value.parts) <= MOST_FRACTIONS_COMBINED or value.is_zero():
        answer = quotient(*value.combined(), origin)
    else:
        answer = Expression(value, origin)
    above = answer.fractions()[0][0]
    if symbols.atoms and above and balls.is_zero(above, ring.names, symbols):
        if balls.has_branches(symbols):
            origin.notes.append("the result vanishes for the positive values of its symbols that were tried")
        else:
            origin.notes.append("the result is 0 by numerical evidence: it vanishes to thousands of digits")
            return Expression(ring.zero, origin)
    return answer


def _matrix_answer(solution: Solution, origin: Origin) -> MatrixAnswer:
    ring = origin.ring.over_rationals
    solution = solution.mapped(lambda value: origin.symbols.reduce(_exact(value, ring), ring))
    if solution.denominator.is_constant() and (origin.is_float or not ring.names):
        scale = 1 / solution.denominator.leading_coefficient() if origin.is_float else _whole(solution)
        solution = solution.mapped(lambda value: value * scale)
    numerators = [[Expression(entry, origin) for entry in row] for row in solution.numerators]
    return MatrixAnswer(Expression(solution.denominator, origin), numerators, origin)


def _whole(solution: Solution) -> Any:
    """The factor that makes a numeric solution's denominator the least whole one."""
    below = solution.denominator.leading_coefficient()
    return common_denominator(e.leading_coefficient() / below for row in solution.numerators for e in row) / below
