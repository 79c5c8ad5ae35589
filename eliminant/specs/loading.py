"""From a spec's file to a checked `Experiment`."""

import csv
import io
from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from eliminant.errors import InputError, unknown
from eliminant.reading.text import decode, read_bytes
from eliminant.registry import Registry
from eliminant.specs import checks, schema
from eliminant.specs.cells import Experiment
from eliminant.specs.document import Document, Place

SpecSource = str | PathLike[str] | Mapping[str, Any]

_MODELS: dict[Any, type[schema.Model]] = {
    "limits": schema.Limits,
    "tables": schema.Table,
    "claims": schema.Claim,
    "ratios": schema.Ratio,
}


def shipped() -> dict[str, Path]:
    """The specs that come with the package, by name."""
    return {path.stem: path for path in sorted(Path(str(files("eliminant.experiments"))).glob("*.yaml"))}


def load(source: SpecSource, overrides: Iterable[str] = ()) -> Experiment:
    """Read and check a spec: a path, the name of a shipped experiment, or the data itself."""
    if isinstance(source, Mapping):
        document, folder = Document(deepcopy(dict(source)), "spec"), Path()
    else:
        path = Path(source)
        if not path.is_file() and not path.suffix and len(path.parts) == 1:
            if path.name not in shipped():
                raise InputError(f"{source} is not a file: {unknown('experiment', path.name, shipped())}")
            path = shipped()[path.name]
        document, folder = Document.parse(decode(read_bytes(path)), str(source)), path.parent
    document.check_values()
    for assignment in overrides:
        document.override(assignment)
    return resolve(document, lambda name: folder / name)


def resolve(document: Document, locate: Callable[[str], Path]) -> Experiment:
    """Check a spec's data against the registry. `locate` finds the files that it names."""
    document.check_values()
    try:
        spec = schema.Spec.model_validate(document.data)
    except ValidationError as error:
        # A misspelt key also leaves the right one missing; the misspelling is the more useful report.
        first = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        raise document.error(first["loc"], _explained(first)) from None
    found: dict[str, Path] = {}

    def need(name: str, place: Place) -> Path:
        if not locate(name).is_file():
            raise document.error(place, f"there is no file {name!r}; paths are relative to the spec")
        return found.setdefault(name, locate(name))

    registry = Registry.complete(need(name, ("plugins", index)) for index, name in enumerate(spec.plugins))
    grids = [checks.grid(spec, index, registry, document, need) for index in range(len(spec.generators))]
    checks.algorithms(spec, registry, document)
    experiment = Experiment(spec, registry, grids, found, [])
    checks.size(experiment, document)
    if spec.published:
        experiment.published.extend(_published(need(spec.published, ("published",)), experiment.keys()))
    checks.references(experiment, document)
    return experiment


def _explained(fault: Any) -> str:
    names = [part for part in fault["loc"] if isinstance(part, str)]
    if fault["type"] == "extra_forbidden":
        return unknown("key", names[-1], _MODELS.get(names[-2:][0] if names[1:] else None, schema.Spec).model_fields)
    if fault["type"] == "missing":
        return f"the key {names[-1]!r} is missing"
    return checks.explained(fault, names[-1] if "where" not in names else "where")


def _published(path: Path, keys: set[str]) -> list[dict[str, Any]]:
    """Rows of keys and metrics. A metric that is no number, such as mem-ov, is shown as it stands."""
    numbered = enumerate(decode(read_bytes(path)).splitlines(), 1)
    lines = [(number, line) for number, line in numbered if line.strip(",;\t ") and not line.startswith("#")]
    if not lines:
        raise InputError(f"{path}: the file holds no published figures")
    separator = max(",;\t", key=lines[0][1].count)
    rows = [[cell.strip() for cell in next(csv.reader(io.StringIO(line), delimiter=separator))] for _, line in lines]
    for name in rows[0]:
        if name not in keys and name not in schema.METRICS:
            raise InputError(f"{path}:{lines[0][0]}: {unknown('column', name, [*keys, *schema.METRICS])}")
    for (number, _), row in zip(lines, rows):
        if len(row) != len(rows[0]):
            raise InputError(f"{path}:{number}: {len(row)} values under {len(rows[0])} headings")
    return [{name: _number(cell) for name, cell in zip(rows[0], row) if cell} for row in rows[1:]]


def _number(text: str) -> Any:
    try:
        return float(text) if any(map(str.isdigit, text)) and abs(float(text)) < float("inf") else text
    except ValueError:
        return text
