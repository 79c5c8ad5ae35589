"""Starts a fork server and feeds it cells."""

import json
import os
import socket
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from eliminant.model.errors import EliminantError
from eliminant.stored.migration import upgraded_record
from eliminant.stored.records import Cell, Record, new_record

_THREAD_POOLS = ("OPENBLAS_NUM", "OMP_NUM", "MKL_NUM", "BLIS_NUM", "NUMEXPR_NUM", "VECLIB_MAXIMUM")
_FIXED = {"PYTHONHASHSEED": "0"} | {f"{pool}_THREADS": "1" for pool in _THREAD_POOLS}
_UNSET = ("MALLOC_", "GLIBC_TUNABLES", "PYTHONMALLOC", "PYTHONTRACEMALLOC", "PYTHONDEVMODE")
"""Beginnings of the variables that change how memory is allocated. Dask's nanny sets one, which moves timings."""


def cell_settings() -> dict[str, str | None]:
    """The environment variables that bear on a cell's speed, for the manifest; None for those that are removed."""
    # A preloaded library may be an allocator. It may also be needed, so it is kept, and told.
    preloaded = " ".join(map(os.path.basename, os.environ.get("LD_PRELOAD", "").replace(":", " ").split()))
    return {**_FIXED, **{f"{start}*": None for start in _UNSET}, "LD_PRELOAD": preloaded or None}


class Client:
    """A server that is started when needed, and again if it dies. Closing its input ends it and its worker.

    With another `python` or `environment`, it measures another installation of Eliminant.
    `watch` is told each cell and round as it begins.
    """

    def __init__(
        self,
        setup: dict[str, Any],
        python: str = sys.executable,
        environment: Mapping[str, str] | None = None,
        watch: Callable[[Cell, int], None] | None = None,
    ) -> None:
        self.setup, self.python, self.watch = setup | {"announce": watch is not None}, python, watch
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(_UNSET)}
        self.environment = inherited | dict(environment or {}) | _FIXED
        self.process: subprocess.Popen[bytes] | None = None
        self.closed = False

    def measure(self, batch: list[Cell]) -> Iterator[Record]:
        """A record for each cell, unless the client is closed meanwhile."""
        waiting = list(batch)
        while waiting and not self.closed:
            process = self._started()
            _send(process, waiting)
            while waiting and (line := _receive(process)):
                reply = json.loads(line)
                if "status" in reply:
                    waiting.pop(0)
                    yield upgraded_record(reply, self.setup["rounds"])
                elif self.watch:
                    self.watch(reply["cell"], reply["round"])
            if waiting and not self.closed:
                self._stop()
                message = f"the fork server ended with code {process.returncode} during this cell"
                yield new_record(waiting.pop(0), "error", message, host=socket.gethostname())

    def close(self) -> None:
        self.closed = True
        self._stop()

    def _started(self) -> "subprocess.Popen[bytes]":
        if self.process is not None and self.process.poll() is None:
            return self.process
        # -P keeps the working folder out of the import path; a new session keeps the terminal's Ctrl-C to us.
        process = self.process = subprocess.Popen(
            [self.python, "-P", "-m", "eliminant.runner.server"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=self.environment,
            start_new_session=True,
        )
        _send(process, self.setup)
        if not _receive(process) and not self.closed:
            raise EliminantError(f"the fork server failed to start (exit code {process.wait()})")
        return process

    def _stop(self) -> None:
        process, self.process = self.process, None
        if process is not None and process.stdin is not None:
            with suppress(OSError):
                process.stdin.close()
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.5)
            process.kill()
            process.wait()


def _send(process: "subprocess.Popen[bytes]", message: object) -> None:
    assert process.stdin is not None
    with suppress(OSError, ValueError):  # a server that has gone shows at the next read
        process.stdin.write(json.dumps(message).encode() + b"\n")
        process.stdin.flush()


def _receive(process: "subprocess.Popen[bytes]") -> bytes | None:
    assert process.stdout is not None
    line = process.stdout.readline()
    return line if line.endswith(b"\n") else None
