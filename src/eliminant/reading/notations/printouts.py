"""Matrices shown as bare columns under a heading, by Julia, MATLAB and Octave."""

import re

from eliminant.model.errors import InputError
from eliminant.reading.limits import check_dense
from eliminant.reading.notations.splitting import BLANK, check_complete, sized, split, title_notes
from eliminant.reading.statement import Statement
from eliminant.reading.trees import IMAGINARY

_JULIA = r"^ *([0-9]{1,9})(?:×([0-9]{1,9})|-element) ([A-Z][^\n]*): *\n"
_NUMBER = r"[-+]?[0-9.]+(?:e[-+]?[0-9]+)?"


def read(text: str) -> Statement | None:
    heading = re.search(_JULIA, text[:2000], re.M)
    return _julia(text, heading) if heading else _matlab(text)


def _julia(text: str, heading: re.Match[str]) -> Statement:
    """Columns are at least two blanks apart, and a dot is a zero that is not stored."""
    height, width = int(heading[1]), int(heading[2] or 1)
    check_dense(height, width)
    if re.search(r"Mod|GF|Fq|Fp|fp|zz", heading[3]):
        raise InputError(f"{heading[3][:60]} may hold residues; remove the heading and give the modulus")
    body = text[heading.end() :]
    check_complete(body)
    lines = [line.strip() for line in body.split("\n") if line.strip()]
    rows = [["0" if entry == "⋅" else entry for entry in split(line, r"\s{2,}|\t")] for line in lines]
    if len(rows) != height or any(len(row) != width for row in rows):
        raise InputError(f"the heading announces {height} rows of {width} entries, at least two blanks apart")
    notes = title_notes(text[: heading.start()].strip())
    return Statement(rows, dialect="julia", notes=notes, constants={"im": IMAGINARY})


def _matlab(text: str) -> Statement | None:
    """Numbers under "A =", perhaps with a common factor."""
    lines = [line.strip() for line in text.split("\n") if line.strip()][1:]
    if any(re.match(r"Columns? [0-9]", line) for line in lines):
        check_complete("…")
    scale = lines and re.fullmatch(rf"({_NUMBER})\s*\*", lines[0])
    lines = lines[1:] if scale else lines
    if not lines or not all(re.fullmatch(r"[-+0-9.ei/\s]+", line) for line in lines):
        return None
    rows = sized((split(line, BLANK) for line in lines), len(lines))
    return Statement([[f"{scale[1]}*({entry})" for entry in row] for row in rows] if scale else rows, dialect="matlab")
