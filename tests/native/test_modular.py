"""The modular kernel: unlucky primes and points, and the limits of exact arithmetic in doubles."""

import random
from itertools import islice

import flint
import pytest
from helpers import answer, generated, stated, verified
from hypothesis import given, settings
from hypothesis import strategies as st

from eliminant import Problem, UnsupportedError, native
from eliminant.algos import modular
from eliminant.algos.minor import sparse
from eliminant.algos.shared.bounds import Bounds
from eliminant.algos.shared.kernels import images
from eliminant.algos.shared.kernels.reading import SparseTerms
from eliminant.rings.exact import ExactRing

FIRST, SECOND = islice(modular.primes(), 2)
NODE = native.required().origin(FIRST, 0) + 1

pytestmark = pytest.mark.usefixtures("instructions")


@pytest.mark.parametrize(
    "matrix",
    [
        [[f"{FIRST * SECOND}*x", "0"], ["1", "x + 1"]],
        [[f"{FIRST}*x", "1"], ["1", "x"]],
        [[f"x - {NODE}", "1"], ["1", "x"]],
        [[f"x - {NODE}", "0"], ["1", "x"]],
        [["10^400*x - 1", "3^500"], ["x^2", "-7^300*x"]],
        [[f"{FIRST}*x", f"{FIRST}"], ["x^2", "x"]],
        [[f"({FIRST // 2})*(x^200 - 1)/(x - 1)", "1"], ["1", "x"]],
    ],
    ids=[
        "unlucky primes",
        "pivot zero modulo p",
        "pivot zero at a node",
        "singular at a node",
        "huge",
        "singular",
        "long",
    ],
)
@pytest.mark.parametrize("task", ["det", "inverse"])
def test_modular_hard_cases(task, matrix):
    problem = stated(matrix).cleared("det")[0]
    assert verified(task, "modular", problem)


def test_the_node_in_those_cases_is_really_used():
    problem = stated([[f"x - {NODE}", "0"], ["1", "x"]])
    terms = SparseTerms(sparse([[*row, problem.ring.one] for row in problem.matrix]), problem.ring)
    assert images.Images.of_system(terms, [(0, 0)], Bounds((2,), 2)).values(FIRST) is None


def test_modular_beyond_the_delayed_reduction():
    rng, ring, n = random.Random(0), ExactRing("x"), 131
    rows = [[ring.one * rng.randint(-3, 3) for _ in range(n + 1)] for _ in range(n)]
    rows[0][0] = ring.gens[0]
    found = answer("solve", "modular", Problem(ring, [row[:n] for row in rows], [row[n:] for row in rows]))
    at_five = flint.fmpz_mat([[entry(5) for entry in row[:n]] for row in rows])
    assert found.denominator(5) == at_five.det()
    assert (at_five * flint.fmpz_mat([[row[0](5)] for row in found.numerators])).entries() == [
        row[n](5) * found.denominator(5) for row in rows
    ]


@pytest.mark.parametrize("name", ["modular", "packed-minor"])
@pytest.mark.parametrize(("task", "n", "variables"), [("inverse", 6, 2), ("det", 9, 4)])
def test_threads_change_nothing(name, task, n, variables, monkeypatch):
    problem = generated(task, "random-polynomial", n=n, variables=variables, degree=2, largest=999)
    expected = answer(task, "modular", problem)
    monkeypatch.setattr(flint.ctx, "threads", 3)
    assert answer(task, name, problem) == expected


@pytest.mark.parametrize(
    "matrix",
    [[["a", "b"], ["c", "d"]], [["x", "y"], ["y", "z"]], [["x - 2*y + z", "0"], ["1", "x - y"]]],
    ids=["generic", "zero on geometric progressions", "zero on arithmetic progressions"],
)
def test_the_points_have_no_relation(matrix):
    assert verified("inverse", "modular", stated(matrix))


def test_a_system_that_is_singular_at_a_point_of_every_grid_is_given_up(monkeypatch):
    monkeypatch.setattr(images.Images, "all_values", lambda self, primes: [None] * len(primes))
    with pytest.raises(UnsupportedError, match="singular at some evaluation point"):
        answer("inverse", "modular", stated([["x"]]))


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.integers(1, 14), st.integers(1, 6))
def test_row_exchanges_in_every_place_of_a_panel(seed, n, sides):
    rng, ring = random.Random(seed), ExactRing("x")
    values = [ring.gens[0] - NODE, ring.gens[0] + 1, ring.one, -ring.one, *[ring.zero] * 4]
    rows = [[rng.choice(values) for _ in range(n + sides)] for _ in range(n)]
    assert verified("det", "modular", Problem(ring, [row[:n] for row in rows]))
    assert verified("solve", "modular", Problem(ring, [row[:n] for row in rows], [row[n:] for row in rows]))


@pytest.mark.parametrize("degree", [8, 16])
def test_entries_of_many_large_terms(degree):
    problem = generated("solve", "random-polynomial", n=5, variables=2, degree=degree, largest=2**70)
    assert verified("solve", "modular", problem)


@pytest.mark.parametrize("bits", [*range(20, 26), *range(45, 50), *range(60, 65), 1100])
def test_a_coefficient_that_reaches_the_bound(bits):
    for number in (2**bits - 1, -(2**bits)):
        problem = stated([[f"{number}*x"]])
        assert answer("det", "modular", problem) == problem.matrix[0][0]


@given(st.integers(0, 10**6), st.integers(0, 7), st.integers(0, 7))
def test_resultants_of_any_two_degrees(seed, m, n):
    rng, ring = random.Random(seed), ExactRing("yxz")
    y, x, z = ring.gens
    values = [y, y * z - 2, 10**20 * z, ring.one]
    f, g = (sum(rng.choice(values + [0] * 3 * (k < d)) * x**k for k in range(d + 1)) for d in (m, n))
    assert answer("resultant", "modular", Problem(ring, f=f, g=g, variable=1)) == f.resultant(g, 1)


@pytest.mark.parametrize(
    ("f", "g"),
    [
        ("t^3*(x - NODE) + t + x", "t^2 + x*t + 1"),
        ("t^3 + t + x", "t^2*(x - NODE) + x*t + 1"),
        ("t^3*(x - NODE) + t + x", "t^2*(x - NODE) + x*t + 1"),
        ("t^3 + (x - NODE + 1)*t + 2", "t^2 + 1"),
        ("(t + x)*(t^4 + x)", "(t + NODE)*(t^2 - 3)"),
        ("t^9 + x*t^3 + 1", "x*t^6 + t^3 + 2"),
        ("t^5 + x", f"{FIRST}*t^3 + {FIRST}*x*t^2 + t + x"),
        ("(t + x)*(t^2 + 1)", "(t + x)*(t - 2)"),
        ("t^300 + x*t^7 + 1", "t^299 - 2"),
    ],
    ids=["f drops", "g drops", "both drop", "a remainder drops", "a common root", "gaps", "modulo p", "zero", "long"],
)
def test_resultants_whose_degrees_drop_at_one_point_or_all(f, g):
    pair = stated([["t", f.replace("NODE", str(NODE)), g.replace("NODE", str(NODE))]] * 3).cleared("det")[0]
    ring = ExactRing("xt")
    places = {k: ring.names.index(name) for k, name in enumerate(pair.ring.names)}
    f, g = (ring.moved(each, places) for each in pair.matrix[0][1:])
    assert answer("resultant", "modular", Problem(ring, f=f, g=g, variable=1)) == f.resultant(g, 1)


def test_a_long_right_hand_side_counts_once_in_the_bound():
    ring, n = ExactRing("x"), 6
    matrix = [[ring.gens[0] * (i == j) + i * j for j in range(n)] for i in range(n)]
    rhs = [[ring.one * (2**1000 + i)] for i in range(n)]
    terms = SparseTerms(sparse([left + right for left, right in zip(matrix, rhs)]), ring)
    assert 1000 < images.Images.of_system(terms, [(0, 0)], Bounds((n,), n)).bits < 1040
    assert verified("solve", "modular", Problem(ring, matrix, rhs))


@pytest.mark.parametrize("name", ["modular", "packed-minor"])
@pytest.mark.parametrize("exponent", [2**40, 2**63, 2**70])
def test_huge_exponents_are_refused_and_left_to_other_methods(name, exponent):
    ring = ExactRing("x")
    problem = Problem(ring, [[ring.gens[0] ** (exponent * (i == j) + i * j) for j in range(6)] for i in range(6)])
    with pytest.raises(UnsupportedError):
        answer("det", name, problem)
    assert answer("det", "auto", problem) == answer("det", "minor", problem)
