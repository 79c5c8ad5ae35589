"""Finding and reading runs."""

import json
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from eliminant.model.errors import InputError, unknown
from eliminant.stored.migration import upgraded_manifest, upgraded_record
from eliminant.stored.records import MEASUREMENTS, Record, identity

if TYPE_CHECKING:
    import pandas

FORMAT_VERSION = 2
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

    def input(self, name: str) -> Path:
        """The run's copy of a file that its spec names, or a path in `inputs` at which there is no file."""
        stored = Path(self.manifest["files"].get(name, "." if name == "." else f"not stored/{Path(name).name}"))
        if stored.is_absolute() or ".." in stored.parts:
            raise InputError(f"{self.folder / MANIFEST}: the manifest is damaged: {stored} lies outside the run")
        return self.folder / INPUTS / stored

    def frame(self) -> "pandas.DataFrame":
        import pandas

        frame = pandas.DataFrame(self.records)
        for field in ("params", "options", "metrics"):
            mappings = [record.get(field) or {} for record in self.records]
            for name in dict.fromkeys(name for mapping in mappings for name in mapping):
                if name not in frame:
                    frame[name] = [mapping.get(name) for mapping in mappings]
        frame.attrs.update(run=str(self.folder), manifest=self.manifest)
        return frame


def load_results(run: Location, results: Location = "results") -> "pandas.DataFrame":
    """The records of a run, given its folder or the name of an experiment under `results` (its latest run).

    Each parameter, option and metric of an algorithm's own has a column too. The manifest is in the frame's `attrs`.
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
    if not all(isinstance(manifest[key], dict) for key in ("spec", "files", "environment")):
        raise InputError(f"{path}: the manifest is damaged: spec, files and environment are mappings")
    return upgraded_manifest(manifest)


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
                    records.append(_parsed(line, f"{path}:{number}", manifest))
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None
    if finished and len(records) != (cells := manifest["cells"]):
        raise InputError(f"{path}: the run is damaged: it finished with {cells} records and holds {len(records)}")
    return records, intact


def _parsed(line: bytes, place: str, manifest: dict[str, Any]) -> Record:
    try:
        record: Record = json.loads(line)
        identity(record)
    except (ValueError, TypeError, KeyError):
        raise InputError(f"{place}: the record is damaged") from None
    if manifest["format_version"] == 1:
        record = upgraded_record(record, manifest["spec"].get("rounds", 1))
    if not record.keys() >= _RECORD_KEYS:
        raise InputError(f"{place}: the record is damaged: it lacks {min(_RECORD_KEYS - record.keys())}")
    return record
