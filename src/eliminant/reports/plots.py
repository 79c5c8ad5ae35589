"""Plots of time, memory, swell and error against size, on logarithmic axes, with their spread."""

import io
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter

from eliminant.reports import values
from eliminant.reports.tables import Key, distinguishing, grouped, shown
from eliminant.specs.schema import Spec
from eliminant.stored.records import Record, lookup

PLOTTED = {
    "time": "time (s)",
    "peak_memory": "peak memory (bytes)",
    "peak_terms": "largest intermediate (terms)",
    "rel_error": "true relative error",
}
PANELS_PER_FIGURE = 12
MOST_FIGURES = 5
# Okabe and Ito's colours, which stay apart for colour-blind readers; the markers do the same in grey.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
_MARKERS = "osD^vPX*h<>"
_STYLE: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "pdf.fonttype": 42,
    "svg.hashsalt": "eliminant",
}


@dataclass(frozen=True)
class Plot:
    name: str
    caption: str
    svg: bytes
    pdf: bytes


def plots(records: Sequence[Record], spec: Spec) -> Iterator[Plot]:
    labels = [entry.shown for entry in spec.algorithms]
    for metric, name in PLOTTED.items():
        panels = [panel for panel in _panels(records, spec) if any(record[metric] for record in panel.records)]
        starts = range(0, len(panels), PANELS_PER_FIGURE)
        for number, start in enumerate(starts[:MOST_FIGURES], 1):
            with matplotlib.rc_context(_STYLE):
                figure = _figure(panels[start : start + PANELS_PER_FIGURE], metric, labels, spec)
                svg, pdf = _saved(figure, "svg", {"Date": None}), _saved(figure, "pdf", {"CreationDate": None})
            spread = "instances" if spec.instances > 1 else "samples" if metric == "time" else None
            caption = name.capitalize() + (f": the median, with the range over the {spread}." if spread else ".")
            caption += " Cells that met a limit, or measured zero, are left out."
            caption += f" Figure {number} of {len(starts)}; the tables hold every cell." * (len(starts) > 1)
            yield Plot(metric.replace("_", "-") + f"-{number}" * (number > 1), caption, svg, pdf)


@dataclass(frozen=True)
class _Panel:
    title: str
    axis: str | None
    records: list[Record]


def _panels(records: Sequence[Record], spec: Spec) -> Iterator[_Panel]:
    """A panel for each problem and setting, along the numeric parameter that takes the most values."""
    named = distinguishing(records, ["algorithm"])
    for family in grouped(records, ["task", "problem", "generator"]).values():
        counts = {
            name: len({record["params"][name] for record in family})
            for name in family[0]["params"]
            if all(type(record["params"][name]) in (int, float) for record in family)
        }
        axis = max((name for name in counts if counts[name] > 1), key=counts.__getitem__, default=None)
        others = distinguishing(family, ["algorithm", *([axis] if axis else [])])
        for part in grouped(family, others).values():
            words = [shown(lookup(part[0], key)) for key in ("task", "problem") if key in named or key == "problem"]
            words += [f"{spec.headings.get(key, key)} = {shown(lookup(part[0], key))}" for key in others]
            yield _Panel(", ".join(words).replace("arithmetic = ", ""), axis, part)


def _literal(text: str) -> str:
    return text.replace("$", r"\$")


def _look(index: int) -> dict[str, Any]:
    return {"color": _COLOURS[index % len(_COLOURS)], "marker": _MARKERS[index % len(_MARKERS)], "markersize": 4}


def _figure(panels: list[_Panel], metric: str, labels: list[str], spec: Spec) -> Figure:
    columns = len(panels) if len(panels) <= 3 else 2 if len(panels) == 4 else 3
    rows = -(-len(panels) // columns)
    drawn = {record["label"] for panel in panels for record in panel.records if record[metric]}
    legend = [label for label in labels if label in drawn]
    across = max(1, min(len(legend), (3 * columns + 2) * 11 // (max(map(len, legend)) + 7)))
    size = (2.6 * columns + 1.6, 2.6 * rows + 0.3 + 0.2 * -(-len(legend) // across))
    figure = Figure(figsize=size, layout="constrained")
    for index, panel in enumerate(panels):
        axes = figure.add_subplot(rows, columns, index + 1, yscale="log")
        axes.set_title("\n".join(map(_literal, textwrap.wrap(panel.title, 42))))
        axes.set_ylabel(PLOTTED[metric] if index % columns == 0 else "")
        axes.grid(color="0.9", linewidth=0.6)
        for (label,), series in grouped(panel.records, ["algorithm"]).items():
            points = grouped(series, [panel.axis]) if panel.axis else {(labels.index(label),): series}
            _draw(axes, points, metric, _look(labels.index(label)))
        _label_axis(axes, panel, spec, len(labels))
    handles = [Line2D([], [], **_look(labels.index(label))) for label in legend]
    figure.legend(handles, list(map(_literal, legend)), loc="outside lower center", ncols=across, frameon=False)
    return figure


def _draw(axes: Any, points: dict[Key, list[Record]], metric: str, look: dict[str, Any]) -> None:
    summarised = ((x, values.summarise(points[x,], metric, "median")) for (x,) in sorted(points))
    found = [(x, value.number, *value.spread) for x, value in summarised if value.number and value.spread]
    if found:
        xs, middles, lows, highs = zip(*found)
        below = [middle - (low or middle) for middle, low in zip(middles, lows)]
        above = [high - middle for middle, high in zip(middles, highs)]
        axes.errorbar(xs, middles, [below, above], linewidth=1.1, elinewidth=0.7, capsize=1.5, **look)


def _label_axis(axes: Any, panel: _Panel, spec: Spec, algorithms: int) -> None:
    low, high = axes.get_ylim()
    if high < 10 * low:  # less than a decade would show no labelled tick
        axes.set_ylim(low / 3.2, high * 3.2)
    axes.yaxis.set_minor_formatter(NullFormatter())
    if panel.axis is None:
        axes.set(xticks=[], xlim=(-1, algorithms))
        return
    axes.set_xlabel(_literal(spec.headings.get(panel.axis, panel.axis.replace("_", " "))))
    xs = [record["params"][panel.axis] for record in panel.records]
    if 0 < 50 * min(xs) < max(xs):
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(numticks=6))
    else:
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=all(type(x) is int for x in xs)))


def _saved(figure: Figure, kind: str, metadata: dict[str, None]) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, metadata=metadata)
    return buffer.getvalue()
