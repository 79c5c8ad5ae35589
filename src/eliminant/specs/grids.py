"""From a generator's entry to the axes of its grid."""

import json
from inspect import Parameter
from pathlib import Path
from typing import Any

from eliminant.model.errors import unknown
from eliminant.model.registry import Registry
from eliminant.specs.axes import values_of
from eliminant.specs.cells import Grid
from eliminant.specs.document import Document
from eliminant.specs.inputs import Inputs
from eliminant.specs.parameters import checked, declared, takes
from eliminant.specs.schema import QUESTION, Spec

_ASKED_OF = {"form": ("det", "inverse", "solve", "resultant", "charpoly"), "only": ("inverse", "solve")}
"""The tasks for which a key of the question means something."""
_MATRIX_TASKS = ("rank", "nullspace", "charpoly")
"""These take the matrix of any generator that makes one."""


def grid_of(spec: Spec, index: int, registry: Registry, document: Document, inputs: Inputs) -> Grid:
    """Every parameter as a checked axis. The entry is left with its ranges and globs written out."""
    entry, place = spec.generators[index], ("generators", index)
    if entry.name not in registry.generators:
        raise document.error((*place, "name"), unknown("generator", entry.name, registry.generators))
    generator, task = registry.generators[entry.name], entry.task or spec.task
    if task not in generator.tasks and not (task in _MATRIX_TASKS and set(generator.tasks) - {"resultant"}):
        raise document.error(place, f"{entry.name} makes problems for {', '.join(generator.tasks)}, not for {task}")
    given, axes = entry.model_extra or {}, {}
    parameters = declared(generator.function, entry, "parameter", place, document)
    for name, parameter in parameters.items():
        if name not in given:
            try:
                json.dumps(parameter.default, allow_nan=False)
            except (TypeError, ValueError):
                message = f"{entry.name}: a record cannot hold {parameter.default!r}, the default of {name!r}"
                raise document.error(place, f"{message}; use text, a finite number or None") from None
            axes[name] = [parameter.default]
            continue
        at = (*place, name)
        values = values_of(given[name], at, document, ranges=not takes(parameter.annotation, dict))
        axes[name] = [checked(parameter, value, (*at, position), document) for position, value in enumerate(values)]
        if parameter.annotation is Path:
            values = axes[name] = [file for value in axes[name] for file in inputs.matching(value, at)]
        for value in values:
            inputs.named_by(parameter, value, at)
        given[name] = given[name] if values == [given[name]] else values
    for name in QUESTION:
        if name not in parameters:
            axes |= _question(name, spec, index, document)
        elif getattr(spec, name) and name not in given:
            raise document.error(place, f"{entry.name} has a parameter {name!r} of its own; give it in this entry")
    return Grid(entry, task, axes, frozenset(inputs.behind(generator)))


def _question(name: str, spec: Spec, index: int, document: Document) -> dict[str, list[Any]]:
    """The axis for `modulus`, `form` or `only`, if it is set."""
    entry, at = spec.generators[index], ("generators", index, name)
    given, task = entry.model_extra or {}, entry.task or spec.task
    applies = task in _ASKED_OF.get(name, [task])
    if name in given:
        parameter = Parameter(name, Parameter.KEYWORD_ONLY, annotation=QUESTION[name])
        listed = [given[name]] if name == "only" else values_of(given[name], at, document, ranges=False)
        values = [checked(parameter, value, at, document) for value in listed]
    elif applies or not any((each.task or spec.task) in _ASKED_OF[name] for each in spec.generators):
        values = [spec.only] if name == "only" else getattr(spec, name)
    else:
        values = []
    if all(value is None for value in values) or (not applies and values == ["expanded"]):
        return {}
    place = at if name in given else (name,)
    if not applies:
        raise document.error(place, f"{name} is for the tasks {', '.join(_ASKED_OF[name])}, not for {task}")
    if name == "only" and task == "solve" and isinstance(values[0][0], list):
        raise document.error(place, "only: solve takes the positions of unknowns, as in [3, 7], not pairs")
    return {name: values}
