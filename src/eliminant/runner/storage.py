"""Writes a run's folder so that an interruption at any moment loses at most the cells in progress."""

import fcntl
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


def layout(files: dict[str, Path]) -> dict[str, str]:
    """Where each file's copy goes, so that the copies lie to each other as the files do."""
    paths = {name: os.path.abspath(path) for name, path in files.items()}
    root = os.path.commonpath([os.path.dirname(path) for path in paths.values()]) if paths else ""
    return {name: os.path.relpath(path, root) for name, path in paths.items()}


def write_input(path: Path, content: bytes, executable: bool) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, content)
    if executable:
        path.chmod(path.stat().st_mode | 0o111)


def finished_run(home: Path, description: dict[str, Any], files: dict[str, Path]) -> Path | None:
    """The latest finished run with this description."""
    wanted = _manifest(description, files)
    for path in sorted(home.glob(f"*/{MANIFEST}"), reverse=True):
        with suppress(InputError):
            if (manifest := read_manifest(path.parent))["finished"] and _is_same(manifest, wanted):
                return path.parent
    return None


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
        manifest = _manifest(description, files)
        for path in () if fresh else sorted(home.glob(f"*/{MANIFEST}"), reverse=True):
            if run := cls._resumed(path.parent, manifest):
                return run
        now = datetime.now(UTC)
        folder = home / f"{now:%Y%m%d-%H%M%S}-{now.microsecond // 1000:03}{secrets.token_hex(2)}"
        folder.mkdir(parents=True)
        run = cls(folder)
        for name, content in contents.items():
            write_input(folder / INPUTS / manifest["files"][name], content, os.access(files[name], os.X_OK))
        run.manifest = manifest | {"run_id": folder.name, "started": _timestamp(), "finished": None, "seconds": None}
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


def _manifest(description: dict[str, Any], files: dict[str, Path]) -> dict[str, Any]:
    manifest = {"format_version": FORMAT_VERSION, "modules": {}, "extends": [], **description, "files": layout(files)}
    return dict(json.loads(json.dumps(manifest)))


def _continues(manifest: dict[str, Any], wanted: dict[str, Any]) -> bool:
    return not manifest["finished"] and _is_same(manifest, wanted)


def _is_same(manifest: dict[str, Any], wanted: dict[str, Any]) -> bool:
    def essence(each: dict[str, Any]) -> dict[str, Any]:
        # The hash of the code decides, not the commit; a cluster's workers come and go; and `takes` is but a guess.
        environment = {key: value for key, value in each["environment"].items() if key not in ("commit", "dirty")}
        found = {key: each.get(key) for key in wanted} | {"spec": each["spec"] | {"takes": None}}
        return found | {"environment": environment, "hosts": each.get("hosts") is None}

    return essence(manifest) == essence(wanted)


def _timestamp() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")
