"""The trees that entries become, whatever they were written in.

A tree is a name (str), a number (FLINT's), or a tuple: ("+", terms), ("*", factors), ("-", tree), ("/", tree) for
a reciprocal, ("^", base, exponent), ("call", name, arguments), ("terms", list of `Term`) for an expanded
polynomial, or one of the constants `PI` and `IMAGINARY`.
"""

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

from flint import fmpz

Tree: TypeAlias = Any

MOST_NESTING = 1000
MOST_EXPONENT = 1_000_000
ZERO, ONE = fmpz(0), fmpz(1)
PI, IMAGINARY, EULER = ("pi",), ("imaginary",), ("call", "exp", (ONE,))
GOLDEN_RATIO = ("*", (("+", (ONE, ("call", "sqrt", (fmpz(5),)))), ("/", fmpz(2))))
FUNCTIONS = frozenset(
    "sqrt exp log abs sin cos tan cot sec csc sinh cosh tanh asin acos atan asinh acosh atanh".split()  # noqa: SIM905
)
DERIVATIVE = "Derivative"
"""The function whose arguments are an unknown function's value, then each variable and its order."""


class Term:
    """A number times the tree of a monomial. Equal terms are one object, which is evaluated once."""

    __slots__ = ("coefficient", "monomial")

    def __init__(self, coefficient: Any, monomial: Tree) -> None:
        self.coefficient, self.monomial = coefficient, monomial


@contextmanager
def room_to_nest() -> Iterator[None]:
    """Let Python recurse as deep as `MOST_NESTING` needs."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + 12 * MOST_NESTING)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


class Survey:
    """The names, functions and constants that occur in trees."""

    def __init__(self, trees: Mapping[str, Tree]) -> None:
        self.names: dict[str, str] = {}
        self.functions: dict[str, str] = {}
        """Both with the place where each first occurs."""
        self.calls: set[Tree] = set()
        """Those that are sure to need a variable: of an unknown function, or on a plain symbol."""
        self.has_imaginary = False
        self.compiled: list[tuple[Any, list[str]]] = []
        """Entries without trees: see `Entries.compiled`."""
        self._terms: set[Term] = set()
        for place, tree in trees.items():
            self._add(tree, place)

    def _add(self, tree: Tree, place: str) -> None:
        pending, names = [tree], self.names
        while pending:
            node = pending.pop()
            if type(node) is str:
                if node not in names:
                    names[node] = place
            elif type(node) is tuple:
                kind = node[0]
                if kind == "terms":
                    if not self._terms.issuperset(node[1]):
                        pending += [term.monomial for term in node[1] if term not in self._terms]
                        self._terms.update(node[1])
                elif kind in ("+", "*"):
                    pending += node[1]
                elif kind == "call":
                    self.functions.setdefault(node[1], place)
                    if node[1] not in FUNCTIONS or (len(node[2]) == 1 and type(node[2][0]) is str):
                        self.calls.add(node)
                    pending += node[2]
                else:
                    self.has_imaginary |= kind == "imaginary"
                    pending += node[1:]
