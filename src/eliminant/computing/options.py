"""Checks values against the annotations of an algorithm's options or a generator's parameters."""

import re
from functools import cache
from inspect import Parameter
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from eliminant.model.errors import InputError, unknown


def explained(fault: Any, name: str) -> str:
    """A pydantic fault in plain words."""
    if fault["type"] == "literal_error":
        return unknown(name, fault["input"], re.findall(r"'([^']*)'", fault["ctx"]["expected"]))
    if fault["type"] == "value_error":
        return f"{name}: {fault['ctx']['error']}"
    wanted = (
        "expected a mapping" if fault["type"] == "model_type" else fault["msg"].replace("Input should be", "expected")
    )
    return f"{name}: {wanted}, not {repr(fault['input'])[:80]}"


@cache
def _adapter(annotation: Any) -> TypeAdapter[Any]:
    return TypeAdapter({Parameter.empty: Any, Path: str}.get(annotation, annotation))


def validated(parameter: Parameter, value: Any) -> Any:
    """A value for an option or parameter, checked against its annotation."""
    try:
        return _adapter(parameter.annotation).validate_python(value, strict=True)
    except ValidationError as error:
        raise InputError(explained(error.errors()[0], parameter.name)) from None
