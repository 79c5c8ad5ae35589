"""Section 2.2 of Sanuki."""

import subprocess
import sys

import pytest
from flint import fmpz_mat
from helpers import answer, generated, stated, verified

from eliminant import SingularMatrixError
from eliminant.algos.solution_interpolation import NotPolynomialError, polynomial_solution
from eliminant.runner import accuracy

NAME = "solution-interpolation"
ARITHMETICS = ["exact", "double", "efloat"]
POLYNOMIAL = {
    "example 1, singular at the origin": (
        [["1 + u", "2 + u + v"], ["2 + v", "4 + v"]],
        ["3 + 3*u + 3*v + 2*u*v + u^2", "6 + 4*u + 3*v + u*v + v^2"],
    ),
    "a higher degree than any equation shows": ([["1", "x*y"], ["0", "1"]], ["1", "x^2 - 3"]),
    "unimodular": ([["1 + x^3", "x"], ["x^2", "1"]], ["1", "2"]),
    "singular along the diagonal": ([["x - y"]], ["x^3 - y^3"]),
    "singular at small integers": ([["x*(x - 1)*(x - 2)*(x + 1)"]], ["x*(x - 1)*(x - 2)*(x + 1)*(x^2 + 7)"]),
    "rational coefficients": ([["3*x + 3", "0"], ["1/2", "7"]], ["x^2 - 1", "y/5"]),
    "numbers": ([["2", "1"], ["1", "3"]], ["1", "1"]),
    "zero": ([["x", "1"], ["1", "y"]], ["0", "0"]),
    "two sides": ([["1", "x"], ["0", "2"]], [["1", "y"], ["x", "0"]]),
    "unequal rows": ([["1e-30*x", "1e-30"], ["1e30", "1e30"]], ["1e-30*(x^2 + 1)", "1e30*(x + 1)"]),
}
RATIONAL = {
    "plain": ([["x", "1"], ["1", "y"]], ["1", "0"]),
    "a quickly converging series": ([["1 - x/10000", "x^9"], ["0", "1"]], ["1", "0"]),
    "a polynomial on the first grid": ([["x^2 + 1"]], ["x^3 + x + x*(x - 1)"]),
    "a polynomial on lines through the origin": ([["x + y"]], ["x^2"]),
    "one unknown of two": ([["1", "0"], ["0", "x + 3"]], ["x", "1"]),
}


def error(problem, arithmetic, **options):
    exact = accuracy.exact_forms(answer("solve", NAME, problem), problem.ring)
    found = accuracy.errors(answer("solve", NAME, problem, arithmetic, **options), exact)
    assert found["spurious_terms"] == found["lost_terms"] == 0
    return found["rel_error"]


@pytest.mark.parametrize("method", ["structured", "vandermonde"])
@pytest.mark.parametrize("name", POLYNOMIAL)
def test_polynomial_solutions(name, method):
    problem = stated(*POLYNOMIAL[name])
    assert verified("solve", NAME, problem, method=method)
    assert error(problem, "double", method=method) < 1e-12
    assert error(problem, "efloat", method=method) < 1e-12


@pytest.mark.parametrize("method", ["structured", "vandermonde"])
@pytest.mark.parametrize(("n", "variables", "degree"), [(12, 1, 6), (8, 2, 3), (5, 4, 2), (30, 3, 1)])
def test_random_systems(n, variables, degree, method):
    problem = generated("solve", "random-polynomial", n=n, variables=variables, degree=degree, solution="polynomial")
    assert verified("solve", NAME, problem, method=method)
    assert error(problem, "double", method=method) < 1e-9


@pytest.mark.parametrize("arithmetic", ARITHMETICS)
@pytest.mark.parametrize("name", RATIONAL)
def test_a_rational_solution_is_reported(name, arithmetic):
    with pytest.raises(NotPolynomialError, match="not a polynomial"):
        answer("solve", NAME, stated(*RATIONAL[name]), arithmetic)


@pytest.mark.parametrize("arithmetic", ARITHMETICS)
@pytest.mark.parametrize("matrix", [[["x", "x*y/3"], ["3", "y"]], [["0", "0"], ["3", "y"]]])
def test_a_singular_matrix_is_reported_although_the_equations_agree(matrix, arithmetic):
    with pytest.raises(SingularMatrixError):
        answer("solve", NAME, stated(matrix, [matrix[0][0], "3"]), arithmetic)


def test_a_polynomial_inverse():
    assert verified("inverse", NAME, stated(POLYNOMIAL["unimodular"][0]))


def test_a_given_degree_is_the_only_one_tried():
    problem = stated([["x"]], ["x^3"])
    assert polynomial_solution(problem.matrix, problem.rhs, problem.ring, 1) is None
    assert len(polynomial_solution(problem.matrix, problem.rhs, problem.ring, 2).numerators[0][0]) == 1


def test_exact_arithmetic_loads_no_numpy():
    program = f"import sys, eliminant; eliminant.solve([['x']], ['x^3'], '{NAME}'); assert 'numpy' not in sys.modules"
    subprocess.run([sys.executable, "-c", program], check=True)


@pytest.mark.parametrize("solution", ["polynomial", "rational"])
@pytest.mark.parametrize(("constant", "rank"), [("regular", 4), ("singular", 3), ("zero", 0)])
def test_systems_that_are_singular_at_the_origin_have_a_series_there(constant, rank, solution):
    problem = generated("solve", "singular-at-origin", n=4, variables=2, constant=constant, solution=solution)
    assert fmpz_mat([[entry(0, 0) for entry in row] for row in problem.matrix]).rank() == rank
    assert verified("solve", "lifting", problem, order=2)
