"""The JSON that `command` gives a program and takes from it: a problem file, and an answer as `--json` prints it."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from eliminant import EliminantError, Problem, SingularMatrixError, Solution
from eliminant.computing.dispatch import divided
from eliminant.model.forms import Entries, Factored, Nullspace, Quotient, Rank
from eliminant.rings import Matrix, Polynomial
from eliminant.rings.fractions import FractionRing, lowest_terms

from ._expressions import compact, factored, plain_sum, program, quotient
from ._translation import answer, text

_NAME = re.compile(r"([A-Za-z_]\w*)")
_DECIMAL = re.compile(r"(?<![\w.])(?:\d+\.\d*|\.\d+|\d+(?=[eE][-+]?\d))(?:[eE][-+]?\d{1,4}(?!\d))?")


class Exchange:
    """Symbols keep their names. A root, a function or a name outside ASCII becomes a plain one such as v3."""

    def __init__(self, task: str, problem: Problem) -> None:
        self.task, self.problem, self.ring = task, problem, problem.ring.polynomials
        self.outward: dict[str, str] = {}
        for index, name in enumerate(self.ring.names):
            if not (name.isascii() and _NAME.fullmatch(name)):
                name = f"v{index}"
                while name in self.ring.names:
                    name += "_"
            self.outward[f"v{index}"] = name
        self.inward = {name: ours for ours, name in self.outward.items()}

    def problem_file(self) -> dict[str, Any]:
        problem = self.problem.dense()

        def written(entry: Polynomial) -> str:
            return _renamed(text(entry), self.outward) if entry else "0"

        def rows(matrix: Matrix | None) -> list[list[str]] | None:
            return None if matrix is None else [list(map(written, row)) for row in matrix]

        content: dict[str, Any] = {"task": self.task}
        if problem.is_pair:
            content |= {"f": written(problem.f), "g": written(problem.g)}
        else:
            content |= {"matrix": rows(problem.matrix), "rhs": rows(problem.rhs)}
        content |= {"var": self.outward.get(f"v{problem.variable}"), "modulus": self.ring.modulus}
        if problem.only is not None:
            content["only"] = [k + 1 if isinstance(k, int) else [k[0] + 1, k[1] + 1] for k in problem.only]
        return {key: value for key, value in content.items() if value is not None}

    def answer(self, reply: Mapping[str, Any], author: str) -> Any:
        if reply.get("singular") is True:
            raise SingularMatrixError
        try:
            return self._answer(reply)
        except KeyError as missing:
            raise EliminantError(f"{author}: the answer to {self.task} needs the key {missing}") from None
        except RecursionError:
            raise EliminantError(f"{author}: the answer is nested too deeply") from None
        except EliminantError as error:
            raise EliminantError(f"{author}: {error}") from None

    def _answer(self, reply: Mapping[str, Any]) -> Any:
        if self.task == "rank":
            if not re.fullmatch("[0-9]{1,9}", str(reply["result"])):
                raise EliminantError(f'"result" must be a whole number, not {reply["result"]!r:.40}')
            return Rank(int(reply["result"]), self._polynomials([reply.get("unless", [])], "unless")[0])
        if self.task == "nullspace":
            return Nullspace(self._polynomials(reply["vectors"], "vectors"))
        has_entries = self.task in ("inverse", "solve")
        # Any other form must come from the program itself, or we would do a part of its work off its clock.
        if has_entries and "numerators" in reply and self.problem.form == "expanded":
            ((below,),) = self._polynomials([[reply["denominator"]]], "denominator")
            above = self._polynomials(reply["numerators"], "numerators")
            if not below:
                raise EliminantError('"denominator" is zero; for a singular matrix, print {"singular": true}')
            if self.problem.only is None:
                return Solution(below, above)
            return self._entries([[Quotient(*lowest_terms(entry, below)) for entry in row] for row in above])
        key = "entries" if has_entries else "result"
        read = self._factored if self.problem.form == "factored" else self._quotient
        given = reply[key] if has_entries else [[reply[key]]]
        if "program" in reply:
            return self._program(_table(reply["program"], "program"), _table(given, key))
        rows: list[list[Any]] = [list(map(read, row)) for row in _table(given, key)]
        if has_entries and self.problem.form == "expanded" and self.problem.only is None:
            return answer(self.task, self.problem, [entry for row in self._entries(rows).rows for entry in row])
        if has_entries:
            return self._entries(rows)
        value = rows[0][0]
        if self.problem.form != "expanded":
            return value
        above, below = value
        return above if below == 1 else divided(above, [below], FractionRing(self.ring.over_rationals))

    def _entries(self, rows: list[list[Any]]) -> Entries:
        wanted = self.problem.wanted()
        if list(map(len, rows)) != list(map(len, wanted)):
            raise EliminantError(f"the answer must have {len(wanted)} rows of {len(wanted[0]) if wanted else 0}")
        return Entries(rows)

    def _program(self, assignments: list[list[str]], outputs: list[list[str]]) -> Any:
        pairs = []
        for index, pair in enumerate(assignments):
            if len(pair) != 2 or pair[0] in self.inward:
                raise EliminantError(f'step {index + 1} of "program" must be a new name and its value')
            pairs.append((f"t{index}", self._ours(pair[1])))
            self.inward[pair[0]] = f"t{index}"
        return program(pairs, [list(map(self._ours, row)) for row in outputs], self.ring)

    def _polynomials(self, given: Any, key: str) -> Matrix:
        rows = [list(map(self._quotient, row)) for row in _table(given, key)]
        if not all(below.is_constant() for row in rows for _, below in row):
            raise EliminantError(f'"{key}" must hold polynomials')
        return [[above if below == 1 else above / below for above, below in row] for row in rows]

    def _quotient(self, printed: str) -> Quotient:
        if (whole := plain_sum(printed, list(self.outward.values()), self.ring)) is not None:
            return Quotient(whole, self.ring.over_rationals.one)
        return quotient(self._ours(printed), self.ring)

    def _factored(self, printed: str) -> Factored:
        return factored(self._ours(printed), self.ring)

    def _ours(self, printed: str) -> str:
        if re.search(r"\w\s+\w", printed):
            raise EliminantError(f"the answer lacks an operator in {printed[:80]!r}; write products with *")
        printed = compact(printed)
        if re.search(r"\.|\d[eE]", printed):
            printed = _DECIMAL.sub(lambda found: f"({Fraction(found[0])})", printed)
        try:
            return _renamed(printed, self.inward)
        except KeyError as name:
            raise EliminantError(f"the answer uses {name}, which is no symbol of the problem") from None


def _renamed(expression: str, names: Mapping[str, str]) -> str:
    pieces = _NAME.split(expression)
    pieces[1::2] = map(names.__getitem__, pieces[1::2])
    return "".join(pieces)


def _table(given: Any, key: str) -> list[list[str]]:
    if not isinstance(given, list) or not all(isinstance(row, list) for row in given):
        raise EliminantError(f'"{key}" must be a list of rows, each a list')
    for entry in (entry for row in given for entry in row):
        if type(entry) not in (str, int):
            raise EliminantError(f'"{key}" must hold text or whole numbers, not {entry!r:.40}')
    return [list(map(str, row)) for row in given]
