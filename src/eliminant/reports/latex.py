"""Tables, claims and quoted figures as LaTeX for pdflatex, needing only the booktabs package."""

import re
from collections.abc import Iterator
from dataclasses import replace

from eliminant.reports.claims import sections
from eliminant.reports.latex_cells import Unit, cells, units, with_powers
from eliminant.reports.layout import heading_lines, parts, row_labels, spans
from eliminant.reports.summary import Summary
from eliminant.reports.tables import Table
from eliminant.writing.latex_text import escape

MOST_LETTERS, MOST_ROWS = 130, 40
"""A larger table is continued in another, since it would shrink past reading or run off the page."""
_MACRO = r"""\providecommand{\eliminant}[2]{\ifcsname eliminant:#1:#2\endcsname\csname eliminant:#1:#2\endcsname
  \else\errmessage{Eliminant has no figure '#2' of '#1'}\fi}"""
_PREAMBLE = r"""\documentclass{article}
\usepackage{booktabs,graphicx}
\setlength{\textwidth}{16cm}\setlength{\oddsidemargin}{0pt}\setlength{\textheight}{23cm}\setlength{\topmargin}{-1cm}
\extrafloats{200}
\begin{document}"""


def latex(summary: Summary, standalone: bool = False) -> str:
    found = [f"% {escape(summary.origin)}\n% Needs booktabs; with graphicx, wide tables shrink to fit."]
    found += ["\n".join(_definitions(summary))] * bool(summary.quotes or summary.verdicts)
    found += [text for table in summary.tables for text in _floats(table, _handle(summary.name))]
    for heading, verdicts in sections(summary.verdicts).items():
        items = (rf"\item \textbf{{{v.outcome.capitalize()}:}} {escape(v.sentence)}" for v in verdicts)
        found.append("\n".join([rf"\noindent {heading}:", r"\begin{itemize}", *items, r"\end{itemize}"]))
    return "\n\n".join([_PREAMBLE, *found, r"\end{document}"] if standalone else found) + "\n"


def macros(summary: Summary) -> str:
    r"""Only the definitions behind \eliminant{EXPERIMENT}{NAME}, for a preamble."""
    return "\n".join([f"% {escape(summary.origin)}", *_definitions(summary)]) + "\n"


def _definitions(summary: Summary) -> Iterator[str]:
    yield _MACRO
    figures = {f"claim-{number}": verdict.word for number, verdict in enumerate(summary.verdicts, 1)} | summary.quotes
    for name, figure in figures.items():
        text = re.sub(r"(?<=\d) (?=(\$\\mu\$|m)?s\b|[kMG]B)", "~", with_powers(escape(figure)))
        yield rf"\expandafter\gdef\csname eliminant:{_handle(summary.name)}:{name}\endcsname{{{text}}}%"


def _handle(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9_.+-]", "-", name)


def _unnumbered(title: str) -> str:
    """LaTeX puts its own number in front of a caption.

    >>> _unnumbered("Table 2: relative errors"), _unnumbered("Table 3"), _unnumbered("Table look-up: time")
    ('Relative errors (originally Table 2)', 'Originally Table 3', 'Table look-up: time')
    """
    found = re.fullmatch(r"(Table \d+(?:\.\d+)*[a-z]?)(?:[:.]\s+(.+))?", title)
    if not found:
        return title
    number, rest = found.groups()
    # Only a plain word is capitalised; "n = 5" or "det(A)" must stay as it is.
    rest = rest and re.sub(r"^[a-z](?=[a-z]{3,}(?: |$))", lambda first: first[0].upper(), rest)
    return f"{rest} (originally {number})" if rest else f"Originally {number}"


def _floats(table: Table, experiment: str) -> Iterator[str]:
    common, title = units(table), escape(_unnumbered(table.title.rstrip(".")))
    pieces = [
        replace(part, rows=table.rows[start : start + MOST_ROWS])
        for part in parts(table, MOST_LETTERS, with_units=False)
        for start in range(0, len(table.rows) or 1, MOST_ROWS)
    ]
    for number, piece in enumerate(pieces, 1):
        caption = f"{title}. {escape(table.note)}" if number == 1 else f"{title}, continued."
        label = ":".join(["tab", experiment, table.name, *[str(number)] * (number > 1)])
        yield "\n".join(
            [
                r"\begin{table}[htbp]",
                rf"\caption{{{caption}}}",
                rf"\label{{{label}}}",
                # The b series is no wider than the regular one, so bold figures stay in line.
                r"\centering\small\renewcommand{\bfdefault}{b}\smallskip",
                r"\sbox0{%",
                *_tabular(piece, common),
                # \resizebox is used only where the document happens to load graphicx.
                r"\ifdim\wd0>\linewidth\ifdefined\resizebox\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi",
                r"\else\usebox0\fi",
                r"\end{table}",
            ]
        )


def _tabular(table: Table, common: dict[str | None, Unit]) -> Iterator[str]:
    left, levels = len(table.row_headings), list(spans(table))
    yield rf"\begin{{tabular}}{{{'l' * left + 'r' * len(table.columns) or 'l'}}}"
    yield r"\toprule"
    for level in levels[:-1]:
        yield _row([""] * left + [rf"\multicolumn{{{n}}}{{c}}{{{escape(text)}}}" for text, n in level])
        starts = [left + 1 + sum(count for _, count in level[:index]) for index in range(len(level))]
        yield "".join(rf"\cmidrule(lr){{{a}-{a + n - 1}}}" for a, (_, n) in zip(starts, level))
    last = [_centred(heading_lines(text)) for text, count in levels[-1] for _ in range(count)]
    yield _row([*map(escape, table.row_headings), *last])
    own = [common.get(column.metric) for column in table.columns]
    if any(own):
        yield _row([""] * left + [_centred([f"({unit.name})"]) if unit else "" for unit in own])
    yield r"\midrule"
    columns = [cells(table, column, unit) for column, unit in zip(table.columns, own)]
    for index, row in enumerate(table.rows):
        yield _row([*map(escape, row_labels(table, row)), *(column[index] for column in columns)])
    yield r"\bottomrule"
    yield r"\end{tabular}}%"


def _row(texts: list[str]) -> str:
    return " & ".join(texts) + r" \\"


def _centred(lines: list[str]) -> str:
    text = r"\\".join(map(escape, lines))
    stacked = rf"\begin{{tabular}}[b]{{@{{}}c@{{}}}}{text}\end{{tabular}}" if len(lines) > 1 else text
    return rf"\multicolumn{{1}}{{c}}{{{stacked}}}"
