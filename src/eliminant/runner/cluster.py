"""Runs a schedule on a dask.distributed cluster. Each task is one instance, measured by a fork server on its worker."""

import os
import tempfile
import threading
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from eliminant.model.errors import EliminantError, InputError
from eliminant.runner import provenance
from eliminant.runner.client import Client
from eliminant.runner.schedule import Schedule
from eliminant.runner.storage import layout, write_input
from eliminant.stored.records import Cell, Record, differences, new_record

CONNECT_SECONDS = 15
IDLE_SECONDS = 10
_CANCEL_POLL_SECONDS = 0.5

Outcome = tuple[dict[str, Any], list[Record]]
"""The description of a worker's machine, and the records of one instance."""


class _Station:
    """A fork server on a Dask worker, with its copy of the run's files. It closes when left idle."""

    def __init__(
        self, setup: dict[str, Any], contents: dict[str, tuple[str, bytes, bool]], host: dict[str, Any]
    ) -> None:
        self.host = host
        self.folder = tempfile.TemporaryDirectory(prefix="eliminant-")
        paths = {name: Path(self.folder.name, place) for name, (place, _, _) in contents.items()}
        for name, (_, content, executable) in contents.items():
            write_input(paths[name], content, executable)
        self.client = Client(setup | {"files": {name: str(path) for name, path in paths.items()}})
        self.timer: threading.Timer | None = None

    def close(self) -> None:
        self.client.close()
        self.folder.cleanup()


_idle: dict[str, list[_Station]] = {}
_idle_lock = threading.Lock()


def _retire(token: str, station: _Station) -> None:
    with _idle_lock:
        if station not in _idle[token]:
            return
        _idle[token].remove(station)
    station.close()


def _measure(shared: dict[str, Any], batch: list[Cell]) -> Outcome:
    from distributed import get_worker
    from distributed.worker import thread_state

    with _idle_lock:
        waiting = _idle.setdefault(shared["token"], [])
        station = waiting.pop() if waiting else None
    if station is None:
        # Checked here too, since a worker may join after the run has begun.
        found = provenance.of_worker(shared["algorithms"])
        _admit(found, shared["software"], shared["peers"], f"the worker {get_worker().address}")
        station = _Station(shared["setup"], shared["contents"], _host(found))
    elif station.timer:
        station.timer.cancel()
    tasks, key, finished = get_worker().state.tasks, thread_state.key, threading.Event()

    def stop_if_cancelled(client: Client) -> None:
        # Dask cannot interrupt a running task, so a run that is killed would otherwise leave this one computing.
        while not finished.wait(_CANCEL_POLL_SECONDS):
            if getattr(tasks.get(key), "state", "cancelled") == "cancelled":
                return client.close()

    threading.Thread(target=stop_if_cancelled, args=[station.client], daemon=True).start()
    try:
        records = list(station.client.measure(batch))
    finally:
        finished.set()
    if station.client.closed:
        station.close()
        raise EliminantError("the task was cancelled")
    station.timer = threading.Timer(IDLE_SECONDS, _retire, [shared["token"], station])
    station.timer.daemon = True
    with _idle_lock:
        waiting.append(station)
    station.timer.start()
    return station.host, records


def _retire_all(token: str) -> None:
    for station in list(_idle.get(token, [])):
        _retire(token, station)


def _admit(worker: dict[str, Any], software: dict[str, Any], peers: dict[str, Any], who: str) -> None:
    if found := differences(software, worker["software"]):
        raise InputError(f"{who} runs other software than this machine: {'; '.join(found)}")
    if found := differences(peers, worker["peers"]):
        raise InputError(f"{who} has other peers than the first worker: {'; '.join(found)}")


def _host(worker: dict[str, Any]) -> dict[str, Any]:
    return {**worker["machine"], "peers": worker["peers"]}


class Cluster:
    """A connection to a scheduler whose workers run the same software as we do."""

    def __init__(self, address: str, algorithms: list[str]) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs Dask: install Eliminant with its 'cluster' extra") from None
        try:
            self.client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        try:
            self.algorithms = algorithms
            self.hosts = self._inspect(algorithms)
        except BaseException:
            self.client.close()
            raise

    def _inspect(self, algorithms: list[str]) -> dict[str, Any]:
        self.client.wait_for_workers(1)
        try:
            found = self.client.run(provenance.of_worker, algorithms)
        except Exception as error:
            raise InputError(f"a worker cannot load this version of Eliminant: {error}") from None
        self.peers = next(iter(found.values()))["peers"]
        for address, worker in found.items():
            _admit(worker, provenance.software(), self.peers, f"the worker {address}")
        return {worker["machine"]["host"]: _host(worker) for worker in found.values()}

    def rejoin(self, hosts: dict[str, Any]) -> None:
        """Continue a run that began on these hosts."""
        for name, host in hosts.items():
            if found := differences(host["peers"], self.peers):
                raise InputError(f"this run began with other peers, on {name}: {'; '.join(found)}. Use --fresh")
        self.hosts = hosts | self.hosts

    def run(self, schedule: Schedule, setup: dict[str, Any]) -> None:
        from distributed import KilledWorker, as_completed

        token, files = uuid.uuid4().hex, {name: Path(path) for name, path in setup["files"].items()}
        contents = {
            name: (place, files[name].read_bytes(), os.access(files[name], os.X_OK))
            for name, place in layout(files).items()
        }
        shared = {"token": token, "setup": setup, "contents": contents, "software": provenance.software()}
        shared |= {"algorithms": self.algorithms, "peers": self.peers}
        running = as_completed(loop=self.client.loop)
        batches: dict[str, list[Cell]] = {}

        def top_up() -> None:
            # Few tasks are in flight, so that limits met can still skip larger sizes, and memory stays small.
            with _blaming_the_cluster():
                room = 2 * max(1, sum(self.client.nthreads().values()))
            while len(batches) < room and (batch := schedule.next_batch()):
                with _blaming_the_cluster():
                    future = self.client.submit(_bound(shared, batch), pure=False)
                batches[future.key] = batch
                running.add(future)

        top_up()
        for future in running:
            batch = batches.pop(future.key)
            with _blaming_the_cluster():
                try:
                    host, records = future.result()
                    self.hosts.setdefault(host["host"], host)
                except KilledWorker:
                    records = [new_record(cell, "error", "every worker that took this instance died") for cell in batch]
            for record in records:
                schedule.finish(record)
            top_up()
        with suppress(OSError):
            self.client.run(_retire_all, token, on_error="ignore")

    def close(self) -> None:
        self.client.close()


@contextmanager
def _blaming_the_cluster() -> Iterator[None]:
    """A lost connection is an OSError, which the caller would take for a fault of the disk."""
    try:
        yield
    except EliminantError:
        raise
    except Exception as error:
        raise EliminantError(f"the cluster failed ({error}); the same command continues the run") from None


def _bound(shared: dict[str, Any], batch: list[Cell]) -> Callable[[], Outcome]:
    """The task as a closure, which keeps Dask from searching users' text for the keys of other tasks."""

    def eliminant_instance() -> Outcome:
        return _measure(shared, batch)

    return eliminant_instance
