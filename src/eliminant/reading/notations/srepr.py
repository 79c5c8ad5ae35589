"""SymPy's `srepr`. The grammar knows Add, Mul, Pow, Integer and Rational; this respells the rest."""

import re

from eliminant.model.errors import InputError
from eliminant.reading.spellings import CONSTANTS, REWRITTEN, function_named

_QUOTED = r"""\b(Symbol|Dummy|Function|Float)\(\s*(?:'([^'\n]*)'|"([^"\n]*)")((?:\s*,\s*\w+\s*=\s*-?\w+)*)\s*\)"""
_BARE = {"I": "%i", "E": "%e", "GoldenRatio": "((1 + sqrt(5))/2)"}


def respelt(text: str) -> str:
    """
    >>> respelt("Mul(I, Symbol('I', real=True), Float('0.5', precision=53))")
    'Mul(%i, I, (0.5))'
    """
    assumptions: dict[str, list[str]] = {}

    def replaced(found: re.Match[str]) -> str:
        kind, name, options = found[1], found[2] or found[3] or "", sorted(found[4].replace(" ", "").split(","))
        if kind == "Float":
            return f"({name})"
        if kind == "Dummy":
            name = f"_{name}_{''.join(re.findall('dummy_index=([0-9]+)', found[4]))}"
        if (
            not name.isidentifier()
            or name in CONSTANTS
            or (kind == "Function" and (function_named(name) or name in REWRITTEN))
        ):
            raise InputError(f"{found[0][:60]} has a name that text cannot hold; rename it, or pass the SymPy object")
        if assumptions.setdefault(name, options) != options:
            raise InputError(f"two different SymPy objects are both named {name}; their assumptions may differ")
        return name

    # Only in srepr, where every symbol is spelt out, is a bare name a constant.
    names = re.findall(r"\b[^\W\d]\w*\b(?!\()", re.sub(_QUOTED + r"|\A\s*\w+ *=(?! *Symbol)", "(", text))
    is_srepr = ("Symbol(" in text or "Integer(" in text) and {*_BARE, "pi"}.issuperset(names)
    is_srepr = is_srepr and not re.search(r"= *(\w+\.)?[sS]ymbols?\(", text)
    bare = r"|\b(?P<bare>I|E|GoldenRatio)\b(?!\s*=)" if is_srepr else "|(?P<bare>(?!))"
    text = re.sub(_QUOTED + bare, lambda found: _BARE[found["bare"]] if found["bare"] else replaced(found), text)
    text = re.sub(r"\bTuple\((\w+), Integer\(([0-9]+)\)\)", r"(\1, \2)", text)
    return re.sub(r"\bIndexed\(IndexedBase\((\w+)\), ((?:[^()]|\([^()]*\))+)\)", r"\1[\2]", text)
