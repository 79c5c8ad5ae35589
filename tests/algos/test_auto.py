"""Every branch of auto against minors."""

import random

import pytest
from helpers import answer, generated, stated, systems, verified
from hypothesis import given
from hypothesis import strategies as st

from eliminant import Problem, SingularMatrixError
from eliminant.algos.auto import costs, products, structure, updates
from eliminant.algos.auto import systems as auto_systems
from eliminant.algos.shared import kernels
from eliminant.model import steps
from eliminant.rings.exact import ExactRing
from eliminant.runner import accuracy

RING = ExactRing("xy")
X, Y = RING.gens
SEEDS = st.integers(0, 10**6)


def choice(task, problem, arithmetic="exact"):
    said = {}
    with steps.listening(said.__setitem__):
        try:
            result = answer(task, "auto", problem, arithmetic)
        except SingularMatrixError:
            result = None
    return result, said[steps.CHOICE]


def shaped(kind, seed):
    rng = random.Random(seed)
    n, scale = rng.randint(5, 7), rng.choice([1, 1, 10**30])

    def number():
        return RING.one * (rng.choice([-2, -1, 1, 1, 3]) * rng.choice([1, scale]))

    def entry():
        return number() * X + number() * Y + number()

    m = [[entry() for _ in range(n)] for _ in range(n)]
    factor, below, above = entry(), rng.randint(1, 2), rng.randint(1, 2)
    rules = {
        "dense": lambda i, j: m[i][j],
        "numeric": lambda i, j: number(),
        "continuant": lambda i, j: m[i][j] * (abs(i - j) < 2),
        "band": lambda i, j: m[i][j] * (-below <= j - i <= above),
        "band of terms": lambda i, j: number() * X if j - i in (-below, above) else m[i][j] * (-below < j - i < above),
        "mirrored band of terms": lambda i, j: [m[0][0], -3 * Y, 2 * X][abs(i - j)] if abs(i - j) <= below else 0 * X,
        "symmetric band": lambda i, j: m[max(i, j)][min(i, j)] * (abs(i - j) <= below),
        "toeplitz band": lambda i, j: m[0][abs(i - j)] * (abs(i - j) <= below),
        "centrosymmetric band": lambda i, j: (
            m[min((i, j), (n - 1 - i, n - 1 - j))[0]][min((i, j), (n - 1 - i, n - 1 - j))[1]] * (abs(i - j) <= below)
        ),
        "symmetric halves": lambda i, j: m[min((i, j), (n - 1 - i, n - 1 - j))[0]][
            min((i, j), (n - 1 - i, n - 1 - j))[1]
        ],
        "circulant": lambda i, j: m[0][(j - i) % n],
        "blocks": lambda i, j: m[i][j] * (i // 2 <= j // 2),
        "zero pattern": lambda i, j: m[i][j] * (i > 2 or j < 2),
        "contents": lambda i, j: m[i][j] * (factor if i == 1 or j == 2 else 1),
        "numeric block": lambda i, j: number() if j % n < n - 2 else m[i][j],
        "numeric rows": lambda i, j: number() if i else m[i][j],
        "constant pivots": lambda i, j: number() if i == j else m[i][j] * (j == n - 1 or i == n - 1 or j == i + 1),
        "similar rows": lambda i, j: number() if i == j else m[0][j],
        "characteristic polynomial": lambda i, j: number() - X * (i == j),
        "singular": lambda i, j: m[i][j] if i else m[1][j] * X + m[2][j],
    }
    matrix = [[rules[kind](i, j) for j in range(n)] for i in range(n)]
    if seed % 3 == 1:
        columns = rng.sample(range(n), n)
        matrix = [[row[j] for j in columns] for row in rng.sample(matrix, n)]
    return Problem(RING, matrix, [[entry(), number()] for _ in range(n)])


KINDS = [
    "dense", "numeric", "continuant", "band", "symmetric band", "toeplitz band", "centrosymmetric band",
    "symmetric halves", "circulant", "blocks", "zero pattern", "contents", "numeric block", "numeric rows",
    "constant pivots", "similar rows", "characteristic polynomial", "singular", "band of terms",
    "mirrored band of terms",
]  # fmt: skip


@pytest.fixture
def eager(monkeypatch):
    """Makes auto try and accept every reduction, even on matrices small enough to check."""
    monkeypatch.setattr(costs, "seconds", lambda method, shape: 100.0**shape.size)


def force(monkeypatch, method):
    monkeypatch.setattr(costs, "NEGLIGIBLE", 0)
    monkeypatch.setattr(costs, "cheapest", lambda estimates: method if method in estimates else "minor")


def check_against_minors(system):
    """Returns what auto said for the three tasks."""
    plain, said = Problem(system.ring, system.matrix), []
    expected = answer("det", "minor", plain)
    for task, problem in (("det", plain), ("inverse", plain), ("solve", system)):
        result, words = choice(task, problem)
        said += words.split(", ")
        if task == "det":
            assert result == expected
        elif words == "lifting":
            assert verified(task, "auto", problem)
        else:
            assert result == (answer(task, "laplace", problem) if expected else None)
    return said


@pytest.mark.parametrize("kind", KINDS)
def test_each_structure_with_every_reduction(kind, eager):
    for seed in range(8):
        check_against_minors(shaped(kind, seed))


@pytest.mark.parametrize(
    "method",
    ["minor", "packed-minor", "bareiss", "modular", "interpolation", "band recurrence", "packed band recurrence"],
)
def test_each_structure_with_each_method(method, monkeypatch):
    force(monkeypatch, method)
    kinds = [kind for kind in KINDS if "band" in kind or "band" not in method]
    seeds = range(6 if "band" in method else 1 if method == "interpolation" else 2)
    assert method in [word for kind in kinds for seed in seeds for word in check_against_minors(shaped(kind, seed))]


@pytest.mark.parametrize(
    "kind",
    [
        "numeric",
        "continuant",
        "symmetric halves",
        "blocks",
        "zero pattern",
        "contents",
        "numeric block",
        "constant pivots",
    ],
)
def test_the_branch_is_reached(kind, eager):
    assert kind in check_against_minors(shaped(kind, 0))


@given(SEEDS, st.sampled_from(KINDS))
def test_as_it_really_chooses(seed, kind):
    check_against_minors(shaped(kind, seed))


@given(systems(largest=6))
def test_random_systems(system):
    check_against_minors(system)


@pytest.mark.parametrize("singular", [False, True])
def test_a_failed_try_at_lifting_changes_nothing(singular, monkeypatch):
    monkeypatch.setattr(auto_systems, "LIFTING_SECONDS", 0)
    system = shaped("singular" if singular else "dense", 0)
    rhs = [[sum(row) * X + Y**2 * (not singular)] for row in system.matrix]
    assert "lifting" not in check_against_minors(Problem(RING, system.matrix, rhs))


@pytest.mark.parametrize("n", range(6, 12))
def test_continuants_in_one_variable(n):
    rng = random.Random(n)
    matrix = [[f"{rng.randint(0, 3) * (abs(i - j) < 2)}*(x + {i * j})" for j in range(n)] for i in range(n)]
    assert choice("det", stated(matrix)) == (answer("det", "minor", stated(matrix)), "continuant")


def test_characteristic_polynomial():
    problem = stated([[f"{(i * i + 3 * j) % 7} - {int(i == j)}*x" for j in range(12)] for i in range(12)])
    assert choice("det", problem) == (answer("det", "bareiss", problem), "characteristic polynomial")


@pytest.mark.parametrize(
    ("task", "name", "params", "expected"),
    [
        ("det", "random-polynomial", {"n": 14, "variables": 2, "degree": 2}, "modular"),
        ("det", "generic", {"n": 7}, "packed-minor"),
        ("det", "shuffled", {"of": "band", "n": 30}, "minor"),
        ("det", "lewis-wester", {"n": 8}, "constant pivots"),
        ("det", "rational-random", {"n": 5, "variables": 4, "denominators": 10}, "u-minor"),
        ("det", "rational-random", {"n": 6, "denominators": 10, "fractions": 4}, "cleared denominators"),
        ("inverse", "band", {"n": 14}, "packed band recurrence"),
        ("solve", "parametric", {"n": 120, "numeric_columns": 117}, "numeric block"),
        ("solve", "random-polynomial", {"n": 16, "variables": 3, "solution": "polynomial"}, "lifting"),
        ("resultant", "resultant-random", {"degree": 14}, "modular"),
        ("resultant", "resultant-random", {"degree": 2}, "flint"),
        ("resultant", "resultant-random", {"degree": 30, "variables": 1}, "univariate"),
        ("resultant", "resultant-random", {"degree": 5, "variables": 8, "terms": 2}, "bezout"),
    ],
)
def test_clear_cut_choices(task, name, params, expected):
    problem = generated(task, name, **params)
    assert expected in choice(task, problem)[1]
    assert verified(task, "auto", problem)


@pytest.mark.parametrize("arithmetic", ["double", "efloat"])
@pytest.mark.parametrize("kind", ["dense", "band", "numeric", "numeric block", "numeric rows", "blocks"])
def test_floats(kind, arithmetic):
    candidates = (shaped(kind, seed) for seed in range(1, 99, 3))
    system = next(
        each
        for each in candidates
        if answer("det", "minor", each) and max(len(str(entry)) for entry in each.entries()) < 25
    )
    for task, problem in (("det", Problem(RING, system.matrix)), ("solve", system)):
        found = accuracy.errors(
            choice(task, problem, arithmetic)[0], accuracy.exact_forms(answer(task, "auto", problem), RING)
        )
        assert found["rel_error"] < 1e-8
        assert found["lost_terms"] == 0


@given(SEEDS)
def test_blocks_are_triangular_and_irreducible(seed):
    rng = random.Random(seed)
    rows = [dict.fromkeys([i, *rng.sample(range(9), rng.randint(0, 2))], 1) for i in rng.sample(range(9), 9)]
    owner = structure.matching(rows)
    reach = {j: set(rows[owner[j]]) for j in range(9)}
    for _ in range(4):
        reach = {j: set().union(*(reach[k] for k in some)) for j, some in reach.items()}
    assert sorted(owner) == list(range(9))
    assert {tuple(block) for block in structure.blocks(rows, owner)} == {
        tuple(k for k in sorted(reach[j]) if j in reach[k]) for j in range(9)
    }


@given(SEEDS)
def test_constant_pivots_on_packed_entries(seed):
    """Packed at once, with pivots that are no units, with cancellation, and with numbers that outgrow a word."""
    rng = random.Random(seed)
    n, scale = rng.randint(6, 8), rng.choice([1, 1, 10**7])
    values = [X, -X, Y, X + Y * scale, X * Y - scale, RING.one, *[RING.zero] * 4]
    matrix = [[rng.choice(values) for _ in range(n + 1)] for _ in range(n)]
    for i in range(n):
        matrix[i][i] = RING.one * rng.choice([1, 1, -1, -1, 2, -3])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(updates, "LONG", 0)
        patch.setattr(costs, "seconds", lambda method, shape: 100.0**shape.size)
        check_against_minors(Problem(RING, [row[:n] for row in matrix], [row[n:] for row in matrix]))


@pytest.mark.parametrize("loaded", [True, False])
@pytest.mark.parametrize("scale", [1, 10**10])
@pytest.mark.parametrize("n", [7, 8])
def test_the_product_of_long_halves(n, scale, loaded, monkeypatch):
    monkeypatch.setattr(products, "LARGE", 3)
    monkeypatch.setattr(costs, "kernels_pay", lambda saving: loaded)
    plain = generated("det", "toeplitz", n=n)
    problem = plain.mapped(plain.ring, lambda entry: entry * (scale if entry == plain.matrix[0][1] else 1))
    assert choice("det", problem)[0] == answer("det", "minor", problem)


@pytest.mark.parametrize(
    ("task", "packed", "instead"), [("det", "packed-minor", "minor"), ("inverse", "packed band recurrence", "minor")]
)
def test_numbers_that_outgrow_a_word_go_to_another_method(task, packed, instead, monkeypatch):
    force(monkeypatch, packed)
    problem = stated([[f"{(abs(i - j) < 3) * (999 + i)}*x{abs(i - j)}" for j in range(8)] for i in range(8)])
    assert choice(task, problem)[1] == instead
    assert verified(task, "auto", problem)


def test_the_kernels_are_not_loaded_for_a_small_gain(monkeypatch):
    loads = []
    monkeypatch.setattr(kernels, "are_loaded", lambda: bool(loads))
    monkeypatch.setattr(kernels, "preload", lambda: loads.append(1))
    monkeypatch.setattr(costs, "_forgone", 0.0)
    picks = [costs.cheapest({"minor": 0.21, "modular": 0.01}) for _ in range(200)]
    assert (picks[0], picks[-1]) == ("minor", "modular")


def test_after_an_overflow_every_method_is_weighed():
    """Short leading coefficients make packed minors look so cheap that no other method is estimated at first."""
    rng = random.Random(0)
    problem = stated([[f"x + {rng.randrange(10**9)}" for _ in range(10)] for _ in range(10)])
    assert choice("det", problem) == (answer("det", "bareiss", problem), "modular")


def test_a_fresh_process_reduces_what_the_kernels_would_not_need_reduced(monkeypatch):
    problem = generated("det", "parametric", n=30, numeric_columns=27)
    assert choice("det", problem)[1] == "modular"
    monkeypatch.setattr(kernels, "are_loaded", lambda: False)
    monkeypatch.setattr(costs, "_forgone", 0.0)
    assert choice("det", problem)[1].startswith("numeric block")


@pytest.mark.parametrize("kind", KINDS)
def test_without_the_kernels(kind, monkeypatch):
    """As in a fresh process, or with a python-flint that they cannot read."""
    monkeypatch.setattr(kernels, "are_loaded", lambda: False)
    monkeypatch.setattr(kernels, "are_usable", lambda: False)
    monkeypatch.setattr(costs, "_forgone", 100.0)
    assert not costs.COMPILED & set(check_against_minors(shaped(kind, 2)))
