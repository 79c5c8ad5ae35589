import pytest
import sympy
from flint import fmpq
from helpers import answer, errors, generated, polynomials, stated, verified
from hypothesis import given
from hypothesis import strategies as st

import eliminant
from eliminant import Problem
from eliminant.rings.exact import ExactRing

METHODS = [
    "subresultant", "bezout-minor", "bezout-bareiss", "bezout-efficient-gauss", "sylvester", "interpolation",
    "modular", "auto",
]  # fmt: skip
PAIRS = {
    "odd degrees": ("x + 2", "x^3"),
    "unequal degrees": ("y*x^5 + x + y", "(y + 1)*x^2 - 3"),
    "gaps": ("x^8 + x^6 - 3*x^4 - 3*x^3 + 8*x^2 + 2*x - y", "3*x^6 + 5*x^4 - 4*x^2 - 9*x + 21"),
    "gap at the end": ("y*x^3 + 1", "2*x^3 + y"),
    "common factor": ("(x - y)*(x + 1)", "(x - y)*(x^2 + 2)"),
    "constant": ("3*y", "x^3 + y"),
    "two constants": ("3 + 0*x", "y"),
    "rational coefficients": ("x^2/3 + y", "x^3/2 - y/5"),
    "quotients": ("x^2/y + 1", "x/(y + 1) - 1"),
}


def sylvester_by_sympy(f, g):
    a, b = (sympy.Poly(sympy.sympify(each), sympy.Symbol("x")).all_coeffs() for each in (f, g))
    rows = [[0] * i + p + [0] * (len(q) - 2 - i) for p, q in ((a, b), (b, a)) for i in range(len(q) - 1)]
    return (
        sympy.Matrix(rows).to_DM().to_field().det().as_expr()
        if any("y" in str(row) for row in rows)
        else sympy.Matrix(rows).det()
    )


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize("pair", PAIRS)
def test_equals_sylvesters_determinant_in_either_order(name, pair):
    for f, g in (PAIRS[pair], PAIRS[pair][::-1]):
        assert sympy.cancel(eliminant.resultant(f, g, "x", name).to_sympy() - sylvester_by_sympy(f, g)) == 0


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize(("f", "g"), [("0", "x + 1"), ("x^2", "0"), ("0", "0"), ("0", "5")])
def test_zero(name, f, g):
    assert not answer("resultant", name, stated(f=f, g=g, var="x"))


@pytest.mark.parametrize("name", METHODS)
@given(st.data())
def test_random_pairs(name, data):
    ring = ExactRing("xyz"[: data.draw(st.integers(1, 3))], data.draw(st.booleans()))
    f, g = (data.draw(polynomials(ring, degree=3, terms=5)) for _ in "fg")
    assert verified("resultant", name, Problem(ring, f=f, g=g, variable=data.draw(st.integers(0, len(ring.names) - 1))))


@pytest.mark.parametrize("name", METHODS)
@pytest.mark.parametrize(
    ("pair", "terms", "point", "value"),
    [("P1-P2", 18, (0, 2), fmpq(-52520, 2187)), ("P3-P4", 101, (0, 2, 3), fmpq(-129177, 41503))],
)
def test_the_papers_pairs(name, pair, terms, point, value):
    result = answer("resultant", name, generated("resultant", "resultant-pair", pair=pair))
    assert (len(result), result(*point)) == (terms, value)


@pytest.mark.parametrize("pair", ["P1-P2", "P3-P4"])
def test_the_papers_ranking(pair):
    problem = generated("resultant", "resultant-pair", pair=pair)
    sequence, minors, bareiss, gauss = (errors("resultant", name, problem, "efloat") for name in METHODS[:4])
    assert sequence["est_error_max"] > 1e-3 > 1e-8 > bareiss["est_error_max"] > 1e-12
    for accurate in (minors, gauss):
        assert accurate["rel_error"] < accurate["est_error_max"] < 1e-13
        assert min(sequence["rel_error"], bareiss["rel_error"]) > 1000 * accurate["rel_error"]
        assert accurate["spurious_terms"] == accurate["lost_terms"] == 0


def test_the_estimate_near_one_is_one_spurious_term():
    found = errors("resultant", "subresultant", generated("resultant", "resultant-pair", pair="P3-P4"), "efloat")
    assert (round(found["est_error_max"], 2), found["spurious_terms"], found["lost_terms"]) == (0.89, 1, 0)


@pytest.mark.parametrize("arithmetic", ["double", "efloat"])
def test_float_interpolation_holds_up_at_degree_ten(arithmetic):
    problem = generated("resultant", "resultant-random", degree=10, coefficient_degree=1)
    assert errors("resultant", "interpolation", problem, arithmetic)["rel_error"] < 1e-9
