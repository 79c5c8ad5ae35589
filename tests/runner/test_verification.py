"""Right answers of each kind pass, and planted wrong ones do not. No algorithm takes part."""

from dataclasses import replace
from random import Random

import pytest
from flint import fmpq, nmod_mat
from helpers import ROOT, generated

from eliminant import Problem, Solution
from eliminant.model.forms import Division, Entries, Factored, Nullspace, Program, Quotient, Rank, Sum
from eliminant.rings.exact import ExactRing
from eliminant.rings.fractions import FractionRing
from eliminant.runner import elimination, hashing
from eliminant.runner.form_checks import sizes
from eliminant.runner.points import Point
from eliminant.runner.verification import Verifier
from eliminant.stored.results import open_run

MODULI = [None, 2, 3, 65521, 2**61 - 1, 2**89 - 1]


@pytest.fixture(params=MODULI)
def ring(request):
    return ExactRing("xy", modulus=request.param)


def as_sparse(problem):
    return replace(problem, matrix=[], rows=problem.sparse_rows(), columns=problem.shape[1])


def check(task, problem, right, wrong):
    """Dense or sparse: every right answer passes with one hash, and every wrong one fails for the reason given."""
    verifiers = [Verifier(task, problem), Verifier(task, as_sparse(problem))]
    assert verifiers[0].problem_hash == verifiers[1].problem_hash
    for verifier in verifiers:
        assert [verifier.fault(answer) for answer in right] == [None] * len(right)
        for answer, reason in wrong:
            assert reason in (verifier.fault(answer) or "accepted"), answer
    assert len({verifier.result_hash(answer) for answer in right for verifier in verifiers}) == 1


def test_a_determinant_in_every_form(ring):
    x, y = ring.gens
    problem = Problem(ring, [[x * x, y + 1], [x * y, x + 1]])
    det, rest = x * (x * x + x - y * y - y), [(x + y + 1, 1), (x - y, 1)]
    steps = [x * x, x + 1, y + 1, x * y, Sum(((1, (0, 1)), (-1, (2, 3)))), Sum(((1, (4, 0)),)), Division(5, 0)]
    right = [det, Quotient(det, ring.one), Factored(1, [(x, 1), *rest]), Program(steps, [[4]]), Program(steps, [[6]])]
    wrong = [
        (det + 1, "random points"),
        (None, "not singular"),
        (7, "expected a polynomial"),
        (ExactRing("xyz").gens[0], "another ring"),
        (Quotient(det * y, y), "lowest terms"),
        (Quotient(det, ring.zero), "divides by zero"),
        (Factored(1, [(x, 2), *rest]), "random points"),
        (Factored(1, [(x, -1), *rest]), "random points"),
        (Factored(1, [(x, 1), (rest[0][0] * rest[1][0], 1)]), "not irreducible"),
        (Factored(1, [(x, 2), (x + 0, -1), *rest]), "listed twice"),
        (Program(steps, [[5]]), "random points"),
        (Program(steps, [[-1]]), "before it is computed"),
        (Program([*steps, ring.zero, Division(4, 7)], [[4]]), "divides by zero"),
        (Entries([[Quotient(det, ring.one)]]), "no answer to the task"),
    ]
    check("det", problem, right, wrong)
    assert [sizes(answer)["result_terms"] for answer in right] == [4, 4, 6, 10, 10]
    for form, answer in (("factored", right[2]), ("program", right[3])):
        check("det", replace(problem, form=form), [answer], [(det, f"not in the form {form}")])


@pytest.mark.parametrize("prime", [2, 3, 7])
def test_a_polynomial_that_vanishes_on_the_whole_prime_field_is_not_zero(prime):
    ring = ExactRing("x", modulus=prime)
    (x,) = ring.gens
    check("det", Problem(ring, [[x]]), [x], [(x**prime, "random points"), (ExactRing("x").gens[0], "another ring")])
    solution = Solution(x**prime - x, [[ring.one]])
    check("solve", Problem(ring, [[x**prime - x]], [[ring.one]]), [solution], [(None, "not singular")])


def test_wanted_entries(ring):
    (x, y), one, zero = ring.gens, ring.one, ring.zero
    problem = Problem(ring, [[x, one], [zero, y]])
    inverse = [[Quotient(one, x), Quotient(-one, x * y)], [Quotient(zero, one), Quotient(one, y)]]
    whole = Solution(x * y, [[y, -one], [zero, x]])
    check("inverse", problem, [Entries(inverse), whole], [(Entries(list(map(list, zip(*inverse)))), "random")])
    check("inverse", replace(problem, form="lowest"), [Entries(inverse)], [(whole, "not in the form")])
    check("inverse", replace(problem, only=(0,)), [Entries(inverse[:1])], [(Entries(inverse[1:]), "random")])
    corner = [Entries([[inverse[0][1]]]), Entries([[Factored(-1, [(x, -1), (y, -1)])]])]
    check("inverse", replace(problem, only=((0, 1),)), corner, [(Entries([[inverse[1][0]]]), "random"), (whole, "ran")])
    system = replace(problem, rhs=[[zero], [one]], only=(1,))
    right = [Entries([[inverse[1][1]]]), Solution(y, [[one]]), Program([one, y, Division(0, 1)], [[2]])]
    check("solve", system, right, [(corner[0], "random points"), (Entries([]), "random points")])
    assert len({Verifier("solve", replace(system, only=only)).problem_hash for only in (None, (0,), (1,))}) == 3


def test_systems_of_any_shape(ring):
    (x, y), one = ring.gens, ring.one
    tall, answer = Problem(ring, [[x, one], [one, y], [x + 1, y + 1]]), Solution(one, [[y], [x]])
    sides = [[x * y + x], [y + x * y], [2 * x * y + x + y]]
    check("solve", replace(tall, rhs=sides), [answer], [(None, "not singular"), (Solution(one, [[x], [y]]), "random")])
    check("solve", replace(tall, rhs=[*sides[:2], [one]]), [None], [(answer, "no single solution")])
    check("solve", Problem(ring, tall.matrix[:1], sides[:1]), [None], [(answer, "no single solution")])


def test_rank_and_where_it_drops(ring):
    (x, y), one, zero = ring.gens, ring.one, ring.zero
    problem = Problem(ring, [[x, zero, x], [zero, y * y, zero], [x, y * y, x], [zero, zero, zero]])
    wrong = [(Rank(3, [x, y]), "is 2"), (Rank(1, [x]), "is 2"), (Rank(2, [x]), "also drops"), (Rank(2, [zero]), "zero")]
    check("rank", problem, [Rank(2, [x, y]), Rank(2, [x * y * (x + 1)])], [*wrong, (one, "expected a Rank")])
    check("rank", Problem(ring, [[x, x + 1]]), [Rank(1, [])], [(Rank(0, []), "is 1")])


def test_a_null_space_in_any_basis(ring):
    (x, y), one, zero = ring.gens, ring.one, ring.zero
    u, v = [one, -x, zero], [zero, -y, one]
    other = [[a * y + b for a, b in zip(u, v)], [a * x for a in u]]
    wrong = [
        (Nullspace([u]), "dimension 2"),
        (Nullspace([u, other[1]]), "not independent"),
        (Nullspace([u, [zero] * 3]), "not independent"),
        (Nullspace([u, [zero, -x, one]]), "random points"),
        (Nullspace([u, v[:2]]), "3 entries"),
    ]
    problem = Problem(ring, [[x, one, y], [x * y, y, y * y]])
    check("nullspace", problem, [Nullspace([u, v]), Nullspace(other)], wrong)
    hashes = map(Verifier("nullspace", problem).result_hash, (Nullspace([u, v]), wrong[3][0]))
    assert len(set(hashes)) == 2


def test_charpoly_and_resultant(ring):
    (x, s), one = ring.gens, ring.one
    problem = Problem(ring, [[x, one], [x, ring.zero]], variable=1)
    check("charpoly", problem, [s * s - x * s - x], [(x * x - x * s - s, "random"), (-x, "random")])
    verifier = Verifier("resultant", Problem(ring, f=s * s - x, g=x * s + 1, variable=1))
    assert verifier.accepts(1 - x**3)
    assert not verifier.accepts(x - x**3)


def test_fractions():
    ring = FractionRing(ExactRing("x", rational=True))
    x, one = ring.polynomials.gens[0], ring.polynomials.one
    problem, right = Problem(ring, [[ring.fraction(one / 2, x + 1)]]), Factored(fmpq(1, 2), [(x + 1, -1)])
    check("det", problem, [right, Quotient(one, 2 * x + 2), *problem.matrix[0]], [(right._replace(unit=2), "random")])
    check("rank", problem, [Rank(1, [])], [(Rank(0, []), "is 1")])


@pytest.mark.parametrize("seed", range(40))
def test_sparse_elimination_agrees_with_flint(seed):
    rng, point = Random(seed), Point((), seed)
    height, sides = rng.randint(1, 7), seed % 2
    width = rng.choice([height, height, rng.randint(1, 7)])
    numbers = [[rng.choice([0, 0, 1, -1, 2]) for _ in range(width + sides)] for _ in range(height)]
    rows = [{j: point.number(value) for j, value in enumerate(row) if value} for row in numbers]
    dense = elimination._dense(point, rows, width, sides)
    sparse = elimination._sparse(point, rows, width, float("inf"))
    assert sparse.rank == dense.rank == nmod_mat([row[:width] for row in numbers], point.prime).rank()
    assert sides or sparse.determinant == dense.determinant
    solutions = [each.solution and [row.get(0, 0) for row in each.solution] for each in (sparse, dense)]
    assert solutions[0] == solutions[1]


def test_a_long_chain_is_never_made_dense(monkeypatch):
    monkeypatch.setattr(elimination, "_dense", None)
    monkeypatch.setattr(Problem, "dense", None)
    ring, size = ExactRing("x"), 6000
    (x,), one = ring.gens, ring.one
    rows = [{0: one}, *({i - 1: x, i: -one} for i in range(1, size))]
    problem = Problem(ring, rhs=[[one]] + [[ring.zero]] * (size - 1), rows=rows, columns=size, only=(size - 1,))
    assert size * size > hashing.MOST_HASHED_ZEROS
    verifier = Verifier("solve", problem)
    assert verifier.accepts(Entries([[Quotient(x ** (size - 1), one)]]))
    assert not verifier.accepts(Entries([[Quotient(x**size, one)]]))


def test_released_problem_hashes_are_unchanged():
    for record in open_run(ROOT / "tests/stored/runs/format-1").records:
        problem = generated("inverse", "band", **record["params"])
        assert Verifier("inverse", problem).problem_hash == record["problem_hash"]
