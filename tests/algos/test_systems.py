import pytest
from helpers import REGISTRY, answer, errors, generated, leibniz, stated, systems, verified
from hypothesis import given

from eliminant import Problem, SingularMatrixError
from eliminant.computing.dispatch import compute
from eliminant.rings.counting import CountingRing

METHODS = [
    *[(name, {}) for name in ("bareiss", "efficient-gauss", "cramer", "laplace", "mixed", "lifting")],
    *[(name, {}) for name in ("interpolation", "modular", "auto")],
    ("efficient-gauss", {"variant": "lambda"}),
    ("mixed", {"pivoting": "none", "guard": "two-step"}),
    ("mixed", {"pivoting": "none", "guard": "marker"}),
]
EXAMPLES = {
    "empty": [],
    "one by one": [["x"]],
    "zero pivot": [["0", "x"], ["y", "1"]],
    "zero diagonal": [["0", "x", "1"], ["y", "0", "x"], ["1", "y", "0"]],
    "singular at small integers": [["x*(x - 1)", "0"], ["1", "(x + 1)*(x - 2)"]],
    "rank two less at the origin": [["x", "x^2"], ["x^3", "x"]],
    "rational coefficients": [["x/2", "1/3"], ["2/5", "x/7 + 1"]],
    "rational entries": [["1/x + 1/(x + 1)", "y"], ["1/(y - x)", "2"]],
    "numeric rows": [["1", "2", "3"], ["x", "y", "x*y"], ["2", "4", "5"]],
    "singular leading numeric block": [["1", "x", "2"], ["2", "y", "4"], ["0", "1", "1"]],
    "numbers": [["2", "7", "1"], ["4", "14", "3"], ["5", "1", "0"]],
}
each_method = pytest.mark.parametrize(("name", "options"), METHODS, ids=str)


def check_solves(system, name, options):
    ring = system.ring.over_rationals
    if not leibniz(system.matrix, system.ring):
        with pytest.raises(SingularMatrixError):
            answer("solve", name, system, **options)
        return
    found, given = answer("solve", name, system, **options).mapped(ring.convert), system.mapped(ring, ring.convert)
    assert found.denominator
    for row, sides in zip(given.matrix, given.rhs):
        products = [sum(a * x for a, x in zip(row, column)) for column in zip(*found.numerators)]
        assert products == [side * found.denominator for side in sides]


@each_method
@given(systems(largest=3))
def test_solutions_satisfy_the_system(name, options, system):
    check_solves(system, name, options)


@given(systems(variables=[1]))
def test_truncated_products_solve(system):
    check_solves(system, "efficient-gauss", {"variant": "variable"})


@each_method
@pytest.mark.parametrize("example", EXAMPLES)
def test_inverts_named_examples(name, options, example):
    problem = stated(EXAMPLES[example])
    assert len(answer("inverse", name, problem, **options).numerators) == len(problem.matrix)
    assert verified("inverse", name, problem, **options)


@each_method
@pytest.mark.parametrize(
    "matrix", [[["0"]], [["x", "y"], ["x^2", "x*y"]], [["1", "2", "x"], ["2", "4", "y"], ["3", "6", "1"]]]
)
def test_reports_singular_matrices(name, options, matrix):
    with pytest.raises(SingularMatrixError):
        answer("inverse", name, stated(matrix), **options)


@pytest.mark.parametrize("arithmetic", ["double", "efloat"])
@pytest.mark.parametrize(("name", "options"), [each for each in METHODS if each[0] != "modular"], ids=str)
def test_runs_unchanged_in_floats(name, options, arithmetic):
    found = errors(
        "solve", name, generated("solve", "parametric", n=4, numeric_columns=2, variables=2), arithmetic, **options
    )
    assert found["rel_error"] < 1e-7
    assert found["lost_terms"] == 0


def counted(task, name, problem):
    ring = CountingRing(problem.ring)
    compute(task, REGISTRY.find(task, name), problem.mapped(ring, ring.wrap), {})
    return ring


def test_swell_on_the_generic_inverse():
    problem = generated("inverse", "generic", n=6)
    assert counted("inverse", "bareiss", problem).peak_terms == 14_868
    efficient = counted("inverse", "efficient-gauss", problem)
    assert (efficient.peak_terms, efficient.divisions) == (720, 0)


def test_minors_of_a_band_matrix_take_linearly_many_products():
    small, large = (counted("det", "minor", generated("det", "band", n=n)).multiplications for n in (12, 24))
    assert large < 3 * small


def test_the_shared_expansion_saves_products():
    problem = generated("solve", "random-polynomial", n=8)
    assert (
        1.5 * counted("solve", "laplace", problem).multiplications < counted("solve", "cramer", problem).multiplications
    )


def test_input_is_left_alone():
    problem = generated("solve", "band", n=4)
    copy = Problem(problem.ring, [list(row) for row in problem.matrix], [list(row) for row in problem.rhs])
    for name, options in METHODS:
        compute("solve", REGISTRY.find("solve", name), problem, options)
    assert problem == copy
