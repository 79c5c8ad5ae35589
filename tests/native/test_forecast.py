"""An expansion that forecasts its cost, and gives up early."""

from math import inf

import pytest
from helpers import generated

from eliminant.algos import packed_minor
from eliminant.algos.auto import expansion, weights
from eliminant.algos.shared.kernels import packing
from eliminant.native import OverBudgetError
from eliminant.rings.exact import ExactRing

PROBLEMS = {
    "dense": ("random-polynomial", {"n": 9, "variables": 2, "degree": 2}),
    "long": ("random-polynomial", {"n": 7, "variables": 2, "degree": 2, "largest": 10**40}),
    "few terms": ("random-polynomial", {"n": 10, "variables": 2, "degree": 3, "terms": 3}),
    "band": ("band", {"n": 30}),
}


def system(kind):
    name, parameters = PROBLEMS[kind]
    problem = generated("det", name, **parameters)
    rows, ring = problem.sparse_rows(), problem.ring
    return rows, ring, weights.seconds(weights.PACKED_MINOR, packing.expansion_counts(rows, (), ring))


@pytest.mark.parametrize("kind", PROBLEMS)
def test_the_forecast_is_within_a_factor_of_two(kind):
    """Nothing but the forecast can stop it, since the cost itself has no limit."""
    rows, ring, cost = system(kind)

    def within(budget):
        return packing.minors_within(rows, (), ring, weights.PACKED_MINOR, cost / 30, budget, inf)

    assert within(2 * cost) == packed_minor.expand(rows, ring)
    with pytest.raises(OverBudgetError):
        within(cost / 2)


def test_the_cost_itself_is_limited_too():
    rows, ring, cost = system("dense")
    with pytest.raises(OverBudgetError):
        packing.minors_within(rows, (), ring, weights.PACKED_MINOR, inf, inf, cost / 2)


def test_the_counts_of_a_generic_matrix():
    problem = generated("det", "generic", n=4)
    counts = weights.PackedMinor(*packing.expansion_counts(problem.sparse_rows(), (), problem.ring))
    summands, products = 4 + 12 + 12 + 4, 4 + 12 + 24 + 24
    assert counts == weights.PackedMinor(1, summands, products, 0, 0, 1 + 4 + 12 + 24 + 24, 0, 24, 0)


def test_a_hopeless_expansion_is_given_up():
    problem = generated("det", "random-polynomial", n=50, variables=1, degree=1)
    with pytest.raises(OverBudgetError):
        expansion.minors(problem.sparse_rows(), (), problem.ring, 0.05)


def test_minors_that_all_vanish():
    ring = ExactRing("x")
    rows = [dict.fromkeys(range(8), ring.gens[0] + 1)] * 8
    assert packing.minors_within(rows, (), ring, weights.PACKED_MINOR, 0, 1, 1) == [ring.zero]
