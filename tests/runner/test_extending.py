import json
import shutil

import pytest
from helpers import cli, write_spec

import eliminant
from eliminant import InputError
from eliminant.runner import extension
from eliminant.runner.experiment import describe_run, execute, stored_experiment
from eliminant.runner.schedule import Schedule
from eliminant.specs.loading import load
from eliminant.stored.results import open_run

PLUGIN = """\
from eliminant import algorithm
from eliminant.algos import minor

@algorithm("det", "{name}")
def det(matrix, ring):
    {imports}
    return minor.det(matrix, ring)
"""
SPEC = {"plugins": ["first.py", "second.py"], "algorithms": ["first", "second", "bareiss"], "count": False}


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    (folder / "first.py").write_text(PLUGIN.format(name="first", imports="from tools.deep import ONE"))
    (folder / "second.py").write_text(PLUGIN.format(name="second", imports=""))
    (folder / "tools").mkdir()
    (folder / "tools" / "__init__.py").write_text("")
    (folder / "tools" / "deep.py").write_text("from .deeper import ONE\n")
    (folder / "tools" / "deeper.py").write_text("ONE = 1\n")
    (folder / "unused.py").write_text("")
    eliminant.run(write_spec(folder, **SPEC), folder / "results")
    return folder


@pytest.fixture
def study(original, tmp_path):
    return shutil.copytree(original, tmp_path / "study")


def kept(study, run=None, **changes):
    found = extension.unchanged(run or open_run("trial", study / "results"), load(write_spec(study, **SPEC | changes)))
    return sorted({record["label"] for record in found})


def test_only_new_and_changed_cells_are_measured(study):
    earlier = open_run("trial", study / "results")
    before = contents(earlier.folder)
    (study / "second.py").write_text((study / "second.py").read_text() + "# edited\n")
    spec = write_spec(study, **SPEC | {"generators": [{"name": "band", "n": [1, 2, 3]}]})
    assert "5 of 9 cells are left" in cli("run", spec, "--extend", "trial", cwd=study).stderr
    assert contents(earlier.folder) == before
    shutil.rmtree(earlier.folder)
    later = open_run("trial", study / "results")
    assert later.manifest["extends"] == [{"run": earlier.name, "differences": []}]
    assert sorted(record["position"] for record in later.records) == list(range(9))
    reused = {(r["label"], r["params"]["n"]): r["samples"] for r in later.records if r["reused_from"] == earlier.name}
    assert reused == {(r["label"], r["params"]["n"]): r["samples"] for r in earlier.records if r["label"] != "second"}
    frame = eliminant.run(spec, study / "results", extend=later.frame())
    assert frame.reused_from.value_counts().to_dict() == {earlier.name: 4, later.name: 5}


def test_what_counts_as_a_change(study):
    assert kept(study, title="Renamed", instances=2, limits={"time": "1h"}) == ["bareiss", "first", "second"]
    assert kept(study, algorithms=[{"name": "first", "label": "A"}, {"name": "first", "label": "B"}]) == ["A"]
    assert kept(study, algorithms=[{"name": "minor", "label": "bareiss"}]) == []
    for change in ({"seed": 1}, {"rounds": 2}, {"count": True}, {"modulus": 7}, {"limits": {"time": "0.001us"}}):
        assert kept(study, **change) == [], change
    (study / "unused.py").write_text("# edited")
    (study / "tools" / "deeper.py").write_text("ONE = 2\n")
    assert kept(study) == ["bareiss", "second"]


def test_a_limit_stands_until_it_is_changed_and_an_error_is_tried_again(study):
    run = open_run("trial", study / "results")
    for record in run.records:
        record["status"] = {"first": "timeout", "second": "error", "bareiss": "wrong"}[record["label"]]
    assert kept(study, run) == ["bareiss", "first"]
    assert kept(study, run, limits={"time": "1h"}) == []


@pytest.mark.parametrize(("sizes", "taken"), [([2, 3], ["timeout", "skipped"]), ([3], [])])
def test_a_cell_stays_skipped_only_while_a_smaller_one_met_a_limit(study, sizes, taken):
    run, stored = open_run("trial", study / "results"), []
    for record in run.records:
        record["status"] = "timeout" if record["params"]["n"] == 2 else "skipped"
    experiment = load(write_spec(study, generators=[{"name": "band", "n": sizes}], algorithms=["bareiss"], count=False))
    Schedule(experiment, [], stored.append).take_over(extension.unchanged(run, experiment))
    assert [record["status"] for record in stored] == taken


@pytest.mark.parametrize(("key", "value"), [("cpu", "Z80"), ("packages", {"numpy": "0.1"}), ("code_hash", "0")])
def test_other_conditions_are_refused_unless_forced(study, key, value):
    path = next(study.glob("results/*/*/manifest.json"))
    manifest = json.loads(path.read_text())
    manifest["environment"][key] = value
    path.write_text(json.dumps(manifest))
    with pytest.raises(InputError, match=f"{key}.*--force"):
        eliminant.run(study / "spec.yaml", study / "results", extend="trial")
    assert len(list(study.glob("results/*/*"))) == 1
    frame = eliminant.run(study / "spec.yaml", study / "results", extend=path.parent, force=True)
    assert frame.reused_from.notna().all()
    assert frame.attrs["manifest"]["extends"][0]["differences"][0].startswith(key)


def test_a_run_holds_the_modules_that_its_plugins_import(study, tmp_path):
    earlier = open_run(shutil.move(next(study.glob("results/*/*")), tmp_path / "moved"))
    shutil.rmtree(study)
    modules = {"tools/__init__.py", "tools/deep.py", "tools/deeper.py"}
    assert earlier.manifest["environment"]["files"].keys() == {"first.py", "second.py", *modules}
    before = contents(earlier.folder)
    later = execute(stored_experiment(earlier), tmp_path / "results")
    assert [record["status"] for record in later.records] == ["ok"] * 6
    assert [record["inputs_hash"] for record in later.records] == [record["inputs_hash"] for record in earlier.records]
    assert later.manifest["environment"] == earlier.manifest["environment"]
    assert contents(earlier.folder) == before


def test_an_edit_shows_in_the_environment(study):
    before = describe_run(load(study / "spec.yaml"))["environment"]["files"]
    (study / "tools" / "deep.py").write_text("ONE = 1\n")
    after = describe_run(load(study / "spec.yaml"))["environment"]["files"]
    assert {name for name in before if before[name] != after.get(name)} == {"tools/deep.py", "tools/deeper.py"}
