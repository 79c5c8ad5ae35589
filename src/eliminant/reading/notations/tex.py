"""Respells one LaTeX formula for the grammar, and refuses what a reader could take in two ways."""

import re

from eliminant.model.errors import InputError
from eliminant.reading.notations.splitting import differentials, split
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
_SIGN_OF_DERIVATIVE = re.compile(r"(?:d|partial)\b(?:\^\(\d+\))?")
_SIGN_NAMES = {",": "_", "+": "_plus_", "-": "_minus_", "\\_": "_", "_": "_"}
_END = ""
_AFTER_A_FACTOR = (*_OPERATORS, *_GROUPS.values(), *_BARS.values(), _END)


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
                # SymPy writes a function as f{\left(t \right)}, and MATLAB a product as a\,{\left(b + c\right)}.
                plain = re.sub(r"(?<=[\w}])\s+\{(?=\s*\()", " {+", plain)
                self._tokens = [_END, *("".join(each.split()) for each in reversed(re.findall(_TOKEN, plain)))]
                self._known[text] = self._formula(_END)
            except InputError as error:
                raise InputError(f"{place}: {error}, in {text.strip()[:60]!r}") from None
        if as_factor and len(_terms(self._known[text] + "*1")) > 1:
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
            is_juxtaposed = bool(pieces) and pieces[-1] not in _OPERATORS.values()
            if is_juxtaposed:
                if re.match(r"\.?[0-9]", self._next):
                    raise InputError(f"an operator is missing before {self._next}")
                if pieces[-1].isdigit() and re.match(
                    r"\\[dt]?frac(\{\d+\}\{\d+\}|\d\d)", "".join(self._tokens[:-8:-1])
                ):
                    raise InputError("a whole number before a fraction may be added or multiplied; write + or \\cdot")
                pieces.append("*")
            pieces.append(self._factor())
            if divided and (is_juxtaposed or len(_factors(pieces[-1])) > 1):
                raise InputError("a/b c may mean a/(b*c) or (a/b)*c; use \\frac")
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
        variables = differentials(below, r"d\*|partial\*|d(?=[A-Za-z]\b)")
        # Nobody writes a quotient in which d cancels from every term.
        if not variables or not all(any(map(_SIGN_OF_DERIVATIVE.match, _factors(term))) for term in _terms(above)):
            return f"(({above})/({below}))"
        if not _SIGN_OF_DERIVATIVE.fullmatch(above) or self._next in _AFTER_A_FACTOR:
            raise InputError("this may be a derivative or a quotient; give it a name")
        function = self._factor()
        if not self._from_sympy and self._next not in (*_AFTER_A_FACTOR, *_FRACTIONS):
            raise InputError("it is unclear where the derivative ends; put it in brackets")
        return f"Derivative({function}, {variables})"

    def _name(self, token: str) -> str:
        command = token[1:] if token[0] == "\\" else None
        if command in _FONTS:
            return self._word()
        if command in _ACCENTS:
            base, mark, subscript = self._word().partition("_")
            if not base.isidentifier():
                raise InputError(f"{token} is read only over a name")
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

    def _word(self, is_subscript: bool = False) -> str:
        """The next argument as part of a name."""
        token = self._first_of(self._take())
        if token != "{":
            return token if token.isalnum() and token.isascii() else self._name(token)
        word, depth = "", 1
        while depth := depth + ((token := self._take()) == "{") - (token == "}"):
            if token in ("+", "-") and not is_subscript and "_" not in word:
                raise InputError(f"a font or an accent is read only on a name or a number; move the {token} out")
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
                name += f"_{self._word(is_subscript=True)}"
            else:
                primes += "'"
        if not name.isidentifier():
            return f"({name}){power}"
        if self._tokens[-2:] == ["(", "{"]:  # SymPy's f{\left(t \right)}
            call = f"{name}{primes}{self._arguments()}"
            return (call if self._from_sympy else self._noted_call(call)) + power
        if self._next in ("(", "[") and not self._from_sympy and name != "pi" and not power:
            opening, inner = self._next, self._base()
            if re.fullmatch(r"\(\w+(?:,\w+)*\)", inner):
                return self._noted_call(f"{name}{primes}{opening}{inner[1:-1]}{_GROUPS[opening]}")
            if name[0] in "fF":
                self.notes.append(f"{name}{inner} is read as a product, not as a function")
            return f"{name}{primes}*{inner}"
        return f"{name}{primes}{power}"

    def _noted_call(self, call: str) -> str:
        self.notes.append(f"{call} is read as a function; write \\cdot for a product")
        return call

    def _arguments(self) -> str:
        """Those in {(...)}, with one pair of brackets."""
        inside = self._formula(_GROUPS[self._take()])
        return inside if len(split(inside, "[-+*/^]")) == 1 else f"({inside})"

    def _function(self, name: str) -> str:
        power = self._exponent()
        if self._next == "_" or re.fullmatch(r"\^\(-[0-9]+\)", power):
            raise InputError(f"\\{name} with a subscript or a negative power has several meanings; write it out")
        if self._next in _GROUPS:
            is_invisible = self._next == "{" and self._tokens[-2] not in ("(", "+")
            argument = self._formula(_GROUPS[self._take()])
            is_unclear = is_invisible and self._next == "^"
        else:
            argument = last = self._factor()
            if re.fullmatch("[0-9.]+", argument) and self._starts_factor():
                argument += f"*{(last := self._factor())}"
            is_unclear = self._starts_factor() or self._next == "/" or len(_factors(last)) > 1
        if is_unclear:
            raise InputError(f"it is unclear where the argument of \\{name} ends; put it in brackets")
        return f"{name}({argument}){power}"

    def _starts_factor(self) -> bool:
        return self._next not in _AFTER_A_FACTOR and not function_named(self._next.removeprefix("\\"))


def _terms(spelt: str) -> list[str]:
    return split(spelt.lstrip("+-"), "(?<![*/])[-+]")


def _factors(spelt: str) -> list[str]:
    return split(spelt, r"\*")


def _greek_name(letter: str) -> str:
    """α as alpha, so that it meets \\alpha."""
    from unicodedata import name

    found = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name(letter, ""))
    word = found[2].lower().replace("lamda", "lambda") if found else letter
    return word.capitalize() if found and found[1] == "CAPITAL" else word
