"""What a schema cannot check: names, parameters and references, against the registry and the grid."""

from collections.abc import Callable
from inspect import Parameter
from math import prod
from pathlib import Path
from typing import Any

from eliminant.computing.options import explained as explained
from eliminant.computing.options import validated as validated
from eliminant.model.errors import InputError, unknown
from eliminant.model.registry import Registry, keyword_parameters
from eliminant.specs.cells import Experiment, Grid
from eliminant.specs.document import Document, Place
from eliminant.specs.references import references as references
from eliminant.specs.schema import AlgorithmEntry, GeneratorEntry, Model, Spec

MOST_CELLS = 1_000_000


def _checked(parameter: Parameter, value: Any, place: Place, document: Document) -> Any:
    try:
        return validated(parameter, value)
    except InputError as error:
        raise document.error(place, str(error)) from None


def _parameters(
    function: Callable[..., Any], entry: GeneratorEntry | AlgorithmEntry, kind: str, place: Place, document: Document
) -> dict[str, Parameter]:
    parameters, given = keyword_parameters(function), entry.model_extra or {}
    fields: type[Model] = type(entry)
    for name in given:
        if name not in parameters:
            message = unknown(f"{kind} of {entry.name}", name, [*parameters, *fields.model_fields])
            raise document.error((*place, name), message)
    for name, parameter in parameters.items():
        if name not in given and parameter.default is Parameter.empty:
            raise document.error(place, f"{entry.name} needs the {kind} {name!r}")
    return parameters


def grid(spec: Spec, index: int, registry: Registry, document: Document, need: Callable[[str, Place], Path]) -> Grid:
    """One generator entry with every parameter as a checked axis."""
    entry, place = spec.generators[index], ("generators", index)
    if entry.name not in registry.generators:
        raise document.error((*place, "name"), unknown("generator", entry.name, registry.generators))
    generator, task = registry.generators[entry.name], entry.task or spec.task
    if task not in generator.tasks:
        raise document.error(place, f"{entry.name} makes problems for {', '.join(generator.tasks)}, not for {task}")
    given, axes = entry.model_extra or {}, {}
    for name, parameter in _parameters(generator.function, entry, "parameter", place, document).items():
        if name not in given:
            axes[name] = [parameter.default]
            continue
        values = given[name] if isinstance(given[name], list) else [given[name]]
        if not values:
            raise document.error((*place, name), f"{name}: the list of values is empty")
        axes[name] = [
            _checked(parameter, value, (*place, name, position), document) for position, value in enumerate(values)
        ]
        for value in axes[name] if parameter.annotation is Path else ():
            need(value, (*place, name))
    return Grid(entry, task, axes)


def algorithms(spec: Spec, registry: Registry, document: Document) -> None:
    tasks, labels = sorted({entry.task or spec.task for entry in spec.generators}), set()
    for index, entry in enumerate(spec.algorithms):
        place = ("algorithms", index)
        methods = [method for task in tasks if (method := registry.find(task, entry.name))]
        if not methods:
            valid = set().union(*map(registry.names, tasks))
            raise document.error((*place, "name"), unknown(f"{' or '.join(tasks)} algorithm", entry.name, valid))
        for method in methods:
            parameters = _parameters(method.function, entry, "option", place, document)
            for name, value in entry.options.items():
                _checked(parameters[name], value, (*place, name), document)
        if entry.shown in labels:
            raise document.error(place, f"two algorithms are labelled {entry.shown!r}; give one another label")
        labels.add(entry.shown)
    if len(set(spec.arithmetic)) < len(spec.arithmetic):
        raise document.error(("arithmetic",), "an arithmetic is listed twice")


def size(experiment: Experiment, document: Document) -> None:
    spec, points, seen = experiment.spec, 0, set()
    for index, each in enumerate(experiment.grids):
        points += prod(map(len, each.axes.values()))
        cells = points * spec.instances * len(spec.algorithms) * len(spec.arithmetic)
        if cells > MOST_CELLS:
            raise document.error(("generators", index), f"the grid reaches {cells:,} cells; the most is {MOST_CELLS:,}")
        for params in each.points():
            if (point := (each.task, each.entry.name, repr(params))) in seen:
                raise document.error(("generators", index), f"{each.entry.name} with {params} is in the grid twice")
            seen.add(point)
