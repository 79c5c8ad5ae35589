import json

import pytest
from helpers import ROOT, cli

from eliminant import InputError
from eliminant.specs.loading import load, shipped
from eliminant.specs.schema import json_schema

SPEC = """\
name: trial
task: det
generators:
  - {name: band, n: [2, 3]}
algorithms:
  - minor
  - {name: efficient-gauss, label: E}
limits: {time: 5s}
tables:
  - {rows: n, value: time}
claims:
  - {of: minor, to: E}
"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("algorithms:", "algoritms:", ":5: unknown key 'algoritms'; did you mean 'algorithms'"),
        ("task: det", "task: dte", ":2: unknown task 'dte'; did you mean 'det'"),
        ("task: det\n", "", ":1: the key 'task' is missing"),
        ("name: band", "name: bnad", ":4: unknown generator 'bnad'; did you mean 'band'"),
        ("- minor", "- minro", ":6: unknown det algorithm 'minro'; did you mean 'minor'"),
        ("label: E", "label: E, varaint: lambda", ":7: .*did you mean 'variant'"),
        ("label: E", "label: E, variant: lamda", ":7: .*did you mean 'lambda'"),
        ("label: E", "label: minor", ":7: two algorithms are labelled 'minor'"),
        ("[2, 3]", "[2, three]", ":4: n: expected a valid integer, not 'three'"),
        ("[2, 3]", "[2, true]", ":4: n: expected a valid integer"),
        ("[2, 3]", "-1", ":4: n: expected greater than or equal to 0"),
        ("[2, 3]", "[]", ":4: n: the list of values is empty"),
        ("[2, 3]", "[2, 2]", ":4: .*in the grid twice"),
        (", n: [2, 3]", "", ":4: band needs the parameter 'n'"),
        ("band, n: [2, 3]", "resultant-random, degree: 2", ":4: .*not for det"),
        ("band, n: [2, 3]", "file, path: nowhere.csv", ":4: there is no file 'nowhere.csv'"),
        ("[2, 3]}", "[2, 3}", ":4: bad YAML"),
        ("task: det", "task: det\ntask: solve", ":3: bad YAML.*duplicate"),
        ("task: det", "task: !!python/object/apply:os.getpid []", ":2: bad YAML"),
        ("task: det", "task:\xa0det", ":3: bad YAML.*no-break space"),
        ("5s", "5 parsecs", ":8: time: expected a positive amount"),
        ("time: 5s", "tiem: 5s", ":8: .*did you mean 'time'"),
        ("time: 5s", "memory: 4", ":8: .*give a unit"),
        ("rows: n", "rows: m", ":10: unknown key 'm'"),
        ("value: time", "value: tmie", ":10: .*did you mean 'time'"),
        ("to: E", "to: F", ":12: unknown algorithm label 'F'"),
        ("name: trial", "name: ../up", ":1: name: it names a folder"),
        ("task: det", "task: det\ninstances: 999999", ":5: the grid reaches 3,999,996 cells; the most is 1,000,000"),
        ("task: det", "task: det\ntitle: &a [*a]", ":3: .*nested too deeply"),
    ],
)
def test_mistakes_are_placed(tmp_path, old, new, message):
    (tmp_path / "spec.yaml").write_text(SPEC.replace(old, new))
    with pytest.raises(InputError, match=f"spec.yaml{message}"):
        load(tmp_path / "spec.yaml")


def test_nothing_runs_if_any_spec_is_bad(tmp_path):
    (tmp_path / "bad.yaml").write_text(SPEC.replace("minor\n", "minro\n"))
    assert "bad.yaml:6" in cli("run", "demo", "bad.yaml", cwd=tmp_path, code=2).stderr
    assert not (tmp_path / "results").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_specs_as_windows_saves_them(tmp_path, encoding):
    (tmp_path / "spec.yaml").write_bytes(f"# Größe\n{SPEC}".replace("\n", "\r\n").encode(encoding))
    assert load(tmp_path / "spec.yaml").spec.name == "trial"


def test_published_figures_as_a_spreadsheet_saves_them(tmp_path):
    (tmp_path / "spec.yaml").write_text(SPEC + "published: p.csv\n")
    (tmp_path / "p.csv").write_text("Table 1;;;\nN;Algorithm;Time;\n2;E;1,5;\n3;E;mem-ov;\n;;;\n", "utf-16")
    expected = [{"n": 2, "algorithm": "E", "time": 1.5}, {"n": 3, "algorithm": "E", "time": "mem-ov"}]
    assert load(tmp_path / "spec.yaml").published == expected
    (tmp_path / "p.csv").write_text("algorithm,time\nGauß,1\n", "cp1252")
    with pytest.raises(InputError, match=r"p.csv: row 2: .*UTF-8"):
        load(tmp_path / "spec.yaml")


def test_overrides(tmp_path):
    (tmp_path / "spec.yaml").write_text(SPEC)
    experiment = load(tmp_path / "spec.yaml", ["n=[7]", "limits.memory=1GB", "algorithms.minor.limits.time=2s"])
    ((first, second),) = experiment.batches()
    assert (first["params"], first["limits"], second["limits"]["time"]) == ({"n": 7}, {"time": 2, "memory": 10**9}, 5)
    with pytest.raises(InputError, match=r"--set repaets=2: .*did you mean 'repeats'"):
        load(tmp_path / "spec.yaml", ["repaets=2"])


def test_an_override_leaves_the_other_uses_of_an_anchor_alone(tmp_path):
    text = SPEC.replace("- minor", "- {name: minor, limits: &short {time: 1s}}").replace("E}", "E, limits: *short}", 1)
    (tmp_path / "spec.yaml").write_text(text)
    (batch, _) = load(tmp_path / "spec.yaml", ["algorithms.minor.limits.time=2s"]).batches()
    assert [cell["limits"]["time"] for cell in batch] == [2, 1]


def test_an_override_reaches_into_a_list_of_lists():
    spec = {"name": "t", "task": "inverse", "generators": [{"name": "band", "n": 3}], "algorithms": ["bareiss"]}
    assert load(spec | {"only": [[1, 2], [2, 2]]}, ["only.1.0=3"]).spec.only == [[1, 2], [3, 2]]
    assert load(spec | {"only": [2, 1]}, ["only.1=3"]).spec.only == [2, 3]


@pytest.mark.parametrize("name", shipped())
def test_shipped_specs_are_valid(name):
    assert load(name).spec.name == name


def test_the_shipped_schema_is_current():
    assert json.loads((ROOT / "experiments" / "spec.schema.json").read_text()) == json_schema()


def test_list_and_check(tmp_path):
    listed = cli("list").stdout
    assert all(name in listed for name in ("murao-sasaki", "bezout-minor", "lewis-wester", "pivoting=weighted"))
    (tmp_path / "spec.yaml").write_text(SPEC)
    assert cli("check", tmp_path / "spec.yaml").stdout == "trial: valid, 4 cells\n"
    (tmp_path / "spec.yaml").write_text(SPEC.replace("rows: n", "rows: n, where: {n: 9}"))
    assert "spec.yaml:10: this filter matches no cell" in cli("check", tmp_path / "spec.yaml", code=2).stderr
