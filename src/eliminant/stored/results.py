"""Finding and reading runs."""

import json
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from eliminant.model.errors import InputError, unknown
from eliminant.stored.records import MEASUREMENTS, Record, identity

if TYPE_CHECKING:
    import pandas

FORMAT_VERSION = 1
MANIFEST, RECORDS, TABLES, INPUTS = "manifest.json", "records.jsonl", "tables.md", "inputs"
_MANIFEST_KEYS = ("run_id", "spec", "published", "files", "environment", "finished", "jobs", "cells")
_RECORD_KEYS = frozenset(("position", "problem", "algorithm", "limits", "status", "message", *MEASUREMENTS))

Location = str | PathLike[str]


@dataclass(frozen=True)
class Run:
    folder: Path
    manifest: dict[str, Any]
    records: list[Record]

    @property
    def name(self) -> str:
        return f"{self.manifest['spec']['name']}/{self.manifest['run_id']}"

    def frame(self) -> "pandas.DataFrame":
        import pandas

        frame = pandas.DataFrame(self.records)
        for name in dict.fromkeys(name for record in self.records for name in record["params"]):
            if name not in frame:
                frame[name] = [record["params"].get(name) for record in self.records]
        frame.attrs.update(run=str(self.folder), manifest=self.manifest)
        return frame


def load_results(run: Location, results: Location = "results") -> "pandas.DataFrame":
    """The records of a run, given its folder or the name of an experiment under `results` (its latest run).

    Each generator parameter has a column of its own too. The manifest is in the frame's `attrs`.
    """
    return open_run(run, results).frame()


def open_run(run: Location, results: Location = "results") -> Run:
    folder = find_run(run, Path(results))
    manifest = read_manifest(folder)
    return Run(folder, manifest, read_records(folder, manifest)[0])


def find_run(run: Location, results: Path) -> Path:
    """A run's folder. For an experiment, its latest finished run, or failing that its latest."""
    for folder in (Path(run), results / run):
        if (folder / MANIFEST).is_file():
            return folder
        if runs := sorted(path.parent for path in folder.glob(f"*/{MANIFEST}")):
            return max(runs, key=lambda each: ((each / TABLES).is_file(), each.name))
    names = {path.parent.parent.name for path in results.glob(f"*/*/{MANIFEST}")}
    raise InputError(f"{run} is not a run's folder; under {results}: {unknown('experiment', str(run), names)}")


def read_manifest(folder: Path) -> dict[str, Any]:
    path = folder / MANIFEST
    try:
        manifest = json.loads(path.read_bytes())
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: not a readable manifest: {error}") from None
    version = manifest.get("format_version") if isinstance(manifest, dict) else None
    if type(version) is not int or version < 1:
        raise InputError(f"{path}: not a manifest: it has no valid format_version")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path}: format_version {version} is newer than the {FORMAT_VERSION} that this release reads; "
            "upgrade Eliminant to open it"
        )
    if missing := [key for key in _MANIFEST_KEYS if key not in manifest]:
        raise InputError(f"{path}: the manifest is damaged: it lacks {', '.join(missing)}")
    return dict(manifest)


def read_records(folder: Path, manifest: dict[str, Any]) -> tuple[list[Record], int]:
    """The records, and how many bytes they take. A last line that an interrupted run tore is left out."""
    path, records, intact = folder / RECORDS, [], 0
    finished = bool(manifest["finished"])
    try:
        with path.open("rb") as lines:
            for number, line in enumerate(lines, 1):
                if not line.endswith(b"\n") and not finished:
                    break
                intact += len(line)
                if line.strip():
                    records.append(_parsed(line, f"{path}:{number}"))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    if finished and len(records) != (cells := manifest["cells"]):
        raise InputError(f"{path}: the run is damaged: it finished with {cells} records and holds {len(records)}")
    return records, intact


def _parsed(line: bytes, place: str) -> Record:
    try:
        record: Record = json.loads(line)
        identity(record)
    except (ValueError, TypeError, KeyError):
        raise InputError(f"{place}: the record is damaged") from None
    if not record.keys() >= _RECORD_KEYS:
        raise InputError(f"{place}: the record is damaged: it lacks {min(_RECORD_KEYS - record.keys())}")
    return record
