"""The papers' methods that need only a ring, on problems reduced modulo a prime."""

import pytest
from helpers import answer, generated, leibniz

from eliminant.rings.exact import ExactRing
from eliminant.rings.fractions import FractionRing

pytestmark = pytest.mark.parametrize("modulus", [2, 101, 2**127 - 1])


def reduced(problem, modulus):
    ring = ExactRing(problem.ring.names, modulus=modulus)
    return problem.mapped(ring, ring.convert)


@pytest.mark.parametrize("name", ["minor", "laplace", "berkowitz", "bareiss", "bareiss-two-step", "efficient-gauss"])
def test_determinants(name, modulus):
    problem = reduced(generated("det", "random-polynomial", n=4, variables=2), modulus)
    assert answer("det", name, problem) == leibniz(problem.matrix, problem.ring)


@pytest.mark.parametrize("variant", ["markers", "variable", "lambda"])
def test_inverses(variant, modulus):
    whole = generated("inverse", "tridiagonal", n=5)
    problem = reduced(whole, modulus)
    expected = answer("inverse", "cramer", whole).mapped(problem.ring.convert)
    assert answer("inverse", "efficient-gauss", problem, variant=variant) == expected


@pytest.mark.parametrize(
    "name", ["subresultant", "sylvester", "bezout-minor", "bezout-bareiss", "bezout-efficient-gauss"]
)
def test_resultants(name, modulus):
    problem = reduced(generated("resultant", "resultant-pair", pair="P3-P4"), modulus)
    assert answer("resultant", name, problem) == problem.f.resultant(problem.g, "v0")


@pytest.mark.parametrize(
    ("name", "options"),
    [("r-minor", {"reduce": True})]
    + [
        (name, {})
        for name in ["r-minor", "s-minor", "u-minor", "e-gauss", "s-bareiss", "common-minor", "common-bareiss"]
    ],
)
def test_rational_entries(name, options, modulus):
    base = reduced(generated("det", "random-polynomial", n=3, variables=2), modulus)
    ring, (x, y) = FractionRing(base.ring), base.ring.gens
    problem = base.mapped(ring, lambda entry: ring.fraction(entry, 3 * x + len(entry)) + ring.fraction(x, y - 1))
    found = answer("det", name, problem, **options)
    assert found == leibniz(problem.matrix, ring)
    assert found != 0
