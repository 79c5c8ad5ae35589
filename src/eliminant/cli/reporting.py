"""`eliminant table`, `report`, `compare` and `refresh`."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from eliminant.cli.console import say
from eliminant.cli.experiments import RESULTS, Results, RunName
from eliminant.model.errors import InputError

if TYPE_CHECKING:
    from eliminant.reports.summary import Summary
    from eliminant.stored.results import Run

app = typer.Typer()


class Format(StrEnum):
    markdown = "markdown"
    latex = "latex"
    csv = "csv"
    macros = "macros"


Output = Annotated[Format, Option("--format", help="How to write the tables; macros gives LaTeX's quoted figures.")]
Standalone = Annotated[bool, Option("--standalone", help="For LaTeX, a whole document.")]
OtherSpec = Annotated[str | None, Option("--spec", help="Take tables, claims, plots and quotes from this file.")]


@app.command()
def table(
    run: RunName,
    output: Output = Format.markdown,
    number: Annotated[str | None, Option("--table", help="Only this table, by name or counted from 1.")] = None,
    standalone: Standalone = False,
    results: Results = RESULTS,
    spec: OtherSpec = None,
) -> None:
    """Print the tables of a run."""
    from dataclasses import replace

    from eliminant.reports.summary import summarise

    summary = summarise(_opened(run, results, spec))
    if number is not None:
        if not (chosen := summary.table(str(number))):
            names = ", ".join(each.name for each in summary.tables)
            raise InputError(f"--table {number}: the run has {len(summary.tables)} tables: {names}")
        summary = replace(summary, tables=[chosen], verdicts=[])
    print(_written(summary, output, standalone), end="")


@app.command()
def report(
    runs: Annotated[list[str], Argument(help="Runs' folders, or experiments' names.")],
    output: Annotated[Path, Option(help="The folder to write into.")] = Path("report"),
    results: Results = RESULTS,
    spec: OtherSpec = None,
) -> None:
    """Write one self-contained HTML page, and its plots as PDF and SVG."""
    from eliminant.reports.page import write_report

    print(write_report([_opened(run, results, spec) for run in runs], output))


@app.command()
def compare(
    before: RunName,
    after: Annotated[list[str], Argument(help="One or more runs, each to be compared with the first.")],
    threshold: Annotated[float, Option(min=1, help="The ratio that a slowdown must significantly exceed.")] = 1.1,
    results: Results = RESULTS,
    where: Annotated[
        list[str] | None, Option(help="KEY=VALUE, such as n=7: only these cells; may be repeated.")
    ] = None,
    output: Annotated[Format, Option("--format", help="markdown, latex or csv.")] = Format.markdown,
    standalone: Standalone = False,
) -> None:
    """Compare runs. Exits 1 on a significant slowdown, a risen count, or a changed problem, answer, status or error."""
    from eliminant.reports import comparison
    from eliminant.reports.markdown import table_markdown
    from eliminant.reports.revision import filtered
    from eliminant.reports.summary import Summary

    if output is Format.macros:
        raise InputError("--format macros: a comparison has none; choose markdown, latex or csv")
    names = [before, *([after] if isinstance(after, str) else after)]
    first, *later = (filtered(_opened(name, results), where or ()) for name in names)
    found = [comparison.compare(first, run, len(later)) for run in later]
    origin = "; ".join(f"{comparison.letter(index)} is {run.name}" for index, run in enumerate([first, *later])) + "."
    times = comparison.timings_table(found, threshold, ends_as_numbers=output is not Format.markdown)
    findings = [
        f"{comparison.letter(index)} against A:\n\n" * (len(later) > 1)
        + f"{comparison.environment_text(first, run)}\n\n{comparison.outcomes_text(each)}\n"
        + f"- Significant slowdowns: {len(each.slowdowns(threshold))} of {len(each.timings)} grid points"
        for index, (run, each) in enumerate(zip(later, found), 1)
    ]
    if output is Format.markdown:
        print(origin, table_markdown(times), *findings, sep="\n\n")
    else:
        times.note = f"{origin} {times.note} {comparison.CONFIDENCE:.0%} intervals are in parentheses."
        print(_written(Summary("", None, origin, [times], [], "compare"), output, standalone), end="")
        say("\n\n".join([origin, *findings]))
    raise typer.Exit(any(each.changed or each.slowdowns(threshold) for each in found))


@app.command()
def refresh(
    files: Annotated[list[Path], Argument(help="Markdown files with <!-- eliminant: EXPERIMENT TABLE --> marks.")],
    check: Annotated[bool, Option("--check", help="Change nothing, and exit 1 if a file is stale.")] = False,
    results: Results = RESULTS,
) -> None:
    """Bring the marked tables, figures and plots in Markdown files up to date with their runs."""
    from eliminant.reports.embedding import refreshment
    from eliminant.runner.storage import write_atomically

    stale: dict[Path, bytes] = {}
    for path in files:
        page = refreshment(path, results)
        stale |= page.stale_plots(exactly=not check) | ({path: page.wanted} if page.found != page.wanted else {})
    for path, wanted in stale.items():
        if not check:
            write_atomically(path.resolve(), wanted)
        say(f"{path} is stale; 'eliminant refresh' updates it" if check else f"Refreshed {path}")
    raise typer.Exit(bool(stale and check))


def _opened(name: str, results: Path, spec: str | None = None) -> "Run":
    from eliminant.reports.revision import revised
    from eliminant.stored.results import open_run

    run = open_run(name, results)
    if spec is not None:
        run, warnings = revised(run, spec)
        for warning in warnings:
            say(f"warning: {warning}")
    return run


def _written(summary: "Summary", output: Format, standalone: bool) -> str:
    from eliminant.reports import latex, markdown, spreadsheet

    if output is Format.latex:
        return latex.latex(summary, standalone)
    writers = {Format.csv: spreadsheet.spreadsheet, Format.macros: latex.macros, Format.markdown: markdown.markdown}
    return writers[output](summary)
