import json
import os
import shutil
import statistics
import subprocess
import sys
from dataclasses import replace

import pandas
import psutil
import pytest
from helpers import ROOT, answer, cli, generated, gone, stated, stored_records, write_spec

import eliminant
from eliminant import Solution
from eliminant.runner import accuracy, placement
from eliminant.runner.verification import Verifier


def run(folder, **spec):
    eliminant.run(write_spec(folder, **spec), folder / "results")
    return stored_records(folder / "results")


def test_a_run_and_its_folder(tmp_path):
    frame = eliminant.run(write_spec(tmp_path, repeats=3), tmp_path / "results")
    pandas.testing.assert_frame_equal(frame, eliminant.load_results("trial", tmp_path / "results"))
    assert list(frame.status) == ["ok"] * 4
    assert list(frame.result_terms) == [2, 2, 4, 4]
    assert list(frame.divisions > 0) == [False, True, False, True]
    assert all(len(samples) == 3 and sorted(samples)[1] == time for samples, time in zip(frame.samples, frame.time))
    assert frame.result_hash.nunique() == frame.problem_hash.nunique() == 2
    assert frame.rel_error.isna().all()
    (folder,) = (tmp_path / "results" / "trial").iterdir()
    assert {path.name for path in folder.iterdir()} == {"manifest.json", "records.jsonl", "tables.md"}
    manifest = json.loads((folder / "manifest.json").read_text())
    assert (manifest["format_version"], manifest["jobs"]) == (2, 1)
    assert manifest["environment"].keys() >= {"commit", "dirty", "packages", "cpu", "os"}
    assert str(tmp_path) not in json.dumps(manifest)


def test_rounds_take_turns_in_new_processes(tmp_path):
    log = tmp_path / "log"
    algorithms = [{"name": "logged", "label": label, "mark": label, "log": str(log)} for label in ("a", "b", "bad")]
    generators = [{"name": "band", "n": 2}]
    spec = {"algorithms": algorithms, "generators": generators, "rounds": 3, "repeats": 2, "count": False}
    a, b, bad = run(tmp_path, plugin="troubles.py", **spec)
    turns = [line.split()[0] for line in dict.fromkeys(log.read_text().splitlines())]
    assert turns == ["a", "b", "bad", "a", "b", "bad", "a", "b"]
    assert all(len(each["samples"]) == 6 and each["time"] == statistics.median(each["samples"]) for each in (a, b))
    assert (bad["status"], bad["time"]) == ("wrong", None)


def test_a_worker_is_moved_but_not_tied_to_a_processor(monkeypatch):
    calls, allowed = [], os.sched_getaffinity(0)
    assert placement.current_processor() in allowed
    monkeypatch.setattr(os, "sched_setaffinity", lambda pid, processors: calls.append(processors))
    placement.move_to(max(allowed))
    assert calls == [{max(allowed)}, allowed]


def test_a_bad_cell_costs_that_cell_alone(tmp_path):
    expected = {
        "hang": "timeout", "abort": "error", "killed": "error", "kill-server": "error", "raise": "error",
        "off-by-one": "wrong", "flint-hog": "memory", "chatty": "ok", "minor": "ok",
    }  # fmt: skip
    algorithms = [{"name": name, "limits": {"time": "300ms"}} if name == "hang" else name for name in expected]
    spec = write_spec(
        tmp_path,
        "troubles.py",
        algorithms=algorithms,
        generators=[{"name": "band", "n": 2}],
        limits={"memory": "200MB"},
    )
    done = cli("run", spec, cwd=tmp_path, code=1)
    records = {record["algorithm"]: record for record in stored_records(tmp_path / "results")}
    assert {name: record["status"] for name, record in records.items()} == expected
    assert all((record["time"] is None) == (record["status"] != "ok") for record in records.values())
    assert "KeyError: 'oops'" in records["raise"]["message"]
    assert "> 300 ms" in done.stdout
    assert "noise" not in done.stdout


def test_a_limit_is_a_result_and_skips_larger_sizes(tmp_path):
    spec = write_spec(tmp_path, "troubles.py", algorithms=["hang", "minor"], limits={"time": "300ms"})
    cli("run", spec, cwd=tmp_path, code=0)
    assert [record["status"] for record in stored_records(tmp_path / "results")] == ["timeout", "ok", "skipped", "ok"]


def test_a_limit_ends_the_whole_process_group(tmp_path):
    algorithms = [{"name": "spawn", "pid_file": str(tmp_path / "pid")}]
    run(tmp_path, plugin="troubles.py", algorithms=algorithms, limits={"time": "1s"})
    pid = int((tmp_path / "pid").read_text())
    assert not psutil.pid_exists(pid) or gone(psutil.Process(pid))


def test_peak_memory_is_the_computations_own(tmp_path):
    algorithms = [{"name": "hog", "megabytes": size} for size in (80, 400)] + ["minor"]
    found = run(tmp_path, plugin="troubles.py", algorithms=algorithms, limits={"memory": "200MB"})
    assert found[0]["peak_memory"] == pytest.approx(80e6, rel=0.1)
    assert found[1]["status"] == "memory"
    assert found[2]["peak_memory"] < 2e6


def test_singular_is_an_answer_that_is_checked(tmp_path):
    generators = [{"name": "singular", "n": 2}, {"name": "band", "n": 2}]
    found = run(tmp_path, plugin="troubles.py", task="solve", generators=generators, algorithms=["cries-singular"])
    assert [record["status"] for record in found] == ["ok", "wrong"]


def test_statuses_that_are_no_faults(tmp_path):
    generators = [{"name": "rational-toeplitz", "n": 2, "denominators": [3, 9]}]
    found = run(tmp_path, generators=generators, algorithms=["u-minor"], arithmetic=["exact", "double"])
    assert [record["status"] for record in found] == ["ok", "unsupported", "no_instance", "no_instance"]
    assert found[0]["substituted_terms"] == found[0]["result_terms"] > found[0]["result_fractions"] > 1


def test_float_errors_and_steps(tmp_path):
    spec = {"generators": [{"name": "resultant-pair", "pair": "P1-P2"}], "algorithms": ["subresultant"]}
    double, efloat = run(tmp_path, task="resultant", arithmetic=["double", "efloat"], **spec)
    assert double["est_error_max"] is double["result_hash"] is None
    assert double["peak_terms"] >= efloat["peak_terms"] > efloat["result_terms"]
    assert 1e-10 < double["rel_error"] < 1e-6
    assert [step["step"] for step in efloat["steps"]] == [
        "remainder 1",
        "remainder 2",
        "division 2",
        "remainder 3",
        "division 3",
    ]
    assert efloat["steps"][0]["rel_error"] < 1e-14 < efloat["steps"][-1]["rel_error"] == efloat["rel_error"]


def test_overflow_is_a_status(tmp_path):
    (tmp_path / "m.csv").write_text("1e200*x,1\n1,1e200\n")
    spec = write_spec(tmp_path, generators=[{"name": "file", "path": "m.csv"}], arithmetic="double")
    assert "overflow" in cli("run", spec, cwd=tmp_path, code=1).stdout
    assert {(record["status"], record["time"]) for record in stored_records(tmp_path / "results")} == {("error", None)}


def test_errors_are_counted_apart():
    exact = accuracy.exact_forms(answer("det", "minor", problem := stated([["4*x^2 + x"]])), problem.ring)
    found = accuracy.errors(answer("det", "minor", stated([["5*x^2 + 1 + x^3"]]), "double"), exact)
    assert (found["rel_error"], found["spurious_terms"], found["lost_terms"]) == (0.25, 2, 1)


def test_instances_depend_on_nothing_but_their_own_numbers(tmp_path):
    def hashes(name, sizes, **more):
        (tmp_path / name).mkdir()
        found = run(tmp_path / name, generators=[{"name": "random-polynomial", "n": sizes}], instances=2, **more)
        return {(r["instance"], r["problem_hash"], r["result_hash"]) for r in found if r["params"]["n"] == 3}

    first = hashes("a", [3])
    assert len(first) == 2
    assert first == hashes("b", [2, 3], algorithms=["berkowitz"])
    assert first.isdisjoint(hashes("c", [3], seed=1))


@pytest.mark.parametrize("seed", ["1", "2"])
def test_hashes_are_stable(seed):
    """Stored runs are compared by these, so neither the generators' draws nor the hashing may drift."""
    script = "from helpers import *; print(Verifier('det', generated('det', 'rational-random', n=2)).problem_hash)"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT / "tests", env={"PYTHONHASHSEED": seed}, capture_output=True
    )
    assert done.stdout.decode().strip() == "f30cbf559c587b734d58357fe0bc102b"


def test_the_verifier_rejects_near_misses():
    problem = generated("solve", "band", n=3)
    ring, verifier = problem.ring, Verifier("solve", problem)
    right = answer("solve", "bareiss", problem)
    assert verifier.accepts(right)
    assert verifier.result_hash(right) == verifier.result_hash(right.mapped(lambda value: value * ring.gens[0]))
    for wrong in (
        replace(right, denominator=-right.denominator),
        replace(right, numerators=right.numerators[::-1]),
        replace(right, numerators=right.numerators[:2]),
        Solution(ring.zero, [[ring.zero]] * 3),
    ):
        assert not verifier.accepts(wrong)
    line = stated([["1 - x"]], ["1"])
    series = answer("solve", "lifting", line, order=2)
    assert Verifier("solve", line).accepts(series)
    for wrong in (
        replace(series, order=3),
        replace(series, denominator=2 * series.denominator),
        replace(series, order=-1, numerators=[[0 * series.denominator]]),
        replace(series, point=()),
    ):
        assert not Verifier("solve", line).accepts(wrong)


def test_the_worked_example(tmp_path):
    frame = eliminant.run(ROOT / "examples" / "chio.yaml", tmp_path)
    assert set(frame.status) == {"ok"}
    assert frame.result_hash.nunique() == 3
    swell = frame[frame.n == 5].set_index("algorithm").peak_terms
    assert swell["chio"] > swell["bareiss"]


def test_a_copy_of_bareiss_needs_only_a_new_name(tmp_path):
    source = (ROOT / "algos" / "bareiss.py").read_text()
    (tmp_path / "mine.py").write_text(source)
    spec = write_spec(tmp_path, plugins=["mine.py"], algorithms=["mine", "bareiss"])
    assert "'bareiss' is taken" in cli("check", spec, code=2).stderr
    (tmp_path / "mine.py").write_text(source.replace('"bareiss"', '"mine"'))
    assert set(eliminant.run(spec, tmp_path).status) == {"ok"}


def test_a_package_registers_by_entry_point(tmp_path, monkeypatch):
    shutil.copy(ROOT / "examples" / "chio.py", tmp_path)
    (info := tmp_path / "chio-1.0.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: chio\nVersion: 1.0\n")
    (info / "entry_points.txt").write_text("[eliminant.plugins]\nchio = chio\n")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert cli("det", "--algorithm", "chio", stdin="x,1\n1,x").stdout == "x^2 - 1\n"
    cli("run", write_spec(tmp_path, algorithms=["chio"]), cwd=tmp_path)
    assert {record["status"] for record in stored_records(tmp_path / "results")} == {"ok"}
