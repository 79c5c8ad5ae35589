"""The preloaded process from which workers are forked. It has one thread, which makes forking safe.

It reads JSON lines: its setup, then batches of cells. It writes a record for each cell, and ends with its input.
"""

import gc
import json
import os
import socket
import sys
from collections.abc import Iterator
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from eliminant.compute import quiet_float_warnings
from eliminant.records import Cell, Record, new_record
from eliminant.registry import Registry
from eliminant.runner.isolation import isolated
from eliminant.runner.measurement import Reference, Setting, Worker


def main() -> None:
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # whatever a plug-in prints must not land among the records
    with suppress(EOFError, BrokenPipeError):
        setting = _preload(json.loads(requests.readline() or "null") or sys.exit())
        print("{}", file=replies, flush=True)
        for line in requests:
            for record in _measure(json.loads(line), setting, requests.fileno()):
                print(json.dumps(record, allow_nan=False), file=replies, flush=True)
    os._exit(0)


def _preload(setup: dict[str, Any]) -> Setting:
    files = {name: Path(path) for name, path in setup["files"].items()}
    registry = Registry.complete(files[name] for name in setup["plugins"])
    for method in registry.algorithms.values():
        if method.preload and method.name in setup["algorithms"]:
            method.preload()
    for module in ("psutil", "numpy.fft"):
        import_module(module)
    quiet_float_warnings()
    gc.freeze()
    return Setting(registry, files, setup["seed"], setup["repeats"], setup["threads"], setup["count"])


def _measure(batch: list[Cell], setting: Setting, lifeline: int) -> Iterator[Record]:
    reference = None
    for cell in batch:
        if reference is None and cell["arithmetic"] != "exact":
            reference = _reference(cell, setting, lifeline)
        yield _record(cell, setting, reference, lifeline)


def _reference(cell: Cell, setting: Setting, lifeline: int) -> Reference:
    found: list[Reference] = []
    failure = isolated(lambda channel: Worker(cell, setting, channel).find_reference(), found.append, lifeline)
    return Reference(failure=f"no true errors: {failure.message}") if failure else found[0]


def _record(cell: Cell, setting: Setting, reference: Reference | None, lifeline: int) -> Record:
    record = new_record(cell, "error", host=socket.gethostname())
    failure = isolated(lambda channel: Worker(cell, setting, channel).measure(reference), record.update, lifeline)
    if failure and record["status"] == "ok":
        # The answer was verified before counting began, so only the counts are missing.
        record["message"] = f"no counts: {failure.message}"
    elif failure:
        # A limit of another phase says nothing about the algorithm's time or memory.
        ours = failure.message.startswith("computing") or failure.status == "error"
        record.update(status=failure.status if ours else "error", message=failure.message)
    return record


if __name__ == "__main__":
    main()
