"""Sasaki and Yamaguchi's identities, as the solver's steps compute them, and the guards."""

from math import prod

import numpy as np
import pytest
from flint import fmpq, fmpq_mat
from helpers import errors, generated, stated, verified

from eliminant.algos import bareiss_two_step
from eliminant.algos.shared import gauss_jordan
from eliminant.rings.fields import ExactField

NUMBERS = generated("solve", "parametric", n=6, numeric_columns=6, variables=0)
C = [[entry.leading_coefficient() for entry in row + side] for row, side in zip(NUMBERS.matrix, NUMBERS.rhs)]


def c(k, i, j, rows=C):
    """The paper's C^(k)_ij, counted from 1: (3.1) below the pivots, and (3.9) or (3.11) among them."""
    block = [[row[column] for column in [*range(k), j - 1]] for row in rows]
    last = block[i - 1] if i > k else [fmpq(-(column == i - 1)) for column in range(k + 1)]
    return fmpq_mat([*block[:k], last]).det()


def normalised(k, rows=C):
    """Columns k + 1 onwards after k steps. By note 2 the solver holds C^(k)_ij over the pivot C^(k-1)_kk."""
    pivot = c(k - 1, k, k, rows) if k else 1
    return [[c(k, i, j, rows) / pivot for j in range(k + 1, 8)] for i in range(1, 7)]


def stepped(step, k):
    """The solver's array after `step` on the paper's matrix of k steps, and the factor that it took out."""
    work = ExactField().zeros(6, 7)
    work[:, k:] = np.array(normalised(k), dtype=object)
    return work, step(work, k)[0]


@pytest.mark.parametrize("k", range(6))
def test_one_step_is_3_2_forward_and_3_12_backward(k):
    work, factor = stepped(gauss_jordan._one_step, k)
    assert work[:, k + 1 :].tolist() == normalised(k + 1)
    assert factor == c(k, k + 1, k + 1) / (c(k - 1, k, k) if k else 1)


@pytest.mark.parametrize("step", [gauss_jordan._two_step, gauss_jordan._marked_steps])
@pytest.mark.parametrize("k", range(5))
def test_a_guarded_step_is_3_6_forward_and_backward_and_3_13_in_its_rows(step, k):
    work, factor = stepped(step, k)
    assert work[:, k + 2 :].tolist() == normalised(k + 2)
    assert factor == c(k + 1, k + 2, k + 2) / (c(k - 1, k, k) if k else 1)


@pytest.mark.parametrize(("guard", "steps"), [("none", 5), ("two-step", 4), ("marker", 4)])
def test_a_small_pivot_joins_two_steps_and_leaves_the_determinants_of_3_1(guard, steps):
    rows = [[fmpq(1, 10**9), *C[0][1:]], *C[1:]]
    work = np.array(rows, dtype=object)
    factors = gauss_jordan.eliminate(work, 5, 6, ExactField(), "none", guard)
    assert len(factors) <= steps
    assert work[:, 5:].tolist() == normalised(5, rows)
    assert prod(factor[0] for factor in factors) == c(4, 5, 5, rows)


@pytest.mark.parametrize("n", range(1, 7))
def test_bareiss_two_step_gives_the_pivots_of_3_6(n):
    assert bareiss_two_step.det([row[:n] for row in NUMBERS.matrix[:n]], NUMBERS.ring) == c(n - 1, n, n)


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


@pytest.mark.filterwarnings("error")
def test_a_guarded_step_meets_a_row_with_one_entry():
    problem = stated([["1/2", "1/4", "0"], ["1000", "0", "0"], ["0", "1", "x"]], ["1", "1", "1"])
    assert verified("solve", "mixed", problem)
    assert errors("solve", "mixed", problem)["rel_error"] < 1e-15
