"""Any text as LaTeX that pdflatex sets literally."""

import unicodedata

_SPECIAL = {character: "\\" + character for character in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "|": r"\textbar{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "–": "--",
    "—": "---",
    "ß": r"\ss{}",
}
_MATHEMATICAL = {
    "µ": "mu",
    "≥": "geq",
    "≤": "leq",
    "×": "times",
    "∞": "infty",
    "⊗": "otimes",
    "·": "cdot",
    "→": "to",
    "†": "dagger",
    "‡": "ddagger",
}
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u0327": "c", "\u030c": "v"}
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"


def _character(character: str) -> str:
    if character in _SPECIAL or " " <= character <= "~":
        return _SPECIAL.get(character, character)
    if character in _MATHEMATICAL:
        return f"$\\{_MATHEMATICAL[character]}$"
    if character in _GREEK:
        name = unicodedata.name(character).split()[-1].lower().replace("lamda", "lambda")
        return f"$\\{name.capitalize() if character.isupper() else name}$"
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"(U+{ord(character):04X})"  # pdflatex has no glyph for it, and would stop


def escape(text: str) -> str:
    return "".join(map(_character, " ".join(text.split())))


def mathematical(formula: str) -> str:
    """A formula with its non-ASCII characters spelt so that pdflatex takes them."""
    return "".join(character if character.isascii() else f"\\mbox{{{_character(character)}}}" for character in formula)
