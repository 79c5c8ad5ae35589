"""The preloaded process from which workers are forked. It has one thread, which makes forking safe.

It reads JSON lines: its setup, then batches of cells. It writes a record for each cell, and ends with its input.
"""

import gc
import json
import os
import pkgutil
import socket
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from itertools import product
from pathlib import Path
from typing import Any

from eliminant.computing.dispatch import quiet_float_warnings
from eliminant.computing.isolation import Channel, isolated
from eliminant.model.plugins import import_folders, run_files
from eliminant.model.registry import Registry
from eliminant.runner.measurement import Reference, Setting, Worker
from eliminant.runner.placement import current_processor, move_to
from eliminant.stored.records import NO_COUNTS, Cell, Record, new_record, on_another_problem, pooled


def main() -> None:
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # whatever a plug-in prints must not land among the records

    def reply(message: object) -> None:
        print(json.dumps(message, allow_nan=False), file=replies, flush=True)

    with suppress(EOFError, BrokenPipeError):
        setup = json.loads(requests.readline() or "null") or sys.exit()
        setting, announce = _preload(setup), reply if setup.get("announce") else None
        reply({})
        for line in requests:
            processor = current_processor() if setup.get("processor") is None else setup["processor"]
            for record in _measure(json.loads(line), setting, requests.fileno(), processor, announce):
                reply(record)
    os._exit(0)


def _preload(setup: dict[str, Any]) -> Setting:
    files = {name: Path(path) for name, path in setup["files"].items()}
    registry = Registry.complete()
    folders = import_folders({files[file]: name for file, name in setup.get("modules", {}).items()})
    for plugin in run_files([files[name] for name in setup["plugins"]], folders):
        registry.add(plugin)
    for method in registry.algorithms.values():
        if method.preload and method.name in setup["algorithms"]:
            method.preload()
    for module in ("psutil", "numpy.fft"):
        import_module(module)
    # What the solver imports only when needed would otherwise be loaded within each cell's first call.
    for package in ("eliminant.computing", "eliminant.rings"):
        for found in pkgutil.iter_modules(import_module(package).__path__):
            import_module(f"{package}.{found.name}")
    if setup["plugins"]:
        sys.dont_write_bytecode = True  # one that imports while it computes must not write into the run's folder
    quiet_float_warnings()
    gc.freeze()
    return Setting(registry, files, *(setup[key] for key in ("seed", "repeats", "threads", "count", "rounds")))


def _measure(
    batch: list[Cell], setting: Setting, lifeline: int, processor: int | None, announce: Callable[[object], None] | None
) -> Iterator[Record]:
    """The cells take turns in each round, so that a slow spell of the machine falls on all of them."""
    reference, uncounted = None, replace(setting, count=False)
    measured: list[list[Record]] = [[] for _ in batch]
    for turn, (cell, rounds) in product(range(setting.rounds), zip(batch, measured)):
        if not rounds or rounds[-1]["status"] == "ok":
            if announce:
                announce({"cell": cell, "round": turn})
            if reference is None and cell["arithmetic"] != "exact":
                reference = _reference(cell, setting, lifeline)
            counts = not turn and cell.get("count", True)
            rounds.append(_record(cell, setting if counts else uncounted, reference, processor, lifeline))
        if turn == setting.rounds - 1:
            yield pooled(*rounds)


def _reference(cell: Cell, setting: Setting, lifeline: int) -> Reference:
    found: list[Reference] = []
    failure = isolated(lambda channel: Worker(cell, setting, channel).find_reference(), found.append, lifeline)
    return Reference(failure=f"no true errors: {failure.message}") if failure else found[0]


def _record(cell: Cell, setting: Setting, reference: Reference | None, processor: int | None, lifeline: int) -> Record:
    def work(channel: Channel) -> None:
        move_to(processor)
        os.environ["TMPDIR"] = tempfile.tempdir = scratch
        Worker(cell, setting, channel).measure(reference)

    record = new_record(cell, "error", host=socket.gethostname())
    # Removed from here, since a worker that meets its limit has no time to tidy up.
    with tempfile.TemporaryDirectory(prefix="eliminant-", ignore_cleanup_errors=True) as scratch:
        failure = isolated(work, record.update, lifeline)
    if failure and record["status"] == "ok":
        # The answer was verified before counting began, so only the counts are missing.
        record["message"] = f"{NO_COUNTS}{failure.message}"
    elif failure:
        # A limit of another phase says nothing about the algorithm's time or memory.
        ours = failure.message.startswith("computing") or failure.status == "error"
        record.update(status=failure.status if ours else "error", message=failure.message)
    if (
        reference
        and reference.problem_hash
        and cell["arithmetic"] != "exact"
        and record["problem_hash"] not in (None, reference.problem_hash)
    ):
        return on_another_problem(record, "the computation of its exact answer")
    return record


if __name__ == "__main__":
    main()
