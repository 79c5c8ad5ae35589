"""What the models of a spec are built from."""

from typing import Annotated, Any, TypeAlias

from pydantic import BaseModel, BeforeValidator, ConfigDict

Scalar: TypeAlias = str | int | float | bool | None


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def one_or_more(kind: Any) -> BeforeValidator:
    return BeforeValidator(_listed, json_schema_input_type=kind | list[kind])


def _text(value: Any) -> Any:
    return str(value) if type(value) in (int, float) else value


Text: TypeAlias = Annotated[str, BeforeValidator(_text)]
Names: TypeAlias = Annotated[list[Text], one_or_more(str)]
Where: TypeAlias = dict[str, Annotated[list[Scalar], one_or_more(Scalar)]]


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, use_attribute_docstrings=True)
