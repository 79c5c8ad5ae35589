"""Sasaki and Yamaguchi's identities and guards."""

import pytest
from helpers import errors, generated, leibniz, verified

GENERIC = generated("det", "generic", n=6)


def c(k, i, j):
    """The paper's C^(k)_ij, counted from 1: (3.1) below the pivots, and (3.9) or (3.11) among them."""
    ring, columns = GENERIC.ring, [*range(k), j - 1]
    if k < 0:
        return ring.one
    rows = [[row[column] for column in columns] for row in GENERIC.matrix]
    last = rows[i - 1] if i > k else [-ring.one if column == i - 1 else ring.zero for column in range(k + 1)]
    return leibniz([*rows[:k], last], ring)


def pivot(k):
    return c(k - 1, k, k)


@pytest.mark.parametrize(("k", "i", "j"), [(1, 2, 3), (2, 4, 3), (3, 5, 6), (3, 1, 4), (4, 2, 6)])
def test_3_2_and_3_12(k, i, j):
    assert c(k, i, j) * pivot(k - 1) == pivot(k) * c(k - 1, i, j) - c(k - 1, i, k) * c(k - 1, k, j)


@pytest.mark.parametrize(("k", "i", "j"), [(3, 4, 5), (4, 6, 5), (4, 1, 5)])
def test_3_6_forward_and_backward(k, i, j):
    block = [[c(k - 2, row, column) for column in (k - 1, k, j)] for row in (k - 1, k, i)]
    assert c(k, i, j) * pivot(k - 2) ** 2 == leibniz(block, GENERIC.ring)


@pytest.mark.parametrize(("k", "j"), [(3, 4), (4, 6)])
def test_3_13(k, j):
    cross = c(k - 2, k, k) * c(k - 2, k - 1, j) - c(k - 2, k - 1, k) * c(k - 2, k, j)
    assert c(k, k - 1, j) * pivot(k - 2) == cross


def error(pivoting, guard, arithmetic, **hazard):
    problem = generated("solve", "parametric", n=8, numeric_columns=5, variables=2, **hazard)
    return errors("solve", "mixed", problem, arithmetic, pivoting=pivoting, guard=guard, refine=False)["rel_error"]


@pytest.mark.parametrize("arithmetic", ["double", "efloat"])
@pytest.mark.parametrize(("pivoting", "guard"), [("none", "two-step"), ("none", "marker"), ("largest", "none")])
def test_each_guard_saves_digits_at_a_small_pivot(pivoting, guard, arithmetic):
    guarded, unguarded = (
        error(*options, arithmetic, small_pivot=1e-6) for options in ((pivoting, guard), ("none",) * 2)
    )
    assert 1e4 * guarded < unguarded


def test_weighing_the_symbolic_coefficients_saves_digits():
    assert (
        error("weighted", "none", "double", huge_row=1e5)
        < 1e-10
        < 1e-7
        < error("largest", "none", "double", huge_row=1e5)
    )


@pytest.mark.parametrize("guard", ["none", "two-step", "marker"])
@pytest.mark.parametrize("pivoting", ["none", "largest", "weighted"])
@pytest.mark.parametrize("numeric", [2, 5, 7])
def test_every_option_is_exact_in_exact_arithmetic(pivoting, guard, numeric):
    problem = generated("solve", "parametric", n=7, numeric_columns=numeric, variables=1, small_pivot=1e-9)
    assert verified("solve", "mixed", problem, pivoting=pivoting, guard=guard)


def test_refinement_removes_built_up_rounding():
    problem = generated("solve", "parametric", n=8, numeric_columns=5, variables=2, small_pivot=1e-6)
    rough, refined = (errors("solve", "mixed", problem, pivoting="none", guard="none", refine=r) for r in (False, True))
    assert 1e3 * refined["rel_error"] < rough["rel_error"]


def test_finds_scattered_numeric_columns():
    problem = generated("solve", "parametric", n=60, numeric_columns=56, shuffle=True)
    assert errors("solve", "mixed", problem)["rel_error"] < 1e-9
