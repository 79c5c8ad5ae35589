"""`eliminant run --all`, on a shelf of two small experiments."""

import shutil

import pytest
from helpers import write_spec
from typer.testing import CliRunner

from eliminant import InputError, native
from eliminant.cli import app
from eliminant.runner import experiment, provenance
from eliminant.specs import loading
from eliminant.stored.results import open_run


def command(*arguments):
    result = CliRunner().invoke(app, list(arguments), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.output


@pytest.fixture
def shelf(tmp_path, monkeypatch):
    specs = {}
    for name, group in (("one", "peers"), ("two", "papers")):
        (tmp_path / name).mkdir()
        small = {"algorithms": ["minor"], "generators": [{"name": "band", "n": 2}]}
        specs[name] = write_spec(tmp_path / name, name=name, group=group, takes="10min", **small)
    monkeypatch.setattr(loading, "shipped", lambda: specs)
    monkeypatch.chdir(tmp_path)


def test_what_is_finished_with_this_code_is_not_run_again(shelf, tmp_path, monkeypatch):
    assert "2 experiments take about 20 min" in command("check", "--all")
    command("run", "--group", "papers")
    (finished,) = tmp_path.glob("results/*/*")
    assert "The run takes about 10 min" in command("run", "--all")
    assert list(tmp_path.glob("results/two/*")) == [finished]
    assert "Nothing is left" in command("run", "--all")
    shutil.rmtree(tmp_path / "results" / "one")
    monkeypatch.setattr(provenance, "_code_hash", lambda: "edited")
    lines = {line.split()[0]: line for line in command("check", "--all").splitlines()}
    assert lines["one"].endswith("about 10 min")
    assert lines["two"].endswith(" s")  # as its last run took


def test_the_listing(shelf, monkeypatch):
    monkeypatch.setattr(native, "missing", lambda: "it was not built")
    assert command("list").startswith("The papers' experiments (--group papers)\n  two\n\nComparisons")
    assert command("list").endswith("The compiled core is missing: it was not built\n")


@pytest.mark.parametrize("arguments", ["", "one --all", "--group paper", "--all --extend one", "one --force"])
def test_what_cannot_be_meant(shelf, arguments):
    with pytest.raises(InputError):
        command("run", *arguments.split())


def test_tables_that_fail_cost_neither_the_run_nor_the_next(shelf, tmp_path, monkeypatch):
    summarise = experiment.summarise

    def failing_for_two(run):
        if run.manifest["spec"]["name"] == "two":
            raise InputError("no such column")
        return summarise(run)

    monkeypatch.setattr(experiment, "summarise", failing_for_two)
    result = CliRunner().invoke(app, ["run", "--all"], catch_exceptions=False)
    assert (result.exit_code, "error: two: no such column" in result.output) == (1, True)
    assert all(open_run(name).manifest["finished"] for name in ("one", "two"))
