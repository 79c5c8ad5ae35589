"""Parses one entry into a tree.

A tree is a name (str), a number (FLINT's), or a tuple: ("+", terms), ("*", factors), ("-", tree), ("/", tree) for
a reciprocal, ("^", base, exponent), ("call", name, arguments), or one of the constants `PI` and `IMAGINARY`.
"""

import re
import sys
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, Literal, TypeAlias

from flint import fmpq, fmpz

from eliminant.model.errors import InputError
from eliminant.reading.text import UNDECODED, UNDECODED_ADVICE

Tree: TypeAlias = Any
Dialect: TypeAlias = Literal["plain", "mathematica", "matlab"]

MOST_NESTING = 1000
MOST_EXPONENT = 1_000_000
PI, IMAGINARY = ("pi",), ("imaginary",)
FUNCTIONS = frozenset(
    "sqrt exp log abs sin cos tan cot sec csc sinh cosh tanh asin acos atan asinh acosh atanh".split()  # noqa: SIM905
)

_ALIASES = {"ln": "log", "Abs": "abs"} | {
    f"arc{name[1:]}": name for name in FUNCTIONS if name[0] == "a" and name != "abs"
}
_CONSTANTS: dict[str, Tree] = {"pi": PI, "π": PI, "%pi": PI, "%i": IMAGINARY, "%e": ("call", "exp", (fmpz(1),))}
_SIGNS = str.maketrans(dict.fromkeys("−–‐‑", "-") | dict.fromkeys("·×⋅∗∙", "*") | dict.fromkeys("÷⁄∕", "/"))
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060]")
_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_VULGAR = re.compile(r"([0-9]*) ?([¼-¾⅐-⅞])")
_TOKEN = re.compile(
    r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:`+[0-9.]*)?(?:(?:[eE]|\*\^)[-+]?[0-9]+)?|%?[^\W\d]\w*|\*\*|\.[*/^]|\S"
)
_OPERATORS = {"**": "^", ".^": "^", ".*": "*", "./": "/"}
_END = ""


@contextmanager
def room_to_nest() -> Iterator[None]:
    """Let Python recurse as deep as `MOST_NESTING` needs."""
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(limit + 12 * MOST_NESTING)
    try:
        yield
    finally:
        sys.setrecursionlimit(limit)


def number(text: str) -> Any:
    """A decimal as the exact number that it spells.

    >>> number("2.5e-1")
    1/4
    """
    if text.isdigit():
        return fmpz(text)
    mantissa, _, exponent = re.sub("`+[0-9.]*", "", text).lower().replace("*^", "e").partition("e")
    if len(exponent.lstrip("+-0")) > 7 or abs(power := int(exponent[:1] + exponent[1:][-8:] or 0)) > MOST_EXPONENT:
        raise InputError(f"the exponent of {text[:30]} is beyond the limit of {MOST_EXPONENT:,}")
    whole, _, decimals = mantissa.partition(".")
    return fmpz(whole + decimals) * fmpq(10) ** (power - len(decimals))


def parse(text: str, dialect: Dialect = "plain") -> Tree:
    """
    >>> parse("2 x² − y")
    ('+', (('*', (2, ('^', 'x', 2))), ('-', 'y')))
    """
    parser = _Parser(_normalised(text), dialect)
    if parser.token == _END:
        raise InputError("the entry is empty; write 0 for zero")
    with room_to_nest():
        tree = parser.sum()
    if parser.token != _END:
        raise parser.error(f"unexpected {parser.token!r}")
    return tree


def _normalised(text: str) -> str:
    if "\\[" in text:
        text = re.sub(r"\\\[(\w+)\]", _named_character, text)
    if text.isascii():
        return text
    if UNDECODED in text:
        raise InputError(f"{UNDECODED_ADVICE} or name its encoding")
    text = _SUPERSCRIPT.sub(lambda found: f"^({unicodedata.normalize('NFKC', found[0])})", _INVISIBLE.sub("", text))
    text = _VULGAR.sub(lambda found: f"({found[1] or 0}+{unicodedata.normalize('NFKC', found[2])})", text)
    # Full-width forms are folded; other look-alikes, such as ℓ and l, may well be different symbols.
    text = re.sub("[\uff01-\uff5e]", lambda found: unicodedata.normalize("NFKC", found[0]), text)
    return unicodedata.normalize("NFC", text).translate(_SIGNS)


def _named_character(found: re.Match[str]) -> str:
    """Mathematica's \\[Theta] as θ."""
    case, name = ("CAPITAL", found[1][7:]) if found[1].startswith("Capital") else ("SMALL", found[1])
    with suppress(KeyError):
        return unicodedata.lookup(f"GREEK {case} LETTER {name.replace('Lambda', 'Lamda')}")
    return {"ImaginaryI": "%i", "ExponentialE": "%e"}.get(found[1], found[1])


class _Parser:
    def __init__(self, text: str, dialect: Dialect) -> None:
        self.text, self.dialect, self.depth = text, dialect, 0
        self.matches = _TOKEN.finditer(text)
        self.token, self.start = _END, 0
        self.advance()

    def advance(self) -> str:
        taken, found = self.token, next(self.matches, None)
        self.token, self.start = (
            (_OPERATORS.get(found[0], found[0]), found.start()) if found else (_END, len(self.text))
        )
        return taken

    def error(self, message: str) -> InputError:
        excerpt = self.text[max(0, self.start - 20) : self.start + 20]
        return InputError(f"{message} at character {self.start + 1}, near {excerpt!r}")

    def sum(self) -> Tree:
        terms = [self.product()]
        while self.token in ("+", "-"):
            terms.append(self.product() if self.advance() == "+" else ("-", self.product()))
        return terms[0] if len(terms) == 1 else ("+", tuple(terms))

    def product(self) -> Tree:
        factors, divided = [self.power()], False
        while True:
            token = self.token
            if token in ("*", "/"):
                divided = self.advance() == "/"
                factors.append(("/", self.power()) if divided else self.power())
            elif token[:1].isalnum() or token[:1] in ("(", "_", "√") or (token[:1] in (".", "%") and len(token) > 1):
                self.check_juxtaposition(divided)
                factors.append(self.power())
            else:
                return factors[0] if len(factors) == 1 else ("*", tuple(factors))

    def check_juxtaposition(self, divided: bool) -> None:
        if self.dialect == "mathematica":
            return
        if self.dialect == "matlab" or self.token[0] in "0123456789.":
            raise self.error("an operator is missing")
        if divided:
            raise self.error("a/b c may mean a/(b*c) or (a/b)*c; add * or brackets")
        if self.text[self.start - 1].isdigit() and re.fullmatch(r"[bdD][0-9]+|_[0-9]+", self.token):
            raise self.error("this may be part of the number or a factor; write the exponent with e, or add *")

    def power(self) -> Tree:
        self.depth += 1
        if self.depth > MOST_NESTING:
            raise self.error(f"the entry is nested more than {MOST_NESTING} deep")
        if self.token in ("+", "-"):
            tree = self.power() if self.advance() == "+" else ("-", self.power())
        else:
            tree = self.atom()
            if self.token == "^":
                self.advance()
                tree = ("^", tree, self.power())
                if self.dialect == "matlab" and type(tree[2]) is tuple and tree[2][0] == "^" and self.before() != ")":
                    raise self.error("MATLAB and PARI/GP group a^b^c differently; add brackets")
        self.depth -= 1
        return tree

    def before(self) -> str:
        return self.text[max(0, self.start - 80) : self.start].rstrip()[-1:]

    def atom(self) -> Tree:
        token = self.token
        if token == "(":
            self.advance()
            inner = self.sum()
            self.expect(")")
            return inner
        if token == "√":
            self.advance()
            return ("call", "sqrt", (self.power(),))
        if token[:1].isascii() and (token[:1].isdigit() or (token[:1] == "." and len(token) > 1)):
            return number(self.advance())
        if not (token[:1].isalpha() or token[:1] == "_" or (token[:1] == "%" and len(token) > 1)):
            raise self.error(f"unexpected {token!r}" if token else "the entry ends too early")
        return self.named(self.advance())

    def named(self, name: str) -> Tree:
        if name in _CONSTANTS or (name == "Pi" and self.dialect == "mathematica"):
            return _CONSTANTS.get(name, PI)
        if self.token == "[" and name[0].isupper() and (known := _function(name.lower())):
            return self.call(known, "]")
        if self.token == "[":
            return self.call(name if name == "Rational" else f"{name}[]", "]")
        if self.dialect == "mathematica":
            return name
        if self.token == "(":
            if self.text[self.start - 1].isspace() and not _function(name):
                raise self.error(f"'{name} (' may be a product or a function; add * or remove the space")
            return self.call(_function(name) or name, ")")
        if name in FUNCTIONS and (self.token[:1].isalnum() or self.token == "^"):
            raise self.error(f"{name} needs its argument in brackets, as in {name}(x)^2")
        return name

    def call(self, name: str, closing: str) -> Tree:
        self.advance()
        arguments = [self.sum()]
        while self.token == ",":
            self.advance()
            arguments.append(self.sum())
        if name in FUNCTIONS and len(arguments) != 1:
            raise self.error(f"{name} takes one argument")
        self.expect(closing)
        if name == "Rational" and len(arguments) == 2:
            return ("*", (arguments[0], ("/", arguments[1])))
        return ("call", name, tuple(arguments))

    def expect(self, closing: str) -> None:
        if self.token != closing:
            raise self.error(f"expected {closing!r}")
        self.advance()


def _function(name: str) -> str | None:
    return name if name in FUNCTIONS else _ALIASES.get(name)
