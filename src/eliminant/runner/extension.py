"""Which cells of an earlier run a new one can take over without measuring them again."""

import json
from collections.abc import Iterator
from typing import Any

from eliminant.model.errors import InputError
from eliminant.specs.cells import Experiment
from eliminant.stored.records import Cell, Record, differences
from eliminant.stored.results import Run

_SETTINGS = ("seed", "repeats", "rounds", "threads", "count")
"""The keys of a spec that bear on every cell."""
_NOT_COMPARED = ("commit", "dirty", "files", "programs", "peers")
"""The hash of the code decides, not the commit; and a file or a program concerns only the cells that use it."""


def lineage(earlier: Run, description: dict[str, Any], force: bool) -> list[dict[str, Any]]:
    """The manifest's `extends`. Unless forced, it refuses a run from another machine or from other software."""
    before, now = earlier.manifest, description
    shared = before["environment"]["peers"].keys() & now["environment"]["peers"].keys()

    def conditions(manifest: dict[str, Any]) -> dict[str, Any]:
        environment = manifest["environment"]
        # A system that was missing has left no measurement that its arrival could spoil.
        peers = {name: environment["peers"][name] for name in sorted(shared) if before["environment"]["peers"][name]}
        cluster = sorted({host["cpu"] for host in (manifest.get("hosts") or {}).values()})
        kept = {key: value for key, value in environment.items() if key not in _NOT_COMPARED}
        return kept | {"peers": peers, "cluster": ", ".join(cluster) or None}

    found = differences(conditions(before), conditions(now))
    if found and not force:
        raise InputError(
            f"{earlier.name} was measured under other conditions, so its times may not compare with new ones: "
            f"{'; '.join(found)}. Run without --extend, or take its cells over all the same with --force (force=True)"
        )
    found += differences({"jobs": before["jobs"]}, {"jobs": now["jobs"]})
    return [*before["extends"], {"run": earlier.name, "differences": found}]


def changed_settings(earlier: Run, experiment: Experiment) -> list[str]:
    """Changes to the spec that leave no cell as it was."""
    before = {key: earlier.manifest["spec"].get(key) for key in _SETTINGS}
    return differences(before, {key: getattr(experiment.spec, key) for key in _SETTINGS})


def unchanged(earlier: Run, experiment: Experiment) -> Iterator[Record]:
    """The earlier run's record for each cell that would be measured in the same way, under its present labels."""
    if changed_settings(earlier, experiment):
        return
    cells = [cell for batch in experiment.batches() for cell in batch]
    labels = {cell["label"] for cell in cells}
    available: dict[str, list[Record]] = {}
    for record in earlier.records:
        available.setdefault(_essence(record), []).append(record)
    for cell in cells:
        # Two copies of one algorithm keep a record each, and one that was renamed keeps its own.
        alike = available.get(_essence(cell), [])
        own = [each for each in alike if each["label"] == cell["label"]]
        for record in (own or [each for each in alike if each["label"] not in labels])[:1]:
            alike.remove(record)
            if _still_stands(record, cell["limits"]):
                yield record | cell | {"reused_from": record["reused_from"] or earlier.name}


def _essence(cell: Cell) -> str:
    keys = ("task", "generator", "params", "instance", "algorithm", "options", "arithmetic", "inputs_hash")
    return json.dumps([cell.get(key) for key in keys], sort_keys=True)


def _still_stands(record: Record, limits: dict[str, Any]) -> bool:
    if record["status"] == "ok":
        return bool(max(record["samples"]) <= limits["time"] and (record["peak_memory"] or 0) <= limits["memory"])
    # An error may have been the machine's, and what was unsupported may have been installed since.
    return record["status"] not in ("error", "unsupported") and record["limits"] == limits
