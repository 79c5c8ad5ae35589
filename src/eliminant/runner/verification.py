"""Checks exact answers at random points, by numeric linear algebra that shares no code with the algorithms.

A wrong polynomial of degree d passes one point with probability about d / 2^30 at most, and there are two. The
first point depends only on the variables' names, so the values there also serve as hashes.
"""

from functools import cached_property
from typing import Any

from flint import fmpq, fmpq_mat

from eliminant.model.errors import UnsupportedError
from eliminant.model.forms import Entries, Nullspace, Program, Rank
from eliminant.model.problem import Problem, Solution
from eliminant.runner.elimination import Eliminated, Row, eliminate
from eliminant.runner.form_checks import check_form, covers_drops
from eliminant.runner.hashing import problem_hash, span_invariants, vectors_at
from eliminant.runner.points import MalformedError, Point, digest

_FAILS = "the answer fails the check at random points"

Values = list[list[Any]]


class Verifier:
    """Judges and fingerprints the answers to one exact problem."""

    def __init__(self, task: str, problem: Problem) -> None:
        self.task, self.problem, self.modulus = task, problem, problem.ring.polynomials.modulus
        self._rows = problem.sparse_rows()
        first = Point(problem.ring.names, "eliminant", self.modulus)
        self.problem_hash = problem_hash(task, problem, self._rows, first)
        self.points = [first, Point(problem.ring.names, self.problem_hash, self.modulus)]

    def accepts(self, answer: Any) -> bool:
        """Whether the answer is right. None stands for the finding that there is no single solution."""
        return self.fault(answer) is None

    def fault(self, answer: Any) -> str | None:
        """What is wrong with the answer, if anything."""
        try:
            if self.task in ("rank", "nullspace"):
                return self._rank_fault(answer) if self.task == "rank" else self._nullspace_fault(answer)
            return self._value_fault(answer)
        except MalformedError as error:
            return str(error)
        except ZeroDivisionError:
            return "the answer divides by zero"

    def result_hash(self, answer: Any) -> str:
        """Equal for equal values, in whatever form they are written; for null spaces, whatever their bases."""
        point = self.points[0]
        if answer is None or isinstance(answer, Rank):
            return digest("singular") if answer is None else digest("rank", answer.value)
        if isinstance(answer, Nullspace):
            return digest("nullspace", span_invariants(point, answer))
        keys = [list(map(point.key, row)) for row in _values(point, answer)]
        return digest(keys if self.task in ("inverse", "solve") else keys[0][0])

    def _at(self, point: Point) -> list[Row]:
        return [{column: point.value(entry) for column, entry in row.items()} for row in self._rows]

    @cached_property
    def _expected(self) -> list[tuple[Point, Values]]:
        """The answer's values at each point at which there is a single one."""
        find = self._solution if self.task in ("inverse", "solve") else lambda point: [[self._determinant(point)]]
        return [(point, values) for point in self.points if (values := find(point)) is not None]

    @cached_property
    def _rank(self) -> int:
        return max(eliminate(point, self._at(point), self.problem.shape[1]).rank for point in self.points)

    def _value_fault(self, answer: Any) -> str | None:
        if answer is None:
            return "the matrix is not singular" if self._expected else None
        if not self._expected:
            return "there is no single solution, yet one was given"
        if (
            isinstance(answer, Solution | Entries) != (self.task in ("inverse", "solve"))
            and type(answer) is not Program
        ):
            raise MalformedError(f"a {type(answer).__name__} is no answer to the task {self.task}")
        if isinstance(answer, Solution) and answer.order is not None:
            return None if self._agrees(answer) else _FAILS
        if any(_values(point, answer) != values for point, values in self._expected):
            return _FAILS
        check_form(answer, self.problem.form, self.points[1])
        return None

    def _rank_fault(self, answer: Any) -> str | None:
        if not isinstance(answer, Rank):
            raise MalformedError(f"expected a Rank, not {type(answer).__name__}")
        if answer.value != self._rank:
            return f"the rank at random points is {self._rank}, not {answer.value}"
        if any(self.points[1].value(each) == 0 for each in answer.unless):
            return "a polynomial of `unless` is zero, which says nothing"
        covered = covers_drops(answer, self.problem, self.points[1])
        return None if covered else "the rank also drops where no polynomial of `unless` vanishes"

    def _nullspace_fault(self, answer: Any) -> str | None:
        width = self.problem.shape[1]
        if not isinstance(answer, Nullspace) or any(len(vector) != width for vector in answer.vectors):
            raise MalformedError(f"expected a Nullspace of vectors with {width} entries")
        if len(answer.vectors) != width - self._rank:
            return f"the null space has dimension {width - self._rank}, not {len(answer.vectors)}"
        spanned = 0
        for point in self.points:
            vectors = vectors_at(point, answer)
            spanned = max(spanned, eliminate(point, vectors, width).rank)
            # If any vector is outside the null space, so is a random combination of them.
            combination = [point.zero] * width
            for index, vector in enumerate(vectors):
                weight = point.random("weight", index)
                for column, value in vector.items():
                    combination[column] += weight * value
            if any(
                sum((value * combination[j] for j, value in row.items()), point.zero) != 0 for row in self._at(point)
            ):
                return _FAILS
        return None if spanned == len(answer.vectors) else "the vectors are not independent"

    def _determinant(self, point: Point) -> Any:
        problem = self.problem
        if problem.is_pair:
            return self._resultant(point)
        rows = self._at(point)
        if self.task == "charpoly":
            assert problem.variable is not None
            rows = [{column: -value for column, value in row.items()} for row in rows]
            for index, row in enumerate(rows):
                row[index] = row.get(index, point.zero) + point.variable(problem.variable)
        return eliminate(point, rows, len(rows)).determinant

    def _resultant(self, point: Point) -> Any:
        cleared, multipliers = self.problem.cleared("resultant")
        if not cleared.f or not cleared.g:
            return point.zero
        assert cleared.variable is not None
        f, g = (point.coefficients(polynomial, cleared.variable) for polynomial in (cleared.f, cleared.g))
        rows = [dict(enumerate(one, shift)) for one, other in ((f, g), (g, f)) for shift in range(len(other) - 1)]
        value = eliminate(point, rows, len(rows)).determinant
        for multiplier in multipliers:
            value = point.divided(value, point.value(multiplier))
        return value

    def _solution(self, point: Point) -> Values | None:
        """The wanted entries. Of an inverse, only the columns that hold them are solved for, or the rows if fewer."""
        problem, rows, wanted = self.problem, self._at(point), self.problem.wanted()
        width = problem.shape[1]
        if problem.rhs is not None:
            for row, sides in zip(rows, problem.rhs):
                row.update((width + side, point.value(entry)) for side, entry in enumerate(sides) if entry)
            return _picked(point, eliminate(point, rows, width, max(map(len, problem.rhs), default=0)), wanted)
        in_rows, in_columns = ({entry[axis] for row in wanted for entry in row} for axis in range(2))
        if len(in_rows) < len(in_columns):
            rows, wanted, in_columns = _transposed(rows), [[entry[::-1] for entry in row] for row in wanted], in_rows
        sides_by_column = {column: side for side, column in enumerate(in_columns)}
        for column, side in sides_by_column.items():
            rows[column][width + side] = point.one
        wanted = [[(unknown, sides_by_column[column]) for unknown, column in row] for row in wanted]
        return _picked(point, eliminate(point, rows, width, len(in_columns)), wanted)

    def _agrees(self, series: Solution) -> bool:
        """At a multiple of a prime p from its centre, a right series is off by a multiple of p^(order + 1)."""
        if self.modulus:
            raise UnsupportedError("a truncated series over a prime field cannot be checked")
        problem, order = self.problem.dense().cleared(self.task)[0], series.order or 0
        convert, wanted = problem.ring.over_rationals.convert, self.problem.wanted()
        if order < 0 or len(series.point) != len(problem.ring.names) or self.points[0].value(series.denominator) != 1:
            raise MalformedError("a series has an order of 0 or more, a centre for each variable and the denominator 1")
        if list(map(len, series.numerators)) != list(map(len, wanted)):
            return False
        if any(entry.total_degree() > order for row in series.numerators for entry in row):
            return False
        for point in self.points:
            place = [fmpq(centre) + point.prime * offset for centre, offset in zip(series.point, point.coordinates)]
            a, b = (
                fmpq_mat([[convert(entry)(*place) for entry in row] for row in rows])
                for rows in (problem.matrix, problem.rhs or problem.matrix)
            )
            if a.nrows() > a.ncols():
                a, b = a.transpose() * a, a.transpose() * b
            exact = a.inv() if problem.rhs is None else a.solve(b)
            for row, places in zip(series.numerators, wanted):
                errors = (convert(entry)(*place) - exact[at] for entry, at in zip(row, places))
                if any(error.numerator % point.prime ** (order + 1) for error in errors):
                    return False
        return True


def _values(point: Point, answer: Any) -> Values:
    """The entries of an answer in any form. A determinant is one entry."""
    if isinstance(answer, Program):
        return point.outputs(answer)
    if isinstance(answer, Solution):
        scale = point.divided(point.one, point.value(answer.denominator))
        return [[point.value(entry) * scale for entry in row] for row in answer.numerators]
    return [list(map(point.value, row)) for row in (answer.rows if isinstance(answer, Entries) else [[answer]])]


def _picked(point: Point, found: Eliminated, wanted: list[list[tuple[int, int]]]) -> Values | None:
    if found.solution is None:
        return None
    return [[found.solution[unknown].get(side, point.zero) for unknown, side in row] for row in wanted]


def _transposed(rows: list[Row]) -> list[Row]:
    columns: list[Row] = [{} for _ in rows]
    for index, row in enumerate(rows):
        for column, value in row.items():
            columns[column][index] = value
    return columns
