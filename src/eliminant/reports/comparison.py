"""Compares two runs cell by cell: did the answers change, and did anything get slower?"""

import math
import statistics
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise

from tabulate import tabulate

from eliminant.model.errors import InputError
from eliminant.model.units import format_seconds, significant
from eliminant.reports.markdown import escape
from eliminant.stored.records import Record, describe, differences, identity
from eliminant.stored.results import Run

CONFIDENCE = 0.95
THRESHOLD = 1.1
"""A slowdown counts only if the whole confidence interval lies above this ratio."""
PROCESS_NOISE = 0.13
"""The least standard deviation of log time between processes, which the samples inside one cannot show."""
OUTCOMES = {
    "problems": ("problem_hash",),
    "statuses": ("status",),
    "exact answers": ("result_hash",),
    "term counts": ("result_terms", "peak_terms", "result_fractions", "substituted_terms"),
    "float errors": ("rel_error", "est_error_min", "est_error_max", "spurious_terms", "lost_terms"),
}


@dataclass(frozen=True)
class Timing:
    """The second run's time over the first's, at one grid point."""

    cell: str
    before: float
    after: float
    ratio: float
    low: float
    high: float


@dataclass
class Comparison:
    shared: int
    unmatched: int
    timings: list[Timing]
    compared: dict[str, int] = field(default_factory=lambda: dict.fromkeys(OUTCOMES, 0))
    changes: dict[str, list[str]] = field(default_factory=lambda: {kind: [] for kind in OUTCOMES})

    def slowdowns(self, threshold: float = THRESHOLD) -> list[Timing]:
        return [timing for timing in self.timings if timing.low > threshold]

    @property
    def changed(self) -> bool:
        """Whether a problem, status, answer or error differs. An algorithm may change its term counts."""
        return any(found for kind, found in self.changes.items() if kind != "term counts")


def compare(before: Run, after: Run) -> Comparison:
    earlier = {identity(record): record for record in before.records}
    later = sorted(after.records, key=lambda record: record["position"])
    pairs = [(earlier[key], record) for record in later if (key := identity(record)) in earlier]
    if not pairs:
        raise InputError(f"{before.name} and {after.name} have no cell in common")
    points = defaultdict(list)
    for old, new in pairs:
        if old["status"] == new["status"] == "ok" and old["problem_hash"] == new["problem_hash"]:
            points[identity(new | {"instance": 0})].append((old, new))
    noise = max(PROCESS_NOISE, _observed_noise([pair for point in points.values() for pair in point]))
    timings = [_timing(point, len(points), noise) for point in points.values()]
    result = Comparison(len(pairs), len(earlier) + len(later) - 2 * len(pairs), timings)
    for old, new in pairs:
        for kind, names in OUTCOMES.items():
            measured = [name for name in names if old[name] is not None and new[name] is not None]
            result.compared[kind] += bool(measured)
            if differing := [f"{name} {old[name]} → {new[name]}" for name in measured if old[name] != new[name]]:
                result.changes[kind].append(f"{describe(new)}: {', '.join(differing)}")
    return result


def _fastest(record: Record) -> float:
    """A busy machine only ever adds time, so the fastest sample is the steadiest."""
    return float(max(min(record["samples"]), 1e-9))


def _observed_noise(pairs: list[tuple[Record, Record]]) -> float:
    """From how much the cells of one algorithm disagree on the ratio, since a change in its code moves them alike."""
    by_label = defaultdict(list)
    for old, new in pairs:
        by_label[new["label"]].append(math.log(_fastest(new) / _fastest(old)))
    gaps = [abs(a - b) for logs in by_label.values() for a, b in pairwise(logs)]
    # The median gap between two such ratios is 1.35 standard deviations of one process.
    return statistics.median(gaps) / 1.35 if len(gaps) > 3 else 0.0


def _timing(point: list[tuple[Record, Record]], comparisons: int, noise: float) -> Timing:
    """A normal interval for the mean log ratio, widened by Bonferroni's rule so that all hold at once."""
    logs = [math.log(_fastest(new) / _fastest(old)) for old, new in point]
    sampling = statistics.fmean(_variance(old) + _variance(new) for old, new in point)
    scatter = statistics.variance(logs) if len(logs) > 1 else 0.0
    # The instances of a point run within moments of each other, so they share the machine's mood.
    error = math.sqrt(max(sampling, scatter) / len(logs) + 2 * noise**2)
    margin = error * statistics.NormalDist().inv_cdf(1 - (1 - CONFIDENCE) / (2 * comparisons))
    centre = statistics.fmean(logs)
    before, after = (statistics.geometric_mean(_fastest(pair[side]) for pair in point) for side in (0, 1))
    name = describe(point[0][1]).replace(f" #{point[0][1]['instance']} ", " ")
    return Timing(name, before, after, math.exp(centre), math.exp(centre - margin), math.exp(centre + margin))


def _variance(record: Record) -> float:
    """Of the log time, from the scatter of the samples. A single sample is assumed as noisy as two processes."""
    logs = [math.log(max(sample, 1e-9)) for sample in record["samples"]]
    return math.pi / 2 * statistics.variance(logs) / len(logs) if len(logs) > 1 else 2 * PROCESS_NOISE**2


def environment_text(before: Run, after: Run) -> str:
    def conditions(run: Run) -> dict[str, object]:
        settings = {key: run.manifest["spec"].get(key) for key in ("seed", "repeats", "threads")}
        settings["rounds"] = run.manifest["spec"].get("rounds", 1)
        return {
            **run.manifest["environment"],
            "jobs": run.manifest["jobs"],
            "hosts": run.manifest.get("hosts"),
            **settings,
        }

    found = differences(conditions(before), conditions(after))
    return (
        "\n".join(["The environment differs:", "", *(f"- {escape(each)}" for each in found)])
        if found
        else "The environment is the same."
    )


def outcomes_text(comparison: Comparison, most: int = 20) -> str:
    lines = [f"{comparison.shared} cells are in both runs, and {comparison.unmatched} in only one.", ""]
    for kind, changes in comparison.changes.items():
        count = comparison.compared[kind]
        verdict = f"{len(changes)} of {count} differ" if changes else f"identical in {count} cells"
        lines.append(f"- {kind.capitalize()}: {verdict if count else 'none to compare'}")
        lines += [f"  - {escape(change)}" for change in changes[:most]]
        lines += [f"  - and {len(changes) - most} more"] * (len(changes) > most)
    return "\n".join(lines)


def timings_text(comparison: Comparison, threshold: float) -> str:
    rows = [
        [
            escape(timing.cell),
            format_seconds(timing.before),
            format_seconds(timing.after),
            significant(timing.ratio),
            f"{significant(timing.low)} to {significant(timing.high)}",
            "slower" if timing.low > threshold else "faster" if timing.high < 1 / threshold else "",
        ]
        for timing in comparison.timings
    ]
    headings = ["cell", "A", "B", "B / A", f"{CONFIDENCE:.0%} interval", "change"]
    return tabulate(rows, headings, "pipe", disable_numparse=True)
