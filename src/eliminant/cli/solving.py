"""Answers one problem in a process of its own, so that limits and Ctrl-C work even inside FLINT."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from eliminant.api import answered
from eliminant.cli.console import say
from eliminant.computing.isolation import Channel, isolated
from eliminant.model.errors import EliminantError, InputError
from eliminant.model.units import format_seconds
from eliminant.reading.files import Statement, read_text
from eliminant.reading.objects import assemble
from eliminant.reading.text import MOST_BYTES, decode, read_bytes
from eliminant.writing import printing
from eliminant.writing.answers import Expression, MatrixAnswer


@dataclass(frozen=True)
class Request:
    task: str
    file: str
    rhs: str | None
    var: str | None
    imaginary: str | None
    encoding: str | None
    labels: bool | None
    algorithm: str
    options: list[str]
    arithmetic: str
    threads: int
    style: str
    digits: int | None
    lowest_terms: bool


def respond(request: Request, seconds: float | None, memory: int | None) -> str:
    """The answer as it will be printed. Notes go to standard error meanwhile."""
    if request.file == request.rhs == "-":
        raise InputError("only one of the matrix and the right-hand side can come from standard input")
    texts = {name: decode(_content(name), request.encoding) for name in (request.file, request.rhs) if name is not None}
    replies: list[str | EliminantError] = []

    def work(channel: Channel) -> None:
        channel.begin("the computation", seconds, memory)
        try:
            channel.send(_answer(request, texts, channel))
        except EliminantError as error:
            channel.send(error)

    failure = isolated(work, lambda sent: say(sent[0]) if isinstance(sent, tuple) else replies.append(sent))
    if failure:
        raise EliminantError(
            {"timeout": "time limit: ", "memory": "memory limit: "}.get(failure.status, "") + failure.message
        )
    if isinstance(replies[0], EliminantError):
        raise replies[0]
    return replies[0]


def _content(name: str) -> bytes:
    if name != "-":
        return read_bytes(Path(name))
    if sys.stdin.isatty():
        say("Reading the problem from the keyboard; end it with Ctrl-D.")
    content = sys.stdin.buffer.read(MOST_BYTES + 1)
    if len(content) > MOST_BYTES:
        raise InputError(f"the input is larger than {MOST_BYTES // 10**6} MB")
    return content


def _answer(request: Request, texts: dict[str, str], channel: Channel) -> str:
    source = request.file
    try:
        statement = _pair(texts[source]) if request.task == "resultant" else read_text(texts[source], request.labels)
        if request.rhs:
            source = request.rhs
            statement.take_rhs(read_text(texts[source], square=False))
            source = request.file
        statement.var, statement.imaginary = request.var or statement.var, request.imaginary or statement.imaginary
        reading = assemble(statement, request.task)
    except InputError as error:
        raise InputError(f"{'standard input' if source == '-' else source}: {error}") from None
    for note in reading.notes:
        channel.send((f"note: {note}",))
    options = dict(map(_option, request.options))
    answer = answered(request.task, reading, request.algorithm, request.arithmetic, options, request.threads)
    for note in answer.notes[len(reading.notes) :]:
        channel.send((f"note: {note}",))
    if request.style != "json":
        channel.send((f"{answer.algorithm}, {format_seconds(answer.seconds)}",))
    return _written(answer, request)


def _pair(text: str) -> Statement:
    """A JSON problem, or two polynomials on a line each."""
    lines = [line for line in text.split("\n") if line.strip()]
    if text.lstrip().startswith("{"):
        return read_text(text)
    if len(lines) != 2:
        raise InputError("expected JSON with f, g and var, or two polynomials on a line each")
    return Statement(f=lines[0], g=lines[1])


def _option(assignment: str) -> tuple[str, Any]:
    key, equals, text = assignment.partition("=")
    if not equals:
        raise InputError(f"--option {assignment}: expected KEY=VALUE")
    from eliminant.specs.document import load_yaml

    return key, load_yaml(text, f"--option {key}")


def _written(answer: Expression | MatrixAnswer, request: Request) -> str:
    def written(expression: Expression) -> str:
        return expression.latex(request.digits) if request.style == "latex" else expression.text(request.digits)

    fields: dict[str, Any] = {"algorithm": answer.algorithm, "seconds": answer.seconds}
    if answer.origin.symbols.imaginary:
        fields["imaginary"] = answer.origin.symbols.imaginary
    if isinstance(answer, Expression):
        answer = answer.reduced() if request.lowest_terms else answer
        text = written(answer)
        return (
            json.dumps(fields | {"terms": answer.terms, "result": text}, ensure_ascii=False)
            if request.style == "json"
            else text
        )
    entries = [list(map(written, row)) for row in answer.entries()] if request.lowest_terms else None
    if request.style == "json":
        fields |= {"denominator": written(answer.denominator)}
        fields |= {"numerators": [list(map(written, row)) for row in answer.numerators]}
        return json.dumps(fields | ({} if entries is None else {"entries": entries}), ensure_ascii=False)
    if entries is not None:
        return printing.matrix_latex(entries) if request.style == "latex" else printing.matrix_text(entries)
    return answer.latex(request.digits) if request.style == "latex" else answer.text(request.digits)
