"""The adapters, against the real systems."""

import pytest
from helpers import REGISTRY, answer, generated, need_program, stated, stored_records, verified, write_spec

import eliminant
from eliminant import UnsupportedError

PROGRAMS = {"pari": "gp", "singular": "Singular", "maxima": "maxima", "ginac": "ginsh"}
PEERS = [*PROGRAMS, "sympy", "sympy-domain", "symengine"]
# Each of these is a keyword, constant or command in at least one of the systems.
NAMES = [["quit", "I", "1/2"], ["ring + M", "system", "0"], ["Pi", "3", "lambda*v0"]]


@pytest.fixture(params=PEERS)
def peer(request):
    if request.param in PROGRAMS:
        need_program(PROGRAMS[request.param])
    return request.param


def test_every_task_with_awkward_names(peer):
    problems = {
        "det": stated(NAMES),
        "inverse": stated(NAMES),
        "solve": stated(NAMES, [["1", "R"], ["0", "1"], ["T", "2"]]),
        "resultant": stated(f="quit^2*I + 3", g="quit^2 - a*quit + I", var="quit"),
    }
    results = {task: verified(task, peer, problem) for task, problem in problems.items() if REGISTRY.find(task, peer)}
    assert len(results) >= 3
    assert all(results.values()), results


def test_fractions_and_numbers(peer):
    assert verified("det", peer, stated([["1/x + 2/(y + 1)", "1/3"], ["y", "x/(x + y)"]]))
    assert verified("inverse", peer, generated("inverse", "hilbert", n=3))
    assert verified("det", peer, stated([["x"]]))


def test_singular_matrices(peer):
    problem = stated([["x", "y"], ["2*x", "2*y"]], ["1", "0"])
    if peer == "symengine":
        with pytest.raises(UnsupportedError, match="singular matrix"):
            answer("solve", peer, problem)
        return
    assert all(verified(task, peer, problem) for task in ["det", "solve"] if REGISTRY.find(task, peer))
    assert verified("inverse", peer, stated([["x", "y"], ["2*x", "2*y"]]))


@pytest.mark.parametrize(
    ("name", "task", "method"),
    [("singular", "det", method) for method in ("Bareiss", "SBareiss", "Mu", "Factory")]
    + [
        ("pari", "det", "gauss"),
        ("pari", "inverse", "adjugate"),
        ("maxima", "det", "newdet"),
    ]
    + [("maxima", "inverse", "adjugate"), ("sympy", "det", "berkowitz"), ("sympy-domain", "det", "charpoly")],
)
def test_methods(name, task, method):
    if name in PROGRAMS:
        need_program(PROGRAMS[name])
    assert verified(task, name, generated(task, "band", n=3), method=method)


def test_a_missing_peer_says_how_to_install_it(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(UnsupportedError, match="apt-get install pari-gp"):
        answer("det", "pari", stated([["x"]]))


def test_sympys_resultant_sign_is_caught(tmp_path):
    (tmp_path / "pair.json").write_text('{"f": "x + 2", "g": "x^3", "var": "x"}')
    spec = write_spec(
        tmp_path, task="resultant", generators=[{"name": "file", "path": "pair.json"}], algorithms=["sympy", "flint"]
    )
    frame = eliminant.run(spec, tmp_path / "results")
    assert list(frame.status) == ["wrong", "ok"]
    assert frame.attrs["manifest"]["environment"]["peers"]["sympy"] == "1.14.0"


def test_programs_run_under_the_limits(tmp_path):
    for program in PROGRAMS.values():
        need_program(program)
    generators = [{"name": "generic", "n": [3, 13]}]
    frame = eliminant.run(
        write_spec(tmp_path, generators=generators, algorithms=list(PROGRAMS), limits={"time": "500ms"}), tmp_path / "r"
    )
    assert [record["status"] for record in stored_records(tmp_path / "r")] == ["ok"] * 4 + ["timeout"] * 4
    assert all(version[0].isdigit() for version in frame.attrs["manifest"]["environment"]["peers"].values())
