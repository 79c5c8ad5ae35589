"""Finds a matrix or equations in LaTeX. `tex` respells each entry."""

import re

from eliminant.model.errors import InputError
from eliminant.reading import equations
from eliminant.reading.limits import check_dense
from eliminant.reading.notations.splitting import with_euler
from eliminant.reading.notations.tex import Speller
from eliminant.reading.statement import Statement

MOST_NOTES = 10
_MATRIX = r"\\begin\s*\{((?:[pbBvV]?(?:small)?matrix|array)\*?)\}"
_DISPLAY = r"\\(?:begin|end)\s*\{(?:equation|align|aligned|gather|gathered|eqnarray|cases|displaymath|split)\*?\}"
_DECORATION = rf"{_DISPLAY}|\$|(?<!\\)\\[][()]|\\(?:label|tag)\*?\{{[^}}]*\}}|\\(?:displaystyle|nonumber|notag|hline)\b"
_OPENING = r"(?:\\(?:left|[bB]igg?l?)\s*)?(?:[(\[|]|\\\{|\\l?[vV]ert)\s*\Z|\\left\s*\.\s*\Z"
_CLOSING = r"\s*(?:(?:\\(?:right|[bB]igg?r?)\s*)?(?:[)\]|]|\\\}|\\r?[vV]ert)|\\right\s*\.)?[\s.,;]*"
_ROW_END = r"\\\\(?:\[[-0-9. ]+[a-z]{2}\])?|\\cr\b"


def read(text: str) -> Statement:
    text = re.sub(_DECORATION, " ", re.sub(r"(?<!\\)%[^\n]*", "", text))
    text = re.sub(r"\\noalign\s*\{[^}]*\}", " ", re.sub(r"\\end\s+\{", r"\\end{", text))
    text = re.sub(r"\\p?matrix\s*\{(.*)\}", r"\\begin{matrix}\1\\end{matrix}", text, flags=re.S)  # plain TeX
    speller = Speller(text, from_sympy="\\left[\\begin{matrix}" in text or "\\left[\\begin{array}{cc" in text)
    opening = re.search(_MATRIX, text)
    if not opening:
        return _system(text, speller)
    before, rest = re.sub(_OPENING, "", text[: opening.start()]), text[opening.end() :]
    if opening[1] == "array" or opening[1].endswith("*"):
        rest = re.sub(
            r"\A\s*(?:\[[a-z]\]\s*)?(?:\{(?:[^{}]|\{[^{}]*\})*\})?" if opening[1] == "array" else r"\A\[[a-z]\]",
            "",
            rest,
        )
    body, end, after = rest.partition(f"\\end{{{opening[1]}}}")
    if not end:
        raise InputError(f"\\begin{{{opening[1]}}} is never ended")
    if "\\begin" in body + after or not re.fullmatch(_CLOSING, after):
        raise InputError(
            f"expected one matrix alone, but {(after if after.strip() else body).strip()[:40]!r} is with it"
        )
    if "=" in body:
        return _system(body, speller)
    lines = [line for line in re.split(_ROW_END, body) if line.strip()]
    check_dense(len(lines), lines[0].count("&") + 1 if lines else 0)
    rows = [
        [speller.spelt(cell, f"row {i}, column {j}") for j, cell in enumerate(line.split("&"), 1)]
        for i, line in enumerate(lines, 1)
    ]
    name, _, factor = before.rpartition("=")
    if factor := re.sub(r"\\det\b|\\cdot\s*\Z", "", factor).strip():
        if not name and re.search(r"[A-Za-z]{2}", re.sub(r"\\[A-Za-z]+", "", factor)) and "\\frac" not in factor:
            speller.notes.append(f"skipped the title {factor[:60]!r}")
        else:
            scale = "-1" if factor == "-" else speller.spelt(factor, "the factor before the matrix", as_factor=True)
            rows = [[f"({scale})*({entry})" for entry in row] for row in rows]
    return _noted(Statement(rows), rows, speller)


def _system(text: str, speller: Speller) -> Statement:
    text = text.replace("&", " ")
    lines = [line.strip().rstrip(",.;") for line in re.split(_ROW_END if re.search(_ROW_END, text) else "\n", text)]
    if not any("=" in line for line in lines):
        raise InputError("the LaTeX holds neither a matrix (such as pmatrix, bmatrix or array) nor equations")
    spelt = [speller.spelt(line, f"equation {number}") for number, line in enumerate(filter(None, lines), 1)]
    return _noted(equations.read("\n".join(spelt)), [spelt], speller)


def _noted(statement: Statement, rows: list[list[str]], speller: Speller) -> Statement:
    statement.doubtful = ("i", "j")
    statement.notes += list(dict.fromkeys(speller.notes))[:MOST_NOTES]
    return with_euler(statement, rows)
