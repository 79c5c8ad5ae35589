"""Tables as LaTeX for pdflatex, needing only the booktabs package."""

from eliminant.reports.layout import body, spans
from eliminant.reports.summary import Summary
from eliminant.reports.tables import Table
from eliminant.writing.latex_text import escape


def _table(table: Table) -> str:
    left, levels = len(table.row_headings), list(spans(table))
    lines = [r"\toprule"]
    for level in levels[:-1]:
        lines.append(" & ".join([""] * left + [rf"\multicolumn{{{n}}}{{c}}{{{escape(t)}}}" for t, n in level]) + r" \\")
        starts = [left + 1 + sum(count for _, count in level[:index]) for index in range(len(level))]
        lines.append("".join(rf"\cmidrule(lr){{{a}-{a + n - 1}}}" for a, (_, n) in zip(starts, level)))
    last = [escape(text) for text, count in levels[-1] for _ in range(count)]
    lines += [" & ".join([*map(escape, table.row_headings), *last]) + r" \\", r"\midrule"]
    lines += [" & ".join(row) + r" \\" for row in body(table, escape, r"\textbf{{{}}}")]
    return "\n".join(
        [
            r"\begin{table}[htbp]",
            r"\centering",
            rf"\caption{{{escape(table.title.rstrip('.'))}. {escape(table.note)}}}",
            r"\sbox0{%",
            rf"\begin{{tabular}}{{{'l' * left + 'r' * len(table.columns) or 'l'}}}",
            *lines,
            r"\bottomrule",
            r"\end{tabular}}%",
            # \resizebox is used only where the document happens to load graphicx.
            r"\ifdim\wd0>\linewidth\ifdefined\resizebox\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi",
            r"\else\usebox0\fi",
            r"\end{table}",
        ]
    )


def latex(summary: Summary, standalone: bool = False) -> str:
    parts = [
        f"% {escape(summary.origin)}\n% Needs booktabs; with graphicx, wide tables shrink to fit.",
        *map(_table, summary.tables),
    ]
    if summary.verdicts:
        items = (
            rf"\item \textbf{{{v.outcome.capitalize()}:}} {escape(f'{v.claim}: {v.evidence}.')}"
            for v in summary.verdicts
        )
        parts.append("\n".join([r"\begin{itemize}", *items, r"\end{itemize}"]))
    if standalone:
        preamble = "\\documentclass{article}\n\\usepackage{booktabs,graphicx}\n\\extrafloats{200}\n\\begin{document}"
        parts = [preamble, *parts, r"\end{document}"]
    return "\n\n".join(parts) + "\n"
