"""Sets panels on a sheet of a journal's width, with one legend, and saves it."""

import io
import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from eliminant.reports.plots.panels import Chart, Panel, literal, wrapped

INCHES = {"column": 3.4, "page": 7.0}
"""The widths of a column and of the text in two-column journals."""
_LETTERS_PER_INCH = 15
_LEGEND_LINE_INCHES = 0.16
_STYLE: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8,
    "figure.titlesize": 9,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "grid.color": "0.92",
    "grid.linewidth": 0.5,
    "text.usetex": False,
    "pdf.fonttype": 42,  # embedded TrueType, as publishers refuse Type 3
    "svg.hashsalt": "eliminant",
}


def rendered(chart: Chart, panels: Sequence[Panel], description: str) -> tuple[bytes, bytes]:
    """The SVG and the PDF. Equal records give equal bytes."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = _sheet(chart, panels)
        svg = _saved(figure, "svg", {"Date": None, "Description": description})
        figure.set_layout_engine("none")  # the first saving has found the layout
        return svg, _saved(figure, "pdf", {"CreationDate": None, "Subject": description})


def _sheet(chart: Chart, panels: Sequence[Panel]) -> Figure:
    kind = chart.wanted.width or ("column" if len(panels) == 1 else "page")
    width = INCHES[kind]
    columns = 1 if kind == "column" else min(2 if len(panels) == 4 else len(panels), panels[0].across)
    heights = [max(panel.height for panel in panels[at : at + columns]) for at in range(0, len(panels), columns)]
    labels = [label for label in chart.looks if any(label in panel.labels for panel in panels)]
    across = max(1, min(len(labels), int(width * _LETTERS_PER_INCH) // (max(map(len, labels), default=0) + 5)))
    lines, title = -(-len(labels) // across), chart.wanted.title
    extra = _LEGEND_LINE_INCHES * lines + 0.1 + 0.25 * bool(title)
    figure = Figure(figsize=(width, sum(heights) + extra), layout="constrained")
    grid = figure.add_gridspec(len(heights), columns, height_ratios=heights)
    for index, panel in enumerate(panels):
        axes = figure.add_subplot(grid[divmod(index, columns)])
        panel.draw(axes)
        if not title or len(panels) > 1:
            axes.set_title(_wrapped(panel.title, 0.8 * width / columns))
        if index % columns:
            axes.set_ylabel("")
    if title:
        figure.suptitle(_wrapped(title, 0.85 * width))
    if labels:
        handles = [Line2D([], [], **chart.look(label).line()) for label in labels]
        spacing = {"columnspacing": 1.0, "handletextpad": 0.5, "labelspacing": 0.3, "handlelength": 2.4}
        texts, across = list(map(literal, labels)), -(-len(labels) // lines)
        figure.legend(handles, texts, loc="outside lower center", ncols=across, frameon=False, fontsize=7, **spacing)
    return figure


def _wrapped(text: str, inches: float) -> str:
    return "\n".join(wrapped(text, int(inches * _LETTERS_PER_INCH)))


def _saved(figure: Figure, kind: str, metadata: dict[str, str | None]) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, metadata=metadata)
    return buffer.getvalue()
