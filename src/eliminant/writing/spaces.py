"""The answers for matrices that need not be regular: a rank, a null space, and all solutions of a system."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

from eliminant.writing import printing
from eliminant.writing.answers import Answer, Expression
from eliminant.writing.entries import EntriesAnswer
from eliminant.writing.origin import Origin


class RankAnswer(Answer):
    """The rank for general values of the symbols. It equals its `value`, and serves as an index."""

    def __init__(self, value: int, origin: Origin, drops: Callable[[], tuple[list[Expression], Origin]]) -> None:
        self.value, self.origin, self._drops = value, origin, drops

    @cached_property
    def unless(self) -> list[Expression]:
        """Polynomials, one of which vanishes wherever the rank drops. They take a determinant, found on first use."""
        found, self.origin = self._drops()
        return found

    def __index__(self) -> int:
        return self.value

    def __eq__(self, other: object) -> bool:
        return self.value == (other.value if isinstance(other, RankAnswer) else other)

    def __hash__(self) -> int:
        return hash(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __str__(self) -> str:
        return str(self.value)

    __repr__ = __str__

    def _repr_latex_(self) -> None:
        return None

    def text(self, digits: int | None = None) -> str:
        conditions = [f"  {each.text(digits)} = 0" for each in self.unless]
        return "\n".join(
            [str(self.value), *["It can drop only where one of these holds:"] * bool(conditions), *conditions]
        )

    def latex(self, digits: int | None = None) -> str:
        conditions = r" \text{ or } ".join(f"{each.latex(digits)} = 0" for each in self.unless)
        return f"{self.value}" + (conditions and rf" \quad \text{{unless }} {conditions}")

    def fields(self, digits: int | None = None) -> dict[str, Any]:
        return {"result": str(self.value), "unless": [each.text(digits) for each in self.unless]}


class NullspaceAnswer(Answer):
    """A basis for general values of the symbols: `vectors` of polynomials, each without a common factor."""

    def __init__(self, vectors: list[list[Expression]], origin: Origin) -> None:
        self.vectors, self.origin = vectors, origin

    def __len__(self) -> int:
        return len(self.vectors)

    def __iter__(self) -> Iterator[list[Expression]]:
        return iter(self.vectors)

    def __getitem__(self, index: int) -> list[Expression]:
        return self.vectors[index]

    def to_sympy(self) -> list[Any]:
        """Columns, as SymPy's own `nullspace` gives them."""
        import sympy

        return [sympy.Matrix([entry.to_sympy() for entry in vector]) for vector in self.vectors]

    def text(self, digits: int | None = None) -> str:
        return printing.matrix_text(self.fields(digits)["vectors"])

    def latex(self, digits: int | None = None) -> str:
        columns = (printing.matrix_latex([[entry.latex(digits)] for entry in vector]) for vector in self.vectors)
        return rf"\left\{{{', '.join(columns)}\right\}}"

    def fields(self, digits: int | None = None) -> dict[str, Any]:
        return {"vectors": [[entry.text(digits) for entry in vector] for vector in self.vectors]}


class GeneralSolution(Answer):
    """All solutions: the `particular` one, whose free unknowns are 0, plus any combination of the `nullspace`."""

    def __init__(self, particular: EntriesAnswer, nullspace: NullspaceAnswer) -> None:
        self.particular, self.nullspace, self.origin = particular, nullspace, particular.origin

    def to_sympy(self) -> tuple[Any, list[Any]]:
        return self.particular.to_sympy(), self.nullspace.to_sympy()

    def text(self, digits: int | None = None) -> str:
        rest = f"\nplus any combination of these vectors:\n{self.nullspace.text(digits)}" if self.nullspace else ""
        return self.particular.text(digits) + rest

    def latex(self, digits: int | None = None) -> str:
        rest = rf" + \mathrm{{span}} {self.nullspace.latex(digits)}" if self.nullspace else ""
        return self.particular.latex(digits) + rest

    def fields(self, digits: int | None = None) -> dict[str, Any]:
        return self.particular.fields(digits) | self.nullspace.fields(digits)
