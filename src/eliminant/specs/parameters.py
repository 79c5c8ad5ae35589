"""Checks what an entry gives against the keyword parameters of its generator or algorithm."""

from collections.abc import Callable
from inspect import Parameter
from pathlib import Path
from typing import Annotated, Any, get_args, get_origin

from eliminant.computing.options import validated
from eliminant.model.errors import InputError, unknown
from eliminant.model.plugins import CommandLine, names_files
from eliminant.model.registry import keyword_parameters
from eliminant.specs.document import Document, Place
from eliminant.specs.schema import QUESTION, AlgorithmEntry, GeneratorEntry, Model

_AS_TEXT: dict[Any, Any] = {
    Path: str,
    Path | None: str | None,
    list[Path]: list[str],
    list[Path] | None: list[str] | None,
    CommandLine: list[str],
}


def checked(parameter: Parameter, value: Any, place: Place, document: Document) -> Any:
    if names_files(parameter.annotation):
        parameter = parameter.replace(annotation=_AS_TEXT[parameter.annotation])
    try:
        return validated(parameter, value)
    except InputError as error:
        raise document.error(place, str(error)) from None


def declared(
    function: Callable[..., Any], entry: GeneratorEntry | AlgorithmEntry, kind: str, place: Place, document: Document
) -> dict[str, Parameter]:
    parameters, given = keyword_parameters(function), entry.model_extra or {}
    fields: type[Model] = type(entry)
    others = [*fields.model_fields, *(QUESTION if fields is GeneratorEntry else ())]
    for name in given:
        if name not in parameters and name not in others:
            message = unknown(f"{kind} of {entry.name}", name, [*parameters, *others])
            raise document.error((*place, name), message)
    for name, parameter in parameters.items():
        if name not in given and parameter.default is Parameter.empty:
            raise document.error(place, f"{entry.name} needs the {kind} {name!r}")
    return parameters


def takes(annotation: Any, kind: type) -> bool:
    """Whether the annotation asks for a list, or a dict, as one value."""
    if get_origin(annotation) is Annotated:
        return takes(get_args(annotation)[0], kind)
    origin = get_origin(annotation) or annotation
    if isinstance(origin, type) and origin is not object and issubclass(kind, origin):
        return True
    return any(takes(each, kind) for each in get_args(annotation) if origin not in (list, dict))
