"""Talks to a peer that is a program, over its standard input and output."""

import math
import os
import re
import resource
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from eliminant import EliminantError, Problem, SingularMatrixError, UnsupportedError, step
from eliminant.computing.dispatch import OwnTiming
from eliminant.computing.isolation import die_with_parent
from eliminant.computing.memory import PeakMeter
from eliminant.model.steps import PHASE

from ._translation import answer, polynomial

TICKS = 100
"""A call is repeated until it has taken more ticks of the program's clock than this, so one tick is under 1%."""
RESOLVED_SECONDS = TICKS * 0.001
"""That time for a clock that ticks in milliseconds."""
_MOST_GROWTH, _MARGIN = 50, 1.15
"""Of the number of calls from one try to the next; and how far past the goal a try aims, to be the last."""
END = "ELIMINANT_END"
ITEM = "ELIMINANT_ITEM"
OUT_OF_MEMORY = re.compile(
    "no more memory|storage .*is exhausted|stack overflows|not enough memory|out of memory|bad_alloc|MemoryError", re.I
)


@dataclass(frozen=True)
class Script:
    """`setup` reads the problem. `timed(k)` computes k times and prints ITEM and the seconds. `show` prints ITEM
    before each numerator and each denominator of the answer, or before whatever `read` makes the answer from."""

    setup: str
    timed: Callable[[int], str]
    show: str
    read: Callable[[Sequence[str]], Any] | None = None


@dataclass(frozen=True)
class Program:
    """`end` prints END, and `failure` and `singular` match what the program says when it gives up.

    `tick` is its clock's step in seconds. With `include`, the command that reads a file, it gets its setup as a file.
    `chatter` matches the lines that it prints unasked.
    """

    command: Sequence[str]
    packages: str
    version_command: Sequence[str]
    end: str
    failure: str
    singular: str
    tick: float = 0.001
    include: str | None = None
    chatter: str = "(?!)"

    def version(self) -> str | None:
        if not shutil.which(self.command[0]):
            return None
        # ginsh shows its version only to a terminal.
        keyboard, terminal = os.openpty()
        try:
            os.write(keyboard, b"quit;\n")
            said = subprocess.run(self.version_command, stdin=terminal, capture_output=True, text=True, timeout=30)
        finally:
            os.close(keyboard)
            os.close(terminal)
        found = re.search(r"\d+\.\d+[\w.]*", said.stdout + said.stderr)
        return found[0] if found else "unknown"

    def solve(self, task: str, problem: Problem, script: Callable[[], Script]) -> OwnTiming:
        if not shutil.which(self.command[0]):
            raise UnsupportedError(f"{self.command[0]} is not installed; on Debian: apt-get install {self.packages}")
        if task != "resultant" and not problem.shape[0]:
            raise UnsupportedError("the adapter takes no empty matrix")
        step(PHASE, "starting the peer")
        parts = script()
        with (
            tempfile.TemporaryDirectory() as folder,
            subprocess.Popen(
                self.command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                cwd=folder,
                text=True,
                errors="replace",
                preexec_fn=detach_limits,
            ) as process,
        ):
            try:
                if self.include:
                    Path(folder, "setup").write_text(parts.setup, encoding="ascii")
                self._ask(process, self.include.format("setup") if self.include else parts.setup)
                step(PHASE, "computing")
                meter = PeakMeter(process.pid)
                seconds, calls = self._seconds(process, parts.timed(1)), 1
                peak = meter.added()
                step(PHASE, "repeating a short call")
                while seconds <= (goal := TICKS * self.tick):
                    calls = math.ceil(calls * min(_MOST_GROWTH, _MARGIN * goal / max(seconds, self.tick / 2)))
                    seconds = self._seconds(process, parts.timed(calls))
                step(PHASE, "reading the peer's answer")
                items = self._ask(process, parts.show)
            finally:
                process.kill()
        if parts.read:
            return OwnTiming(parts.read(items), seconds / calls, peak)
        values = [polynomial(item, problem.ring.polynomials) for item in items]
        return OwnTiming(answer(task, problem, list(zip(values[::2], values[1::2]))), seconds / calls, peak)

    def _seconds(self, process: "subprocess.Popen[str]", commands: str) -> float:
        return float(self._ask(process, commands)[0].strip().removesuffix("s"))

    def _ask(self, process: "subprocess.Popen[str]", commands: str) -> list[str]:
        """What the program prints in reply, item by item."""

        def write() -> None:
            assert process.stdin is not None
            with suppress(OSError, ValueError):
                process.stdin.write(f"{commands}\n{self.end}\n")
                process.stdin.flush()

        # Written from a thread, since a program that prints while it reads would otherwise block us both.
        threading.Thread(target=write, daemon=True).start()
        assert process.stdout is not None
        lines = []
        while (line := process.stdout.readline()) and line.strip() != END:
            lines.append(line)
        printed = re.sub(self.chatter, "", "".join(lines))
        if re.search(self.singular, printed):
            raise SingularMatrixError
        if OUT_OF_MEMORY.search(printed):
            raise MemoryError
        if not line or re.search(self.failure, printed):
            raise EliminantError(f"{self.command[0]} failed: {' '.join(printed.split())[:300] or 'it ended early'}")
        return printed.split(ITEM)[1:]


def detach_limits() -> None:
    """Lisp and PARI reserve far more address space than they touch; their resident memory is still policed."""
    die_with_parent()
    for limit in (resource.RLIMIT_AS, resource.RLIMIT_STACK):
        hard = resource.getrlimit(limit)[1]
        resource.setrlimit(limit, (hard, hard))
