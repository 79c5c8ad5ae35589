"""A cell says what to measure; a record is the cell with its measurements. Both are plain JSON data."""

import json
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias, get_args

Cell: TypeAlias = dict[str, Any]
Record: TypeAlias = dict[str, Any]

KEYS = ("task", "problem", "generator", "arithmetic", "algorithm", "instance", "step")
"""What tables and filters can select by, besides a generator's parameters."""
FAULTS = ("wrong", "error")
LIMITED = ("timeout", "memory")
Metric: TypeAlias = Literal[
    "time",
    "peak_memory",
    "result_terms",
    "peak_terms",
    "substituted_terms",
    "result_fractions",
    "additions",
    "multiplications",
    "divisions",
    "rel_error",
    "est_error_min",
    "est_error_max",
    "spurious_terms",
    "lost_terms",
]
METRICS: tuple[str, ...] = get_args(Metric)
MEASUREMENTS = (*METRICS, "samples", "problem_hash", "result_hash", "steps", "choice", "host")


def new_record(cell: Cell, status: str, message: str | None = None, **measured: Any) -> Record:
    """A record in which whatever is not given is null."""
    return {**cell, "status": status, "message": message, **dict.fromkeys(MEASUREMENTS), **measured}


def identity(cell: Cell) -> str:
    """Equal for the same cell in any run."""
    parts = [cell[key] for key in ("task", "generator", "params", "instance", "label", "arithmetic")]
    return json.dumps(parts, sort_keys=True)


def describe(cell: Cell) -> str:
    params = " ".join(f"{key}={value}" for key, value in cell["params"].items() if value is not None)
    return f"{cell['label']} on {cell['task']} {cell['problem']} {params} #{cell['instance']} ({cell['arithmetic']})"


def lookup(cell: Cell, key: str) -> Any:
    """A cell's value for a key of a table. There, `algorithm` means the label."""
    value = cell.get("label" if key == "algorithm" else key) if key in KEYS else cell["params"].get(key)
    return json.dumps(value) if isinstance(value, list | dict) else value


def matches(cell: Cell, where: Mapping[str, list[Any]]) -> bool:
    return all(lookup(cell, key) in values for key, values in where.items())


def differences(before: Mapping[str, Any], after: Mapping[str, Any], prefix: str = "") -> list[str]:
    """Each key whose value differs between two descriptions of an environment."""
    found = []
    for key in dict.fromkeys([*before, *after]):
        old, new = before.get(key), after.get(key)
        if isinstance(old, Mapping) and isinstance(new, Mapping):
            found += differences(old, new, f"{prefix}{key}.")
        elif old != new:
            found.append(f"{prefix}{key}: {old} → {new}")
    return found
