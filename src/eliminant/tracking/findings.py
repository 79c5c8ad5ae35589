"""Writes what `regress` found."""

import json
from collections.abc import Sequence
from dataclasses import asdict

from tabulate import tabulate

from eliminant.model.units import format_seconds, significant
from eliminant.reports.markdown import escape
from eliminant.tracking.sides import Side
from eliminant.tracking.turns import Finding


def markdown(sides: tuple[Side, Side], findings: Sequence[Finding]) -> str:
    headings = ["cell", "before", "after", "after / before", "95% interval", "turns", "verdict"]
    table = tabulate(list(map(_row, findings)), headings, "pipe", disable_numparse=True)
    regressions = sum(finding.is_regression for finding in findings)
    summary = f"Regressions: {regressions} of {len(findings)} cells."
    if undecided := sum(finding.verdict == "undecided" for finding in findings):
        summary += f" Undecided: {undecided}; give them more --time, or a quieter machine."
    return f"Before is {escape(sides[0].name)}; after is {escape(sides[1].name)}.\n\n{table}\n\n{summary}"


def as_json(sides: tuple[Side, Side], findings: Sequence[Finding]) -> str:
    return json.dumps({"before": sides[0].name, "after": sides[1].name, "cells": list(map(asdict, findings))}) + "\n"


def _row(finding: Finding) -> list[str]:
    times = map(format_seconds, finding.medians) if finding.before else ("", "")
    return [
        escape(finding.cell),
        *times,
        significant(finding.ratio) if finding.ratio else "",
        " to ".join(map(significant, finding.interval or ())),
        str(len(finding.before)),
        escape(": ".join(filter(None, [finding.verdict, finding.detail]))),
    ]
