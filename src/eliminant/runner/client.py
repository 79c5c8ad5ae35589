"""Starts a fork server and feeds it cells."""

import json
import os
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from eliminant.model.errors import EliminantError
from eliminant.stored.records import Cell, Record, new_record

_ENVIRONMENT = {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}


class Client:
    """A server that is started when needed, and again if it dies. Closing its input ends it and its worker."""

    def __init__(self, setup: dict[str, Any]) -> None:
        self.setup = setup
        self.process: subprocess.Popen[bytes] | None = None
        self.closed = False

    def measure(self, batch: list[Cell]) -> Iterator[Record]:
        """A record for each cell, unless the client is closed meanwhile."""
        waiting = list(batch)
        while waiting and not self.closed:
            process = self._started()
            _send(process, waiting)
            while waiting and (line := _receive(process)):
                waiting.pop(0)
                yield json.loads(line)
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
            [sys.executable, "-P", "-m", "eliminant.runner.server"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ENVIRONMENT,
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
