"""`eliminant run`, `rerun`, `check`, `list` and `schema`."""

import sys
from collections.abc import Callable
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

from eliminant.cli.console import say
from eliminant.model.errors import EliminantError, InputError, unknown
from eliminant.stored.records import FAULTS, NO_COUNTS, Record, describe

if TYPE_CHECKING:
    from eliminant.specs.cells import Experiment
    from eliminant.stored.results import Run

app = typer.Typer()

Results = Annotated[Path, Option(help="The folder that holds runs.")]
RunName = Annotated[str, Argument(help="A run's folder, or an experiment's name for its latest run.")]
Specs = Annotated[list[str] | None, Argument(help="Paths of specs, or names of shipped experiments.")]
Overrides = Annotated[list[str] | None, Option("--set", help="KEY=VALUE, such as limits.time=10s; may be repeated.")]
Jobs = Annotated[int, Option(min=1, max=1024, help="Cells to run side by side. More than 1 disturbs timings.")]
Scheduler = Annotated[str | None, Option(help="The address of a dask.distributed scheduler to run on.")]
Everything = Annotated[bool, Option("--all", help="Every shipped experiment.")]
Group = Annotated[str | None, Option(help="The shipped experiments of one group, as `eliminant list` shows them.")]
RESULTS = Path("results")
MOST_LISTED = 20


@app.command()
def run(
    specs: Specs = None,
    results: Results = RESULTS,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    overrides: Overrides = None,
    fresh: Annotated[bool, Option("--fresh", help="Start anew, whatever has been run or begun before.")] = False,
    extend: Annotated[str | None, Option(metavar="RUN", help="Take over this run's unchanged cells.")] = None,
    force: Annotated[bool, Option("--force", help="Extend even a run from another machine or other versions.")] = False,
    everything: Everything = False,
    group: Group = None,
) -> None:
    """Run experiments, store their records, and print their tables. Plug-ins and commands in them are run as code.

    With --all or --group, those that the same code has finished on this machine are skipped.
    """
    from eliminant.specs.loading import load
    from eliminant.stored.results import TABLES, open_run

    names, many = _chosen(specs, everything, group), everything or bool(group)
    if (force and not extend) or (extend and len(names) > 1):
        raise InputError("--extend takes one spec, and --force goes with --extend")
    experiments = {name: load(name, overrides or ()) for name in names}
    earlier = open_run(extend, results) if extend else None
    done = _plan(experiments, results, jobs, bool(scheduler), many and not fresh, not overrides) if not earlier else {}
    faults = 0
    for name in names:
        if name in done:
            faults += _report_faults(open_run(done[name]))
            continue
        # Its files may have been edited while the others ran.
        try:
            experiment = experiments[name] if len(names) == 1 else load(name, overrides or ())
            for warning in experiment.warnings:
                say(f"warning: {warning}")
            finished = _execute(experiment, results, jobs, scheduler, fresh, earlier, force)
        except EliminantError as error:
            if len(names) == 1:
                raise
            say(f"error: {experiments[name].spec.name}: {error}")  # the others need not wait for it to be mended
            faults += 1
            continue
        print((finished.folder / TABLES).read_text(encoding="utf-8"), flush=True)
        faults += _report_faults(finished)
    raise typer.Exit(bool(faults))


@app.command()
def rerun(run: RunName, results: Results = RESULTS, jobs: Jobs = 1, scheduler: Scheduler = None) -> None:
    """Repeat a run from its folder alone, and say what differs. Its plug-ins and commands are run as code."""
    from eliminant.reports import comparison
    from eliminant.runner.experiment import stored_experiment
    from eliminant.stored.results import open_run

    earlier = open_run(run, results)
    later = _execute(stored_experiment(earlier), results, jobs, scheduler, fresh=not earlier.manifest["finished"])
    found = comparison.compare(earlier, later)
    print(f"Reran {earlier.name} as {later.name}.\n\n{comparison.environment_text(earlier, later)}\n")
    print(comparison.outcomes_text(found))
    raise typer.Exit(bool(_report_faults(later) or any(found.changes.values())))


@app.command()
def check(
    specs: Specs = None,
    overrides: Overrides = None,
    everything: Everything = False,
    group: Group = None,
    results: Results = RESULTS,
) -> None:
    """Check specs without running their cells, and say how long they would take. Plug-ins are run as code."""
    from eliminant.specs.loading import load

    experiments = {}
    for name in _chosen(specs, everything, group):
        experiment = experiments[name] = load(name, overrides or ())
        for warning in experiment.warnings:
            if not overrides:  # which may shrink a grid under a table
                raise InputError(warning)
            say(f"warning: {warning}")
        print(f"{experiment.spec.name}: valid, {sum(map(len, experiment.batches())):,} cells", flush=True)
    _plan(experiments, results, 1, False, everything or bool(group), not overrides)


@app.command("list")
def list_names() -> None:
    """List the shipped experiments, the algorithms and the generators."""
    from eliminant import native
    from eliminant.model.problem import TASKS
    from eliminant.model.registry import SERVED_BY, Registry, keyword_parameters
    from eliminant.specs.loading import GROUPS, shipped_groups

    def signature(function: Any) -> str:
        parameters = keyword_parameters(function).values()
        return ", ".join(p.name if p.default is p.empty else f"{p.name}={p.default}" for p in parameters)

    registry = Registry.complete()
    sections = {
        f"{GROUPS.get(group, 'Experiments')} (--group {group})": each for group, each in shipped_groups().items()
    }
    served = ", ".join(f"{task} by {other}" for task, other in SERVED_BY.items())
    algorithms = sections[f"Algorithms, their tasks and options; also served: {served}"] = {}
    for name in sorted({name for _, name in registry.algorithms}):
        methods = {task: method for task in TASKS if (method := registry.algorithms.get((task, name)))}
        options = dict.fromkeys(filter(None, (signature(method.function) for method in methods.values())))
        algorithms[name] = f"{'all' if len(methods) == len(TASKS) else ', '.join(methods):30}  {'; '.join(options)}"
    sections["Generators"] = {name: signature(each.function) for name, each in sorted(registry.generators.items())}
    for heading, entries in sections.items():
        print(heading, *(f"  {name:28}{detail}".rstrip() for name, detail in entries.items()), "", sep="\n")
    if reason := native.missing():
        print(f"The compiled core is missing: {reason}")


@app.command()
def schema() -> None:
    """Print the JSON Schema of a spec, for editors."""
    import json

    from eliminant.specs.schema import json_schema

    print(json.dumps(json_schema(), indent=1))


def _chosen(specs: list[str] | None, everything: bool, group: str | None) -> list[str]:
    """The specs to load. Shipped ones go by their paths, lest a file of the same name stand in for one."""
    from eliminant.specs.loading import shipped, shipped_groups

    if bool(specs) + everything + bool(group) != 1:
        raise InputError("name one or more specs, or give either --all or --group; `eliminant list` shows the choice")
    if specs:
        return specs
    groups = shipped_groups()
    if group and group not in groups:
        raise InputError(unknown("group", group, groups))
    return [str(shipped()[name]) for each in ([group] if group else groups) for name in groups[each]]


def _plan(
    experiments: dict[str, "Experiment"], results: Path, jobs: int, on_cluster: bool, skip: bool, as_written: bool
) -> dict[str, Path]:
    """Say how long the runs will take. Returns the finished runs that stand in for some, if we may `skip`."""
    from eliminant.runner.planning import already_run, expected_seconds, roughly

    done, seconds = {}, {}
    for name, experiment in experiments.items():
        if skip and (folder := already_run(experiment, results, jobs, on_cluster)):
            done[name], outlook = folder, f"finished with this code, in {folder}"
        else:
            expected = seconds[name] = expected_seconds(experiment, results, as_written)
            outlook = f"about {roughly(expected)}" if expected else "no estimate"
        if len(experiments) > 1 or name in done:
            say(f"  {experiment.spec.name:28}{outlook}")
    known = [each for each in seconds.values() if each]
    if known:
        rest = f", and {len(seconds) - len(known)} with no estimate" if len(known) < len(seconds) else ""
        subject = f"{len(known)} experiments take" if len(known) > 1 else "The run takes"
        say(f"{subject} about {roughly(sum(known))}, one cell at a time{rest}.")
    elif not seconds:
        say("Nothing is left to run; --fresh runs them again.")
    return done


def _execute(
    experiment: "Experiment",
    results: Path,
    jobs: int,
    scheduler: str | None,
    fresh: bool,
    earlier: "Run | None" = None,
    force: bool = False,
) -> "Run":
    from eliminant.runner.experiment import execute
    from eliminant.runner.extension import changed_settings

    with ExitStack() as stack:
        display = None
        if sys.stderr.isatty():
            from eliminant.cli.progress import Display

            display = stack.enter_context(closing(Display(experiment.spec.name, experiment.spec.rounds)))

        def progress(folder: Path, done: int, cells: int) -> Callable[[Record], None]:
            if earlier:
                reason = "; ".join(changed_settings(earlier, experiment))
                say(f"Extending {earlier.name} into {folder}: {cells - done} of {cells} cells are left to measure")
                if reason:
                    say(f"No cell can be taken over, since the spec changed for all of them: {reason}")
            else:
                say(
                    f"Continuing {folder} from {done} of {cells} cells"
                    if done
                    else f"Running {cells} cells into {folder}"
                )
            if display:
                display.start(done, cells)
            return display.ended if display else lambda record: None

        try:
            watch = display.began if display else None
            return execute(
                experiment, results, jobs, scheduler, fresh, progress, watch=watch, earlier=earlier, force=force
            )
        except KeyboardInterrupt:
            stack.close()
            again = "the same command without --fresh" if fresh else "the same command"
            say(f"Interrupted. Finished cells are kept, and {again} continues the run.")
            raise typer.Exit(130) from None


def _report_faults(finished: "Run") -> int:
    faults = [record for record in finished.records if record["status"] in FAULTS]
    for record in faults[:MOST_LISTED]:
        say(f"{record['status']}: {describe(record)}: {record['message']}")
    if len(faults) > MOST_LISTED:
        say(f"and {len(faults) - MOST_LISTED} more such cells")
    notes = {
        f"{'note' if each['status'] == 'ok' else 'unsupported'}: {each['label']}: {each['message']}": None
        for each in finished.records
        if each["status"] == "unsupported" or (each["message"] or "").startswith(NO_COUNTS)
    }
    for note in list(notes)[:MOST_LISTED]:
        say(note)
    return len(faults)
