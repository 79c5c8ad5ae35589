"""A one-way line for Python objects between two processes. Importing `multiprocessing` for it would cost 10 ms."""

import os
import pickle
import select
from collections.abc import Sequence
from typing import Any

_HEADER_BYTES = 8


def readable(descriptors: Sequence[int], seconds: float) -> list[int]:
    poll = select.poll()
    for descriptor in descriptors:
        poll.register(descriptor, select.POLLIN)
    return [descriptor for descriptor, _ in poll.poll(1000 * seconds)]


class Connection:
    """One end of a pipe."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor

    def fileno(self) -> int:
        return self._descriptor

    def close(self) -> None:
        os.close(self._descriptor)

    def poll(self) -> bool:
        return bool(readable([self._descriptor], 0))

    def send(self, message: Any) -> None:
        content = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        for part in (len(content).to_bytes(_HEADER_BYTES), content):
            rest = memoryview(part)
            while rest:
                rest = rest[os.write(self._descriptor, rest) :]

    def recv(self) -> Any:
        return pickle.loads(self._read(int.from_bytes(self._read(_HEADER_BYTES))))

    def _read(self, size: int) -> bytearray:
        content = bytearray(size)
        rest = memoryview(content)
        while rest:
            if not (count := os.readv(self._descriptor, [rest])):
                raise EOFError
            rest = rest[count:]
        return content


def pipe() -> tuple[Connection, Connection]:
    """The receiving end and the sending one."""
    receiving, sending = os.pipe()
    return Connection(receiving), Connection(sending)
