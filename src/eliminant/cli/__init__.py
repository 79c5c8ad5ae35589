"""The `eliminant` command. Each command imports what it needs when it runs, to keep start-up short."""

import os
import sys
from typing import Annotated

import typer

import eliminant
from eliminant.cli import experiments, problems, reporting
from eliminant.cli.console import say

app = typer.Typer(
    help="Determinants, inverses, linear systems and resultants over polynomials, with reproducible benchmarks.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for commands in (problems.app, experiments.app, reporting.app):
    app.add_typer(commands)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"eliminant {eliminant.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Print the version.")] = False,
) -> None:
    pass


def main() -> None:
    sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")  # type: ignore[union-attr]
    try:
        try:
            app(prog_name="eliminant")
        finally:
            sys.stdout.flush()
    except eliminant.EliminantError as error:
        say(f"error: {error}")
        sys.exit(error.exit_code)
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            say(f"error: {error.filename or 'output'}: {error.strerror or error}")
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would fail again when it flushes at exit
        sys.exit(1)
