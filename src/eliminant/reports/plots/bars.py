"""Bars of a metric or a ratio, for problems that have no size axis."""

from functools import partial

from eliminant.reports.plots.panels import Axes, Chart, Panel, is_drawn, literal, series, tick_decades, wrapped
from eliminant.reports.values import Value

MOST_IN_A_GROUP = 3
"""With more algorithms than this, each problem gets a panel in which they are named."""
MOST_BARS = 36
_BAR_INCHES, _FRAME_INCHES = 0.135, 0.75
_GAP, _NAME_LETTERS = 0.6, 24
_ROOM_FOR_TEXT = 0.3
"""The share of the axis's length that is added for the figures at the ends of the bars."""

Rows = list[tuple[str, dict[str, Value]]]


def bars(chart: Chart) -> list[Panel]:
    rows: Rows = []
    for point in series(chart.records, chart.spec, along=False):
        found = {label: value for label, value in chart.at(point.records).items() if is_drawn(value)}
        if any(chart.place(value) is not None for value in found.values()):
            rows.append((point.title, found))
    widest = max((len(found) for _, found in rows), default=1)
    if widest > MOST_IN_A_GROUP or (len(rows) == 1 and not chart.wanted.of):
        return [_panel(chart, title, [(label, {label: found[label]}) for label in found], 3) for title, found in rows]
    step = MOST_BARS // widest
    return [_panel(chart, "", rows[start : start + step], 2) for start in range(0, len(rows), step)]


def _panel(chart: Chart, title: str, rows: Rows, across: int) -> Panel:
    """A panel with a title names its algorithms on the axis, and needs no legend."""
    labels = [] if title or chart.wanted.of else list(dict.fromkeys(label for _, found in rows for label in found))
    lines = sum(_lines(name, found) for name, found in rows)
    return Panel(title, partial(_draw, chart, rows), labels, _FRAME_INCHES + _BAR_INCHES * lines, across)


def _lines(name: str, found: dict[str, Value]) -> float:
    """The height of a group of bars, with a gap to the next."""
    return max(len(found) + _GAP * (len(found) > 1), len(wrapped(name, _NAME_LETTERS)))


def _draw(chart: Chart, rows: Rows, axes: Axes) -> None:
    drawn = [value for _, found in rows for value in found.values()]
    ends = [place for value in drawn if (place := chart.place(value)) is not None]
    ends += [end for value in drawn if value.number and chart.place(value) for end in chart.whiskers(value)]
    scale = chart.scale(ends, chart.wanted.xscale)
    base, left, right = _extent(ends, scale == "log", is_ratio=bool(chart.wanted.to))
    axes.set(xscale=scale, xlim=(left, right), xlabel=literal(chart.quantity))
    top, ticks = 0.0, []
    for name, found in rows:
        lines = _lines(name, found)
        ticks.append(top + lines / 2)
        for index, (label, value) in enumerate(found.items()):
            _bar(chart, axes, label, value, ticks[-1] + index - (len(found) - 1) / 2, base)
        top += lines
    axes.set_yticks(ticks, ["\n".join(wrapped(name, _NAME_LETTERS)) for name, _ in rows], fontsize=7)
    axes.set_ylim(top + 0.2, -0.2)
    axes.tick_params(axis="y", length=0)
    axes.grid(False, axis="y")
    if chart.wanted.to:
        axes.axvline(1, color="0.2", linewidth=0.7)
    tick_decades(axes.xaxis, of_ratios=bool(chart.wanted.to))


def _extent(ends: list[float], logarithmic: bool, is_ratio: bool) -> tuple[float, float, float]:
    """Where bars start, and the two ends of the axis."""
    ends = [end for end in ends if end > 0 or not logarithmic] + [1.0] * is_ratio or [1.0]
    if not logarithmic:
        left, most = min(0.0, *ends), max(0.0, *ends) or 1.0
        return 1.0 if is_ratio else 0.0, left, most + (most - left) * _ROOM_FOR_TEXT
    left = min(ends) / (1.2 if is_ratio else 3)
    return 1.0 if is_ratio else left, left, max(ends) * (max(ends) / left) ** (2 * _ROOM_FOR_TEXT)


def _bar(chart: Chart, axes: Axes, label: str, value: Value, y: float, base: float) -> None:
    look, place, text_at = chart.look(label), chart.place(value), base
    if place is not None and (place > 0 or axes.get_xscale() != "log"):
        limited = value.number is None
        fill = {"facecolor": "white", "linestyle": ":"} if limited else {"facecolor": (look.colour, 0.4)}
        axes.barh(y, place - base, 0.72, left=base, edgecolor=look.colour, linewidth=0.5, **fill)
        low, high = (place, place) if limited else chart.whiskers(value)
        axes.hlines(y, max(low, axes.get_xlim()[0]), high, color="0.15", linewidth=0.6)
        axes.plot([place], [y], **look.point(hollow=limited))
        text_at = max(high, base)
        if limited:
            chart.remark("Hollow bars are bounds: a limit was met there.")
    note = axes.annotate(literal(value.text), (text_at, y), (4, 0), textcoords="offset points", va="center", size=6)
    note.set_in_layout(False)
