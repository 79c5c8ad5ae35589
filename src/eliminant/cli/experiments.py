"""`eliminant run`, `rerun`, `check`, `list` and `schema`."""

import sys
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

from eliminant.cli.console import say
from eliminant.stored.records import FAULTS, Record, describe

if TYPE_CHECKING:
    from eliminant.specs.cells import Experiment
    from eliminant.stored.results import Run

app = typer.Typer()

Results = Annotated[Path, Option(help="The folder that holds runs.")]
RunName = Annotated[str, Argument(help="A run's folder, or an experiment's name for its latest run.")]
Specs = Annotated[list[str], Argument(help="Paths of specs, or names of shipped experiments.")]
Overrides = Annotated[list[str] | None, Option("--set", help="KEY=VALUE, such as limits.time=10s; may be repeated.")]
Jobs = Annotated[int, Option(min=1, max=1024, help="Cells to run side by side. More than 1 disturbs timings.")]
Scheduler = Annotated[str | None, Option(help="The address of a dask.distributed scheduler to run on.")]
RESULTS = Path("results")


@app.command()
def run(
    specs: Specs,
    results: Results = RESULTS,
    jobs: Jobs = 1,
    scheduler: Scheduler = None,
    overrides: Overrides = None,
    fresh: Annotated[bool, Option("--fresh", help="Start anew instead of continuing an unfinished run.")] = False,
) -> None:
    """Run experiments, store their records, and print their tables."""
    from eliminant.specs.loading import load
    from eliminant.stored.results import TABLES

    faults = 0
    for experiment in [load(spec, overrides or ()) for spec in specs]:
        finished = _execute(experiment, results, jobs, scheduler, fresh)
        print((finished.folder / TABLES).read_text(encoding="utf-8"))
        faults += _report_faults(finished)
    raise typer.Exit(bool(faults))


@app.command()
def rerun(run: RunName, results: Results = RESULTS, jobs: Jobs = 1, scheduler: Scheduler = None) -> None:
    """Repeat a run from its folder alone, and say what differs. Plug-ins stored in it are run as code."""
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
def check(specs: Specs, overrides: Overrides = None) -> None:
    """Check specs without running their cells."""
    from eliminant.specs.loading import load

    for spec in specs:
        experiment = load(spec, overrides or ())
        print(f"{experiment.spec.name}: valid, {sum(map(len, experiment.batches())):,} cells")


@app.command("list")
def list_names() -> None:
    """List the shipped experiments, the algorithms and the generators."""
    from eliminant.model.problem import TASKS
    from eliminant.model.registry import Registry, keyword_parameters
    from eliminant.specs.document import load_yaml
    from eliminant.specs.loading import shipped

    def signature(function: Any) -> str:
        parameters = keyword_parameters(function).values()
        return ", ".join(p.name if p.default is p.empty else f"{p.name}={p.default}" for p in parameters)

    registry = Registry.complete()
    titles = {name: load_yaml(path.read_text(encoding="utf-8"), name)["title"] for name, path in shipped().items()}
    sections = {"Experiments": titles}
    for task in TASKS:
        methods = filter(None, (registry.find(task, name) for name in sorted(registry.names(task))))
        sections[f"Algorithms for {task}"] = {method.name: signature(method.function) for method in methods}
    sections["Generators"] = {name: signature(each.function) for name, each in sorted(registry.generators.items())}
    for heading, entries in sections.items():
        print(heading, *(f"  {name:28}{detail}".rstrip() for name, detail in entries.items()), "", sep="\n")


@app.command()
def schema() -> None:
    """Print the JSON Schema of a spec, for editors."""
    import json

    from eliminant.specs.schema import json_schema

    print(json.dumps(json_schema(), indent=1))


def _execute(experiment: "Experiment", results: Path, jobs: int, scheduler: str | None, fresh: bool) -> "Run":
    from eliminant.runner.experiment import execute

    with ExitStack() as stack:

        def progress(folder: Path, done: int, cells: int) -> Callable[[Record], None]:
            say(f"Continuing {folder} from {done} of {cells} cells" if done else f"Running {cells} cells into {folder}")
            if not sys.stderr.isatty():
                return lambda record: None
            from rich.console import Console
            from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

            columns = experiment.spec.name, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn()
            bar = stack.enter_context(Progress(*columns, console=Console(stderr=True), refresh_per_second=2))
            task = bar.add_task("", total=cells, completed=done)
            return lambda record: bar.advance(task)

        try:
            return execute(experiment, results, jobs, scheduler, fresh, progress)
        except KeyboardInterrupt:
            stack.close()
            say("Interrupted. Finished cells are kept, and the same command continues the run.")
            raise typer.Exit(130) from None


def _report_faults(finished: "Run") -> int:
    faults = [record for record in finished.records if record["status"] in FAULTS]
    for record in faults[:20]:
        say(f"{record['status']}: {describe(record)}: {record['message']}")
    if len(faults) > 20:
        say(f"and {len(faults) - 20} more such cells")
    unsupported = {(r["label"], r["message"]): None for r in finished.records if r["status"] == "unsupported"}
    for label, message in list(unsupported)[:10]:
        say(f"unsupported: {label}: {message}")
    return len(faults)
