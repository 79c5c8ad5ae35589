"""Problems, an oracle and a command runner for the tests."""

import json
import os
import shutil
import subprocess
import sys
import time
from itertools import combinations, permutations
from math import prod
from pathlib import Path

import psutil
import pytest
from flint import fmpq
from hypothesis import strategies as st

from eliminant import Problem, SingularMatrixError
from eliminant.computing.dispatch import OwnTiming, compute, prepare
from eliminant.model.registry import Registry, keyword_parameters
from eliminant.reading.files import Statement
from eliminant.reading.objects import assemble
from eliminant.rings.exact import ExactRing
from eliminant.runner import accuracy
from eliminant.runner.instances import generate
from eliminant.runner.verification import Verifier

ROOT = Path(__file__).parent.parent
REGISTRY = Registry.complete()
COMMAND = [sys.executable, "-P", "-m", "eliminant"]


def generated(task, name, instance=0, **params):
    generator = REGISTRY.generators[name]
    params = {key: params.get(key, p.default) for key, p in keyword_parameters(generator.function).items()}
    return generate(generator, {"task": task, "params": params, "instance": instance}, 0, {})


def stated(matrix=None, rhs=None, **more):
    statement = Statement(matrix, rhs, **more)
    return assemble(statement, statement.natural_task).problem


def answer(task, name, problem, arithmetic="exact", **options):
    method = REGISTRY.find(task, name)
    result = compute(task, method, prepare(task, method, problem, arithmetic), options)
    return result.answer if isinstance(result, OwnTiming) else result


def verified(task, name, problem, **options):
    try:
        result = answer(task, name, problem, **options)
    except SingularMatrixError:
        result = None
    return Verifier(task, problem).accepts(result)


def errors(task, name, problem, arithmetic="double", **options):
    forms = accuracy.exact_forms(answer(task, "auto", problem, over_determinant=True), problem.ring)
    return accuracy.errors(answer(task, name, problem, arithmetic, **options), forms)


def leibniz(matrix, ring):
    """The determinant by its definition."""
    result = ring.zero
    for order in permutations(range(len(matrix))):
        term = prod((row[j] for row, j in zip(matrix, order)), start=ring.one)
        result = result - term if sum(a > b for a, b in combinations(order, 2)) % 2 else result + term
    return result


def same(left, right, ring):
    convert = ring.polynomials.over_rationals.convert
    return convert(left) == convert(right)


@st.composite
def polynomials(draw, ring, degree=2, terms=3):
    monomials = st.tuples(*[st.integers(0, degree)] * len(ring.names))
    numbers = st.integers(-3, 3) | st.integers(-(10**25), 10**25)
    if ring.rational:
        numbers = st.builds(fmpq, numbers, st.integers(1, 6))
    return ring.from_dict(draw(st.dictionaries(monomials, numbers, max_size=terms)))


@st.composite
def systems(draw, variables=(0, 1, 2), largest=4):
    """Small systems, often with zeros, constants and a dependent row."""
    ring = ExactRing("xyz"[: draw(st.sampled_from(variables))], draw(st.booleans()))
    size, sides = draw(st.integers(1, largest)), draw(st.integers(1, 3))
    entries = polynomials(ring) | polynomials(ring, degree=0) | polynomials(ring).filter(bool)
    rows = [[draw(entries) for _ in range(size + sides)] for _ in range(size)]
    if size > 1 and draw(st.integers(0, 5)) == 3:
        factor = draw(polynomials(ring))
        rows[-1] = [factor * entry for entry in rows[0]]
    return Problem(ring, [row[:size] for row in rows], [row[size:] for row in rows])


def cli(*arguments, cwd=None, stdin=None, code=0):
    done = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, cwd=cwd, input=stdin)
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == code, done.stderr
    return done


def need_program(name):
    if not shutil.which(name):
        (pytest.fail if os.environ.get("ELIMINANT_REQUIRE_PROGRAMS") else pytest.skip)(f"{name} is not installed")


def write_spec(folder, plugin=None, **spec):
    spec = {"name": "trial", "task": "det", "generators": [{"name": "band", "n": [2, 3]}], "repeats": 1} | spec
    spec.setdefault("algorithms", ["minor", "bareiss"])
    if plugin:
        shutil.copy(ROOT / "tests" / "plugins" / plugin, folder)
        spec["plugins"] = [plugin]
    (folder / "spec.yaml").write_text(json.dumps(spec, indent=1))
    return folder / "spec.yaml"


def stored_records(results):
    lines = [line for path in Path(results).glob("*/*/records.jsonl") for line in path.read_text().splitlines(True)]
    return [json.loads(line) for line in lines if line.endswith("\n")]


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return found


def gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
