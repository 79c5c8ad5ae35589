"""Which cells are still to be run, and which of those are skipped because a smaller one met a limit."""

import json
import threading
from collections.abc import Callable, Iterable

from eliminant.specs.cells import Experiment
from eliminant.stored.records import LIMITED, Cell, Record, identity, instance_of, new_record, on_another_problem


class Schedule:
    """Hands out batches and takes in their records, from any thread."""

    def __init__(self, experiment: Experiment, done: Iterable[Record], store: Callable[[Record], None]) -> None:
        self._generators = experiment.registry.generators
        self._batches = experiment.batches()
        self._store = store
        self._lock = threading.RLock()
        self._done: set[str] = set()
        self._smallest_limited: dict[str, Record] = {}
        self._first_on_instance: dict[str, Record] = {}
        for record in done:
            self._note(record)

    def next_batch(self) -> list[Cell] | None:
        with self._lock:
            for batch in self._batches:
                waiting = []
                for cell in batch:
                    if identity(cell) in self._done:
                        continue
                    if reason := self._reason_to_skip(cell):
                        self.finish(new_record(cell, "skipped", reason))
                    else:
                        waiting.append(cell)
                if waiting:
                    return waiting
            return None

    def take_over(self, records: Iterable[Record]) -> None:
        """Finish cells with an earlier run's records. One that was skipped stays so only while there is a reason."""
        for record in sorted(records, key=lambda each: each["status"] == "skipped"):
            if identity(record) not in self._done and (record["status"] != "skipped" or self._reason_to_skip(record)):
                self.finish(record)

    def finish(self, record: Record) -> None:
        with self._lock:
            first = self._first_on_instance.get(instance_of(record), record)
            if record["problem_hash"] not in (None, first["problem_hash"]):
                record = on_another_problem(record, first["label"])
            self._store(record)
            self._note(record)

    def _note(self, record: Record) -> None:
        self._done.add(identity(record))
        if record["problem_hash"]:
            self._first_on_instance.setdefault(instance_of(record), record)
        if record["status"] in LIMITED and (size := self._size(record)):
            known = self._smallest_limited.setdefault(self._series(record, size), record)
            if record["params"][size] < known["params"][size]:
                self._smallest_limited[self._series(record, size)] = record

    def _reason_to_skip(self, cell: Cell) -> str | None:
        size = self._size(cell)
        limited = self._smallest_limited.get(self._series(cell, size)) if size and self._smallest_limited else None
        if limited and limited["params"][size] < cell["params"][size]:
            return f"{size}={limited['params'][size]} met a limit: {limited['message']}"
        return None

    def _size(self, cell: Cell) -> str | None:
        size = self._generators[cell["generator"]].size
        return size if isinstance(cell["params"].get(size), int | float) else None

    def _series(self, cell: Cell, size: str) -> str:
        others = {name: value for name, value in cell["params"].items() if name != size}
        return json.dumps([others, *(cell[key] for key in ("task", "generator", "label", "arithmetic", "limits"))])
