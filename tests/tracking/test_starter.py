"""`eliminant init`, and the asv suite that it sets up."""

import json
import os
import subprocess
import sys

import pytest
from helpers import cli

from eliminant import InputError
from eliminant.tracking.starter import FILES, write_starter
from eliminant.tracking.suite import suites


def test_no_file_is_overwritten(tmp_path):
    (tmp_path / "methods.py").write_text("precious")
    assert "Kept methods.py" in cli("init", cwd=tmp_path).stderr
    assert (tmp_path / "methods.py").read_text() == "precious"
    assert write_starter(tmp_path) == ([], [tmp_path / name for name in FILES])
    with pytest.raises(InputError, match="not a folder"):
        write_starter(tmp_path / "methods.py")


def test_a_spec_that_cannot_be_loaded_is_a_failing_benchmark(tmp_path, capsys):
    (tmp_path / "my-spec.yaml").write_text("name: mine\ntask: dett\n")
    found = suites([tmp_path / "my-spec.yaml"])
    assert "my-spec.yaml cannot be loaded" in capsys.readouterr().err
    with pytest.raises(RuntimeError, match="dett"):
        found["MySpec"]().track_loading()


def test_asv_measures_each_commits_own_method(tmp_path):
    pytest.importorskip("asv")
    study = tmp_path / "repository" / "study"
    study.mkdir(parents=True)

    def run(*command):
        done = subprocess.run(command, cwd=study, env=os.environ | {"HOME": str(tmp_path)}, capture_output=True)
        assert done.returncode == 0, (done.stdout + done.stderr).decode()

    def commit(file, old, new):
        (study / file).write_text((study / file).read_text().replace(old, new))
        run("git", "add", ".")
        run("git", "-c", "user.name=reader", "-c", "user.email=reader@example.invalid", "commit", "-m", "Edit")

    run("git", "init", "..")
    write_starter(study)
    commit("study.yaml", "[4, 6, 8, 10]", "2")
    commit("methods.py", "previous = pivot", "previous = pivot * ring.one")
    run(sys.executable, "-m", "asv", "machine", "--yes")
    run(sys.executable, "-m", "asv", "run", "ALL", "--quick", "--show-stderr", "--bench", "term_products")
    stored = [json.loads(path.read_text()) for path in study.glob(".asv/results/*/*eliminant*.json")]
    counts = sorted(each["results"]["eliminant_specs.Study.track_term_products"][0][0] for each in stored)
    assert counts[1] == counts[0] + 3  # the pivots are a and a² − b²
