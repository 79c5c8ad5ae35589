"""What can be said about a run before it starts: whether it is needed, and how long it will take."""

import json
from contextlib import suppress
from pathlib import Path

from eliminant.model.errors import InputError
from eliminant.runner.experiment import describe_run
from eliminant.runner.storage import finished_run
from eliminant.specs.cells import Experiment
from eliminant.stored.results import MANIFEST, read_manifest

_WORK = (
    *("task", "modulus", "form", "only", "generators", "algorithms", "arithmetic"),
    *("instances", "repeats", "rounds", "threads", "count", "limits"),
)
"""The keys of a spec on which the length of its run mostly depends."""


def already_run(experiment: Experiment, results: Path, jobs: int, on_cluster: bool) -> Path | None:
    """A finished run of this very spec, with the same files, code and packages, on this machine."""
    description = describe_run(experiment, jobs)
    if on_cluster:
        description |= {"jobs": None, "hosts": {}}
    return finished_run(results / experiment.spec.name, description, experiment.files)


def expected_seconds(experiment: Experiment, results: Path, as_written: bool = True) -> float | None:
    """For one cell at a time: what the latest run of the same grid took, or else what the spec says `as_written`."""
    work = json.loads(experiment.spec.model_dump_json(include=set(_WORK)))
    for path in sorted((results / experiment.spec.name).glob(f"*/{MANIFEST}"), reverse=True):
        with suppress(InputError):
            manifest = read_manifest(path.parent)
            if manifest["seconds"] and manifest["jobs"] and all(manifest["spec"].get(k) == work[k] for k in _WORK):
                return float(manifest["seconds"] * manifest["jobs"])
    return experiment.spec.takes if as_written else None


def roughly(seconds: float) -> str:
    """
    >>> roughly(0.3), roughly(42), roughly(400), roughly(7500)
    ('1 s', '42 s', '7 min', '2 h 5 min')
    """
    hours, minutes = divmod(round(seconds / 60), 60)
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    return f"{hours} h {minutes} min" if hours else f"{minutes} min"
