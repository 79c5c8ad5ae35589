import sys
from math import factorial

import pytest
from helpers import answer, generated, leibniz, same, stated, systems
from hypothesis import given

from eliminant import Problem, UnsupportedError
from eliminant.algos import laplace
from eliminant.rings.exact import ExactRing

METHODS = [
    *[(name, {}) for name in ("minor", "bareiss", "bareiss-two-step", "efficient-gauss", "berkowitz", "laplace")],
    *[(name, {}) for name in ("interpolation", "modular", "auto")],
    ("efficient-gauss", {"variant": "lambda"}),
    ("interpolation", {"method": "vandermonde"}),
]
EXAMPLES = {
    "empty": [],
    "one by one": [["x"]],
    "zero": [["0", "0"], ["0", "0"]],
    "zero pivot": [["0", "x"], ["y", "1"]],
    "late zero pivot": [["1", "x", "2", "y"], ["x", "x^2", "1", "0"], ["0", "0", "0", "x"], ["y", "1", "1", "3"]],
    "zero diagonal": [["0", "x", "1"], ["y", "0", "x"], ["1", "y", "0"]],
    "singular": [["x", "y", "1"], ["x^2", "x*y", "x"], ["1", "2", "3"]],
    "rational coefficients": [["x/2", "1/3"], ["2/5", "x/7 + 1"]],
    "named like markers": [["X1", "X_2", "1"], ["lambda", "X1", "v0"], ["1", "X_2", "V1"]],
    "numbers": [["2", "7", "1"], ["4", "14", "3"], ["5", "1", "0"]],
}
each_method = pytest.mark.parametrize(("name", "options"), METHODS, ids=str)


@each_method
@pytest.mark.parametrize("example", EXAMPLES)
def test_named_examples(name, options, example):
    problem = stated(EXAMPLES[example])
    assert same(answer("det", name, problem, **options), leibniz(problem.matrix, problem.ring), problem.ring)


@pytest.mark.parametrize(("name", "options"), METHODS[:-1], ids=str)
@given(systems(largest=5))
def test_agrees_with_the_definition(name, options, system):
    result = answer("det", name, Problem(system.ring, system.matrix), **options)
    assert same(result, leibniz(system.matrix, system.ring), system.ring)


@given(systems(variables=[1]))
def test_truncated_products_agree_with_the_definition(system):
    result = answer("det", "efficient-gauss", Problem(system.ring, system.matrix), variant="variable")
    assert result == leibniz(system.matrix, system.ring)


def test_truncated_products_refuse_two_variables():
    with pytest.raises(UnsupportedError, match="one variable"):
        answer("det", "efficient-gauss", stated([["x", "y"], ["y", "x"]]), variant="variable")


@each_method
def test_is_multiplicative(name, options):
    a, b = (generated("det", "random-polynomial", instance, n=3, variables=2) for instance in (0, 1))
    product = [[sum(x * y for x, y in zip(row, column)) for column in zip(*b.matrix)] for row in a.matrix]
    left, right, both = (answer("det", name, Problem(a.ring, m), **options) for m in (a.matrix, b.matrix, product))
    assert both
    assert left * right == both


@pytest.mark.parametrize("name", ["minor", "bareiss", "auto"])
def test_tridiagonal_is_a_geometric_sum(name):
    problem = generated("det", "tridiagonal", n=60)
    assert answer("det", name, problem) == sum(problem.ring.gens[0] ** (2 * k) for k in range(61))


TERMS = {
    "band": {3: 4, 5: 20, 6: 31, 7: 48, 30: 2687},
    "toeplitz": dict(enumerate([1, 2, 4, 12, 35, 120, 427, 1628, 6090, 23797], 1)),
    "hankel": dict(enumerate([1, 2, 5, 16, 58, 231, 1016, 4782], 1)),
    "circulant": dict(enumerate([1, 2, 4, 10, 26, 68, 246, 810, 2704, 7492], 1)),
    "generic": {n: factorial(n) for n in range(1, 8)},
    "vandermonde": {n: factorial(n) for n in range(1, 8)},
}


@pytest.mark.parametrize("name", ["minor", "auto"])
@pytest.mark.parametrize("family", TERMS)
def test_known_term_counts(name, family):
    assert {n: len(answer("det", name, generated("det", family, n=n))) for n in TERMS[family]} == TERMS[family]


@pytest.mark.parametrize(("name", "n", "terms"), [("bareiss", 5, 101), ("auto", 5, 101), ("auto", 10, 85_228)])
def test_lewis_wester(name, n, terms):
    assert len(answer("det", name, generated("det", "lewis-wester", n=n))) == terms


def test_hilbert():
    assert answer("det", "bareiss", generated("det", "hilbert", n=4)) * 6_048_000 == 1


def test_laplace_takes_blocks_wider_than_python_can_recurse():
    ring, size = ExactRing("x"), 2 * sys.getrecursionlimit()
    diagonal = [[ring.zero] * i + [ring.gens[0]] + [ring.zero] * (size - 1 - i) for i in range(size)]
    assert laplace.det(diagonal, ring) == ring.gens[0] ** size
