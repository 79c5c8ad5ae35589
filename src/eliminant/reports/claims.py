"""Judges a spec's claims against the records."""

from collections.abc import Sequence
from dataclasses import dataclass

from eliminant.reports import values
from eliminant.reports.tables import distinguishing, grouped, ratio_name
from eliminant.reports.values import Value
from eliminant.specs.schema import Claim
from eliminant.stored.records import Record, matches


@dataclass(frozen=True)
class Verdict:
    """`outcome` is "holds", "fails" or, where limits or missing cells leave it open, "undecided"."""

    claim: str
    outcome: str
    evidence: str


def judge(claim: Claim, records: Sequence[Record]) -> Verdict:
    labels = {*claim.of, *claim.to}
    records = [record for record in records if record["label"] in labels and matches(record, claim.where)]
    records = [record for record in records if record["status"] != "no_instance"]
    points = grouped(records, distinguishing(records, ["algorithm"])).values()
    ratios = [found for point in points if (found := _ratio(claim, point))]
    statement = f"{ratio_name(claim)} ≥ {claim.at_least:g} in {claim.metric.replace('_', ' ')}"
    statement += ", in the geometric mean" if claim.over == "geometric-mean" else ""
    text = f"{claim.text} ({statement})" if claim.text else statement
    known = [each for each in ratios if each.usable]
    if not known:
        return Verdict(text, "undecided", "no cell has both values")
    reached = sum(each.low >= claim.at_least for each in ratios)
    mean = values.geometric_mean(known)
    least, most = (
        min(known, key=lambda each: each.number or each.low or each.high),
        max(known, key=lambda each: each.low),
    )
    evidence = f"reached at {reached} of {len(ratios)} grid points; ratios from {least.text} to {most.text}"
    evidence += f", geometric mean {mean.text}" if mean.usable else ""
    evidence += f"; {len(ratios) - len(known)} without a ratio" if len(known) < len(ratios) else ""
    tested = ratios if claim.over == "each" else [mean]
    if any(each.high < claim.at_least for each in tested):
        return Verdict(text, "fails", evidence)
    return Verdict(text, "holds" if all(each.low >= claim.at_least for each in tested) else "undecided", evidence)


def _ratio(claim: Claim, point: list[Record]) -> Value | None:
    found = {
        label: values.summarise(group, claim.metric, claim.aggregate)
        for (label,), group in grouped(point, ["algorithm"]).items()
    }
    above, below = (values.smallest(found[label] for label in side if label in found) for side in (claim.of, claim.to))
    if claim.above is not None and above and below and max(above.high, below.high) < claim.above:
        return None
    return values.ratio(above, below)
