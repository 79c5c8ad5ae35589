"""Writes a run's folder so that an interruption at any moment loses at most the cells in progress."""

import fcntl
import hashlib
import json
import os
import secrets
import shutil
import time
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from eliminant.model.errors import InputError
from eliminant.stored.records import Record
from eliminant.stored.results import FORMAT_VERSION, INPUTS, MANIFEST, RECORDS, TABLES, read_manifest, read_records

SYNC_SECONDS = 1.0


def write_atomically(path: Path, content: bytes) -> None:
    draft = path.with_name(f".{path.name}.draft")
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


class OpenRun:
    """A run that this process alone may append to, for as long as it holds the lock on the records."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.manifest: dict[str, Any] = {}
        self.records: list[Record] = []
        self._synced = time.monotonic()
        self._descriptor = os.open(folder / RECORDS, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o666)
        try:
            fcntl.flock(self._descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            os.close(self._descriptor)
            raise

    @classmethod
    def start(cls, home: Path, description: dict[str, Any], files: dict[str, Path], fresh: bool) -> "OpenRun":
        """The latest unfinished run with this description that nobody else is writing, or else a new one."""
        contents = {name: path.read_bytes() for name, path in files.items()}
        stored = {name: f"{hashlib.sha256(contents[name]).hexdigest()[:16]}-{Path(name).name}" for name in files}
        manifest = json.loads(json.dumps({"format_version": FORMAT_VERSION, **description, "files": stored}))
        for path in () if fresh else sorted(home.glob(f"*/{MANIFEST}"), reverse=True):
            if run := cls._resumed(path.parent, manifest):
                return run
        now = datetime.now(UTC)
        folder = home / f"{now:%Y%m%d-%H%M%S}-{now.microsecond // 1000:03}{secrets.token_hex(2)}"
        folder.mkdir(parents=True)
        run = cls(folder)
        for name, content in contents.items():
            (folder / INPUTS).mkdir(exist_ok=True)
            write_atomically(folder / INPUTS / stored[name], content)
        run.manifest = manifest | {"run_id": folder.name, "started": _timestamp(), "finished": None}
        run._write_manifest()
        return run

    @classmethod
    def _resumed(cls, folder: Path, wanted: dict[str, Any]) -> "OpenRun | None":
        with suppress(InputError, BlockingIOError):
            if _continues(read_manifest(folder), wanted):
                run = cls(folder)
                run.manifest = read_manifest(folder)  # it may have been finished before we got the lock
                with suppress(InputError):
                    if _continues(run.manifest, wanted):
                        run.records, intact = read_records(folder, run.manifest)
                        os.ftruncate(run._descriptor, intact)
                        return run
                run.close()
        return None

    def append(self, record: Record) -> None:
        line = json.dumps(record, allow_nan=False, separators=(",", ":")).encode() + b"\n"
        try:
            while line:
                line = line[os.write(self._descriptor, line) :]
        except OSError:
            self.close()  # or another job could append a whole line after this torn one
            raise
        self.records.append(record)
        if time.monotonic() - self._synced > SYNC_SECONDS:
            os.fsync(self._descriptor)
            self._synced = time.monotonic()

    def finished_manifest(self) -> dict[str, Any]:
        return self.manifest | {"finished": _timestamp()}

    def finish(self, manifest: dict[str, Any], tables: str) -> None:
        os.fsync(self._descriptor)
        write_atomically(self.folder / TABLES, tables.encode())
        self.manifest = manifest
        self._write_manifest()

    def close(self) -> None:
        descriptor, self._descriptor = self._descriptor, -1
        if descriptor >= 0:
            os.close(descriptor)

    def _write_manifest(self) -> None:
        write_atomically(self.folder / MANIFEST, json.dumps(self.manifest, indent=1).encode() + b"\n")


def _continues(manifest: dict[str, Any], wanted: dict[str, Any]) -> bool:
    def essence(each: dict[str, Any]) -> dict[str, Any]:
        # The hash of the code decides, not the commit; and a cluster's workers come and go.
        environment = {key: value for key, value in each["environment"].items() if key not in ("commit", "dirty")}
        return {key: each.get(key) for key in wanted} | {"environment": environment, "hosts": each.get("hosts") is None}

    return not manifest["finished"] and essence(manifest) == essence(wanted)


def _timestamp() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
