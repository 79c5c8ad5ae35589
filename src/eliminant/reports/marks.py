"""What a mark in a Markdown file stands for. `embedding` finds the marks."""

import re
from functools import cached_property
from pathlib import Path

from eliminant.model.errors import InputError, unknown
from eliminant.reports.markdown import claims_markdown, escape, table_markdown
from eliminant.reports.quotes import quoted
from eliminant.reports.revision import checker
from eliminant.reports.summary import Summary, in_spec_order, spec_of, summarise
from eliminant.specs.document import Document, load_yaml
from eliminant.specs.loading import validated
from eliminant.specs.presentation import Quote
from eliminant.stored.records import Record
from eliminant.stored.results import Run

_MARK = re.compile(r"(.+?)\s+(\{.*\}|(?:claim|quote|plot)\s+\S+|\S+)")


def split(mark: str) -> tuple[str, str]:
    """The run and the part.

    >>> split("my runs/a claim 2"), split("demo {of: a}"), split("demo")
    (('my runs/a', 'claim 2'), ('demo', '{of: a}'), ('demo', 'all'))
    """
    found = _MARK.fullmatch(mark.strip())
    return (found[1], found[2]) if found else (mark.strip(), "all")


def is_inline(part: str) -> bool:
    return part.startswith("{") or part.partition(" ")[0] in ("claim", "quote")


class Source:
    """A run that marks quote."""

    def __init__(self, run: Run) -> None:
        self.run = run

    @cached_property
    def summary(self) -> Summary:
        return summarise(self.run)

    @cached_property
    def records(self) -> list[Record]:
        return in_spec_order(self.run)

    def text(self, part: str) -> str:
        kind, _, name = " ".join(part.split()).partition(" ")
        if part.startswith("{"):
            document = Document(load_yaml(part, "the mark"), "the mark")
            document.check_values()
            quote, checks = validated(Quote, document), checker(self.run, document)
            checks.figure(quote, ())
            if checks.idle:
                raise InputError(checks.idle[0])
            return escape(quoted(quote, self.records))
        if kind == "quote" and name:
            quotes = {str(quote.name): quote for quote in spec_of(self.run).quotes}
            if name not in quotes:
                raise InputError(unknown("quote", name, quotes))
            return escape(quoted(quotes[name], self.records))
        if kind == "claim" and name:
            verdicts = self.summary.verdicts
            if not name.isdecimal() or not 1 <= int(name) <= len(verdicts):
                raise InputError(f"expected a claim from 1 to {len(verdicts)}, not {name!r}")
            return verdicts[int(name) - 1].word
        return self._block(part)

    def _block(self, part: str) -> str:
        summary = self.summary
        if part in ("claims", "sourced", "findings"):
            return claims_markdown([v for v in summary.verdicts if part != ("findings" if v.source else "sourced")])
        if part == "origin":
            return escape(summary.origin)
        if part == "all":
            return "\n\n".join(f"**{escape(table.title)}**\n\n{table_markdown(table)}" for table in summary.tables)
        if table := summary.table(part):
            return table_markdown(table)
        others = "claims, sourced, findings, origin, all, plot NAME"
        raise InputError(f"expected {others} or a table from 1 to {len(summary.tables)}, not {part!r}")

    def plot(self, name: str, folder: Path) -> tuple[str, Path, bytes]:
        """The Markdown that shows a plot, and its file."""
        from eliminant.reports.plots import sketches

        spec = spec_of(self.run)
        planned = {sketch.name: sketch for sketch in sketches(self.records, spec)}
        if name not in planned:
            raise InputError(unknown("plot", name, planned))
        plot, path = planned[name].drawn(self.run.name), folder / f"{spec.name}-{name}.svg"
        title = re.sub(r"[\[\]]", "", escape(planned[name].chart.wanted.title or name))
        return f"![{title}]({path.name})\n\n{escape(plot.caption)}", path, plot.svg
