"""The compiled conversions against python-flint's own."""

import random
import re
from array import array

import pytest
from flint import fmpq, fmpz_mpoly_ctx
from hypothesis import given
from hypothesis import strategies as st

from eliminant import native
from eliminant.native import conversions
from eliminant.rings.exact import ExactRing

SEEDS = st.integers(0, 10**6)
NUMBERS = [1, -1, 2, -30, 2**62 - 1, 1 - 2**62, 2**62, -(2**62), 2**63, -(2**64), 10**50, -(7**200)]


def random_polynomial(seed, degrees=(1, 3, 127, 128, 2**31)):
    rng = random.Random(seed)
    ring, degree = ExactRing(f"x{k}" for k in range(rng.choice([0, 1, 2, 7, 8, 9, 30]))), rng.choice(degrees)
    monomials = [tuple(rng.choice([0, 0, 1, degree]) for _ in ring.names) for _ in range(rng.choice([0, 1, 2, 20]))]
    return ring.from_dict({monomial: rng.choice(NUMBERS) for monomial in monomials}), ring


@pytest.fixture(params=["compiled", "python"])
def either_way(request, monkeypatch):
    if request.param == "python":
        monkeypatch.setattr(conversions, "core", lambda: None)


@given(SEEDS, st.sampled_from([None, fmpq(1), fmpq(-1, 2), fmpq(3, 10**30), fmpq(-(2**70), 15)]))
def test_text_is_flints_own(seed, scale):
    value, ring = random_polynomial(seed, (1, 3, 128, 2**62, 2**63 - 1))
    value = value if scale is None else ring.over_rationals.convert(value) * scale
    names = [["x", "α", "sin(a_name_of_some_length)"][k % 3] + str(k) for k in range(len(ring.names))]
    expected = re.sub(r"v(\d+)", lambda found: names[int(found[1])], str(value))
    assert native.required().polynomial_text(value, tuple(names)) == expected


def test_text_of_many_terms_and_of_what_the_core_declines():
    x, y, z = ExactRing("xyz").gens
    long = (x - y + z + 1) ** 30
    assert conversions.polynomial_text(long, ["v0", "v1", "v2"]) == str(long)
    assert conversions.polynomial_text(x ** (2**70) - z, "abc") == f"a^{2**70} - c"
    assert conversions.polynomial_text("0.5*v1", "abc") == "0.5*b"
    a, b = fmpz_mpoly_ctx.get(("v", 2), "degrevlex").gens()
    assert conversions.polynomial_text(a + b**2, ["a", "b"]) == "b^2 + a"


@pytest.mark.parametrize("seed", range(25))
def test_terms_go_out_and_come_back(seed, either_way):
    value, ring = random_polynomial(seed, (1, 128, 2**31, 2**40))
    exponents, coefficients = conversions.terms_of(value)
    assert exponents.tolist() == [exponent for monomial in value.monoms() for exponent in monomial]
    assert coefficients == value.coeffs()
    thrice = array("q", exponents.tolist() * 3), [*coefficients, *(-c for c in coefficients), *coefficients]
    assert not conversions.from_terms(*thrice, ring.context) - value
    total = ring.zero
    for term, powers in conversions.factored_terms(value, lambda index, exponent: ring.gens[index] ** exponent):
        for power in powers:
            term *= power
        total += term
    assert total == value


@pytest.mark.parametrize("exponents", [[1], [1, 2, 3], [1, -2]])
def test_bad_exponents_are_refused(exponents, either_way):
    with pytest.raises(ValueError, match="exponents"):
        conversions.from_terms(array("q", exponents), [1], ExactRing("xy").context)


def test_sparse_rows(either_way):
    ring = ExactRing("x")
    x, half = ring.gens[0], ring.over_rationals.one / 2
    assert conversions.sparse_rows([[ring.zero, x - x, x], [half, half - half, 0]], ring.zero) == [{2: x}, {0: half}]


@given(SEEDS)
def test_printed_polynomials_parse_back(seed):
    value, ring = random_polynomial(seed, (1, 3, 128, 999_999))
    text = conversions.polynomial_text(value, ring.names)
    sums = conversions.plain_sums([text, text.replace("^", "**").replace(" ", "")])
    assert sums.polynomials(ring.context, {name: k for k, name in enumerate(ring.names)}) == [value, value]


def test_sums_are_gathered_and_strange_names_left_out():
    ring = ExactRing("xy")
    x, y = ring.gens
    sums = conversions.plain_sums([" +y*(-3)*x*2*x ^ 2 - x^0 + (4) ", "x - x + 0*y", "pi*x", "z/2"])
    assert (sums.names, sums.plain) == (["y", "x", "pi"], [True, True, True, False])
    assert sums.polynomials(ring.context, {"x": 0, "y": 1}) == [3 - 6 * x**3 * y, ring.zero, None, None]


@pytest.mark.parametrize(
    "text",
    [
        *["", " ", "-", "x+", "x*", "2x", "x y", "1 2", "1.5", "1e3", "007", "x^-1", "x^", "x^y", "x^2^3", "2^3"],
        *["2**3", "(x)", "(1", "(1)(2)", "(-2)^2", "f(2)", "x--1", "x*-1", "x/2", "α", "x\0", "x\n", "x^1234567", 5],
    ],
)
def test_anything_else_is_declined(text):
    sums = conversions.plain_sums([text])
    assert (sums.names, sums.plain) == ([], [False])
