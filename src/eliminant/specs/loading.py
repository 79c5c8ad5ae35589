"""From a spec's file to a checked `Experiment`."""

from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from eliminant.model.errors import InputError, unknown
from eliminant.model.registry import Registry
from eliminant.reading.text import decode, read_bytes
from eliminant.specs import checks, schema
from eliminant.specs.cells import Experiment
from eliminant.specs.document import Document, Place
from eliminant.specs.published import read_published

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
        experiment.published.extend(read_published(need(spec.published, ("published",)), experiment.keys()))
    checks.references(experiment, document)
    return experiment


def _explained(fault: Any) -> str:
    names = [part for part in fault["loc"] if isinstance(part, str)]
    if fault["type"] == "extra_forbidden":
        return unknown("key", names[-1], _MODELS.get(names[-2:][0] if names[1:] else None, schema.Spec).model_fields)
    if fault["type"] == "missing":
        return f"the key {names[-1]!r} is missing"
    return checks.explained(fault, names[-1] if "where" not in names else "where")
