"""`eliminant det`, `inverse`, `solve` and `resultant`."""

import sys
from collections.abc import Callable
from enum import StrEnum
from typing import Annotated, Any

import typer
from typer import Argument, Option

from eliminant.cli.console import say
from eliminant.model.errors import InputError

app = typer.Typer()
MOST_CHARACTERS_ON_SCREEN = 50_000


class Format(StrEnum):
    plain = "plain"
    json = "json"
    latex = "latex"


def _command(task: str) -> Callable[..., None]:
    is_matrix, has_entries = task != "resultant", task in ("inverse", "solve")

    def command(
        file: Annotated[str, Argument(help="The problem, in any accepted format; - for standard input.")] = "-",
        rhs: Annotated[str | None, Option(help="A file with the right-hand side.", hidden=task != "solve")] = None,
        var: Annotated[str | None, Option(help="The variable to eliminate.", hidden=is_matrix)] = None,
        algorithm: Annotated[str, Option(help="See 'eliminant list'.")] = "auto",
        option: Annotated[list[str] | None, Option(help="KEY=VALUE for the algorithm; may be repeated.")] = None,
        arithmetic: Annotated[str, Option(help="exact, double or efloat.")] = "exact",
        imaginary: Annotated[str | None, Option(help="The name of the imaginary unit, such as I.")] = None,
        output: Annotated[Format, Option("--format", help="How to write the answer.")] = Format.plain,
        as_json: Annotated[bool, Option("--json", help="Short for --format json.")] = False,
        as_latex: Annotated[bool, Option("--latex", help="Short for --format latex.")] = False,
        digits: Annotated[int | None, Option(min=1, max=100_000, help="Print decimals to this many digits.")] = None,
        lowest_terms: Annotated[
            bool,
            Option("--lowest-terms", help=f"Write {'each entry' if has_entries else 'it'} as one reduced fraction."),
        ] = False,
        time_limit: Annotated[str | None, Option(help="Give up after this long, such as 30s.")] = None,
        memory_limit: Annotated[str | None, Option(help="Give up beyond this much memory, such as 2GB.")] = None,
        threads: Annotated[int, Option(help="Threads for FLINT and the modular kernel.")] = 1,
        encoding: Annotated[str | None, Option(help="The input's encoding, if it is not Unicode.")] = None,
        labels: Annotated[
            bool | None, Option(help="Whether a table's first row and column are labels.", hidden=not is_matrix)
        ] = None,
    ) -> None:
        from eliminant.cli.solving import Request, respond
        from eliminant.model.units import parse_bytes, parse_seconds

        if (rhs and task != "solve") or (var and is_matrix):
            raise InputError(f"{task} takes no {'--rhs' if rhs else '--var'}")
        limits = (
            _amount("--time-limit", parse_seconds, time_limit),
            _amount("--memory-limit", parse_bytes, memory_limit),
        )
        style = "json" if as_json else "latex" if as_latex else output.value
        request = Request(
            task, file, rhs, var, imaginary, encoding, labels,
            algorithm, option or [], arithmetic, threads, style, digits, lowest_terms,
        )  # fmt: skip
        _show(respond(request, *limits))

    return command


def _amount(flag: str, parse: Callable[[Any], Any], text: str | None) -> Any:
    try:
        return parse(text)
    except ValueError as error:
        raise InputError(f"{flag}: {error}") from None


def _show(text: str) -> None:
    if len(text) <= MOST_CHARACTERS_ON_SCREEN or not sys.stdout.isatty():
        print(text)
        return
    import tempfile

    descriptor, name = tempfile.mkstemp(prefix="eliminant-answer-", suffix=".txt")
    with open(descriptor, "w", encoding="utf-8") as file:
        print(text, file=file)
    print(f"{text[:1000]} ...")
    say(f"The answer has {len(text):,} characters; all of it is in {name}")


app.command("det", help="The determinant of a matrix.")(_command("det"))
app.command("inverse", help="The inverse of a matrix.")(_command("inverse"))
app.command("solve", help="The solution of a linear system.")(_command("solve"))
app.command("resultant", help="The resultant of two polynomials.")(_command("resultant"))
