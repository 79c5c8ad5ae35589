"""Runs a schedule on this machine."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Any

from eliminant.runner.client import Client
from eliminant.runner.schedule import Schedule
from eliminant.stored.records import Cell


def run_locally(
    schedule: Schedule, setup: dict[str, Any], jobs: int, watch: Callable[[Cell, int], None] | None = None
) -> None:
    """Work through the schedule with that many fork servers. An exception, Ctrl-C included, stops them all."""

    def drain(client: Client) -> None:
        try:
            while not client.closed and (batch := schedule.next_batch()):
                for record in client.measure(batch):
                    schedule.finish(record)
        finally:
            client.close()

    clients = [Client(setup, watch=watch) for _ in range(jobs)]
    with ThreadPoolExecutor(jobs) as pool:
        try:
            for future in as_completed([pool.submit(drain, client) for client in clients]):
                future.result()
        finally:
            for client in clients:
                client.close()
