"""From the algorithms' entries to one checked entry for each combination of their options."""

from collections.abc import Iterator
from inspect import Parameter
from itertools import product
from math import prod
from typing import Any

from eliminant.model.errors import unknown
from eliminant.model.plugins import CommandLine
from eliminant.model.registry import Registry
from eliminant.specs.axes import is_range, values_of
from eliminant.specs.document import Document, Place
from eliminant.specs.inputs import Inputs
from eliminant.specs.parameters import checked, declared, takes
from eliminant.specs.schema import AlgorithmEntry, Spec

MOST_VARIANTS = 10_000


def write_out(spec: Spec, registry: Registry, document: Document, inputs: Inputs) -> dict[tuple[str, str], set[str]]:
    """Check the entries and write their axes out. Returns the files and programs behind each task and label."""
    tasks = sorted({entry.task or spec.task for entry in spec.generators})
    entries: dict[str, AlgorithmEntry] = {}
    uses: dict[tuple[str, str], set[str]] = {}
    moved: dict[Place, Place] = {}
    for index, entry in enumerate(spec.algorithms):
        place: Place = ("algorithms", index)
        methods = {task: method for task in tasks if (method := registry.find(task, entry.name))}
        if not methods:
            valid = set().union(*map(registry.names, tasks))
            raise document.error((*place, "name"), unknown(f"{' or '.join(tasks)} algorithm", entry.name, valid))
        options = {task: declared(each.function, entry, "option", place, document) for task, each in methods.items()}
        for variant in _variants(entry, next(iter(options.values())), place, document):
            if variant.shown in entries:
                raise document.error(place, f"two algorithms are labelled {variant.shown!r}; give one another label")
            moved["algorithms", len(entries)], entries[variant.shown] = place, variant
            for task, parameters in options.items():
                uses[task, variant.shown] = set(inputs.behind(methods[task]))
                for name, value in variant.options.items():
                    checked(parameters[name], value, (*place, name), document)
                    uses[task, variant.shown] |= inputs.named_by(parameters[name], value, (*place, name))
    spec.algorithms = list(entries.values())
    document.moved.update(moved)
    if len(set(spec.arithmetic)) < len(spec.arithmetic):
        raise document.error(("arithmetic",), "an arithmetic is listed twice")
    return uses


def _is_axis(parameter: Parameter, value: Any) -> bool:
    if parameter.annotation in (Parameter.empty, Any):
        # Nothing says what it takes but its default.
        return isinstance(parameter.default, str | int | float) and (isinstance(value, list) or is_range(value))
    if isinstance(value, list):
        return not takes(parameter.annotation, list)
    return is_range(value) and not takes(parameter.annotation, dict)


def _variants(
    entry: AlgorithmEntry, parameters: dict[str, Parameter], place: Place, document: Document
) -> Iterator[AlgorithmEntry]:
    """An entry for each combination of the options that are axes."""
    options = entry.options
    for name, value in options.items():
        if parameters[name].annotation == CommandLine and isinstance(value, list):
            options[name] = [str(word) if type(word) in (int, float) else word for word in value]
    axes = {
        name: values_of(value, (*place, name), document, ranges=not takes(parameters[name].annotation, dict))
        for name, value in options.items()
        if _is_axis(parameters[name], value)
    }
    if (count := prod(map(len, axes.values()))) > MOST_VARIANTS:
        raise document.error(place, f"the options make {count:,} algorithms; the most is {MOST_VARIANTS:,}")
    for values in product(*axes.values()):
        chosen, label = dict(zip(axes, values)), entry.label
        if label:
            unnamed = ", ".join(f"{name}={value}" for name, value in chosen.items() if f"{{{name}}}" not in label)
            for name, value in chosen.items():
                label = label.replace(f"{{{name}}}", str(value))
            label += f"({unnamed})" if unnamed else ""
        yield entry.model_copy(update=options | chosen | {"label": label})
