"""The preloaded process from which workers are forked. It has one thread, which makes forking safe.

It reads JSON lines: its setup, then batches of cells. It writes a record for each cell, and ends with its input.
"""

import gc
import json
import os
import socket
import statistics
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from itertools import product
from pathlib import Path
from typing import Any

from eliminant.computing.dispatch import quiet_float_warnings
from eliminant.computing.isolation import Channel, isolated
from eliminant.model.registry import Registry
from eliminant.runner.measurement import Reference, Setting, Worker
from eliminant.runner.placement import current_processor, move_to
from eliminant.stored.records import Cell, Record, new_record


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
    return Setting(registry, files, *(setup[key] for key in ("seed", "repeats", "threads", "count", "rounds")))


def _measure(batch: list[Cell], setting: Setting, lifeline: int) -> Iterator[Record]:
    """The cells take turns in each round, so that a slow spell of the machine falls on all of them."""
    reference, uncounted = None, replace(setting, count=False)
    records: list[Record] = []
    processor = current_processor()
    for turn, (index, cell) in product(range(setting.rounds), enumerate(batch)):
        if reference is None and cell["arithmetic"] != "exact":
            reference = _reference(cell, setting, lifeline)
        if not turn:
            records.append(_record(cell, setting, reference, processor, lifeline))
        elif records[index]["status"] == "ok":
            records[index] = _pooled(records[index], _record(cell, uncounted, reference, processor, lifeline))
        if turn == setting.rounds - 1:
            yield records[index]


def _pooled(earlier: Record, later: Record) -> Record:
    if later["status"] != "ok":
        return later
    samples = earlier["samples"] + later["samples"]
    return earlier | {"samples": samples, "time": statistics.median(samples)}


def _reference(cell: Cell, setting: Setting, lifeline: int) -> Reference:
    found: list[Reference] = []
    failure = isolated(lambda channel: Worker(cell, setting, channel).find_reference(), found.append, lifeline)
    return Reference(failure=f"no true errors: {failure.message}") if failure else found[0]


def _record(cell: Cell, setting: Setting, reference: Reference | None, processor: int | None, lifeline: int) -> Record:
    def work(channel: Channel) -> None:
        move_to(processor)
        Worker(cell, setting, channel).measure(reference)

    record = new_record(cell, "error", host=socket.gethostname())
    failure = isolated(work, record.update, lifeline)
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
