"""Runs an experiment from its spec to its finished folder."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from eliminant.model.errors import EliminantError, InputError
from eliminant.reports.markdown import markdown
from eliminant.reports.summary import summarise
from eliminant.runner import provenance
from eliminant.runner.cluster import Cluster
from eliminant.runner.local import run_locally
from eliminant.runner.schedule import Schedule
from eliminant.runner.storage import OpenRun
from eliminant.specs.cells import Experiment
from eliminant.specs.document import Document
from eliminant.specs.loading import SpecSource, load, resolve
from eliminant.stored.records import Record
from eliminant.stored.results import INPUTS, Location, Run

if TYPE_CHECKING:
    import pandas


class Progress(Protocol):
    def __call__(self, folder: Path, done: int, cells: int) -> Callable[[Record], None]:
        """Told where the run goes and how far it already is; returns what to call with each new record."""


def run(
    spec: SpecSource,
    results: Location = "results",
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    overrides: Iterable[str] = (),
    fresh: bool = False,
) -> "pandas.DataFrame":
    """Run a spec (a path, a shipped experiment's name or a dict), store the run, and return its records.

    The arguments are those of `eliminant run`; `overrides` are its `--set` assignments.
    """
    return execute(load(spec, overrides), Path(results), jobs, scheduler, fresh).frame()


def stored_experiment(earlier: Run) -> Experiment:
    """The experiment of a run, from its folder alone. Its plug-ins are run as code."""
    stored = earlier.manifest["files"]
    document = Document(earlier.manifest["spec"], str(earlier.folder))
    return resolve(document, lambda name: earlier.folder / INPUTS / Path(stored.get(name, name)).name)


def server_setup(experiment: Experiment, files: dict[str, Path]) -> dict[str, Any]:
    spec = experiment.spec
    return {
        "files": {name: str(path.resolve()) for name, path in files.items()},
        "algorithms": sorted({cell["algorithm"] for batch in experiment.batches() for cell in batch}),
        **spec.model_dump(include={"plugins", "seed", "repeats", "rounds", "threads", "count"}),
    }


def execute(
    experiment: Experiment,
    results: Path,
    jobs: int = 1,
    scheduler: str | None = None,
    fresh: bool = False,
    progress: Progress | None = None,
) -> Run:
    if jobs < 1 or (scheduler and jobs > 1):
        raise InputError("jobs must be at least 1, and does not combine with a scheduler, whose workers decide")
    spec, names = experiment.spec, [entry.name for entry in experiment.spec.algorithms]
    with ExitStack() as stack:
        cluster = stack.enter_context(closing(Cluster(scheduler, names))) if scheduler else None
        description = {
            "spec": spec.model_dump(),
            "published": experiment.published,
            "cells": sum(map(len, experiment.batches())),
            "jobs": None if cluster else jobs,
            "hosts": cluster.hosts if cluster else None,
            "environment": provenance.environment(experiment.registry, names),
        }
        try:
            current = stack.enter_context(
                closing(OpenRun.start(results / spec.name, description, experiment.files, fresh))
            )
            report = progress(current.folder, len(current.records), current.manifest["cells"]) if progress else None

            def store(record: Record) -> None:
                current.append(record)
                if report:
                    report(record)

            schedule = Schedule(experiment, current.records, store)
            # Workers read the run's own copies, so editing a file meanwhile cannot mix two versions.
            copies = {name: current.folder / INPUTS / stored for name, stored in current.manifest["files"].items()}
            if cluster:
                cluster.run(schedule, server_setup(experiment, copies))
            else:
                run_locally(schedule, server_setup(experiment, copies), jobs)
            finished = Run(current.folder, current.finished_manifest(), current.records)
            current.finish(finished.manifest, markdown(summarise(finished)))
        except OSError as error:
            raise EliminantError(
                f"cannot write under {results}: {error.strerror or error}. "
                "Finished cells are kept; once that is mended, the same command continues the run."
            ) from None
    return finished
