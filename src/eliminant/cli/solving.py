"""Answers one problem in a process of its own, so that limits and Ctrl-C work even inside FLINT."""

import gc
import sys
from pathlib import Path
from time import monotonic
from typing import Any

from eliminant.cli.console import say, status
from eliminant.cli.request import Request as Request
from eliminant.computing.isolation import Background, Channel, isolated
from eliminant.model.errors import EliminantError, InputError
from eliminant.reading.text import MOST_BYTES, decode, read_bytes

ESTIMATE_AFTER = 1.5
"""Seconds of computing before the answer's size is estimated, so that a quick problem is never refused."""
RANK_PATIENCE = 5
"""Seconds to wait for where a rank drops, unless there is a time limit."""
SHOWN_AFTER = 1
YOUNG_OBJECTS = 100_000
"""Between collections. Reading and computing make many objects and hardly a cycle."""


class _Enough(Exception):
    """The provisional answer will do."""


class _Watcher:
    """What the supervising process knows of the work, and does while it waits."""

    def __init__(self, request: Request, texts: dict[str, str], seconds: float | None, memory: int | None) -> None:
        self.request, self.texts, self.seconds, self.memory = request, texts, seconds, memory
        self.stage, self.start = "reading", monotonic()
        self.stage_start = self.start
        self.replies: dict[str, Any] = {}
        self.estimate: Background | None = None

    def receive(self, message: tuple[str, Any]) -> None:
        kind, content = message
        if kind == "say":
            say(content)
        elif kind == "stage":
            self.stage, self.stage_start = content, monotonic()
        else:
            self.replies[kind] = content

    def tick(self) -> None:
        now, request = monotonic(), self.request
        if now - self.start > SHOWN_AFTER:
            method = f" by {request.algorithm}" * (self.stage == "computing")
            status(f"{request.task}: {self.stage}{method}, {now - self.start:.0f} s")
        if "provisional" in self.replies and not self.seconds and now - self.stage_start > RANK_PATIENCE:
            raise _Enough
        is_expanding = request.algorithm == "auto" and request.arithmetic == "exact" and not request.general
        if self.stage == "computing" and now - self.stage_start > ESTIMATE_AFTER and is_expanding:
            self._heed_estimate()

    def _too_large(self) -> str | None:
        from eliminant.cli.replying import too_large

        return too_large(self.request, self.texts, self.memory)

    def _heed_estimate(self) -> None:
        request = self.request
        if request.no_estimate:
            return
        if not self.estimate:
            self.estimate = Background(self._too_large)
        if message := self.estimate.result():
            raise EliminantError(f"memory limit: {message}. --no-estimate goes on regardless")


def respond(request: Request, seconds: float | None, memory: int | None) -> str:
    """The answer as it will be printed. Notes go to standard error meanwhile."""
    if request.file == request.rhs == "-":
        raise InputError("only one of the matrix and the right-hand side can come from standard input")
    texts = {name: decode(_content(name), request.encoding) for name in (request.file, request.rhs) if name is not None}
    watcher = _Watcher(request, texts, seconds, memory)

    def work(channel: Channel) -> None:
        gc.freeze()
        gc.set_threshold(YOUNG_OBJECTS)
        # Only now, since a forked process faults in again every page of its parent's that it touches.
        from eliminant.cli.replying import reply

        channel.begin("the computation", seconds, memory)
        try:
            channel.send(("answer", reply(request, texts, channel)))
        except EliminantError as error:
            channel.send(("error", error))

    try:
        failure = isolated(work, watcher.receive, tick=watcher.tick)
    except _Enough:
        failure = None
    finally:
        status("")
        if watcher.estimate:
            watcher.estimate.stop()
    replies = watcher.replies
    if "error" in replies:
        raise replies["error"]
    if "answer" not in replies and "provisional" in replies and (not failure or failure.status != "error"):
        say("note: where the rank can drop was not found within the limits; --time-limit says how long to look")
        return str(replies["provisional"])
    if failure:
        limit = {"timeout": "time limit: ", "memory": "memory limit: "}.get(failure.status, "")
        raise EliminantError(limit + failure.message)
    return str(replies["answer"])


def _content(name: str) -> bytes:
    if name != "-":
        return read_bytes(Path(name))
    if sys.stdin.isatty():
        say("Reading the problem from the keyboard; end it with Ctrl-D.")
    content = sys.stdin.buffer.read(MOST_BYTES + 1)
    if len(content) > MOST_BYTES:
        raise InputError(f"the input is larger than {MOST_BYTES // 10**6} MB")
    return content
