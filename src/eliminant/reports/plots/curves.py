"""Plots along a parameter: a metric or a ratio against size, and error against time."""

import math
import statistics
from collections import defaultdict
from functools import partial

from matplotlib import ticker
from matplotlib.lines import Line2D
from matplotlib.transforms import offset_copy

from eliminant.reports.grouping import grouped, shown
from eliminant.reports.plots.panels import Axes, Chart, Panel, Series, is_drawn, literal, series, tick_decades
from eliminant.reports.values import Value

LEAST_TO_FIT = 3
_WIDE_RANGE = 8
"""A parameter whose ends are this far apart, as in a geometric series, gets a logarithmic axis."""
_MOST_TICKS = 7
_DODGE_POINTS = 3.5
"""How far apart markers are set that would cover each other at a limit."""

Curve = dict[float, Value]


def scaling(chart: Chart) -> list[Panel]:
    found = [(each, _curves(chart, each)) for each in series(chart.records, chart.spec, chart.wanted.x) if each.axis]
    return [
        Panel(each.title, partial(_draw, chart, str(each.axis), curves), [] if chart.wanted.of else list(curves))
        for each, curves in found
        if any(value.usable for curve in curves.values() for value in curve.values())
    ]


def _curves(chart: Chart, along: Series, metric: str | None = None) -> dict[str, Curve]:
    curves: dict[str, Curve] = defaultdict(dict)
    for (x,), records in sorted(grouped(along.records, [along.axis or "problem"]).items()):
        for label, value in chart.at(records, metric).items():
            if is_drawn(value):
                curves[label][x] = value
    return curves


def _draw(chart: Chart, axis: str, curves: dict[str, Curve], axes: Axes) -> None:
    wanted, xs = chart.wanted, sorted({x for curve in curves.values() for x in curve})
    places = [place for curve in curves.values() for v in curve.values() if (place := chart.place(v)) is not None]
    xscale = chart.scale(xs, wanted.xscale or ("log" if 0 < _WIDE_RANGE * xs[0] <= xs[-1] else "linear"))
    yscale = chart.scale(places, wanted.yscale)
    name = chart.spec.headings.get(axis, axis.replace("_", " "))
    axes.set(xscale=xscale, yscale=yscale, xlabel=literal(name), ylabel=literal(chart.quantity))
    axes.margins(x=0.07, y=0.08)
    if wanted.to:
        axes.axhline(1, color="0.4", linewidth=0.7)
    fits = {}
    for label, curve in curves.items():
        visible = {x: value for x, value in curve.items() if x > 0 or xscale != "log"}
        points = _draw_measured(chart, axes, label, visible)
        if len(visible) < len(curve):
            chart.remark("A logarithmic axis leaves out parameters that are not positive.")
        if wanted.kind == "scaling" and wanted.fit and yscale == "log" and len(points) >= LEAST_TO_FIT:
            fits[label] = _law(chart, growth(points, xscale == "log"), xscale == "log", name)
    _draw_limits(chart, axes, curves)
    if fits:
        handles = [Line2D([], [], **chart.look(label).point()) for label in fits]
        spacing = {"handletextpad": 0.1, "labelspacing": 0.15, "columnspacing": 0.3, "borderpad": 0.2}
        axes.legend(handles, fits.values(), fontsize=6.5, ncols=-(-len(fits) // 4), edgecolor="0.8", **spacing)
    _tick_sizes(axes, xs)
    tick_decades(axes.yaxis, of_ratios=bool(wanted.to))


def _draw_measured(chart: Chart, axes: Axes, label: str, curve: Curve) -> dict[float, float]:
    logarithmic, look = axes.get_yscale() == "log", chart.look(label)
    numbers = {x: v.low for x, v in curve.items() if v.number is not None and math.isfinite(v.low)}
    points = {x: y for x, y in numbers.items() if y > 0 or not logarithmic}
    axes.plot(list(points), list(points.values()), **look.line())
    for x, y in points.items():
        low, high = chart.whiskers(curve[x])
        axes.vlines(x, y if logarithmic and low <= 0 else low, high, color=look.colour, linewidth=0.6)
    if zeros := [x for x in numbers if x not in points]:
        chart.remark("Markers on the lower edge stand for zero or less.")
        axes.plot(zeros, [0] * len(zeros), transform=axes.get_xaxis_transform(), clip_on=False, **look.point())
    return points


def _draw_limits(chart: Chart, axes: Axes, curves: dict[str, Curve]) -> None:
    marks: dict[tuple[float, float | None], list[str]] = defaultdict(list)
    for label, curve in curves.items():
        for x, value in curve.items():
            if value.number is None or math.isinf(value.number):
                marks[x, chart.place(value)].append(label)
    for limit in {y for _, y in marks if y and not chart.wanted.to}:
        axes.axhline(limit, color="0.5", linewidth=0.6, linestyle=":")
    for (x, y), labels in marks.items():
        if y is None:
            chart.remark("Hollow markers on the upper edge stand for cells that failed or met a limit.")
        else:
            chart.remark("Hollow markers are bounds: a limit was met there.")
            axes.update_datalim([(x, y)])
        for index, label in enumerate(labels):
            shift = _DODGE_POINTS * (index - (len(labels) - 1) / 2)
            base = axes.get_xaxis_transform() if y is None else axes.transData
            moved = offset_copy(base, axes.figure, shift, 0, "points")
            axes.plot([x], [y or 1], transform=moved, clip_on=False, **chart.look(label).point(hollow=True))
    if marks:
        axes.update_datalim([(x, 1) for x, _ in marks], updatey=False)
    axes.autoscale_view()


def growth(points: dict[float, float], power: bool) -> float:
    """The exponent of a power law, or else the factor for each step of 1, fitted to the larger half of the sizes.

    >>> round(growth({n: 5 * n**3 for n in (2, 4, 8, 16)}, True), 9), round(growth({1: 3, 2: 6, 4: 24}, False), 9)
    (3.0, 2.0)
    """
    sizes = sorted(points)[-max(LEAST_TO_FIT, -(-len(points) // 2)) :]
    xs = [math.log(size) if power else size for size in sizes]
    slope = statistics.linear_regression(xs, [math.log(points[size]) for size in sizes]).slope
    return slope if power else math.exp(min(slope, 700))  # beyond that, exp overflows


def _law(chart: Chart, fitted: float, power: bool, name: str) -> str:
    kind = "Powers give the exponent" if power else "× gives the factor for each step of 1"
    chart.remark(f"{kind}, fitted to the larger half of a curve's sizes.")
    return f"{literal(name) if len(name) <= 2 else 'x'}$^{{{fitted:.1f}}}$" if power else f"×{fitted:.3g}"


def _tick_sizes(axes: Axes, xs: list[float]) -> None:
    if axes.get_xscale() == "linear":
        axes.xaxis.set_major_locator(ticker.MaxNLocator(5, integer=all(type(x) is int for x in xs)))
    elif all(type(x) is int and x < 10_000 for x in xs):
        kept, step = [xs[-1]], (xs[-1] / max(xs[0], 1)) ** (1 / (_MOST_TICKS + 1))
        for x in reversed(xs[:-1]):
            kept += [x] * (0 < x * step <= kept[-1])
        axes.set_xticks(kept, list(map(shown, kept)))
        axes.xaxis.set_minor_locator(ticker.NullLocator())
    else:
        tick_decades(axes.xaxis)


def error_against_time(chart: Chart) -> list[Panel]:
    panels = []
    for each in series(chart.records, chart.spec):
        times, errors = _curves(chart, each, "time"), _curves(chart, each)
        paths = {
            label: [(times[label][x].low, v.low) for x, v in curve.items() if v.number is not None]
            for label, curve in errors.items()
        }
        if sum(map(len, paths.values())) < sum(map(len, errors.values())):
            chart.remark("Cells that failed or met a limit have no error, and are left out.")
        if paths := {label: path for label, path in paths.items() if path}:
            if each.axis:
                chart.remark(f"Lines join the values of {chart.spec.headings.get(each.axis, each.axis)}.")
            panels.append(Panel(each.title, partial(_draw_errors, chart, paths), list(paths)))
    return panels


def _draw_errors(chart: Chart, paths: dict[str, list[tuple[float, float]]], axes: Axes) -> None:
    yscale = chart.scale([error for path in paths.values() for _, error in path], chart.wanted.yscale)
    axes.set(xscale=chart.wanted.xscale or "log", yscale=yscale)
    axes.set(xlabel=literal(chart.name_of("time")), ylabel=literal(chart.quantity))
    axes.margins(0.08)
    for label, path in paths.items():
        look, placed = chart.look(label), [(t, e) for t, e in path if e > 0 or yscale != "log"]
        axes.plot([time for time, _ in placed], [error for _, error in placed], **look.line())
        if exact := [time for time, error in path if (time, error) not in placed]:
            chart.remark("Markers on the lower edge stand for zero or less.")
            axes.plot(exact, [0] * len(exact), transform=axes.get_xaxis_transform(), clip_on=False, **look.point())
    tick_decades(axes.xaxis)
    tick_decades(axes.yaxis)
