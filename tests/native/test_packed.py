"""The packed kernels against FLINT, at the edges of their words, chunks and tables."""

import random

import pytest
from helpers import answer, generated, stated, systems
from hypothesis import given, settings
from hypothesis import strategies as st

from eliminant import Problem, SingularMatrixError, UnsupportedError
from eliminant.algos import packed_minor
from eliminant.algos.auto import band
from eliminant.algos.minor import sparse
from eliminant.algos.shared.bounds import OverBudgetError, exponent_fields, sparse_bounds
from eliminant.algos.shared.integers import over_integers
from eliminant.algos.shared.kernels.packing import Packing, sum_of_products
from eliminant.rings.exact import ExactRing

SEEDS = st.integers(0, 10**6)
DEGREES = [[9], [3000], [40, 40], [3] * 4, [1] * 12, [3] * 21, [3] * 42, [1] * 62, [2**29, 2, 2**29], [0, 5, 0, 300, 0]]
"""Dense and hashed chunks, one word and two, both filled to the last bit, and variables that take no room."""


def ring_of(count):
    return ExactRing(f"x{index}" for index in range(count))


def polynomial(rng, ring, degrees, terms, sizes=(0,)):
    share, bits = rng.choice([0.1, 0.5, 1]), rng.choice(sizes)
    monomials = (tuple(rng.randint(0, d) * (rng.random() < share) for d in degrees) for _ in range(terms))
    return ring.from_dict(
        {monomial: (rng.randint(-2, 2) << bits) - rng.randint(0, bool(bits)) for monomial in monomials}
    )


def is_same(found, expected):
    """Also in use: a wrongly packed polynomial might compare equal and still add up wrongly."""
    return found == expected and not found - expected and found.degrees() == expected.degrees()


@pytest.mark.parametrize("degrees", DEGREES, ids=lambda each: f"{len(each)}x{max(each)}")
@pytest.mark.parametrize("sizes", [[0], [0, 30, 61, 62, 63, 126, 127, 300]], ids=["narrow", "wide"])
@settings(max_examples=5)
@given(SEEDS)
def test_sums_of_products(degrees, sizes, instructions, seed):
    rng, ring = random.Random(seed), ring_of(len(degrees))
    factors = [polynomial(rng, ring, degrees, rng.choice([0, 1, 1, 3, 30, 150]), sizes) for _ in range(4)]
    summands = [
        (rng.choice(factors), rng.choice(factors), rng.choice([1, -1, 2, -2])) for _ in range(rng.randint(1, 6))
    ]
    assert is_same(sum_of_products(summands, ring), sum(k * a * b for a, b, k in summands))


@pytest.mark.parametrize(("variables", "power"), [(1, 9), (2, 40), (2, 70), (4, 6), (9, 2)])
@pytest.mark.parametrize("extra", [0, 1], ids=["one degree", "two degrees"])
def test_sums_of_homogeneous_products(variables, power, extra):
    ring = ring_of(variables + 1)
    a, b = (sum((k + start) * x for k, x in enumerate(ring.gens[:-1])) ** power for start in (1, -3))
    c = b * ring.gens[-2] ** extra
    assert is_same(sum_of_products([(a, b, 1), (c, c, -1)], ring), a * b - c * c)


@pytest.mark.parametrize("step", [1, 50, 2**13], ids=["dense", "hashed", "two words"])
@pytest.mark.parametrize("scale", [1, 2**70], ids=["narrow", "wide"])
def test_long_products_in_which_many_chunks_meet(step, scale):
    ring = ring_of(7)
    a, b = ((sum((k + start) * x**step for k, x in enumerate(ring.gens)) + 1) ** 5 for start in (1, -9))
    apart = sum(ring.gens[0] ** (k * step) for k in range(6, 12))
    assert is_same(sum_of_products([(scale * a, b, 1), (apart, b, -2)], ring), scale * a * b - 2 * apart * b)


def test_a_product_that_outgrows_its_first_array():
    rng, ring = random.Random(0), ring_of(6)
    a, b = (ring.from_dict({tuple(rng.randrange(99) for _ in range(6)): 1 for _ in range(800)}) for _ in "ab")
    assert len(a * b) > 2**19
    assert sum_of_products([(a, b, 1)], ring) == a * b


@pytest.mark.parametrize("bits", [*range(29, 34), *range(61, 66), 1000])
@pytest.mark.parametrize("sign", [1, -1])
def test_coefficients_at_the_edges_of_words(bits, sign):
    problem = stated([[f"{2**bits - 1}*(x + 1)", f"{sign * 2**bits}*x"], [f"-{2**bits}", f"{sign * 2**bits}*(x + 1)"]])
    assert is_same(answer("det", "packed-minor", problem), answer("det", "minor", problem))


@pytest.mark.parametrize("degrees", DEGREES, ids=lambda each: f"{len(each)}x{max(each)}")
def test_exponents_reach_flint(degrees):
    ring = ring_of(len(degrees))
    value, packing = polynomial(random.Random(1), ring, degrees, 50), Packing(degrees, ring)
    assert is_same(packing.unpack(packing.pack([value])[0]), value)


@pytest.mark.parametrize(
    "degrees", [[1] * 127, [1] * 128, [2**62 - 1, 2**62 - 1, 7], [2**62 - 1, 2**62 - 1, 8], [2**62]]
)
def test_python_knows_which_exponents_fit(degrees):
    if exponent_fields(degrees):
        assert len(Packing(degrees, ring_of(len(degrees))).one) == 1
    else:
        with pytest.raises(UnsupportedError):
            Packing(degrees, ring_of(len(degrees)))


@pytest.mark.parametrize("scale", [1, -3, 2**20])
@pytest.mark.parametrize("spoiled", [None, 0, 4, 6])
def test_minors_that_do_not_overlap_until_some_row(scale, spoiled):
    ring = ring_of(7)
    rows = [[scale * x**j for j in range(8)] for x in reversed(ring.gens)]
    if spoiled is not None:
        rows[spoiled][2] += ring.gens[-1] + 1
    system = Problem(ring, [row[:7] for row in rows], [row[7:] for row in rows])
    found = answer("solve", "packed-minor", system)
    assert is_same(found.denominator, answer("det", "minor", Problem(ring, system.matrix)))
    assert found.numerators[0][0] == answer("det", "minor", Problem(ring, [row[7:] + row[1:7] for row in rows]))


@pytest.mark.parametrize("outer", ["y", "-y", "3*y", "-2^70*y"])
def test_band_adjugate(outer):
    n, entries = 9, {0: "2^20*x + 1", 1: "x - y", 2: outer, -1: outer}
    problem = stated([[entries.get(j - i, "0") for j in range(n)] for i in range(n)])
    arguments = sparse(problem.matrix), (1, 2), range(n * n), [list(range(i, n * n, n)) for i in range(n)], problem.ring
    assert band.packed_adjugate(*arguments) == band.adjugate(*arguments)


def test_the_budget_counts_products():
    problem = stated([["a + b", "c"], ["d", "e"]])
    rows, work = sparse(problem.matrix), 2 * (2 + 1) + 4 * 16
    assert packed_minor.expand(rows, problem.ring, budget=work) == [answer("det", "minor", problem)]
    with pytest.raises(OverBudgetError):
        packed_minor.expand(rows, problem.ring, budget=work - 1)


@settings(max_examples=60)
@given(SEEDS, st.integers(0, 3), st.integers(1, 7), st.integers(1, 3))
def test_sparse_systems(seed, variables, n, sides):
    rng, ring = random.Random(seed), ring_of(variables)
    rows = [
        [polynomial(rng, ring, [2] * variables, rng.choice([0, 1, 3]), [0, 0, 0, 40]) for _ in range(n + sides)]
        for _ in range(n)
    ]
    plain = Problem(ring, [row[:n] for row in rows])
    system, expected = Problem(ring, plain.matrix, [row[n:] for row in rows]), answer("det", "minor", plain)
    assert is_same(answer("det", "packed-minor", plain), expected)
    if expected:
        assert answer("solve", "packed-minor", system) == answer("solve", "bareiss", system)
    else:
        with pytest.raises(SingularMatrixError):
            answer("solve", "packed-minor", system)


@pytest.mark.parametrize(
    ("name", "n"), [("tridiagonal", 70), ("generic", 6), ("vandermonde", 7), ("hankel", 8), ("hilbert", 4), ("band", 0)]
)
def test_families(name, n):
    problem = generated("det", name, n=n)
    assert answer("det", "packed-minor", problem) == answer("det", "minor", problem)


def test_too_many_variables_or_open_columns():
    with pytest.raises(UnsupportedError, match="two machine words"):
        answer("det", "packed-minor", generated("det", "generic", n=12))
    arrow = stated([["x" if 0 in (i, j) or i == j else "0" for j in range(70)] for i in range(70)])
    with pytest.raises(UnsupportedError, match="open at once"):
        answer("det", "packed-minor", arrow)


@settings(max_examples=10)
@given(systems())
def test_both_ways_to_the_degree_bounds_agree(system):
    ring = system.ring.over_integers
    rows = sparse(over_integers([left + right for left, right in zip(system.matrix, system.rhs)], system.ring)[0])
    assert sparse_bounds(rows, ring) == sparse_bounds(rows, ring.over_rationals)


@pytest.mark.parametrize("stranger", [ring_of(2).one, ExactRing("x", rational=True).one, 1])
def test_the_kernels_never_read_a_foreign_object(stranger):
    with pytest.raises(TypeError):
        packed_minor.expand([{0: stranger}], ring_of(1))
