"""The packed kernels against FLINT, at the edges of their words, chunks and tables."""

import random

import pytest
from flint import fmpz_mpoly
from helpers import answer, generated, stated, systems
from hypothesis import given, settings
from hypothesis import strategies as st

from eliminant import Problem, SingularMatrixError, UnsupportedError
from eliminant.algos import packed_minor
from eliminant.algos.minor import sparse
from eliminant.algos.shared import kernels
from eliminant.algos.shared.bounds import Bounds, sparse_bounds
from eliminant.algos.shared.integers import over_integers
from eliminant.algos.shared.kernels import binding
from eliminant.algos.shared.kernels.packing import sum_of_products
from eliminant.algos.shared.kernels.reading import SparseTerms
from eliminant.rings.exact import ExactRing

SEEDS = st.integers(0, 10**6)
DEGREES = [[9], [3000], [40, 40], [3] * 4, [1] * 12, [3] * 21, [3] * 42, [1] * 62, [2**29, 2, 2**29], [0, 5, 0, 300, 0]]
"""Dense and hashed chunks, one word and two, both filled to the last bit, and variables that take no room."""


def ring_of(count):
    return ExactRing(f"x{index}" for index in range(count))


def polynomial(rng, ring, degrees, terms):
    share = rng.choice([0.1, 0.5, 1])
    monomials = (tuple(rng.randint(0, d) * (rng.random() < share) for d in degrees) for _ in range(terms))
    return ring.from_dict({monomial: rng.randint(-2, 2) for monomial in monomials})


def is_same(found, expected):
    """Also in use: a wrongly packed polynomial might compare equal and still add up wrongly."""
    return found == expected and not found - expected and found.degrees() == expected.degrees()


@pytest.mark.parametrize("degrees", DEGREES, ids=lambda each: f"{len(each)}x{max(each)}")
@settings(max_examples=15)
@given(SEEDS)
def test_sums_of_products(degrees, seed):
    rng, ring = random.Random(seed), ring_of(len(degrees))
    factors = [polynomial(rng, ring, degrees, rng.choice([0, 1, 1, 3, 30, 200])) for _ in range(4)]
    summands = [
        (rng.choice(factors), rng.choice(factors), rng.choice([1, -1, 2, -2])) for _ in range(rng.randint(1, 6))
    ]
    assert is_same(sum_of_products(summands, ring), sum(k * a * b for a, b, k in summands))


def test_a_product_that_outgrows_its_first_array():
    rng, ring = random.Random(0), ring_of(6)
    a, b = (ring.from_dict({tuple(rng.randrange(99) for _ in range(6)): 1 for _ in range(800)}) for _ in "ab")
    assert len(a * b) > 2**19
    assert sum_of_products([(a, b, 1)], ring) == a * b


@pytest.mark.parametrize("bits", range(28, 34))
@pytest.mark.parametrize("sign", [1, -1])
def test_a_coefficient_fits_or_is_refused(bits, sign):
    problem = stated([[f"{2**bits - 1}*(x + 1)", f"{sign * 2**bits}*x"], [f"-{2**bits}", f"{sign * 2**bits}*(x + 1)"]])
    if bits < 31:
        assert answer("det", "packed-minor", problem) == answer("det", "minor", problem)
    else:
        with pytest.raises(UnsupportedError, match="62 bits"):
            answer("det", "packed-minor", problem)


@settings(max_examples=100)
@given(SEEDS, st.integers(0, 3), st.integers(1, 8), st.integers(1, 3))
def test_sparse_systems(seed, variables, n, sides):
    rng, ring = random.Random(seed), ring_of(variables)
    rows = [[polynomial(rng, ring, [2] * variables, rng.choice([0, 1, 3])) for _ in range(n + sides)] for _ in range(n)]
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


@given(systems())
def test_both_ways_to_the_degree_bounds_agree(system):
    ring = system.ring.over_integers
    rows = sparse(over_integers([left + right for left, right in zip(system.matrix, system.rhs)], system.ring)[0])
    assert Bounds.of(SparseTerms(rows, ring).degree_bounds()) == sparse_bounds(rows, ring)


@pytest.mark.parametrize("stranger", [ring_of(2).one, ExactRing("x", rational=True).one, 1])
def test_the_kernels_never_read_a_foreign_object(stranger):
    with pytest.raises(TypeError):
        packed_minor.expand([{0: stranger}], ring_of(1))


def test_an_unknown_layout_is_noticed(monkeypatch):
    assert 0 < binding.struct_offset() < fmpz_mpoly.__basicsize__
    monkeypatch.setattr(binding, "LENGTH", binding.BITS)
    monkeypatch.setattr(binding, "struct_offset", binding.struct_offset.__wrapped__)
    monkeypatch.setattr(kernels, "are_loaded", lambda: False)
    with pytest.raises(UnsupportedError, match="python-flint"):
        answer("det", "modular", stated([["x"]]))
