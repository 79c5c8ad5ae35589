"""Respells one LaTeX formula for the grammar, and refuses what a reader could take in two ways."""

import re

from eliminant.model.errors import InputError
from eliminant.reading.spellings import REWRITTEN, function_named, greek_letter, normalised

MOST_DEPTH = 100
_SPACE = r"\\(?:[,;:! ]|q?quad\b|left\b(?!\s*\|)|right\b(?!\s*\|)|[bB]igg?[lr]?\b)|~"
_TOKEN = r"\\(?:left|right)\s*\||\\[A-Za-z]+|\\.|[0-9]*\.?[0-9]+|[A-Za-z]+|\S"
_GROUPS = {"{": "}", "(": ")", "[": "]", "\\{": "\\}"}
_BARS = {"\\left|": "\\right|", "\\lvert": "\\rvert", "|": "|"}
_OPERATORS = {"\\cdot": "*", "\\times": "*", "\\ast": "*", "\\div": "/"} | {sign: sign for sign in "+-*/=,"}
_ACCENTS = {"dot", "ddot", "dddot", "hat", "bar", "tilde", "vec", "overline", "widehat", "widetilde"}
_FONTS = {"mathrm", "mathit", "mathbf", "mathsf", "boldsymbol", "bm", "text", "textrm", "textit", "operatorname"}
_FRACTIONS = ("\\frac", "\\dfrac", "\\tfrac", "\\cfrac")
_SIGN_NAMES = {",": "_", "+": "_plus_", "-": "_minus_", "\\_": "_", "_": "_"}
_END = ""


class Speller:
    """Letters side by side are a product, as in print. Only SymPy writes longer names that way."""

    def __init__(self, whole: str, from_sympy: bool) -> None:
        self.notes: list[str] = []
        self._from_sympy = from_sympy
        self._single_letters = set(re.findall(r"(?<![\\A-Za-z{])[A-Za-z](?![A-Za-z])", whole)) if from_sympy else set()
        self._known: dict[str, str] = {}
        self._tokens: list[str] = []
        self._depth = 0

    def spelt(self, text: str, place: str, as_factor: bool = False) -> str:
        """
        >>> Speller("", False).spelt(r"\\frac{k_{1}}{2 m} \\sin^2\\theta", "here")
        '((k_1)/(2*m))*sin(theta)^(2)'
        """
        if text not in self._known:
            try:
                plain = re.sub(_SPACE, " ", normalised(text))
                if re.search(r"[0-9.][eE][-+]?[0-9]", plain):
                    raise InputError(
                        "the e may be a symbol or start an exponent; write \\cdot 10^{...}, or add a blank"
                    )
                self._tokens = [_END, *("".join(each.split()) for each in reversed(re.findall(_TOKEN, plain)))]
                self._known[text] = self._formula(_END)
            except InputError as error:
                raise InputError(f"{place}: {error}, in {text.strip()[:60]!r}") from None
        if as_factor and re.search(r"[^(^][-+]", re.sub(r"\(.*\)", "()", self._known[text])):
            raise InputError(f"{place}: {text[:40]!r} is a sum, and a matrix cannot be added to it")
        return self._known[text]

    @property
    def _next(self) -> str:
        return self._tokens[-1]

    def _take(self) -> str:
        if self._next == _END:
            raise InputError("the formula ends too early")
        return self._tokens.pop()

    def _first_of(self, token: str) -> str:
        """One character of a run of letters or digits, with the rest put back."""
        if len(token) > 1 and token[0] != "\\":
            self._tokens.append(token[1:])
            return token[0]
        return token

    def _formula(self, closing: str) -> str:
        pieces: list[str] = []
        divided = False
        while self._next != closing:
            if self._next in _OPERATORS:
                pieces.append(_OPERATORS[self._take()])
                divided = pieces[-1] == "/"
                continue
            if pieces and pieces[-1] not in _OPERATORS.values():
                if divided:
                    raise InputError("a/b c may mean a/(b*c) or (a/b)*c; use \\frac")
                if self._next[:1].isdigit() and self._next[:1].isascii():
                    raise InputError(f"an operator is missing before {self._next}")
                if pieces[-1].isdigit() and re.match(
                    r"\\[dt]?frac(\{\d+\}\{\d+\}|\d\d)", "".join(self._tokens[:-8:-1])
                ):
                    raise InputError("a whole number before a fraction may be added or multiplied; write + or \\cdot")
                pieces.append("*")
            pieces.append(self._factor())
        if closing:
            self._take()
        return "".join(pieces)

    def _argument(self) -> str:
        """A group in braces, or one character or command, as TeX takes it."""
        token = self._first_of(self._take())
        if token == "{":
            return self._formula("}")
        self._tokens += ["}", token]
        return self._formula("}")

    def _exponent(self) -> str:
        if self._next != "^":
            return ""
        self._take()
        if self._next == "(":  # from a pasted superscript
            return f"^{self._base()}"
        exponent = self._argument()
        if re.fullmatch(r"\(\w+\)", exponent):
            raise InputError(f"^{{{exponent}}} may be a power, a derivative or an index")
        return f"^({exponent})"

    def _factor(self) -> str:
        self._depth += 1
        if self._depth > MOST_DEPTH:
            raise InputError(f"the formula is nested more than {MOST_DEPTH} deep")
        factor = self._base() + self._exponent()
        self._depth -= 1
        return factor

    def _base(self) -> str:
        token = self._take()
        if token in _GROUPS:
            inner = self._formula(_GROUPS[token])
            return self._symbol(inner) if token == "{" and inner.isidentifier() else f"({inner})"
        if token in _BARS:
            return f"abs({self._formula(_BARS[token])})"
        if token[-1] in "0123456789":
            return token
        if token in _FRACTIONS:
            return self._fraction()
        if token == "\\sqrt":
            index = self._formula("]") if self._next == "[" and self._take() else "2"
            return f"(({self._argument()})^(1/({index})))"
        is_upright = token in ("\\mathrm", "\\text")
        name = self._name(token)
        if is_upright and name in ("e", "i", "j") and self._next != "_":
            return "%e" if name == "e" else "%i"
        return self._function(name) if function_named(name) or name in REWRITTEN else self._symbol(name)

    def _fraction(self) -> str:
        above, below = self._argument(), self._argument()
        order = r"(?:\^\((\d+)\))?"
        lower = re.fullmatch(rf"(?:d|partial)\*?(\w+){order}", below)
        if lower and (upper := re.fullmatch(rf"(?:d|partial){order}(\*.+)?", above)):
            if upper[2] or self._next in (*_OPERATORS, _END):
                raise InputError("this may be a derivative or a quotient; give it a name")
            return f"Derivative({self._factor()}, ({lower[1]}, {lower[2] or 1}))"
        return f"(({above})/({below}))"

    def _name(self, token: str) -> str:
        command = token[1:] if token[0] == "\\" else None
        if command in _FONTS:
            return self._word()
        if command in _ACCENTS:
            base, mark, subscript = self._word().partition("_")
            return f"{base}{command.removeprefix('wide').replace('overline', 'bar')}{mark}{subscript}"
        if command is not None:
            letter = command.removeprefix("var")
            if (
                greek_letter(letter, False)
                or function_named(command)
                or command in (*REWRITTEN, "ell", "hbar", "partial")
            ):
                return command
            if command.endswith("dots"):
                raise InputError("dots stand for entries that are left out; write them all")
            raise InputError(f"the LaTeX command {token} is not known")
        if not token.isalpha():
            raise InputError(f"unexpected {token!r}")
        if not token.isascii():
            return _greek_name(token)
        if len(token) == 1 or function_named(token):
            return token
        if not self._from_sympy:
            self.notes.append(f"{token} is read as a product of letters; write \\mathrm{{{token}}} for one name")
            return self._first_of(token)
        if self._single_letters.issuperset(token):
            raise InputError(f"{token} may be one name or a product; write \\mathrm{{{token}}}, or add blanks")
        self.notes.append(f"{token} is read as one name; add blanks for a product")
        return token

    def _word(self) -> str:
        """The next argument as part of a name."""
        token = self._first_of(self._take())
        if token != "{":
            return token if token.isalnum() and token.isascii() else self._name(token)
        word, depth = "", 1
        while depth := depth + ((token := self._take()) == "{") - (token == "}"):
            if token in _SIGN_NAMES:
                word += _SIGN_NAMES[token]
            elif token.isalnum() and token.isascii():
                word += "_" * (word[-1:].isdigit() and token[0].isdigit()) + token
            elif token not in "{}" and token[1:] not in _FONTS:
                word += self._name(token)
        if not word:
            raise InputError("a name is empty")
        return word

    def _symbol(self, name: str) -> str:
        """With its subscript, primes and power in any order, and its arguments if it is a function."""
        primes = power = ""
        while self._next in ("_", "'") or (self._next == "^" and not power):
            if self._tokens[-2:] == ["\\prime", "^"] or self._tokens[-4:] == ["}", "\\prime", "{", "^"]:
                del self._tokens[-2 if self._tokens[-2] == "\\prime" else -4 :]
                primes += "'"
            elif self._next == "^":
                power = self._exponent()
            elif self._take() == "_":
                name += f"_{self._word()}"
            else:
                primes += "'"
        if not name.isidentifier():
            return f"({name}){power}"
        if self._tokens[-2:] == ["(", "{"]:  # SymPy's f{\left(t \right)}
            return f"{name}{primes}{self._arguments()}{power}"
        if self._next == "(" and not self._from_sympy and name != "pi" and not power:
            inner = self._base()
            if re.fullmatch(r"\((?:[^\W\d]\w*|\w+(?:,\w+)+)\)", inner):
                self.notes.append(f"{name}{inner} is read as a function; write \\cdot for a product")
                return f"{name}{primes}{inner}"
            if name[0] in "fF":
                self.notes.append(f"{name}{inner} is read as a product, not as a function")
            return f"{name}{primes}*{inner}"
        return f"{name}{primes}{power}"

    def _arguments(self) -> str:
        arguments = self._base()
        return arguments[1:-1] if arguments.count(",") and arguments.startswith("((") else arguments

    def _function(self, name: str) -> str:
        power = self._exponent()
        if self._next == "_" or re.fullmatch(r"\^\(-[0-9]+\)", power):
            raise InputError(f"\\{name} with a subscript or a negative power has several meanings; write it out")
        if self._next in _GROUPS:
            return f"{name}{self._base()}{power}"
        argument = self._factor()
        if re.fullmatch("[0-9.]+", argument) and self._starts_factor():
            argument += f"*{self._factor()}"
        if self._starts_factor() or self._next == "/":
            raise InputError(f"it is unclear where the argument of \\{name} ends; put it in brackets")
        return f"{name}({argument}){power}"

    def _starts_factor(self) -> bool:
        ends = (*_OPERATORS, *_GROUPS.values(), *_BARS.values(), _END)
        return self._next not in ends and not function_named(self._next.removeprefix("\\"))


def _greek_name(letter: str) -> str:
    """α as alpha, so that it meets \\alpha."""
    from unicodedata import name

    found = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name(letter, ""))
    word = found[2].lower().replace("lamda", "lambda") if found else letter
    return word.capitalize() if found and found[1] == "CAPITAL" else word
