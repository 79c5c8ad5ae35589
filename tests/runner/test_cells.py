"""What a cell is asked, and what its record says."""

import time

import pytest
from helpers import REGISTRY, cli, stored_records, write_spec

import eliminant
from eliminant import NoInstanceError, UnsupportedError
from eliminant.cli.progress import Display
from eliminant.model.registry import Generator
from eliminant.runner.experiment import execute
from eliminant.runner.instances import generate
from eliminant.specs.loading import load
from eliminant.stored.records import samples_by_round


def test_metrics_counts_settings_and_exceptions(tmp_path, monkeypatch):
    (tmp_path / "scratch").mkdir()
    for name, value in {"MALLOC_TRIM_THRESHOLD_": 65536, "OMP_NUM_THREADS": 8, "TMPDIR": tmp_path / "scratch"}.items():
        monkeypatch.setenv(name, str(value))
    names = ["reporting", "misreporting", "two-faced", "careless"]
    spec = write_spec(
        tmp_path, "measured.py", algorithms=names, generators=[{"name": "generic", "n": 2}], rounds=2, repeats=3
    )
    assert "note: two-faced: no counts" in cli("run", spec, cwd=tmp_path, code=1).stderr
    reporting, misreporting, two_faced, careless = stored_records(tmp_path / "results")
    assert reporting["metrics"] == {"order": 2, "tuned": 0, "threads": 1}
    assert reporting["term_products"] >= reporting["multiplications"] >= 2
    assert list(map(len, samples_by_round(reporting))) == [3, 3]
    assert "must be a finite number, not nan (measured.py:22, in misreporting)" in misreporting["message"]
    assert (two_faced["status"], two_faced["term_products"]) == ("ok", None)
    assert "another answer" in two_faced["message"]
    assert careless["message"].endswith("(measured.py:32, in careless)")
    frame = eliminant.load_results("trial", tmp_path / "results")
    assert frame.order[0] == 2
    assert frame.attrs["manifest"]["environment"]["cell_settings"].items() >= {"MALLOC_*": None}.items()
    assert not list((tmp_path / "scratch").iterdir())


@pytest.mark.parametrize(
    ("spec", "statuses"),
    [
        ({}, ["ok", "error"]),
        ({"algorithms": ["minor"], "rounds": 2}, ["error"]),
        ({"algorithms": ["minor"], "arithmetic": "double"}, ["error"]),
    ],
)
def test_a_generator_that_ignores_its_rng(tmp_path, spec, statuses):
    path = write_spec(tmp_path, "measured.py", generators=[{"name": "unseeded", "n": 2}], **spec)
    records = execute(load(path), tmp_path / "results").records
    assert [record["status"] for record in records] == statuses
    assert "another problem" in records[-1]["message"]
    assert records[-1]["time"] is None


def instance(task, name="random-polynomial", **params):
    generator = REGISTRY.generators[name] if isinstance(name, str) else Generator("own", name, (task,), None)
    return generate(generator, {"task": task, "params": params, "instance": 0}, 0, {})


def test_the_question_leaves_the_instance_as_it_is():
    plain, asked = instance("solve", n=3), instance("solve", n=3, modulus=7, form="factored", only=[1, -1])
    assert (asked.ring.modulus, asked.form, asked.only) == (7, "factored", (0, 2))
    for before, after in zip(plain.entries(), asked.entries(), strict=True):
        assert {m: c % 7 for m, c in before.to_dict().items() if c % 7} == after.to_dict()
    assert instance("inverse", n=3, only=[[1, -1]]).only == ((0, 2),)
    with pytest.raises(NoInstanceError, match="no position 4 among 3"):
        instance("solve", n=3, only=[4])
    with pytest.raises(NoInstanceError, match="modulo 2"):
        instance("det", "hilbert", n=2, modulus=2)


def test_a_matrix_is_posed_for_its_task():
    problem = instance("charpoly", lambda rng: [["s", "1/(s + 1)"], [0, 1]])
    assert (problem.ring.names, problem.variable) == (("s", "s_"), 1)
    assert instance("rank", lambda rng: [["x", 1, 2]]).shape == (1, 3)
    assert len(instance("solve", lambda rng: [["x"], [1]]).rhs) == 2
    with pytest.raises(UnsupportedError, match="1 rows and 3 columns"):
        instance("det", lambda rng: [["x", 1, 2]])


def test_every_question_goes_through_a_run(tmp_path):
    (tmp_path / "tall.json").write_text('{"matrix": [["x", 1], [1, "x"], ["x + 1", "x + 1"]], "rhs": [1, 2, 3]}')
    forms = ["expanded", "lowest", "factored", "program"]
    generators = [
        {"name": "band", "n": 3, "form": forms},
        {"name": "band", "n": 3, "task": "solve", "only": [-1], "form": forms, "modulus": 3},
        {"name": "band", "n": 3, "task": "charpoly"},
        *({"name": "file", "path": "tall.json", "task": task} for task in ("solve", "rank", "nullspace")),
    ]
    spec = write_spec(tmp_path, generators=generators, algorithms=["bareiss"], arithmetic=["exact", "double"])
    frame = eliminant.run(spec, tmp_path / "results")
    exact, floats = frame[frame.arithmetic == "exact"], frame[frame.arithmetic == "double"]
    assert set(zip(exact.status, exact.message.isna())) == {("ok", True)}
    assert list(floats.status) == ["ok"] + ["unsupported"] * 11
    assert exact.result_hash.nunique() == exact.problem_hash.nunique() == 6
    assert (exact.term_products[:9] > 0).all()


def test_the_display_names_the_running_cell_and_its_time(tmp_path, monkeypatch):
    display, seen = Display("trial", 2), []
    display.start(0, 1)

    def watch(cell, turn):
        display.began(cell, turn)
        with monkeypatch.context() as patch:
            later = time.monotonic() + 70
            patch.setattr("eliminant.cli.progress.monotonic", lambda: later)
            seen.append(display.render().renderables[1].plain.strip())

    spec = write_spec(tmp_path, algorithms=["minor"], generators=[{"name": "band", "n": 2}], rounds=2)
    execute(load(spec), tmp_path, progress=lambda *_: display.ended, watch=watch)
    assert seen == [f"70 s  minor on det band n=2 #0 (exact), round {k} of 2, at most 60 s a call" for k in (1, 2)]
    assert len(display.render().renderables) == 1
    display.close()
