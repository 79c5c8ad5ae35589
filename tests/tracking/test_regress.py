"""`eliminant regress`: its verdicts on made-up times, and the command on a real repository."""

import json
import subprocess
import sys
from itertools import count
from random import Random

import pytest
from helpers import cli

from eliminant import EliminantError
from eliminant.specs.loading import load
from eliminant.stored.records import new_record
from eliminant.tracking import turns
from eliminant.tracking.selection import tracked_cells
from eliminant.tracking.sides import find_side
from eliminant.tracking.starter import write_starter

CELL = {"task": "det", "problem": "band", "label": "mine", "params": {}, "instance": 0, "arithmetic": "exact"}


class Drifting:
    """A side on a machine whose speed wanders by a factor of three, with noise and interruptions on top."""

    def __init__(self, factor, rng, clock):
        self.factor, self.rng, self.clock = factor, rng, clock

    def measure(self, batch):
        speed = 1 + abs(next(self.clock) % 80 - 40) / 20
        noise = self.rng.lognormvariate(0, 0.1) * (3 if self.rng.random() < 0.05 else 1)
        yield new_record(batch[0], "ok", time=0.01 * self.factor * speed * noise)


def verdicts(factor):
    rng, clock = Random(1), count()
    sides = [Drifting(1, rng, clock), Drifting(factor, rng, clock)]
    return [turns.judge_cell(CELL, sides, turns.SLOWDOWN, 1e9, 1).verdict for _ in range(100)]


def test_a_slowdown_shows_through_the_drift():
    assert verdicts(1.2).count("slower") >= 90
    assert verdicts(1).count("no slowdown") >= 90 and verdicts(1).count("slower") <= 5
    assert verdicts(0.5).count("faster") >= 90


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ({"term_products": 10}, {"term_products": 11}, "more work"),
        ({"peak_terms": 10}, {"peak_terms": 11}, "more work"),
        ({"term_products": 10}, {"term_products": 9}, None),
        ({}, {"status": "timeout"}, "failed"),
        ({"status": "wrong"}, {"status": "wrong"}, "failed"),
        ({"status": "timeout"}, {"status": "timeout"}, "not measured"),
        ({"status": "timeout"}, {}, "mended"),
        ({"problem_hash": "a"}, {"problem_hash": "b"}, "another problem"),
    ],
)
def test_what_needs_no_statistics(before, after, expected):
    found = turns.without_statistics(new_record(CELL, "ok") | before, new_record(CELL, "ok") | after)
    assert (found and found[0]) == expected


@pytest.fixture
def study(tmp_path):
    write_starter(tmp_path)
    author = ["-c", "user.name=reader", "-c", "user.email=reader@example.invalid"]
    for arguments in (["init"], ["add", "."], [*author, "commit", "-m", "Start"]):
        subprocess.run(["git", *arguments], cwd=tmp_path, check=True, capture_output=True)
    return tmp_path


def test_an_edit_that_multiplies_more_is_a_regression(study):
    (study / "helper.py").write_text("def waste(a):\n    return a * a\n")
    edited = (study / "methods.py").read_text().replace("previous = pivot", "previous = pivot; helper.waste(pivot)")
    (study / "methods.py").write_text(edited + "import helper\n")
    done = cli("regress", "study.yaml", "HEAD", "--set", "n=4", "--output", "found.json", cwd=study, code=1)
    assert "Regressions: 1 of 1 cells" in done.stdout
    (cell,) = json.loads((study / "found.json").read_text())["cells"]
    assert cell["verdict"] == "more work" and "term_products" in cell["detail"]


def test_sides(study):
    experiment = load(study / "study.yaml")
    assert [cell["params"]["n"] for cell in tracked_cells(experiment)] == [4, 6, 8, 10]
    assert find_side(sys.prefix, experiment, study, study / "scratch").python.startswith(sys.prefix)
    for word, message in (("no-such-branch", "neither a Python environment nor"), ("/bin/false", "cannot run")):
        with pytest.raises(EliminantError, match=message):
            find_side(word, experiment, study, study / "scratch")
