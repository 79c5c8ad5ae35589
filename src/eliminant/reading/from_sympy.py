"""SymPy expressions as trees, without going through text, which would confuse a symbol named I with the constant."""

from typing import Any

import sympy
from flint import fmpq

from eliminant.model.errors import InputError
from eliminant.reading import syntax
from eliminant.reading.syntax import FUNCTIONS, IMAGINARY, MOST_NESTING, PI, Tree


def sympy_tree(entry: Any, originals: dict[str, Any]) -> Tree:
    """The tree of an expression. `originals` gains the symbols and functions behind its names."""

    def remembered(name: str, original: Any) -> str:
        if originals.setdefault(name, original) != original:
            raise InputError(f"two different SymPy objects are both named {name}; their assumptions may differ")
        return name

    def tree(node: Any, depth: int) -> Tree:
        if depth > MOST_NESTING:
            raise InputError(f"the entry is nested more than {MOST_NESTING} deep")
        if not isinstance(node, sympy.Expr) or not node.is_commutative or node.is_Order:
            raise InputError(f"{str(node)[:40]} is not a commutative expression")
        if node.is_Rational:
            return fmpq(int(node.p), int(node.q))
        if node.is_Float:
            return syntax.parse(repr(float(node)) if sympy.Float(float(node)) == node else str(node))
        if node.is_Number or node is sympy.zoo:
            raise InputError(f"{node} is not a finite number")
        if node in constants:
            return constants[node]
        name = type(node).__name__
        is_call = node.is_Function and node.args and all(isinstance(each, sympy.Expr) for each in node.args)
        if not (node.is_Add or node.is_Mul or node.is_Pow or is_call):
            # Symbols, and whatever else SymPy has, such as derivatives, are variables under their printed names.
            return remembered(f"_{node.name}_{node.dummy_index}" if node.is_Dummy else str(node), node)
        parts = tuple(tree(argument, depth + 1) for argument in node.args)
        if not is_call:
            return ("^", *parts) if node.is_Pow else ("+" if node.is_Add else "*", parts)
        if isinstance(node, sympy.core.function.AppliedUndef) and name in FUNCTIONS:
            raise InputError(f"an undefined function may not be named {name}")
        return ("call", name.lower() if name in FUNCTIONS or name == "Abs" else remembered(name, node.func), parts)

    constants = {sympy.I: IMAGINARY, sympy.pi: PI, sympy.E: ("call", "exp", (fmpq(1),))}
    expression = entry._sympy_() if hasattr(entry, "_sympy_") else entry
    return tree(expression.as_expr() if hasattr(expression, "as_expr") else expression, 0)
