"""The shape of a spec. `spec.schema.json` is generated from these models."""

import re
from typing import Annotated, Any, TypeAlias

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field

from eliminant.model.forms import Form
from eliminant.model.problem import Arithmetic, Task
from eliminant.model.units import parse_bytes, parse_seconds
from eliminant.rings.exact import checked_modulus
from eliminant.specs.basics import Model as Model
from eliminant.specs.basics import Names, Text, one_or_more
from eliminant.specs.basics import Where as Where
from eliminant.specs.presentation import Aggregate as Aggregate
from eliminant.specs.presentation import Claim as Claim
from eliminant.specs.presentation import Presentation
from eliminant.specs.presentation import Ratio as Ratio
from eliminant.specs.presentation import Table as Table


def _named(value: Any) -> Any:
    return {"name": value} if isinstance(value, str) else value


def _folder_name(value: Any) -> Any:
    if isinstance(value, str) and not re.fullmatch(r"\w[\w.+-]{0,99}", value):
        raise ValueError("it names a folder, so use up to 100 letters, digits and the signs _ . + -")
    return value


def _prime(value: int) -> int:
    try:
        return checked_modulus(value)
    except ValueError as error:  # the key's name is put in front of every such message
        raise ValueError(str(error).removeprefix("modulus: ")) from None


def _positions(value: Any) -> Any:
    value = value if isinstance(value, list) or value is None else [value]
    pairs = value and all(isinstance(each, list) and len(each) == 2 for each in value)
    numbers = [number for pair in value for number in pair] if pairs else value
    if value is not None and not (numbers and all(type(number) is int and number for number in numbers)):
        raise ValueError("expected positions from 1 (-1 is the last), as in [3, 7], or [[1, 2]] for an inverse's entry")
    return value


Modulus: TypeAlias = Annotated[int, AfterValidator(_prime)] | None
Only: TypeAlias = Annotated[
    list[Any] | None, BeforeValidator(_positions, json_schema_input_type=int | list[int] | list[list[int]] | None)
]
QUESTION: dict[str, Any] = {"modulus": Modulus, "form": Form, "only": Only}
"""The keys that say what is asked about a generator's problems. An entry's own override the spec's."""


class Limits(Model):
    time: Annotated[float | None, BeforeValidator(parse_seconds, json_schema_input_type=str | float | None)] = None
    """For one call of the algorithm, such as 500ms, 60s or 2min. The default is 60s."""
    memory: Annotated[int | None, BeforeValidator(parse_bytes, json_schema_input_type=str | None)] = None
    """Resident memory that the call may add, such as 500MB or 4GiB. The default is 4GB."""


class GeneratorEntry(Model):
    """A generator's name and parameters. A list of values or a range is an axis of the grid.

    It may also have a `modulus`, `form` and `only` of its own.
    """

    model_config = ConfigDict(extra="allow")
    name: str
    label: Text | None = None
    """What tables show as `problem`; by default the name."""
    task: Task | None = None
    """Overrides the spec's task for this entry."""
    limits: Limits = Limits()


class AlgorithmEntry(Model):
    """An algorithm's name and options. A list of values or a range stands for one entry with each.

    The algorithm `command` starts a program, which like a plug-in is code that the spec runs.
    """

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


class Spec(Presentation):
    """An Eliminant experiment."""

    name: Annotated[str, BeforeValidator(_folder_name)]
    group: Text | None = None
    """The heading under which `eliminant list` shows it: papers, peers, calibration or examples."""
    takes: Annotated[float | None, BeforeValidator(parse_seconds, json_schema_input_type=str | float | None)] = None
    """About how long the whole run takes, such as 3min. It is said before a run for which no earlier one tells."""
    task: Task
    modulus: Annotated[list[Modulus], one_or_more(int | None)] = []
    """A prime p, for coefficients in GF(p). A list is an axis, on which null stands for the rationals."""
    form: Annotated[list[Form], one_or_more(Form)] = []
    """The form of the answer, by default expanded. A list is an axis."""
    only: Only = None
    """The unknowns that are wanted, from 1, or the rows or [row, column] entries of an inverse. -1 is the last."""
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
    track: Annotated[list[Where], one_or_more(Where)] = []
    """The cells that the asv suite follows."""


def json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Spec.model_json_schema()}
