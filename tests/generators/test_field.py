"""The families of the field experiment have the properties for which they stand."""

from dataclasses import replace
from itertools import combinations
from math import prod

import pytest
from helpers import answer, generated, leibniz

from eliminant import NoInstanceError
from eliminant.rings.fractions import lowest_terms


def whole(problem):
    return replace(problem.dense(), only=None, form="expanded")


@pytest.mark.parametrize(
    ("name", "params", "only", "form"),
    [
        ("amplifier", {"n": 5, "symbols": 2}, (4,), "lowest"),
        ("mesh", {"n": 2}, (3,), "lowest"),
        ("markov", {"n": 25, "symbolic": 0.3}, (0,), "lowest"),
        ("short-solution", {"n": 3}, None, "lowest"),
        ("resolvent", {"n": 3}, (2,), "lowest"),
        ("stiffness", {"n": 3}, None, "expanded"),
        ("kinetics", {"n": 4}, None, "expanded"),
        ("cauchy", {"n": 2}, None, "factored"),
        ("alternant", {"n": 3}, None, "factored"),
        ("ladder", {"n": 3}, (2,), "program"),
        ("pendulum", {"n": 3}, None, "program"),
    ],
)
def test_each_is_regular_and_asks_its_question(name, params, only, form):
    problem = generated("solve", name, **params)
    assert (problem.only, problem.form) == (only, form)
    assert answer("det", "bareiss", whole(problem).cleared("det")[0])


def test_the_alternant_is_vandermondes_determinant_times_the_sum():
    problem = generated("det", "alternant", n=4)
    xs = problem.ring.gens
    assert leibniz(problem.matrix, problem.ring) == sum(xs) * prod(b - a for a, b in combinations(xs, 2))


def test_king_and_altmans_denominator_counts_rooted_spanning_trees():
    problem = generated("det", "kinetics", n=4)  # the complete graph, which has 16 spanning trees
    coefficients = leibniz(problem.matrix, problem.ring).coeffs()
    assert coefficients == [-1] * 4 * 16


def test_a_spring_occurs_to_the_first_power():
    problem = generated("det", "stiffness", n=4, springs=3)
    assert leibniz(problem.matrix, problem.ring).degrees() == (1, 1, 1)


def test_the_short_solution_is_short():
    solution = answer("solve", "bareiss", whole(generated("solve", "short-solution", n=4, variables=2)))
    for (numerator,) in solution.numerators:
        above, below = lowest_terms(numerator, solution.denominator)
        assert len(above) <= 4 and len(below) <= 3 < len(solution.denominator)


def test_the_chains_outcomes_have_a_chance_of_at_most_one():
    problem = generated("solve", "markov", n=200)
    lost = [sum(row.values()) - finishing for row, (finishing,) in zip(problem.rows, problem.rhs)]
    assert 0.8 < lost.count(0) / 200 < 1
    assert all(0 <= each(1, 0) <= 1 for each in lost)


def test_a_mesh_leaks_current_only_through_its_capacitors():
    problem = generated("solve", "mesh", n=3)
    assert [sum(row.values()) for row in problem.rows] == [problem.ring.gens[1], 0, 0] * 3


@pytest.mark.parametrize(("name", "n"), [("amplifier", 10), ("kinetics", 3)])
def test_impossible_sizes(name, n):
    with pytest.raises(NoInstanceError):
        generated("solve", name, n=n)
