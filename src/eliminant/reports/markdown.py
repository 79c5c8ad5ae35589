"""Tables and claims as GitHub's Markdown."""

import re

from tabulate import tabulate

from eliminant.reports.claims import Verdict, sections
from eliminant.reports.layout import body
from eliminant.reports.summary import Summary
from eliminant.reports.tables import Table


def escape(text: str) -> str:
    text = re.sub(r"[\\`*_|~$]|<(?! )|&(?=[#\w]+;)|\](?=[(\[:])", r"\\\g<0>", " ".join(text.split()))
    return "".join(character for character in text if character.isprintable())


def _paragraph(text: str) -> str:
    return re.sub(r"^(\d*)([#>+=-]|(?<=\d)[.)](?= ))", r"\1\\\2", escape(text))


def table_markdown(table: Table) -> str:
    headings = [*table.row_headings, *(": ".join(column.heading) for column in table.columns)]
    alignment = ["left"] * len(table.row_headings) + ["right"] * len(table.columns)
    if not table.rows or not headings:
        return _paragraph(table.note)
    rows = body(table, escape, "**{}**")
    grid = tabulate(rows, list(map(escape, headings)), "pipe", disable_numparse=True, colalign=alignment)
    return f"{grid}\n\n{_paragraph(table.note)}"


def claims_markdown(verdicts: list[Verdict]) -> str:
    """A list, or two under their headings if only some of the claims have a source."""
    lists = {
        heading: "\n".join(f"- **{v.outcome.capitalize()}:** {escape(v.sentence)}" for v in some)
        for heading, some in sections(verdicts).items()
    }
    return "\n\n".join(f"{heading}:\n\n{items}" if len(lists) > 1 else items for heading, items in lists.items())


def markdown(summary: Summary) -> str:
    parts = [f"# {escape(summary.title)}", _paragraph(summary.description or ""), escape(summary.origin)]
    for table in summary.tables:
        parts += [f"## {escape(table.title)}", table_markdown(table)]
    if summary.verdicts:
        parts += ["## Claims", claims_markdown(summary.verdicts)]
    return "\n\n".join(filter(None, parts)) + "\n"
