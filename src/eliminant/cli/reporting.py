"""`eliminant table`, `report`, `compare` and `refresh`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from eliminant.cli.console import say
from eliminant.cli.experiments import RESULTS, Results, RunName
from eliminant.model.errors import InputError

app = typer.Typer()


class Format(StrEnum):
    markdown = "markdown"
    latex = "latex"
    csv = "csv"


@app.command()
def table(
    run: RunName,
    output: Annotated[Format, Option("--format", help="How to write the tables.")] = Format.markdown,
    number: Annotated[int | None, Option("--table", min=1, help="Only this table, counted from 1.")] = None,
    standalone: Annotated[bool, Option("--standalone", help="For LaTeX, a whole document.")] = False,
    results: Results = RESULTS,
) -> None:
    """Print the tables of a run."""
    from dataclasses import replace

    from eliminant.reports import latex, markdown, spreadsheet
    from eliminant.reports.summary import summarise
    from eliminant.stored.results import open_run

    summary = summarise(open_run(run, results))
    if number:
        if number > len(summary.tables):
            raise InputError(f"--table {number}: the run has {len(summary.tables)} tables")
        summary = replace(summary, tables=[summary.tables[number - 1]], verdicts=[])
    if output is Format.latex:
        print(latex.latex(summary, standalone), end="")
    else:
        print(spreadsheet.spreadsheet(summary) if output is Format.csv else markdown.markdown(summary), end="")


@app.command()
def report(
    runs: Annotated[list[str], Argument(help="Runs' folders, or experiments' names.")],
    output: Annotated[Path, Option(help="The folder to write into.")] = Path("report"),
    results: Results = RESULTS,
) -> None:
    """Write one self-contained HTML page, and its plots as PDF and SVG."""
    from eliminant.reports.page import write_report
    from eliminant.stored.results import open_run

    print(write_report([open_run(run, results) for run in runs], output))


@app.command()
def compare(
    before: RunName,
    after: RunName,
    threshold: Annotated[float, Option(min=1, help="The ratio that a slowdown must significantly exceed.")] = 1.1,
    results: Results = RESULTS,
) -> None:
    """Compare two runs. Exits 1 on a significant slowdown, or a changed problem, answer, status or error."""
    from eliminant.reports import comparison
    from eliminant.stored.results import open_run

    runs = open_run(before, results), open_run(after, results)
    found = comparison.compare(*runs)
    slower = found.slowdowns(threshold)
    parts = (
        comparison.environment_text(*runs),
        comparison.timings_text(found, threshold),
        comparison.outcomes_text(found),
    )
    print(f"A is {runs[0].name}; B is {runs[1].name}.", *parts, sep="\n\n")
    print(f"- Significant slowdowns: {len(slower)} of {len(found.timings)} grid points")
    raise typer.Exit(bool(slower or found.changed))


@app.command()
def refresh(
    files: Annotated[list[Path], Argument(help="Markdown files with <!-- eliminant: EXPERIMENT TABLE --> marks.")],
    check: Annotated[bool, Option("--check", help="Change nothing, and exit 1 if a file is stale.")] = False,
    results: Results = RESULTS,
) -> None:
    """Bring the marked tables in Markdown files up to date with their runs."""
    from eliminant.reports.embedding import refreshed
    from eliminant.runner.storage import write_atomically

    contents = {path: refreshed(path, results) for path in files}
    stale = {path: wanted for path, (found, wanted) in contents.items() if found != wanted}
    for path, wanted in stale.items():
        if not check:
            write_atomically(path.resolve(), wanted)
        say(f"{path} is stale; 'eliminant refresh' updates it" if check else f"Refreshed {path}")
    raise typer.Exit(bool(stale and check))
