"""A spec's YAML as plain data that remembers its lines, with `--set` applied."""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from typing import Any, TypeAlias

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, SequenceNode

from eliminant.model.errors import InputError, unknown
from eliminant.reading.text import UNDECODED, UNDECODED_ADVICE
from eliminant.specs.schema import Spec

Place: TypeAlias = tuple[str | int, ...]
MOST_VALUES = 1_000_000


def load_yaml(text: str, source: str) -> Any:
    try:
        return YAML(typ="safe", pure=True).load(text)
    except MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        began = f" ({error.context} from line {error.context_mark.line + 1})" if error.context_mark else ""
        nearby = text.split("\n")[max(0, mark.line - 1) : mark.line + 1]
        unseen = "; there is a no-break space here, where YAML needs a plain one" * ("\xa0" in "".join(nearby))
        raise InputError(f"{source}:{mark.line + 1}: bad YAML: {error.problem}{began}{unseen}") from None
    except (YAMLError, ValueError, TypeError, AssertionError, RecursionError) as error:
        raise InputError(f"{source}: bad YAML: {str(error).splitlines()[0]}") from None


class Document:
    """The data of a spec, and errors that point into its source."""

    def __init__(self, data: Any, source: str, text: str = "") -> None:
        self.data, self.source, self.text = data, source, text
        self.overridden: dict[Place, str] = {}
        self.moved: dict[Place, Place] = {}
        """Where in the source an entry stands that was expanded to another place."""
        if not isinstance(data, dict):
            raise InputError(f"{source}:1: a spec is a mapping with the keys name, task, generators and algorithms")

    @classmethod
    def parse(cls, text: str, source: str) -> "Document":
        return cls(load_yaml(text, source), source, text)

    def error(self, place: Place, message: str) -> InputError:
        place = (*self.moved.get(place[:2], place[:2]), *place[2:])
        for length in range(len(place), 0, -1):
            if place[:length] in self.overridden:
                return InputError(f"--set {self.overridden[place[:length]]}: {message}")
        return InputError(f"{self.source}{f':{self._line(place)}' if self.text else ''}: {message}")

    def _line(self, place: Place) -> int:
        node = YAML(typ="safe", pure=True).compose(self.text)
        line = node.start_mark.line
        for part in place:
            if isinstance(node, SequenceNode) and isinstance(part, int) and part < len(node.value):
                node = node.value[part]
                line = node.start_mark.line
            elif isinstance(node, MappingNode):
                for key, value in node.value:
                    if key.value == str(part):
                        node, line = value, key.start_mark.line
        return int(line) + 1

    def check_values(self) -> None:
        """Refuse what JSON cannot store, and aliases that multiply without end."""
        pending: list[tuple[Place, Any]] = [((), self.data)]
        for _ in range(MOST_VALUES):
            if not pending:
                return
            place, value = pending.pop()
            if len(place) > 20:
                raise self.error(place, "values are nested too deeply")
            if isinstance(value, dict):
                if odd := [key for key in value if not isinstance(key, str)]:
                    raise self.error((*place, odd[0]), f"the key {odd[0]!r} is not text")
                pending += [((*place, key), item) for key, item in value.items()]
            elif isinstance(value, list):
                pending += [((*place, index), item) for index, item in enumerate(value)]
            elif isinstance(value, str) and UNDECODED in value:
                raise self.error(place, UNDECODED_ADVICE)
            elif not isinstance(value, str | int | None) and not (isinstance(value, float) and math.isfinite(value)):
                raise self.error(place, f"{value} is not text or a finite number; put it in quotes if it is text")
        raise self.error((), f"the spec holds more than {MOST_VALUES:,} values")

    def override(self, assignment: str) -> None:
        """Apply KEY=VALUE. KEY is a dotted path, in which a list's entry goes by index, name or label; a bare
        generator parameter stands for that parameter in every entry that has it."""
        key, equals, text = assignment.partition("=")
        if not equals or not key:
            raise InputError(f"--set {assignment}: expected KEY=VALUE, such as limits.time=10s")
        path, value = key.split("."), load_yaml(text, f"--set {key}")
        generators = self.data.get("generators")
        entries = enumerate(generators if isinstance(generators, list) else [])
        owners = [index for index, entry in entries if isinstance(entry, dict) and key in entry]
        paths = [path] if key in Spec.model_fields or not owners else [["generators", str(i), key] for i in owners]
        for each in paths:
            for place in self._assign(self.data, each, value, (), assignment):
                self.overridden[place] = assignment

    def _assign(self, target: Any, path: Sequence[str], value: Any, place: Place, assignment: str) -> Iterator[Place]:
        head, rest = path[0], path[1:]
        keys: list[Any] = [head]
        if isinstance(target, list):
            names = [
                [str(index), *((entry.get("name"), entry.get("label")) if isinstance(entry, dict) else (entry,))]
                for index, entry in enumerate(target)
            ]
            keys = [index for index, known in enumerate(names) if head in known]
            if not keys:
                valid = {name for known in names for name in known if isinstance(name, str)}
                raise InputError(f"--set {assignment}: {unknown('entry', head, valid)}")
        elif not isinstance(target, dict):
            raise InputError(f"--set {assignment}: {'.'.join(map(str, place))} has no parts to set")
        for key in keys:
            if not rest:
                target[key] = value
                yield (*place, key)
                continue
            if isinstance(target, list) and isinstance(target[key], str):
                target[key] = {"name": target[key]}
            elif isinstance(target, dict) and key not in target:
                target[key] = {}
                yield (*place, key)
            target[key] = copy(target[key])  # a YAML anchor may share it with other places
            yield from self._assign(target[key], rest, value, (*place, key), assignment)
