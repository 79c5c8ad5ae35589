"""The shape of a spec. `spec.schema.json` is generated from these models."""

import re
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from eliminant.problem import Arithmetic, Task
from eliminant.records import Metric
from eliminant.units import parse_bytes, parse_seconds

Aggregate: TypeAlias = Literal["median", "mean", "min", "max"]
Scalar: TypeAlias = str | int | float | bool | None


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _one_or_more(kind: Any) -> BeforeValidator:
    return BeforeValidator(_listed, json_schema_input_type=kind | list[kind])


def _named(value: Any) -> Any:
    return {"name": value} if isinstance(value, str) else value


def _text(value: Any) -> Any:
    return str(value) if type(value) in (int, float) else value


def _folder_name(value: Any) -> Any:
    if isinstance(value, str) and not re.fullmatch(r"\w[\w.+-]{0,99}", value):
        raise ValueError("it names a folder, so use up to 100 letters, digits and the signs _ . + -")
    return value


Text: TypeAlias = Annotated[str, BeforeValidator(_text)]
Names: TypeAlias = Annotated[list[Text], _one_or_more(str)]
Where: TypeAlias = dict[str, Annotated[list[Scalar], _one_or_more(Scalar)]]


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, use_attribute_docstrings=True)


class Limits(Model):
    time: Annotated[float | None, BeforeValidator(parse_seconds, json_schema_input_type=str | float | None)] = None
    """For one call of the algorithm, such as 500ms, 60s or 2min. The default is 60s."""
    memory: Annotated[int | None, BeforeValidator(parse_bytes, json_schema_input_type=str | None)] = None
    """Resident memory that the call may add, such as 500MB or 4GiB. The default is 4GB."""


class GeneratorEntry(Model):
    """A generator's name and parameters. A list of values is an axis of the grid."""

    model_config = ConfigDict(extra="allow")
    name: str
    label: Text | None = None
    """What tables show as `problem`; by default the name."""
    task: Task | None = None
    """Overrides the spec's task for this entry."""
    limits: Limits = Limits()


class AlgorithmEntry(Model):
    """An algorithm's name and options."""

    model_config = ConfigDict(extra="allow")
    name: str
    label: Text | None = None
    """What tables and claims call it; by default the name with the options."""
    limits: Limits = Limits()
    where: Where = {}
    """Run it only on the cells that match."""

    @property
    def options(self) -> dict[str, Any]:
        return dict(self.model_extra or {})

    @property
    def shown(self) -> str:
        options = ", ".join(f"{key}={value}" for key, value in self.options.items())
        return self.label or (f"{self.name}({options})" if options else self.name)


class Ratio(Model):
    """One algorithm's value over another's. Of several labels, the one with the smallest value counts."""

    of: Names
    to: Names
    label: Text | None = None


class Table(Model):
    title: Text | None = None
    rows: Names = []
    """Keys of the rows. Whatever else varies between the cells is added to them."""
    columns: Names = ["algorithm"]
    value: Annotated[list[Metric], _one_or_more(Metric), Field(min_length=1)] = ["time"]
    aggregate: Aggregate = "median"
    """How the instances of a grid point are combined."""
    where: Where = {}
    ratios: list[Ratio] = []
    show: Names | None = None
    """Show only these algorithms' columns and, where a ratio picks the best of several, that best."""


class Claim(Ratio):
    """`of` has at least `at_least` times the `metric` of `to`."""

    text: Text | None = None
    metric: Metric = "time"
    at_least: Annotated[float, Field(gt=0)] = 1.0
    over: Literal["each", "geometric-mean"] = "each"
    """Whether every grid point must reach the ratio, or their geometric mean."""
    aggregate: Aggregate = "median"
    where: Where = {}
    above: float | None = None
    """Leave out the grid points at which both values are below this."""


class Spec(Model):
    """An Eliminant experiment."""

    name: Annotated[str, BeforeValidator(_folder_name)]
    title: Text | None = None
    description: Text | None = None
    task: Task
    generators: Annotated[
        list[Annotated[GeneratorEntry, BeforeValidator(_named, json_schema_input_type=str | GeneratorEntry)]],
        Field(min_length=1),
    ]
    algorithms: Annotated[
        list[Annotated[AlgorithmEntry, BeforeValidator(_named, json_schema_input_type=str | AlgorithmEntry)]],
        Field(min_length=1),
    ]
    arithmetic: Annotated[list[Arithmetic], _one_or_more(Arithmetic), Field(min_length=1)] = ["exact"]
    instances: Annotated[int, Field(ge=1)] = 1
    """Random problems for each grid point."""
    repeats: Annotated[int, Field(ge=1, le=10_000)] = 5
    """Timed samples for each cell in each round."""
    rounds: Annotated[int, Field(ge=1, le=100)] = 1
    """How often an instance's algorithms take turns, each time in a new process. A cell pools its rounds' samples."""
    seed: int = 0
    threads: Annotated[int, Field(ge=1, le=1024)] = 1
    """Threads for FLINT and the modular kernel. Leave it at 1 when comparing algorithms."""
    count: bool = True
    """Whether to run each cell once more to count its operations and intermediate terms."""
    limits: Limits = Limits()
    plugins: Names = []
    """Python files, relative to the spec, that declare algorithms or generators. They are run as code."""
    published: str | None = None
    """A CSV file of published figures, relative to the spec."""
    headings: dict[str, Text] = {}
    """What tables call a key or a metric."""
    tables: list[Table] = []
    claims: list[Claim] = []
    track: Annotated[list[Where], _one_or_more(Where)] = []
    """The cells that the asv suite follows."""


def json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Spec.model_json_schema()}
