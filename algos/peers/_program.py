"""Talks to a peer that is a program, over its standard input and output."""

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

from eliminant import EliminantError, Problem, SingularMatrixError, UnsupportedError, step
from eliminant.computing.dispatch import OwnTiming
from eliminant.computing.isolation import die_with_parent
from eliminant.computing.memory import PeakMeter
from eliminant.model.steps import PHASE

from ._translation import answer, polynomial

RESOLVED_SECONDS = 0.05
"""The programs' clocks tick in milliseconds at best, so a shorter call is repeated until it has taken this long."""
END = "ELIMINANT_END"
ITEM = "ELIMINANT_ITEM"
_OUT_OF_MEMORY = re.compile("no more memory|storage .*is exhausted|stack overflows|not enough memory|bad_alloc", re.I)


@dataclass(frozen=True)
class Script:
    """`setup` reads the problem. `timed(k)` computes k times and prints ITEM and the seconds. `show` prints ITEM
    before each numerator and each denominator of the answer."""

    setup: str
    timed: Callable[[int], str]
    show: str


@dataclass(frozen=True)
class Program:
    """`end` prints END, and `failure` and `singular` match what the program says when it gives up."""

    command: Sequence[str]
    packages: str
    version_command: Sequence[str]
    end: str
    failure: str
    singular: str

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
        if task != "resultant" and not problem.matrix:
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
                preexec_fn=_detach_limits,
            ) as process,
        ):
            try:
                self._ask(process, parts.setup)
                step(PHASE, "computing")
                meter = PeakMeter(process.pid)
                seconds, calls = self._seconds(process, parts.timed(1)), 1
                peak = meter.added()
                step(PHASE, "repeating a short call")
                while seconds < RESOLVED_SECONDS:
                    calls *= min(20, int(2 * RESOLVED_SECONDS / max(seconds, 1e-3)))
                    seconds = self._seconds(process, parts.timed(calls))
                step(PHASE, "reading the peer's answer")
                values = [polynomial(item, problem.ring.polynomials) for item in self._ask(process, parts.show)]
            finally:
                process.kill()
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
        printed = "".join(lines)
        if re.search(self.singular, printed):
            raise SingularMatrixError
        if _OUT_OF_MEMORY.search(printed):
            raise MemoryError
        if not line or re.search(self.failure, printed):
            raise EliminantError(f"{self.command[0]} failed: {' '.join(printed.split())[:300] or 'it ended early'}")
        return printed.split(ITEM)[1:]


def _detach_limits() -> None:
    """Lisp and PARI reserve far more address space than they touch; their resident memory is still policed."""
    die_with_parent()
    for limit in (resource.RLIMIT_AS, resource.RLIMIT_STACK):
        hard = resource.getrlimit(limit)[1]
        resource.setrlimit(limit, (hard, hard))
