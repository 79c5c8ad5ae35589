"""Compares runs cell by cell: did the answers change, did a count rise, and did anything get slower?"""

import math
import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from eliminant.model.errors import InputError
from eliminant.model.units import format_seconds
from eliminant.reports.intervals import CONFIDENCE as CONFIDENCE
from eliminant.reports.intervals import PROCESS_NOISE as PROCESS_NOISE
from eliminant.reports.markdown import escape, table_markdown
from eliminant.reports.tables import Column, Entry, Table
from eliminant.reports.values import Value, bounded, interval_text
from eliminant.stored.records import Record, describe, differences, identity
from eliminant.stored.results import Run

THRESHOLD = 1.1
"""A slowdown counts only if the whole confidence interval lies above this ratio."""
EXACT_COUNTS = ("term_products", "peak_terms")
"""Costs that no machine changes, so that any rise is a regression."""
OUTCOMES = {
    "problems": ("problem_hash",),
    "statuses": ("status",),
    "exact answers": ("result_hash",),
    "term counts": ("result_terms", "peak_terms", "term_products", "result_fractions", "substituted_terms"),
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
    rises: list[str] = field(default_factory=list)
    """The cells in which an exact count rose."""

    def slowdowns(self, threshold: float = THRESHOLD) -> list[Timing]:
        return [timing for timing in self.timings if timing.low > threshold]

    @property
    def changed(self) -> bool:
        """Whether a problem, status, answer or error differs, or an exact count rose."""
        return bool(self.rises) or any(found for kind, found in self.changes.items() if kind != "term counts")


def risen_counts(old: Record, new: Record) -> list[str]:
    counts = ((name, old.get(name), new.get(name)) for name in EXACT_COUNTS)
    return [f"{name} {was} → {now}" for name, was, now in counts if was is not None and now is not None and now > was]


def compare(before: Run, after: Run, runs: int = 1) -> Comparison:
    """`runs` is how many are being compared with `before`; the intervals of them all hold at once."""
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
    timings = [_timing(point, runs * len(points), noise) for point in points.values()]
    result = Comparison(len(pairs), len(earlier) + len(later) - 2 * len(pairs), timings)
    for old, new in pairs:
        if old["problem_hash"] == new["problem_hash"] and (risen := risen_counts(old, new)):
            result.rises.append(f"{describe(new)}: {', '.join(risen)}")
        for kind, names in OUTCOMES.items():
            measured = [name for name in names if old.get(name) is not None and new.get(name) is not None]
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
    told = {each.partition(": ")[0] for each in found}
    found += [f"{name} was edited" for name in _edited_inputs(before, after) if f"files.{name}" not in told]
    return (
        "\n".join(["The environment differs:", "", *(f"- {escape(each)}" for each in found)])
        if found
        else "The environment is the same."
    )


def _edited_inputs(before: Run, after: Run) -> list[str]:
    """From the stored copies, which may have been edited since the manifest took their hashes."""

    def content(run: Run, name: str) -> bytes | None:
        path = run.input(name)
        return path.read_bytes() if path.is_file() else None

    shared = [name for name in before.manifest["files"] if name in after.manifest["files"]]
    return [name for name in shared if len({content(before, name), content(after, name)} - {None}) > 1]


def outcomes_text(comparison: Comparison, most: int = 20) -> str:
    lines = [f"{comparison.shared} cells are in both runs, and {comparison.unmatched} in only one.", ""]
    for kind, changes in comparison.changes.items():
        count = comparison.compared[kind]
        verdict = f"{len(changes)} of {count} differ" if changes else f"identical in {count} cells"
        lines.append(f"- {kind.capitalize()}: {verdict if count else 'none to compare'}")
        lines += _listed(changes, most)
    if comparison.rises:
        lines += [f"- Regressions in exact counts: {len(comparison.rises)} cells", *_listed(comparison.rises, most)]
    return "\n".join(lines)


def _listed(items: list[str], most: int) -> list[str]:
    return [f"  - {escape(item)}" for item in items[:most]] + [f"  - and {len(items) - most} more"] * (
        len(items) > most
    )


def letter(index: int) -> str:
    """What tables call a run: A for the first."""
    return chr(ord("A") + index) if index < 26 else f"run {index + 1}"


def timings_table(comparisons: Sequence[Comparison], threshold: float, ends_as_numbers: bool = False) -> Table:
    """Each later run beside the first."""
    first = Column(("A",), "time")
    columns = [first]
    for name, comparison in zip(map(letter, range(1, len(comparisons) + 1)), comparisons):
        own = (name,) if len(comparisons) > 1 else ()
        time, ratio = Column((name,), "time"), Column((f"{name} / A",), None)
        interval, change = (
            Column((": ".join((*own, text)),), None) for text in (f"{CONFIDENCE:.0%} interval", "change")
        )
        for timing in comparison.timings:
            row, ends = (timing.cell,), (timing.low, timing.high)
            first.entries.setdefault(row, _seconds(timing.before))
            time.entries[row] = _seconds(timing.after)
            ratio.entries[row] = Entry(bounded(timing.ratio, timing.ratio), interval=ends if ends_as_numbers else None)
            interval.entries[row] = Entry(Value(interval_text(*ends)))
            word = "slower" if timing.low > threshold else "faster" if timing.high < 1 / threshold else ""
            change.entries[row] = Entry(Value(word))
        columns += [time, ratio, *[interval] * (not ends_as_numbers), change]
    return Table("Times", ["cell"], list(first.entries), columns, "Each time is a cell's fastest sample.", "times")


def _seconds(time: float) -> Entry:
    return Entry(Value(format_seconds(time), time, time))


def timings_text(comparison: Comparison, threshold: float) -> str:
    return table_markdown(timings_table([comparison], threshold))
