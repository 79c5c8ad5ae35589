"""`eliminant init` and `regress`."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from eliminant.cli.console import say
from eliminant.model.errors import InputError

app = typer.Typer()
_SIDE = "A git revision, a virtual environment or its python, or . for the working tree."


@app.command()
def init(folder: Annotated[Path, Argument(help="Where to start the study.")] = Path()) -> None:
    """Write a working spec, a plug-in and an asv set-up. Files that exist are left as they are."""
    from eliminant.tracking.starter import write_starter

    written, kept = write_starter(folder)
    for path in written:
        say(f"Wrote {path}")
    for path in kept:
        say(f"Kept {path}, which was there already")
    say(f"Next: eliminant run {folder / 'study.yaml'}")


@app.command()
def regress(
    spec: Annotated[str, Argument(help="A spec's path or a shipped experiment; its `track` key selects the cells.")],
    before: Annotated[str, Argument(help=_SIDE)],
    after: Annotated[str, Argument(help=_SIDE)] = ".",
    slowdown: Annotated[float, Option(help="The least ratio of times that must not pass.")] = 1.2,
    time: Annotated[str, Option(help="The most time to spend on one cell.")] = "30s",
    overrides: Annotated[list[str] | None, Option("--set", help="KEY=VALUE for the spec; may be repeated.")] = None,
    output: Annotated[Path | None, Option(help="A file for the findings and every time, as JSON.")] = None,
) -> None:
    """Let two revisions or environments take turns, running the code of both. Exits 1 on a regression."""
    import tempfile

    from eliminant.model.units import parse_seconds
    from eliminant.specs.loading import load, read_document
    from eliminant.tracking import findings, sides, turns
    from eliminant.tracking.selection import tracked_cells

    try:
        seconds = parse_seconds(time)
    except ValueError as error:
        raise InputError(f"--time: {error}") from None
    if not 1 < slowdown < float("inf"):
        raise InputError(f"--slowdown: expected a ratio above 1, such as 1.2, not {slowdown}")
    if output and (output.is_dir() or not output.parent.is_dir()):
        raise InputError(f"--output: {output} is not a file in an existing folder")
    experiment, folder = load(spec, overrides or ()), read_document(spec)[1]
    for warning in experiment.warnings:
        say(f"warning: {warning}")
    cells = tracked_cells(experiment) or [cell for batch in experiment.batches() for cell in batch]
    with tempfile.TemporaryDirectory(prefix="eliminant-regress-") as scratch:
        pair = (
            sides.find_side(before, experiment, folder, Path(scratch, "before")),
            sides.find_side(after, experiment, folder, Path(scratch, "after")),
        )
        found = []
        for finding in turns.findings(experiment, cells, pair, slowdown, seconds or turns.SECONDS):
            found.append(finding)
            say(f"{len(found)} of {len(cells)}: {finding.cell}: {finding.verdict}")
    print(findings.markdown(pair, found))
    if output:
        output.write_text(findings.as_json(pair, found), encoding="utf-8")
    raise typer.Exit(any(finding.is_regression for finding in found))
