"""Ranks, null spaces, characteristic polynomials and systems of any shape."""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import eliminant
from eliminant import InputError, NoSolutionError, SingularMatrixError, UnsupportedError

ENTRIES = st.sampled_from(["0", "0", "1", "-2", "x", "y", "x + 1", "x*y - 3", "1/y", "x/(x + y)"])
CHAIN = [["-p", "q", 0], ["p", "-q - p", "q"], [0, "p", "-q"]]


@st.composite
def matrices(draw):
    """Products of two matrices, whose inner size bounds the rank."""
    height, inner, width = (draw(st.integers(1, 3)) for _ in range(3))
    left, right = (sympy.Matrix(a, b, lambda *_: draw(ENTRIES)) for a, b in ((height, inner), (inner, width + 1)))
    return left * right


def vanishes(matrix):
    return matrix.applyfunc(sympy.cancel).is_zero_matrix


@given(matrices())
def test_rank_and_null_space_agree_with_sympy(matrix):
    rank = matrix.applyfunc(sympy.cancel).to_DM().to_field().rank()
    assert eliminant.rank(matrix) == rank
    basis = eliminant.nullspace(matrix).to_sympy()
    assert len(basis) == matrix.cols - rank
    for vector in basis:
        assert vanishes(matrix * vector)
        assert sympy.gcd_list(list(vector)) == 1


@given(matrices())
def test_the_general_solution_solves_the_system(matrix):
    rhs = matrix[:, 0] + 2 * matrix[:, -1]
    particular, basis = eliminant.solve(matrix, rhs, general=True).to_sympy()
    assert vanishes(matrix * particular - rhs)
    assert len(basis) == matrix.cols - eliminant.rank(matrix).value


def test_where_a_rank_drops():
    assert sorted(map(str, eliminant.rank([["k", 1, 0], [1, "k", 0]]).unless)) == ["k + 1", "k - 1"]
    assert eliminant.rank([[1, "k", 0], ["k", 0, 1]]).unless == []
    assert list(map(str, eliminant.rank([["k/m", "k"]]).unless)) == ["k"]
    assert (eliminant.rank([[0, 0]]), eliminant.rank([[0, 0]]).unless) == (0, [])


def test_relations_lower_a_rank():
    assert eliminant.rank([["sqrt(2)", 2, 1], [1, "sqrt(2)", "1/sqrt(2)"]]) == 1
    assert eliminant.rank([["sin(t)", "1 + cos(t)"], ["1 - cos(t)", "sin(t)"]]) == 1
    assert str(eliminant.nullspace([["sqrt(2)", 2, 0], [1, "sqrt(2)", 1]]).to_sympy()[0][2]) == "0"
    found = eliminant.solve([["sqrt(2)", 2], [1, "sqrt(2)"], [0, 1]], [2, "sqrt(2)", 1])
    assert found.evaluate() == [[0], [1]]


@pytest.mark.parametrize("modulus", [2, 3, 2**61 - 1, 2**127 - 1])
def test_a_polynomial_that_vanishes_on_the_whole_field_is_not_zero(modulus):
    power = min(modulus, 5)
    assert eliminant.rank([[f"t^{power} - t", 0, 0], [0, 1, 0]], modulus=modulus) == 2
    assert eliminant.rank([["t + 1", 1], ["t^2 + 1", "t + 1"]], modulus=modulus) == (1 if modulus == 2 else 2)


def test_a_large_sparse_rank():
    size = 300
    rows = [[{0: "1", 1: "-1"}.get((j - i) % size, "0") for j in range(size)] for i in range(size)]
    assert eliminant.rank(rows) == size - 1


def test_a_steady_state_with_its_normalising_row():
    p, q = sympy.symbols("p q")
    found = eliminant.solve([*CHAIN, [1, 1, 1]], [0, 0, 0, 1])
    assert vanishes(found.to_sympy() - sympy.Matrix([q**2, p * q, p**2]) / (p**2 + p * q + q**2))
    assert str(eliminant.nullspace(CHAIN)) == "[[q^2, p*q, p^2]]"


def test_systems_without_one_solution():
    with pytest.raises(NoSolutionError, match="no solution"):
        eliminant.solve([[1], ["x"]], [1, 1])
    with pytest.raises(NoSolutionError, match=r"singular.*no solution"):
        eliminant.solve([[1, 1], [1, 1]], [1, 2], general=True)
    with pytest.raises(SingularMatrixError, match=r"1 of its 2 unknowns free; --general"):
        eliminant.solve([[1, "x"]], [1])
    with pytest.raises(SingularMatrixError, match="--general"):
        eliminant.solve(CHAIN, [0, 0, 0])


@pytest.mark.parametrize("name", ["auto", "bareiss", "berkowitz"])
def test_characteristic_polynomial(name):
    matrix = sympy.Matrix([[0, 1, 0], ["-k/m", "-c/m", 1], [2, 0, "k"]])
    z = sympy.Symbol("z")
    assert sympy.cancel(eliminant.charpoly(matrix, z, name).to_sympy() - (z * sympy.eye(3) - matrix).det()) == 0


def test_what_has_no_meaning_is_refused():
    assert str(eliminant.charpoly([["0.5"]], arithmetic="double")) == "s - 0.5"
    with pytest.raises(UnsupportedError, match="rank needs exact arithmetic"):
        eliminant.rank([[1]], arithmetic="double")
    with pytest.raises(InputError, match="neither 'only' nor a form"):
        eliminant.nullspace([[1]], form="program")
