"""The shape of a spec. `spec.schema.json` is generated from these models."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, ConfigDict, Field

from eliminant.model.problem import Arithmetic, Task
from eliminant.model.units import parse_bytes, parse_seconds
from eliminant.specs.basics import Model as Model
from eliminant.specs.basics import Names, Text, one_or_more
from eliminant.specs.basics import Where as Where
from eliminant.specs.presentation import Aggregate as Aggregate
from eliminant.specs.presentation import Claim as Claim
from eliminant.specs.presentation import Ratio as Ratio
from eliminant.specs.presentation import Table as Table


def _named(value: Any) -> Any:
    return {"name": value} if isinstance(value, str) else value


def _folder_name(value: Any) -> Any:
    if isinstance(value, str) and not re.fullmatch(r"\w[\w.+-]{0,99}", value):
        raise ValueError("it names a folder, so use up to 100 letters, digits and the signs _ . + -")
    return value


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
    arithmetic: Annotated[list[Arithmetic], one_or_more(Arithmetic), Field(min_length=1)] = ["exact"]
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
    track: Annotated[list[Where], one_or_more(Where)] = []
    """The cells that the asv suite follows."""


def json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Spec.model_json_schema()}
