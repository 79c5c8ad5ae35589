"""Many problems in one picture: performance profiles (Dolan and Moré) and cactus plots."""

import math
from collections.abc import Sequence
from functools import partial

from matplotlib import ticker

from eliminant.reports.grouping import distinguishing, grouped, metric_name
from eliminant.reports.plots.panels import CURVE_INCHES, Axes, Chart, Panel, literal, tick_decades

_MOST_MARKERS = 6


def solved(chart: Chart) -> list[dict[str, float]]:
    """For each instance of each grid point, the value of every algorithm that finished it."""
    records = [record for record in chart.records if record["status"] != "no_instance"]
    problems = grouped(records, [*distinguishing(records, ["algorithm"]), "instance"]).values()
    found = [{label: v.low for label, v in chart.at(some).items() if v.number is not None} for some in problems]
    chart.remark(f"Over {len(found)} problems; one that an algorithm did not run or finish counts as unsolved.")
    labels = dict.fromkeys(chart.wanted.show or (record["label"] for record in records))
    if idle := [label for label in labels if not any(label in problem for problem in found)]:
        chart.remark(f"Without a value on any: {', '.join(idle)}.")
    return found


def factors(problems: Sequence[dict[str, float]]) -> dict[str, list[float]]:
    """For each algorithm, its value over the best one on each problem that it solved, in ascending order.

    >>> factors([{"a": 1.0, "b": 3.0}, {"b": 2.0}, {}])
    {'a': [1.0], 'b': [1.0, 3.0]}
    """
    found: dict[str, list[float]] = {}
    for problem in problems:
        best = min(problem.values(), default=0.0)
        for label, value in problem.items():
            if value == best or best > 0:
                found.setdefault(label, []).append(1.0 if value == best else value / best)
    return {label: sorted(ratios) for label, ratios in found.items()}


def profile(chart: Chart) -> list[Panel]:
    problems = solved(chart)
    found = factors(problems)
    return [Panel("", partial(_profile, chart, found, len(problems)), list(found), CURVE_INCHES + 0.3)] * bool(found)


def _profile(chart: Chart, found: dict[str, list[float]], total: int, axes: Axes) -> None:
    right = 1.5 * max(ratios[-1] for ratios in found.values())
    for label, ratios in found.items():
        shares = {1.0: 0.0} | {ratio: count / total for count, ratio in enumerate(ratios, 1)}
        marked = slice(int(not shares[1.0]), len(shares), math.ceil(len(shares) / _MOST_MARKERS))
        style = chart.look(label).line() | {"where": "post", "markevery": marked, "clip_on": False}
        axes.step([*shares, right], [*shares.values(), len(ratios) / total], **style)
    name = literal(metric_name(chart.wanted.metric, chart.spec))
    axes.set(xscale=chart.wanted.xscale or "log", xlim=(1, right), xlabel=f"within this factor of the best {name}")
    axes.set(ylim=(0, 1.03), ylabel="share of the problems")
    axes.yaxis.set_major_formatter(ticker.PercentFormatter(1))
    tick_decades(axes.xaxis, of_ratios=True)


def cactus(chart: Chart) -> list[Panel]:
    problems = solved(chart)
    labels = dict.fromkeys(label for problem in problems for label in problem)
    found = {label: sorted(problem[label] for problem in problems if label in problem) for label in labels}
    return [Panel("", partial(_cactus, chart, found, len(problems)), list(found), CURVE_INCHES + 0.3)] * bool(found)


def _cactus(chart: Chart, found: dict[str, list[float]], total: int, axes: Axes) -> None:
    for label, numbers in found.items():
        marked = list(range(len(numbers) - 1, -1, -math.ceil(len(numbers) / _MOST_MARKERS)))
        axes.plot(range(1, len(numbers) + 1), numbers, markevery=marked, **chart.look(label).line())
    axes.set_yscale(chart.scale([number for numbers in found.values() for number in numbers], chart.wanted.yscale))
    axes.set(xscale=chart.wanted.xscale or "linear", xlim=(0.5, total + 0.5), xlabel=f"problems solved, of {total}")
    axes.set_ylabel(literal(f"{chart.quantity} allowed for each"))
    limits = {record["limits"]["time"] for record in chart.records}
    if chart.wanted.metric == "time" and len(limits) == 1 and min(map(len, found.values())) < total:
        axes.axhline(*limits, color="0.5", linewidth=0.6, linestyle=":")
        chart.remark("The dotted line is the time limit.")
    if axes.get_xscale() == "linear":
        axes.xaxis.set_major_locator(ticker.MaxNLocator(6, integer=True))
    tick_decades(axes.yaxis)
