"""runs/ holds a small real run of each released format. They are never edited."""

import json
import shutil

import pytest
from helpers import ROOT

import eliminant
from eliminant import InputError
from eliminant.reports.markdown import markdown
from eliminant.reports.summary import summarise
from eliminant.runner.experiment import execute, stored_experiment
from eliminant.stored.records import MEASUREMENTS, samples_by_round
from eliminant.stored.results import FORMAT_VERSION, open_run

RUNS = ROOT / "tests" / "stored" / "runs"


def test_there_is_a_run_of_every_format():
    versions = {open_run(folder).manifest["format_version"] for folder in RUNS.iterdir()}
    assert versions == set(range(1, FORMAT_VERSION + 1))


@pytest.mark.parametrize("name", sorted(folder.name for folder in RUNS.iterdir()))
def test_a_stored_run_opens_whole_and_reruns_alike(name, tmp_path):
    run = open_run(RUNS / name)
    on_disk = map(json.loads, (run.folder / "records.jsonl").read_text().splitlines())
    for record, line in zip(run.records, on_disk, strict=True):
        assert record.items() >= line.items()
        assert record.keys() >= {*MEASUREMENTS, "inputs_hash"}
        spec = run.manifest["spec"]
        assert list(map(len, samples_by_round(record))) == [spec["repeats"]] * spec["rounds"]
    assert "bareiss" in markdown(summarise(run))
    keys = ("label", "params", "status", "problem_hash", "result_hash", "result_terms")
    again = execute(stored_experiment(run), tmp_path)
    before, after = (sorted(repr([record[key] for key in keys]) for record in each.records) for each in (run, again))
    assert before == after
    assert again.manifest["environment"]["files"] == run.manifest["environment"]["files"]


def test_what_format_1_did_not_measure_is_null():
    frame = eliminant.load_results(RUNS / "format-1")
    assert frame[["term_products", "metrics", "reused_from"]].isna().all(axis=None)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"format_version": FORMAT_VERSION + 1}, "upgrade"), ({"files": {"chio.py": "../../x.py"}}, "outside the run")],
)
def test_a_manifest_that_cannot_be_followed(tmp_path, change, message):
    path = shutil.copytree(RUNS / "format-1-plugin", tmp_path / "run") / "manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(InputError, match=message):
        stored_experiment(open_run(path.parent))
