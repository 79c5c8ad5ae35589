"""The plots that a spec asks for, or sensible ones if it asks for none."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from eliminant.reports import values
from eliminant.reports.grouping import best_name, grouped, labels_in_order, metric_name
from eliminant.reports.notes import earlier_runs
from eliminant.reports.plots import bars, curves, profiles
from eliminant.reports.plots.looks import Look, assign
from eliminant.reports.plots.panels import PLOTTED as PLOTTED
from eliminant.reports.plots.panels import Chart, Panel, series
from eliminant.reports.plots.sheets import rendered
from eliminant.specs import presentation
from eliminant.specs.schema import Spec
from eliminant.stored.records import Record, matches

PANELS_PER_FIGURE = 12
MOST_FIGURES = 5
MANY_PROBLEMS = 8
"""From so many grid points on, the default plots include a performance profile."""


@dataclass(frozen=True)
class Plot:
    name: str
    caption: str
    svg: bytes
    pdf: bytes


@dataclass(frozen=True)
class Sketch:
    """A figure that is planned. Drawing it takes far longer."""

    name: str
    chart: Chart
    panels: list[Panel]
    part: str = ""

    def drawn(self, origin: str = "") -> Plot:
        """`origin` goes into the files' metadata."""
        chart = self.chart
        svg, pdf = rendered(chart, self.panels, origin)
        reused = earlier_runs(chart.records)
        remarks = [*chart.remarks, f"Some cells come from {reused}." if reused else "", self.part]
        return Plot(self.name, " ".join(filter(None, [_subject(chart), *remarks])), svg, pdf)


def plots(records: Sequence[Record], spec: Spec) -> Iterator[Plot]:
    return (sketch.drawn() for sketch in sketches(records, spec))


def sketches(records: Sequence[Record], spec: Spec, looks: Mapping[str, Look] | None = None) -> Iterator[Sketch]:
    """A plot with too many panels for one figure gives several; one with nothing to show gives none."""
    labels = labels_in_order(spec, records)
    assigned = looks or assign([labels])
    looks = {label: assigned[label] for label in labels}
    asked = [(wanted, [record for record in records if matches(record, wanted.where)]) for wanted in spec.plots]
    taken = {wanted.name for wanted in spec.plots}
    for wanted, some in asked or _defaults(records, spec):
        chart = Chart(wanted, spec, some, looks)
        panels = _KINDS[wanted.kind](chart)
        starts = range(0, len(panels), PANELS_PER_FIGURE)
        for number, start in enumerate(starts[:MOST_FIGURES], 1):
            name = wanted.name if wanted.name and number == 1 else _fresh(wanted.name or _name(wanted), taken)
            taken.add(name)
            part = f"Figure {number} of {len(starts)}; the tables hold every cell." * (len(starts) > 1)
            yield Sketch(name, chart, panels[start : start + PANELS_PER_FIGURE], part)


def _along_a_size(chart: Chart) -> list[Panel]:
    """Curves, unless that would hide problems that have no size axis."""
    if chart.wanted.x or all(each.axis for each in series(chart.records, chart.spec)):
        return curves.scaling(chart)
    return bars.bars(chart) if chart.wanted.to else curves.scaling(chart) + bars.bars(_without_axis(chart))


def _without_axis(chart: Chart) -> Chart:
    parts = (each.records for each in series(chart.records, chart.spec) if not each.axis)
    return replace(chart, records=[record for part in parts for record in part])


_KINDS: dict[str, Callable[[Chart], list[Panel]]] = {
    "scaling": _along_a_size,
    "ratio": _along_a_size,
    "bars": bars.bars,
    "profile": profiles.profile,
    "cactus": profiles.cactus,
    "error": curves.error_against_time,
}


def _defaults(records: Sequence[Record], spec: Spec) -> Iterator[tuple[presentation.Plot, list[Record]]]:
    parts = list(series(records, spec))
    is_curve = [bool(each.axis and len(grouped(each.records, [each.axis])) > 1) for each in parts]
    sized, single = (
        [r for each, c in zip(parts, is_curve) if c is kind for r in each.records] for kind in (True, False)
    )
    own = dict.fromkeys(name for record in records for name in record.get("metrics") or ())
    for metric in (*PLOTTED, *own):
        has_curves = any(values.measured(record, metric) for record in sized)
        if has_curves:
            yield presentation.Plot(value=metric, fit=metric not in ("rel_error", "peak_memory")), sized
        if any(values.measured(record, metric) for record in single):
            name = None if has_curves else _name(presentation.Plot(value=metric))
            yield presentation.Plot(kind="bars", value=metric).model_copy(update={"name": name}), single
    if len(grouped(records, ["algorithm"])) > 1:
        if len(list(series(records, spec, along=False))) >= MANY_PROBLEMS:
            yield presentation.Plot(kind="profile"), list(records)
        yield presentation.Plot(kind="error"), [record for record in records if record["arithmetic"] != "exact"]


def _name(wanted: presentation.Plot) -> str:
    metric = re.sub(r"[^A-Za-z0-9]+", "-", wanted.metric).strip("-") or "metric"
    return {"scaling": metric, "error": f"{metric}-against-time"}.get(wanted.kind, f"{metric}-{wanted.kind}")


def _fresh(name: str, taken: set[str | None]) -> str:
    return next(new for new in (name, *(f"{name}-{n}" for n in range(2, len(taken) + 2))) if new not in taken)


def _subject(chart: Chart) -> str:
    wanted, metric = chart.wanted, metric_name(chart.wanted.metric, chart.spec)
    compared = best_name(wanted.of) if wanted.of else "each algorithm"
    subject = {
        "ratio": f"ratio in {metric}: {compared} / {best_name(wanted.to)}",
        "profile": f"performance profile of {metric}",
        "cactus": f"problems solved within a given {metric}",
        "error": f"{metric} against time",
    }.get(wanted.kind, metric)
    averaged = chart.spec.instances > 1 and wanted.kind not in ("profile", "cactus")
    subject += f", the {wanted.aggregate} of {chart.spec.instances} instances" * averaged
    return (f"{wanted.title.rstrip('.')}. " if wanted.title else "") + f"{subject[0].upper()}{subject[1:]}."
