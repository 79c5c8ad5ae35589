"""Judges a spec's claims against the records."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from eliminant.reports import values
from eliminant.reports.grouping import in_words, ratio_name
from eliminant.reports.intervals import CONFIDENCE
from eliminant.reports.sides import best_of, met_a_limit
from eliminant.reports.values import Value, interval_text
from eliminant.specs.presentation import Claim
from eliminant.stored.records import FAULTS, Record, matches


@dataclass(frozen=True)
class Verdict:
    """`outcome` is "holds", "fails" or, where noise, limits or missing cells leave it open, "undecided"."""

    claim: str
    outcome: str
    evidence: str
    source: str | None = None

    @property
    def word(self) -> str:
        """Only what somebody has published can be reproduced, or not."""
        words = {"holds": "reproduced", "fails": "not reproduced"} if self.source else {}
        return words.get(self.outcome, self.outcome)

    @property
    def headline(self) -> str:
        cited = f"{self.source}{'' if self.outcome == 'undecided' else ', ' + self.word}. " if self.source else ""
        return cited + self.claim

    @property
    def sentence(self) -> str:
        """What follows the outcome in a list of claims."""
        return f"{self.headline}: {self.evidence}."


def sections(verdicts: Sequence[Verdict]) -> dict[str, list[Verdict]]:
    """The verdicts under their headings: claims with a source, and the experiment's own."""
    sourced, own = [v for v in verdicts if v.source], [v for v in verdicts if not v.source]
    return {heading: some for heading, some in (("Published claims", sourced), ("Our findings", own)) if some}


def judge(claim: Claim, records: Sequence[Record]) -> Verdict:
    labels = {*claim.of, *claim.to}
    records = [record for record in records if record["label"] in labels and matches(record, claim.where)]
    points = values.grid_points(records, claim.metric, claim.aggregate).values()
    counted = [point for point in points if not _negligible(claim, point)]
    ratios = [values.best_ratio(point, claim.of, claim.to) for point in counted]
    known = [each for each in ratios if each.usable]
    if not known:
        reason = f"no grid point reaches {claim.above:g}" if points and not ratios else "no cell has both values"
        return Verdict(_statement(claim), "undecided", reason, claim.source)
    outcome, evidence = (_by_points if claim.over == "each" else _in_the_mean)(claim, ratios)
    if len(known) < len(ratios):
        evidence += f"; {len(ratios) - len(known)} without a ratio"
        left_out = [point for point, each in zip(counted, ratios) if not each.usable]
        is_faulty = any(record["status"] in FAULTS for record in records)
        if claim.over != "each" and (is_faulty or any(_speaks_against(outcome, claim, point) for point in left_out)):
            outcome = "undecided"
    return Verdict(_statement(claim), outcome, evidence, claim.source)


def _statement(claim: Claim) -> str:
    statement = f"{ratio_name(claim)} ≥ {claim.at_least:g} in {in_words(claim.metric)}"
    statement += ", in the geometric mean" if claim.over == "geometric-mean" else ""
    statement += f", at {100 * claim.share:g}% of the grid points" if claim.share < 1 else ""
    return f"{claim.text} ({statement})" if claim.text else statement


def _negligible(claim: Claim, point: dict[str, Value]) -> bool:
    above, below = best_of(point, claim.of), best_of(point, claim.to)
    return bool(claim.above is not None and above and below and max(above.high, below.high) < claim.above)


def _speaks_against(outcome: str, claim: Claim, point: dict[str, Value]) -> bool:
    """Whether the side that the outcome favours met a limit here, while the other one finished."""
    favoured, other = (claim.to, claim.of) if outcome == "holds" else (claim.of, claim.to)
    rival = best_of(point, other)
    return met_a_limit(best_of(point, favoured)) and rival is not None and rival.number is not None


def _by_points(claim: Claim, ratios: list[Value]) -> tuple[str, str]:
    """To show that r of n points lie on one side, n − r + 1 intervals must hold at once (Benjamini and Heller)."""
    needed = max(1, math.ceil(round(claim.share * len(ratios), 9)))
    spare = len(ratios) - needed
    reached = sum(each.interval(spare + 1)[0] >= claim.at_least for each in ratios)
    missed = sum(each.interval(needed)[1] < claim.at_least for each in ratios)
    outcome = "holds" if reached >= needed else "fails" if missed > spare else "undecided"
    known = [each for each in ratios if each.usable]
    evidence = f"reached at {reached} of {len(ratios)} grid points"
    if known[0].noise:
        counts = {"missed at": missed, "open at": len(known) - reached - missed}
        evidence += "".join(f", {words} {count}" for words, count in counts.items() if count)
    if outcome == "undecided" and known[0].noise and len(known) > 1:
        evidence += f"; without intervals, reached at {sum(each.low >= claim.at_least for each in known)}"
    if len(known) == 1:
        return outcome, f"{evidence}; ratio {_with_interval(known[0], needed if missed else spare + 1)}"
    least, mean = min(known, key=_size), values.geometric_mean(known)
    # Each end is as wide as it was when it was tested.
    ends = least.interval(spare + 1)[0], least.interval(needed)[1]
    lowest = f"{least.text} ({CONFIDENCE:.0%} interval {interval_text(*ends)})" if least.noise else least.text
    evidence += f"; ratios from {lowest} to {max(known, key=_size).text}"
    return outcome, evidence + (f", geometric mean {mean.text}" if mean.usable else "")


def _in_the_mean(claim: Claim, ratios: list[Value]) -> tuple[str, str]:
    known = [each for each in ratios if each.usable]
    mean = values.geometric_mean(known)
    low, high = mean.interval()
    outcome = "holds" if low >= claim.at_least else "fails" if high < claim.at_least else "undecided"
    figure = f"geometric mean {_with_interval(mean)}" if mean.usable else "limits on both sides leave the mean open"
    if len(known) == 1:
        return outcome, f"{figure} at one grid point"
    span = f"ratios from {min(known, key=_size).text} to {max(known, key=_size).text}"
    return outcome, f"{figure} over {len(known)} grid points; {span}"


def _size(ratio: Value) -> float:
    return ratio.low or ratio.high


def _with_interval(ratio: Value, comparisons: int = 1) -> str:
    interval = f" ({CONFIDENCE:.0%} interval {interval_text(*ratio.interval(comparisons))})" if ratio.noise else ""
    return ratio.text + interval
