import re

import pytest
from helpers import write_spec

from eliminant import InputError
from eliminant.specs.loading import load

OPTIONS = """\
from pathlib import Path
from eliminant import algorithm
from eliminant.model.plugins import CommandLine

@algorithm("det", "mine")
def det(matrix, ring, *, block=1, order: list[int] | None = None, free=None, run: CommandLine = ["true"]):
    pass
"""


def cells(folder, **spec):
    (folder / "mine.py").write_text(OPTIONS)
    return [cell for batch in load(write_spec(folder, plugins=["mine.py"], **spec)).batches() for cell in batch]


@pytest.mark.parametrize(
    ("axis", "values"),
    [
        ({"from": 2, "to": 4}, [2, 3, 4]),
        ({"from": 9, "to": 2, "step": -3}, [9, 6, 3]),
        ({"from": 4, "to": 63, "times": 2}, [4, 8, 16, 32]),
        ({"from": 1, "to": 4, "times": 1.2}, [1, 2, 3, 4]),
        ([1, {"from": 5, "to": 6}], [1, 5, 6]),
    ],
)
def test_ranges(tmp_path, axis, values):
    found = cells(tmp_path, generators=[{"name": "band", "n": axis}], algorithms=["minor"])
    assert [cell["params"]["n"] for cell in found] == values


def test_options_as_axes(tmp_path):
    algorithms = [
        {"name": "efficient-gauss", "variant": ["markers", "lambda"]},
        {"name": "mine", "label": "B{block}", "block": {"from": 1, "to": 2}, "order": [2, 1], "free": [1, 2]},
        {"name": "mine", "label": "C", "block": [3], "run": ["true", 5]},
    ]
    found = cells(tmp_path, generators=[{"name": "band", "n": 2}], algorithms=algorithms)
    assert {cell["label"]: cell["options"] for cell in found} == {
        "efficient-gauss(variant=markers)": {"variant": "markers"},
        "efficient-gauss(variant=lambda)": {"variant": "lambda"},
        "B1": {"block": 1, "order": [2, 1], "free": [1, 2]},
        "B2": {"block": 2, "order": [2, 1], "free": [1, 2]},
        "C(block=3)": {"block": 3, "run": ["true", "5"]},
    }


@pytest.mark.parametrize("path", ["cases", "cases/", "cases/*.csv", "**/m*.csv"])
def test_a_folder_or_glob_of_files(tmp_path, path):
    (tmp_path / "cases" / "inner").mkdir(parents=True)
    for name in ("m10.csv", "m2.csv", ".hidden.csv"):
        (tmp_path / "cases" / name).write_text(name)
    experiment = load(write_spec(tmp_path, generators=[{"name": "file", "path": path}]))
    assert experiment.spec.model_dump()["generators"][0]["path"] == list(experiment.files)
    assert list(experiment.files) == ["cases/m2.csv", "cases/m10.csv"]
    assert len({batch[0]["inputs_hash"] for batch in experiment.batches()}) == 2


def test_an_entry_overrides_the_question_of_the_spec(tmp_path):
    generators = [{"name": "band", "n": 2}, {"name": "band", "n": 3, "task": "solve", "modulus": None}]
    found = cells(tmp_path, generators=generators, algorithms=["bareiss"], modulus=[2, None], only=1)
    assert [cell["params"] for cell in found] == [
        {"n": 2, "modulus": 2},
        {"n": 2, "modulus": None},
        {"n": 3, "only": [1]},
    ]


def test_a_command_depends_on_its_program_and_scripts(tmp_path):
    for name, text in {"solver.py": "import helper", "helper.py": "", "tool": "#!/bin/sh"}.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "tool").chmod(0o755)
    (tmp_path / "mine.py").write_text(OPTIONS)
    runs = {"script": ["sh", "solver.py", "{problem}"], "tool": ["./tool"]}
    algorithms = [{"name": "mine", "label": label, "run": run} for label, run in runs.items()]
    experiment = load(write_spec(tmp_path, plugins=["mine.py"], algorithms=algorithms))
    assert experiment.uses["det", "script"] == {"mine.py", "sh", "solver.py", "helper.py"}
    assert experiment.uses["det", "tool"] == {"mine.py", "./tool"}
    assert list(experiment.programs) == ["sh"]


@pytest.mark.parametrize(
    ("generator", "algorithm", "message"),
    [
        ({"n": {"from": 2}}, {}, "n: a range has 'from' and 'to'"),
        ({"n": {"from": 2, "to": 9, "stpe": 2}}, {}, "did you mean 'step'"),
        ({"n": {"from": 9, "to": 2}}, {}, "never get from 9 to 2"),
        ({"n": {"from": 2, "to": 9, "step": 0}}, {}, "never get"),
        ({"n": {"from": 0, "to": 9, "times": 2}}, {}, "not 0"),
        ({"n": {"from": 1, "to": 10**12}}, {}, "more than 100,000 steps"),
        ({"n": {"from": 1, "to": 2, "step": 0.5}}, {}, "n: expected a valid integer"),
        ({"modulus": 9}, {}, ": modulus: 9 is not a prime"),
        ({"form": "factorised"}, {}, "did you mean 'factored'"),
        ({"only": [1]}, {}, "only is for the tasks inverse, solve, not for det"),
        ({"only": [0], "task": "solve"}, {}, "positions from 1"),
        ({"only": [[1, 2]], "task": "solve"}, {}, "not pairs"),
        ({}, {"block": []}, "block: the list of values is empty"),
        ({}, {"block": [1, 1]}, "two algorithms are labelled"),
        ({}, {"run": ["./missing"]}, "there is no file './missing'"),
        ({}, {"run": ["./mine.py"]}, "not executable"),
        ({}, {"run": []}, "name the program"),
    ],
)
def test_mistakes(tmp_path, generator, algorithm, message):
    with pytest.raises(InputError, match=rf"spec.yaml:\d+.*{re.escape(message)}") as caught:
        cells(tmp_path, generators=[{"name": "band", "n": 2} | generator], algorithms=[{"name": "mine"} | algorithm])
    assert "modulus: modulus" not in str(caught.value)


def test_an_entry_after_an_axis_keeps_its_line(tmp_path):
    lines = ["name: t", "task: det", "generators: [{name: band, n: 2}]", "algorithms:"]
    lines += ["  - {name: efficient-gauss, variant: [markers, lambda]}", "  - {name: minor, where: {m: 1}}"]
    (tmp_path / "spec.yaml").write_text("\n".join(lines))
    with pytest.raises(InputError, match=r"spec.yaml:6: unknown key 'm'"):
        load(tmp_path / "spec.yaml")


@pytest.mark.parametrize("default", ["Fraction(1, 2)", "float('inf')"])
def test_a_default_that_no_record_can_hold_is_refused(tmp_path, default):
    lines = ["from fractions import Fraction", "from eliminant import generator", "@generator('own')"]
    (tmp_path / "own.py").write_text("\n".join([*lines, f"def own(rng, *, share={default}): return [[1]]"]))
    with pytest.raises(InputError, match=r"spec.yaml:\d+: own: a record cannot hold .* the default of 'share'"):
        load(write_spec(tmp_path, plugins=["own.py"], generators=["own"]))
