"""Other tables, claims and plots from a stored run. Nothing is measured, and no plug-in is run."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from eliminant.model.errors import InputError, unknown
from eliminant.reports.grouping import labels_in_order
from eliminant.reports.summary import spec_of
from eliminant.specs.document import Document, load_yaml
from eliminant.specs.loading import read_document, validated
from eliminant.specs.presentation import Presentation
from eliminant.specs.published import read_published
from eliminant.specs.references import OWN_METRIC, Checker
from eliminant.specs.schema import Spec
from eliminant.stored.records import KEYS, key_of, matches
from eliminant.stored.results import Run

_INHERITED = ("title", "description", "headings")


def checker(run: Run, document: Document) -> Checker:
    """Holds what a document says against what the run has."""
    labels = labels_in_order(spec_of(run), run.records)
    named = {key: list(dict.fromkeys(record[key] for record in run.records)) for key in ("problem", "generator")}
    named["algorithm"] = labels + [row["algorithm"] for row in run.manifest["published"] if "algorithm" in row]
    reported = {name for record in run.records for name in record.get("metrics") or ()}
    return Checker(
        document,
        _keys(run),
        labels,
        named,
        lambda: run.records,
        lambda name: name.removeprefix(OWN_METRIC) in reported,
        reported,
    )


def _keys(run: Run) -> set[str]:
    return {*KEYS, *(name for record in run.records for name in (*map(key_of, record["params"]), *record["options"]))}


def revised(run: Run, source: str | Path) -> tuple[Run, list[str]]:
    """The run as if its spec had held this file's presentation, and a warning for each filter that matches nothing.

    The file may be a whole spec, whose other keys are then ignored.
    """
    document, folder = read_document(source)
    given = document.data
    ignored = Spec.model_fields.keys() - Presentation.model_fields.keys()
    document.data = {key: value for key, value in given.items() if key not in ignored}
    wanted = validated(Presentation, document)
    manifest = dict(run.manifest)
    if (published := given.get("published")) is not None:
        if not isinstance(published, str) or not (folder / published).is_file():
            raise document.error(("published",), f"there is no file {published!r}; paths are relative to the spec")
        manifest["published"] = read_published(folder / published, _keys(run))
    checks = checker(replace(run, manifest=manifest), document)
    checks.presentation(wanted)
    manifest["spec"] = manifest["spec"] | wanted.model_dump(exclude={key for key in _INHERITED if key not in given})
    return replace(run, manifest=manifest), checks.idle


def filtered(run: Run, conditions: Iterable[str]) -> Run:
    """The cells that meet each KEY=VALUE, where a value may be a list."""
    where: dict[str, list[object]] = {}
    for condition in conditions:
        key, equals, text = condition.partition("=")
        if not equals or not key:
            raise InputError(f"--where {condition}: expected KEY=VALUE, such as n=7 or 'algorithm=[minor, auto]'")
        if key not in _keys(run):
            raise InputError(f"--where {condition}: in {run.name}: {unknown('key', key, _keys(run))}")
        # A label is matched as it stands, whatever YAML would make of it.
        is_label = any(record["label"] == text or record["problem"] == text for record in run.records)
        value = text if is_label else load_yaml(text, f"--where {key}")
        where.setdefault(key, []).extend(value if isinstance(value, list) else [value])
    records = [record for record in run.records if matches(record, where)]
    if where and not records:
        raise InputError(f"--where matches no cell of {run.name}")
    return replace(run, records=records)
