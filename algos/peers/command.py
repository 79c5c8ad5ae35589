"""Any program as an algorithm. Like a plug-in, it is code that the spec runs."""

import json
import os
import re
import resource
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from time import perf_counter
from typing import Any

from eliminant import EliminantError, Problem, metric, step
from eliminant.computing.dispatch import OwnTiming
from eliminant.computing.memory import resident
from eliminant.model.plugins import CommandLine
from eliminant.model.problem import TASKS
from eliminant.model.steps import CHOICE, PHASE

from ._exchange import Exchange
from ._program import OUT_OF_MEMORY, detach_limits
from ._translation import peer

_KILOBYTE = 1024


@peer("command", None, tasks=TASKS, question=True, prime_fields=True)
def command(
    task: str,
    problem: Problem,
    *,
    run: CommandLine,
    files: list[Path] = [],  # noqa: B006
) -> OwnTiming:
    """Starts `run` without a shell, with {problem} as the path of a JSON problem, and reads the JSON that it prints.

    {task}, {form} and {python} are replaced too. `files` are further files that it needs, to be stored with a run.
    """
    if not run:
        raise EliminantError("the option `run` is empty; it lists the program and its arguments")
    step(PHASE, "writing the problem")
    exchange, name = Exchange(task, problem), Path(run[0]).name.strip("{}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem.json")
        path.write_text(json.dumps(exchange.problem_file()), encoding="utf-8")
        values = {"{problem}": str(path), "{task}": task, "{form}": problem.form, "{python}": sys.executable}
        words = [re.sub(r"\{\w+\}", lambda found: values.get(found[0], found[0]), word) for word in run]
        printed, wall_seconds, peak = _finished(words, name)
    metric("command_seconds", wall_seconds)
    reply = _reply(printed, name)
    seconds = reply.get("seconds", wall_seconds)
    if type(seconds) not in (int, float) or not 0 <= seconds <= wall_seconds:
        raise EliminantError(f'{name} gave "seconds": {seconds!r:.40}, but it ran for {wall_seconds:.3g} s in all')
    if isinstance(reply.get("algorithm"), str):
        step(CHOICE, reply["algorithm"][:200])
    return OwnTiming(exchange.answer(reply, name), float(seconds), peak)


def _finished(words: Sequence[str], name: str) -> tuple[bytes, float, int | None]:
    """What the program printed, its seconds from start to end, and its peak memory if that is known."""
    # A child's peak starts from its parent's size, so only a larger one is its own.
    floor = max(resident(os.getpid(), with_children=False), _peak_of_children())
    step(PHASE, "computing")
    start = perf_counter()
    try:
        done = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, preexec_fn=detach_limits)
    except FileNotFoundError:
        what = "the interpreter on its first line is" if Path(words[0]).is_file() else "it is"
        raise EliminantError(f"cannot start {name}: {what} not installed, or not on PATH") from None
    except (OSError, ValueError) as error:
        advice = "make it executable, with a #! line if it is a script, or name its interpreter first"
        raise EliminantError(f"cannot start {name}: {getattr(error, 'strerror', error)}; {advice}") from None
    seconds, peak = perf_counter() - start, _peak_of_children()
    step(PHASE, "reading the program's answer")
    if code := done.returncode:
        said = " ".join((done.stderr or done.stdout)[-300:].decode(errors="replace").split())
        if OUT_OF_MEMORY.search(said):
            raise MemoryError
        how = f"exited with code {code}" if code > 0 else f"was killed by signal {-code} ({signal.strsignal(-code)})"
        raise EliminantError(f"{name} {how}" + (f": {said}" if said else ""))
    return done.stdout, seconds, peak if peak > floor else None


def _peak_of_children() -> int:
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * _KILOBYTE


def _reply(printed: bytes, name: str) -> dict[str, Any]:
    text = printed.decode(errors="replace")
    try:
        # Whole numbers stay text, as an answer may have more digits than Python converts.
        reply = json.loads(text, parse_int=lambda digits: int(digits) if len(digits) < 100 else digits)
    except (ValueError, RecursionError) as error:
        what = f"{text.strip()[:80]!r}, which is not JSON ({error})" if text.strip() else "nothing"
        raise EliminantError(f"{name} printed {what}; only the answer may go to standard output") from None
    if not isinstance(reply, dict):
        raise EliminantError(f'{name} printed {text.strip()[:80]!r}; expected an object such as {{"result": "a*d"}}')
    return reply
