"""Runs an experiment from its spec to its finished folder."""

import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol

from eliminant.model.errors import EliminantError, InputError
from eliminant.reports.markdown import markdown
from eliminant.reports.summary import summarise
from eliminant.runner import extension, provenance
from eliminant.runner.cluster import Cluster
from eliminant.runner.local import run_locally
from eliminant.runner.schedule import Schedule
from eliminant.runner.storage import OpenRun
from eliminant.specs.cells import Experiment
from eliminant.specs.document import Document
from eliminant.specs.loading import SpecSource, load, resolve
from eliminant.stored.records import Cell, Record
from eliminant.stored.results import INPUTS, Location, Run, open_run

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
    extend: "Location | pandas.DataFrame | None" = None,
    force: bool = False,
) -> "pandas.DataFrame":
    """Run a spec (a path, a shipped experiment's name or a dict), store the run, and return its records.

    The arguments are those of `eliminant run`; `overrides` are its `--set` assignments. `extend` is a run's
    folder, an experiment's name, or what this function returned.
    """
    if extend is not None and not isinstance(extend, str | PathLike):
        extend = extend.attrs["run"]
    earlier = None if extend is None else open_run(extend, results)
    return execute(load(spec, overrides), Path(results), jobs, scheduler, fresh, earlier=earlier, force=force).frame()


def stored_experiment(earlier: Run) -> Experiment:
    """The experiment of a run, from its folder alone. Its plug-ins are run as code."""
    document = Document(earlier.manifest["spec"], str(earlier.folder))
    return resolve(document, earlier.input, earlier.manifest["modules"])


def server_setup(experiment: Experiment, files: dict[str, Path]) -> dict[str, Any]:
    spec = experiment.spec
    return {
        "files": {name: str(path.absolute()) for name, path in files.items()},
        "modules": experiment.modules,
        "algorithms": sorted({cell["algorithm"] for batch in experiment.batches() for cell in batch}),
        **spec.model_dump(include={"plugins", "seed", "repeats", "rounds", "threads", "count"}),
    }


def describe_run(experiment: Experiment, jobs: int = 1, hosts: dict[str, Any] | None = None) -> dict[str, Any]:
    """The manifest of a run that has yet to start."""
    names, hashes = [entry.name for entry in experiment.spec.algorithms], experiment.hashes
    return {
        "spec": experiment.spec.model_dump(),
        "published": experiment.published,
        "cells": sum(map(len, experiment.batches())),
        "jobs": None if hosts else jobs,
        "hosts": hosts,
        "environment": provenance.environment(experiment.registry, names)
        | {"files": {name: hashes[name] for name in experiment.files}}
        | {"programs": {name: hashes[name] for name in experiment.programs}},
        "modules": experiment.modules,
    }


def execute(
    experiment: Experiment,
    results: Path,
    jobs: int = 1,
    scheduler: str | None = None,
    fresh: bool = False,
    progress: Progress | None = None,
    *,
    watch: Callable[[Cell, int], None] | None = None,
    earlier: Run | None = None,
    force: bool = False,
) -> Run:
    """Measure every cell that neither an unfinished run of this experiment holds, nor the `earlier` run."""
    began = time.monotonic()
    if jobs < 1 or (scheduler and jobs > 1):
        raise InputError("jobs must be at least 1, and does not combine with a scheduler, whose workers decide")
    spec, names = experiment.spec, [entry.name for entry in experiment.spec.algorithms]
    with ExitStack() as stack:
        cluster = stack.enter_context(closing(Cluster(scheduler, names))) if scheduler else None
        description = describe_run(experiment, jobs, cluster.hosts if cluster else None)
        if earlier:
            description["extends"] = extension.lineage(earlier, description, force)
        try:
            current = stack.enter_context(
                closing(OpenRun.start(results / spec.name, description, experiment.files, fresh))
            )
            report, in_one_go = None, not current.records and not earlier

            def store(record: Record) -> None:
                current.append(record)
                if report:
                    report(record)

            schedule = Schedule(experiment, current.records, store)
            if earlier:
                schedule.take_over(extension.unchanged(earlier, experiment))
            report = progress(current.folder, len(current.records), current.manifest["cells"]) if progress else None
            # Workers read the run's own copies, so editing a file meanwhile cannot mix two versions.
            copies = {name: current.folder / INPUTS / stored for name, stored in current.manifest["files"].items()}
            if cluster:
                cluster.rejoin(current.manifest["hosts"])
                current.manifest["hosts"] = cluster.hosts  # to which those that join late are added
                cluster.run(schedule, server_setup(experiment, copies))
            else:
                run_locally(schedule, server_setup(experiment, copies), jobs, watch)
            seconds = round(time.monotonic() - began, 1) if in_one_go else None
            finished = Run(current.folder, current.finished_manifest() | {"seconds": seconds}, current.records)
            try:
                tables = markdown(summarise(finished))
            except Exception as error:
                # The measurements are whole, and `table --spec` can lay them out in another way.
                current.finish(finished.manifest, f"The tables could not be made: {error}\n")
                raise
            current.finish(finished.manifest, tables)
        except OSError as error:
            raise EliminantError(
                f"cannot write under {results}: {error.strerror or error}. "
                "Finished cells are kept; once that is mended, the same command continues the run."
            ) from None
    return finished
