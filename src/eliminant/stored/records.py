"""A cell says what to measure; a record is the cell with its measurements. Both are plain JSON data."""

import json
import statistics
from collections.abc import Mapping
from typing import Any, Literal, TypeAlias, get_args

Cell: TypeAlias = dict[str, Any]
Record: TypeAlias = dict[str, Any]

KEYS = ("task", "problem", "generator", "arithmetic", "algorithm", "instance", "step")
"""What tables and filters can select by, besides a generator's parameters."""
_PARAMETER = "params."
FAULTS = ("wrong", "error")
LIMITED = ("timeout", "memory")
NO_COUNTS = "no counts: "
"""How the message of a cell begins whose answer stands, but whose counting pass failed."""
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
    "term_products",
    "rel_error",
    "est_error_min",
    "est_error_max",
    "spurious_terms",
    "lost_terms",
]
METRICS: tuple[str, ...] = get_args(Metric)
MEASUREMENTS = (
    *METRICS,
    *("samples", "rounds", "metrics", "problem_hash", "result_hash", "steps", "choice", "host", "reused_from"),
)


def new_record(cell: Cell, status: str, message: str | None = None, **measured: Any) -> Record:
    """A record in which whatever is not given is null."""
    return {**cell, "status": status, "message": message, **dict.fromkeys(MEASUREMENTS), **measured}


def measured(record: Record, metric: str) -> Any:
    """A record's value for one of `METRICS`, or for a metric of the algorithm's own; None if it has none."""
    return record.get(metric) if metric in METRICS else (record.get("metrics") or {}).get(metric)


def samples_by_round(record: Record) -> list[list[float]]:
    """The samples of each round. The same round of an instance's cells ran side by side, if their run is the same.

    >>> samples_by_round({"samples": [1, 2, 3, 4], "rounds": 2})
    [[1, 2], [3, 4]]
    """
    samples = record.get("samples") or []
    length = max(1, len(samples) // (record.get("rounds") or 1))
    return [samples[start : start + length] for start in range(0, len(samples), length)]


def pooled(*rounds: Record) -> Record:
    """One record for a cell's rounds. A failure in any is the cell's; memory and counts are the first one's."""
    first = rounds[0]
    for each in rounds:
        if each["status"] != "ok":
            return each
        if each["problem_hash"] != first["problem_hash"]:
            return on_another_problem(each, "an earlier round")
    samples = [sample for each in rounds for sample in each["samples"]]
    pool = {"samples": samples, "time": statistics.median(samples), "rounds": sum(each["rounds"] for each in rounds)}
    return first | pool | {"metrics": typical([each["metrics"] or {} for each in rounds])}


def typical(metrics: list[dict[str, float]]) -> dict[str, float] | None:
    """The median of each metric over several calls. It is one of their values, so a count stays whole."""
    names = dict.fromkeys(name for each in metrics for name in each)
    return {name: statistics.median_low(each[name] for each in metrics if name in each) for name in names} or None


def on_another_problem(record: Record, other: str) -> Record:
    """The record of a cell whose measurements are void, since `other` was given a different problem."""
    message = (
        f"the generator {record['generator']} gave this cell another problem than {other} (problem_hash differs); "
        "it must draw every random choice from its rng"
    )
    kept = {key: record[key] for key in ("problem_hash", "host")}
    return new_record(record, "error", message, **kept)


def instance_of(cell: Cell) -> str:
    """Equal for the cells that must be given the same problem."""
    return json.dumps([cell[key] for key in ("task", "generator", "params", "instance")], sort_keys=True)


def identity(cell: Cell) -> str:
    """Equal for the same cell in any run."""
    parts = [cell[key] for key in ("task", "generator", "params", "instance", "label", "arithmetic")]
    return json.dumps(parts, sort_keys=True)


def describe(cell: Cell) -> str:
    params = " ".join(f"{key}={value}" for key, value in cell["params"].items() if value is not None)
    return f"{cell['label']} on {cell['task']} {cell['problem']} {params} #{cell['instance']} ({cell['arithmetic']})"


def key_of(parameter: str) -> str:
    """What tables and filters call a generator's parameter.

    >>> key_of("n"), key_of("step")
    ('n', 'params.step')
    """
    return _PARAMETER + parameter if parameter in KEYS else parameter


def lookup(cell: Cell, key: str) -> Any:
    """A cell's value for a key of a table. There, `algorithm` means the label, and a parameter hides an option."""
    if key in KEYS:
        value = cell.get("label" if key == "algorithm" else key)
    elif (name := key.removeprefix(_PARAMETER)) in cell["params"]:
        value = cell["params"][name]
    else:
        value = cell.get("options", {}).get(key)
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
