"""From a spec's file to a checked `Experiment`."""

from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from importlib.resources import files
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from pydantic import ValidationError

from eliminant.model.errors import InputError, unknown
from eliminant.reading.text import decode, read_bytes
from eliminant.specs import checks, presentation, schema
from eliminant.specs.cells import Experiment
from eliminant.specs.document import Document, load_yaml
from eliminant.specs.grids import grid_of
from eliminant.specs.inputs import Inputs
from eliminant.specs.published import read_published
from eliminant.specs.variants import write_out

SpecSource = str | PathLike[str] | Mapping[str, Any]
Checked = TypeVar("Checked", bound=schema.Model)

GROUPS = {
    "examples": "Examples",
    "papers": "The papers' experiments",
    "peers": "Comparisons with other systems",
    "calibration": "The calibration of auto",
}
"""The heading of each group of shipped experiments, in the order in which they are listed and run."""

_MODELS: dict[str, type[schema.Model]] = {
    "limits": schema.Limits,
    "tables": schema.Table,
    "claims": schema.Claim,
    "plots": presentation.Plot,
    "quotes": presentation.Quote,
    "ratios": schema.Ratio,
}


def shipped() -> dict[str, Path]:
    """The specs that come with the package, by name."""
    return {path.stem: path for path in sorted(Path(str(files("eliminant.experiments"))).glob("*.yaml"))}


def shipped_groups() -> dict[str, dict[str, str]]:
    """The title of each shipped spec, by group and name."""
    groups: dict[str, dict[str, str]] = {group: {} for group in GROUPS}
    for name, path in shipped().items():
        data = load_yaml(path.read_text(encoding="utf-8"), name)
        groups.setdefault(data.get("group", "examples"), {})[name] = data.get("title", "")
    return {group: titles for group, titles in groups.items() if titles}


def load(source: SpecSource, overrides: Iterable[str] = ()) -> Experiment:
    """Read and check a spec: a path, the name of a shipped experiment, or the data itself."""
    document, folder = read_document(source)
    for assignment in overrides:
        document.override(assignment)
    return resolve(document, lambda name: folder / name)


def read_document(source: SpecSource) -> tuple[Document, Path]:
    """A spec's data, and the folder that its paths are relative to."""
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
    return document, folder


def validated(model: type[Checked], document: Document) -> Checked:
    document.check_values()
    try:
        return model.model_validate(document.data)
    except ValidationError as error:
        # A misspelt key also leaves the right one missing; the misspelling is the more useful report.
        first = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        raise document.error(first["loc"], _explained(first, model)) from None


def resolve(document: Document, locate: Callable[[str], Path], modules: Mapping[str, str] | None = None) -> Experiment:
    """Check a spec's data against the registry. `locate` finds the files that it names; see `Inputs`."""
    spec = validated(schema.Spec, document)
    inputs = Inputs(document, locate, modules or {})
    registry = inputs.registry(spec.plugins)
    grids = [grid_of(spec, index, registry, document, inputs) for index in range(len(spec.generators))]
    uses = write_out(spec, registry, document, inputs)
    experiment = Experiment(spec, registry, grids, inputs.files, [], inputs.modules, inputs.programs, uses)
    checks.size(experiment, document)
    if spec.published:
        experiment.published.extend(read_published(inputs.need(spec.published, ("published",)), experiment.keys()))
    experiment.warnings.extend(checks.references(experiment, document))
    return experiment


def _explained(fault: Any, model: type[schema.Model]) -> str:
    names = [part for part in fault["loc"] if isinstance(part, str)]
    if fault["type"] == "extra_forbidden":
        return unknown("key", names[-1], (_MODELS[names[-2]] if names[1:] else model).model_fields)
    if fault["type"] == "missing":
        return f"the key {names[-1]!r} is missing"
    return checks.explained(fault, names[-1] if "where" not in names else "where")
