"""Assembles a problem from entries of any accepted kind: text, numbers, SymPy, numpy or python-flint objects."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from numbers import Complex, Rational, Real
from os import PathLike
from pathlib import Path
from typing import Any

import flint
from flint import fmpq, fmpz

from eliminant.model.errors import InputError
from eliminant.model.problem import Problem
from eliminant.reading import syntax
from eliminant.reading.building import build
from eliminant.reading.files import MOST_ORDER, Statement, read_file, read_text
from eliminant.reading.symbols import Symbols
from eliminant.reading.syntax import IMAGINARY, Tree
from eliminant.reading.text import cleaned


@dataclass
class Reading:
    """A problem, what its variables stand for, and what the user should be told about how it was read."""

    problem: Problem
    symbols: Symbols
    notes: list[str] = field(default_factory=list)


def statement_of(matrix: Any) -> Statement:
    """A matrix given as an object, as text in any accepted notation, or as the path of a file."""
    if isinstance(matrix, PathLike):
        return read_file(Path(matrix))
    return read_text(cleaned(matrix)) if isinstance(matrix, str) else Statement(matrix=matrix)


def generated_problem(made: Any) -> Problem:
    """What a user's generator returned: a matrix, or a dict with the keys of a problem file."""
    statement = Statement.of(made) if isinstance(made, Mapping) else statement_of(made)
    return assemble(statement, statement.natural_task).problem


def assemble(statement: Statement, task: str) -> Reading:
    entries = _Entries(statement.dialect)
    if task == "resultant":
        if statement.f is None or statement.g is None:
            raise InputError("a resultant needs two polynomials, f and g")
        keys = [[entries.add(statement.f, "f"), entries.add(statement.g, "g")]]
        if statement.var is not None:
            variable = entries.trees[entries.add(statement.var, "var")]
            if not isinstance(variable, str) or variable == statement.imaginary:
                raise InputError(f"var: {str(statement.var)[:40]!r} is not a plain symbol")
    else:
        keys = _matrix_keys(statement, task, entries)
    imaginary = statement.imaginary
    if imaginary is not None and not (isinstance(imaginary, str) and imaginary.isidentifier() and imaginary != "pi"):
        raise InputError(f"imaginary: expected a name such as I, not {imaginary!r}")
    ring, values, symbols = build(entries.trees, imaginary, entries.originals)
    rows = [list(map(values.__getitem__, row)) for row in keys]
    notes = list(statement.notes)
    if "I" in ring.names and "I" not in symbols.atoms and "I" not in symbols.originals:
        notes.append('I is read as a plain symbol; declare it as imaginary (--imaginary I, or imaginary="I") for √-1')
    if "Pi" in ring.names and "Pi" not in symbols.originals:
        notes.append("Pi is read as a plain symbol; write pi for the constant")
    if task == "resultant":
        index = _variable(variable if statement.var is not None else None, ring.names, symbols)
        return Reading(Problem(ring, f=rows[0][0], g=rows[0][1], variable=index), symbols, notes)
    problem = Problem(ring, [row[: len(rows)] for row in rows])
    return Reading(
        replace(problem, rhs=[row[len(rows) :] for row in rows]) if task == "solve" else problem, symbols, notes
    )


def _variable(name: str | None, names: tuple[str, ...], symbols: Symbols) -> int:
    plain = [each for each in names if each not in symbols.atoms]
    if name is None and len(plain) != 1:
        raise InputError(f"say which variable to eliminate (var, or --var): {', '.join(plain) or 'there is none'}")
    name = name or plain[0]
    for text, atom in symbols.atoms.items():
        if any(each == name for pair in atom.arguments for terms in pair for _, powers in terms for each, _ in powers):
            raise InputError(f"a resultant needs polynomials in {name}, but it occurs inside {text}")
    return names.index(name)


def _matrix_keys(statement: Statement, task: str, entries: "_Entries") -> list[list[str]]:
    if statement.matrix is None:
        raise InputError(f"{task} needs a matrix")
    matrix = _rows(statement.matrix, "the matrix", flat_is_column=False)
    if matrix and len(matrix[0]) != len(matrix):
        size, width = len(matrix), len(matrix[0])
        extra = f"column {size + 1}" if width > size else f"row {width + 1}"
        raise InputError(f"the matrix is not square: it has {size} rows and {width} columns, so {extra} is too many")
    keys = entries.add_rows(matrix, "")
    if task != "solve":
        return keys
    if statement.rhs is None:
        raise InputError("solve needs a right-hand side (rhs, or --rhs FILE)")
    rhs = _rows(statement.rhs, "the right-hand side", flat_is_column=True)
    if len(rhs) != len(matrix):
        row = min(len(rhs), len(matrix)) + 1
        raise InputError(
            f"the right-hand side has {len(rhs)} rows and the matrix {len(matrix)}: row {row} has no match"
        )
    if rhs and not rhs[0]:
        raise InputError("the right-hand side has no column")
    entries.dialect = statement.rhs_dialect or entries.dialect
    return [left + right for left, right in zip(keys, entries.add_rows(rhs, "right-hand side, "))]


def _listed(value: Any) -> Any:
    if hasattr(value, "toarray"):
        value = value.toarray()
    if hasattr(value, "to_numpy") and hasattr(value, "index"):
        value = value.to_numpy()
    if hasattr(value, "__array_interface__") and value.ndim:
        # Iterating keeps numpy's scalars, so that a float32 is read as it prints.
        return list(sys.modules["numpy"].asarray(value))
    return value.tolist() if hasattr(value, "tolist") and not hasattr(value, "ndim") else value


def _rows(value: Any, what: str, flat_is_column: bool) -> list[Sequence[Any]]:
    value = _listed(value)
    if not isinstance(value, list | tuple):
        raise InputError(f"{what} must be a list of rows, not {type(value).__name__}")
    rows = [_listed(row) for row in value]
    if flat_is_column and not any(isinstance(row, list | tuple) for row in rows):
        return [[entry] for entry in rows]
    if len(rows) > MOST_ORDER:
        raise InputError(f"{what} has more than {MOST_ORDER:,} rows")
    for number, row in enumerate(rows, 1):
        if not isinstance(row, list | tuple):
            raise InputError(f"row {number} of {what} is not a list of entries")
        if len(row) != len(rows[0]):
            column = min(len(row), len(rows[0])) + 1
            raise InputError(
                f"{what} is ragged at row {number}, column {column}: "
                f"that row has {len(row)} entries, row 1 has {len(rows[0])}"
            )
    return rows


class _Entries:
    """The trees of the distinct entries, each under the place where it first occurs."""

    def __init__(self, dialect: syntax.Dialect) -> None:
        self.dialect = dialect
        self.trees: dict[str, Tree] = {}
        self.originals: dict[str, Any] = {}
        self._places: dict[Any, str] = {}

    def add_rows(self, rows: list[Sequence[Any]], prefix: str) -> list[list[str]]:
        known, dialect = self._places, self.dialect
        return [
            [
                (type(entry) is str and known.get((dialect, entry))) or self.add(entry, f"{prefix}row {i}, column {j}")
                for j, entry in enumerate(row, 1)
            ]
            for i, row in enumerate(rows, 1)
        ]

    def add(self, entry: Any, place: str) -> str:
        if isinstance(entry, str):
            key: Any = (self.dialect, entry)
        else:
            key = (type(entry), entry if isinstance(entry, Real) else id(entry))
        if key not in self._places:
            try:
                with syntax.room_to_nest():
                    self.trees[place] = self._tree(entry)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            self._places[key] = place
        return self._places[key]

    def _tree(self, entry: Any) -> Tree:
        if isinstance(entry, str):
            return syntax.parse(entry, self.dialect)
        if isinstance(entry, fmpz | fmpq):
            return entry
        if hasattr(entry, "free_symbols") or hasattr(entry, "_sympy_") or hasattr(entry, "as_expr"):
            from eliminant.reading.from_sympy import sympy_tree

            return sympy_tree(entry, self.originals)
        if isinstance(entry, Rational) and not isinstance(entry, bool):
            return fmpq(int(entry.numerator), int(entry.denominator))
        if isinstance(entry, Real | Decimal) and not isinstance(entry, bool):
            if not Decimal(str(entry)).is_finite():
                raise InputError(f"{entry} is not a finite number")
            return syntax.parse(str(entry))
        if isinstance(entry, Complex) and not isinstance(entry, bool):
            return ("+", (self._tree(entry.real), ("*", (self._tree(entry.imag), IMAGINARY))))
        if isinstance(entry, flint.fmpz_poly | flint.fmpq_poly):
            return ("+", tuple(("*", (c, ("^", "x", fmpz(k)))) for k, c in enumerate(entry.coeffs())))
        if isinstance(entry, flint.fmpz_mpoly | flint.fmpq_mpoly):
            names = entry.context().names()
            terms = (("*", (c, *(("^", n, k) for n, k in zip(names, powers) if k))) for powers, c in entry.terms())
            return ("+", tuple(terms))
        raise InputError("the entry is empty" if entry is None else f"an entry cannot be a {type(entry).__name__}")
