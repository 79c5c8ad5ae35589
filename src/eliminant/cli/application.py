"""All commands as one typer application."""

from typing import Annotated

import typer

import eliminant
from eliminant.cli import experiments, problems, reporting, tooling

app = typer.Typer(
    help="Determinants, inverses, linear systems and resultants over polynomials, with reproducible benchmarks.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _problem(context: typer.Context) -> None:
    problems.run(str(context.info_name), context.args)


for task, summary in problems.COMMANDS.items():
    passed_on = {"allow_extra_args": True, "ignore_unknown_options": True}
    app.command(task, help=summary, add_help_option=False, context_settings=passed_on)(_problem)
for commands in (experiments.app, reporting.app, tooling.app):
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
