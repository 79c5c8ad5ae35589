"""Tells the format of a problem file from its content, and reads the entries out of it as text."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from eliminant.model.errors import InputError, unknown
from eliminant.model.problem import TASKS
from eliminant.reading import delimited, market, notations
from eliminant.reading.syntax import Dialect
from eliminant.reading.text import decode, read_bytes

MOST_ORDER = market.MOST_ORDER
_KEYS = ("matrix", "rhs", "f", "g", "var", "imaginary", "task")


@dataclass
class Statement:
    """A problem as the user stated it, with entries not yet parsed."""

    matrix: Any = None
    rhs: Any = None
    f: Any = None
    g: Any = None
    var: Any = None
    imaginary: Any = None
    task: Any = None
    dialect: Dialect = "plain"
    rhs_dialect: Dialect | None = None
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, data: Mapping[str, Any]) -> "Statement":
        """From the keys of a JSON problem. A near miss is an error; any other extra key is only remarked on."""
        extra = [key for key in data if key not in _KEYS]
        for key in extra:
            if get_close_matches(key.lower().strip(), _KEYS, cutoff=0.7) or not data.keys() & {"matrix", "f"}:
                raise InputError(unknown("key", key, _KEYS))
        if data.get("task") not in (None, *TASKS):
            raise InputError(unknown("task", data["task"], TASKS))
        notes = [f"ignored the key {key!r}" for key in extra]
        return cls(**{key: data[key] for key in _KEYS if key in data}, notes=notes)

    @property
    def natural_task(self) -> str:
        """The task that uses all that was stated."""
        return "resultant" if self.matrix is None else "det" if self.rhs is None else "solve"

    def take_rhs(self, other: "Statement") -> None:
        """Use another statement's matrix as the right-hand side; a single row of the right length is a column."""
        rows = other.matrix if other.rhs is None else other.rhs
        self.rhs = rows[0] if isinstance(rows, list) and len(rows) == 1 and len(self.matrix or ()) > 1 else rows
        self.rhs_dialect, self.notes = other.dialect, self.notes + other.notes


def read_file(path: Path, encoding: str | None = None, labels: bool | None = None, square: bool = True) -> Statement:
    text = decode(read_bytes(path), encoding)
    try:
        return read_text(text, labels, square)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def read_text(text: str, labels: bool | None = None, square: bool = True) -> Statement:
    """`labels` says whether a table's first row and column are labels, and `square` whether it is a whole matrix."""
    start = text.lstrip()
    if not start:
        raise InputError("the input is empty")
    if start.lower().startswith("%%matrixmarket"):
        rows, imaginary = market.read(text)
        return Statement(rows, imaginary=imaginary)
    if found := re.match(r'((?:\s*(?:#|//)[^\n]*\n)*)\s*\{\s*["}]', text):
        return Statement.of(_json("\n" * found[1].count("\n") + text[found.end(1) :]))
    if start.startswith("[") and '"' in text:
        return Statement(_json(text))
    if written := notations.read(text):
        return Statement(written[0], dialect=written[1], notes=written[2])
    rows, notes = delimited.read(text, labels, square)
    return Statement(rows, notes=notes)


def _json(text: str) -> Any:
    def no_constant(name: str) -> None:
        raise InputError(f"{name} is not a finite number")

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise InputError(f"the key {key!r} occurs twice")
            seen.add(key)
        return dict(pairs)

    try:
        # Numbers stay text, so that decimals lose no digit.
        return json.loads(text, parse_float=str, parse_int=str, parse_constant=no_constant, object_pairs_hook=unique)
    except json.JSONDecodeError as error:
        raise InputError(f"bad JSON at line {error.lineno}, column {error.colno}: {error.msg}") from None
    except RecursionError:
        raise InputError("bad JSON: it is nested too deeply") from None
