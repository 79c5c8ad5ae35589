"""Everything that a report says about a run."""

from dataclasses import dataclass, field, replace

from pydantic import ValidationError

from eliminant.model.errors import InputError
from eliminant.reports.claims import Verdict, judge
from eliminant.reports.notes import earlier_runs
from eliminant.reports.quotes import quoted
from eliminant.reports.tables import Table, lay_out
from eliminant.specs import schema
from eliminant.specs.presentation import Quote
from eliminant.stored.records import Record
from eliminant.stored.results import MANIFEST, Run


@dataclass(frozen=True)
class Summary:
    title: str
    description: str | None
    origin: str
    tables: list[Table]
    verdicts: list[Verdict]
    name: str = ""
    quotes: dict[str, str] = field(default_factory=dict)

    def table(self, name: str) -> Table | None:
        """By its name, or its number from 1."""
        return next((each for number, each in enumerate(self.tables, 1) if name in (each.name, str(number))), None)


def spec_of(run: Run) -> schema.Spec:
    try:
        return schema.Spec.model_validate(run.manifest["spec"])
    except ValidationError as error:
        raise InputError(f"{run.folder / MANIFEST}: the stored spec is damaged: {error.errors()[0]['msg']}") from None


def in_spec_order(run: Run) -> list[Record]:
    """The records as the spec lists them, whatever order parallel jobs finished them in."""
    return sorted(run.records, key=lambda record: record["position"])


def summarise(run: Run) -> Summary:
    spec = spec_of(run)
    records = in_spec_order(run)
    default = [schema.Table()]
    if floats := [name for name in spec.arithmetic if name != "exact"]:
        default.append(schema.Table(value=["rel_error"], where={"arithmetic": list(floats)}))
    tables = [lay_out(table, spec, records, run.manifest["published"]) for table in spec.tables or default]
    tables = [replace(table, name=table.name or str(number)) for number, table in enumerate(tables, 1)]
    verdicts = [judge(claim, records) for claim in spec.claims]
    quotes = {str(quote.name): _figure_or_reason(quote, records) for quote in spec.quotes}
    return Summary(spec.title or spec.name, spec.description, _origin(run, spec), tables, verdicts, spec.name, quotes)


def _figure_or_reason(quote: Quote, records: list[Record]) -> str:
    """A figure that a run lacks must not cost the run its tables."""
    try:
        return quoted(quote, records)
    except InputError as error:
        return f"?? ({error})"


def _origin(run: Run, spec: schema.Spec) -> str:
    manifest, environment = run.manifest, run.manifest["environment"]
    commit = f", commit {environment['commit'][:10]}" if environment["commit"] else ""
    commit += " with uncommitted changes" if environment["dirty"] else ""
    machine = f"{environment['cpu']}, {spec.threads} thread{'s' * (spec.threads > 1)}"
    if manifest.get("hosts"):
        machine = f"a cluster of {', '.join(sorted({host['cpu'] for host in manifest['hosts'].values()}))}"
    text = f"Run {run.name}{commit}, on {machine}."
    if (manifest["jobs"] or 1) > 1:
        text += f" {manifest['jobs']} cells ran at a time, which disturbs timings."
    if reused := [record for record in run.records if record.get("reused_from")]:
        text += f" {len(reused)} of its {len(run.records)} cells come from {earlier_runs(reused)}."
    if not manifest["finished"]:
        text += f" Unfinished: {len(run.records)} of {manifest['cells']} cells."
    return text
