"""Lets two sides take turns on a cell until it is clear whether the second is slower.

A drifting machine moves both times of a turn alike, so their ratio is steady where neither time is.
"""

import math
import statistics
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from time import monotonic

from eliminant.reports.comparison import risen_counts
from eliminant.reports.intervals import paired
from eliminant.runner.client import Client
from eliminant.runner.experiment import server_setup
from eliminant.runner.placement import current_processor
from eliminant.specs.cells import Experiment
from eliminant.stored.records import FAULTS, Cell, Record, describe
from eliminant.tracking.sides import Side

SLOWDOWN = 1.2
"""The least ratio of times that must not pass."""
SECONDS = 30.0
"""The time that one cell may take in all."""
LOOKS = (6, 10, 16, 26, 42, 68, 110, 178)
"""The turns after which the evidence is weighed. Each look is a chance of a false alarm, so intervals allow for all."""
_MARGIN = 1.5
"""Another turn begins only if one so much longer than the longest so far would end in time."""
REGRESSIONS = ("slower", "more work", "failed", "another problem")


@dataclass
class Finding:
    """`verdict` is one of REGRESSIONS, or "no slowdown", "faster", "mended", "undecided" or "not measured"."""

    cell: str
    verdict: str = "undecided"
    detail: str = ""
    before: list[float] = field(default_factory=list)
    after: list[float] = field(default_factory=list)
    ratio: float | None = None
    interval: tuple[float, float] | None = None
    seconds: float = 0.0

    @property
    def is_regression(self) -> bool:
        return self.verdict in REGRESSIONS

    @property
    def medians(self) -> tuple[float, float]:
        return statistics.median(self.before), statistics.median(self.after)


def findings(
    experiment: Experiment,
    cells: Sequence[Cell],
    sides: tuple[Side, Side],
    slowdown: float = SLOWDOWN,
    seconds: float = SECONDS,
) -> Iterator[Finding]:
    """A finding for each cell, as soon as it is made."""
    processor = current_processor()
    with ExitStack() as stack:
        clients = [stack.enter_context(closing(_client(experiment, side, processor))) for side in sides]
        for cell in cells:
            yield judge_cell(cell, clients, slowdown, seconds, len(cells))


def _client(experiment: Experiment, side: Side, processor: int | None) -> Client:
    modules = {key: name for key, name in experiment.modules.items() if key in side.files}
    setup = {"modules": modules, "repeats": 1, "rounds": 1, "count": True, "processor": processor}
    return Client(server_setup(experiment, side.files) | setup, side.python, side.environment)


def judge_cell(cell: Cell, clients: Sequence[Client], slowdown: float, seconds: float, cells: int) -> Finding:
    finding, start, longest = Finding(describe(cell)), monotonic(), 0.0
    for turn in range(1, LOOKS[-1] + 1):
        began = monotonic()
        # Whichever goes second finds the processor's caches warm, so they go first alternately.
        order = (0, 1) if turn % 2 else (1, 0)
        records = {side: next(clients[side].measure([cell | {"count": turn == 1}])) for side in order}
        before, after = records[0], records[1]
        if before["status"] == after["status"] == "ok":
            finding.before.append(before["time"])
            finding.after.append(after["time"])
        now = monotonic()
        finding.seconds = now - start
        if certain := without_statistics(before, after):
            finding.verdict, finding.detail = certain
            break
        # The first turn also starts the servers and counts, so it says little about the next.
        longest = max(longest, now - began) if turn > 1 else 0.0
        is_last = finding.seconds + _MARGIN * max(longest, before["time"] + after["time"]) > seconds
        if is_last or turn in LOOKS:
            estimate = paired(finding.after, finding.before)
            finding.ratio, finding.interval = estimate.ratio, estimate.interval(comparisons=cells * len(LOOKS))
            finding.verdict = verdict(estimate.ratio, *finding.interval, slowdown)
            if is_last or finding.verdict != "undecided":
                break
    return finding


def without_statistics(before: Record, after: Record) -> tuple[str, str] | None:
    """The verdict and its reason, where one turn settles it."""
    if after["status"] != "ok":
        failed = before["status"] == "ok" or after["status"] in FAULTS
        return "failed" if failed else "not measured", f"{after['status']}: {after['message']}"
    if before["status"] != "ok":
        return "mended", f"was {before['status']}: {before['message']}"
    if before["problem_hash"] != after["problem_hash"]:
        return "another problem", "the generator gives the two sides different problems"
    risen = risen_counts(before, after)
    return ("more work", ", ".join(risen)) if risen else None


def verdict(ratio: float, low: float, high: float, slowdown: float) -> str:
    """Chooses between no change and `slowdown`: the ratio must be nearer to one, and its interval exclude the other.

    >>> verdict(1.19, 1.08, 1.31, 1.2), verdict(1.04, 1.02, 1.06, 1.2), verdict(1.04, 0.8, 1.3, 1.2)
    ('slower', 'no slowdown', 'undecided')
    """
    halfway = math.sqrt(slowdown)
    if ratio > halfway:
        return "slower" if low > 1 else "undecided"
    if ratio < 1 / halfway and high < 1:
        return "faster"
    return "no slowdown" if high < slowdown else "undecided"
