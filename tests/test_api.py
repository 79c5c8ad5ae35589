import doctest
import importlib
import pkgutil
from decimal import Decimal
from fractions import Fraction

import flint
import numpy as np
import pandas
import pytest
import sympy

import eliminant
from eliminant import InputError, SingularMatrixError, UnsupportedError


def test_sympy_symbols_keep_their_assumptions():
    k, t, plain = sympy.Symbol("k", positive=True), sympy.Symbol("t"), sympy.Symbol("I")
    q = sympy.Function("q", real=True)(t)
    matrix = sympy.Matrix([[k * sympy.I, sympy.sin(q) + plain], [q.diff(t), sympy.sqrt(k) * sympy.E * sympy.I]])
    assert sympy.expand(eliminant.det(matrix).to_sympy() - matrix.det()) == 0
    assert sympy.simplify(eliminant.inverse(matrix).to_sympy() * matrix) == sympy.eye(2)


def test_sympy_symbols_of_one_name_must_agree():
    with pytest.raises(InputError, match="both named x"):
        eliminant.det([[sympy.Symbol("x"), 1], [1, sympy.Symbol("x", real=True)]])


def test_sympy_functions_keep_their_identities():
    x = sympy.Symbol("x")
    with pytest.raises(SingularMatrixError):
        eliminant.inverse([[sympy.erf(x) + sympy.erfc(x), 1], [1, 1]])


def test_resultant_of_sympy_polynomials():
    x, y = sympy.symbols("x y")
    assert eliminant.resultant(sympy.Poly(x**2 - y, x), x - 3, x).to_sympy() == 9 - y


@pytest.mark.parametrize(
    "matrix",
    [
        np.array([[0.1, 1], [2, 30]]),
        np.array([[0.1, 1], [2, 30]], dtype=np.float32),
        np.array([["0.1", "1"], ["2", "30"]]),
        np.array([[3, 1], [2, 1]]),
        np.array([[1j, 1], [-2, 1j]]),
        pandas.DataFrame([[0.1, 1], [2, 30]]),
        [(Fraction(1, 10), Decimal(1)), (flint.fmpz(2), sympy.Float(30))],
        flint.fmpq_mat([[3, 1], [2, 1]]),
    ],
    ids=lambda matrix: type(matrix).__name__,
)
def test_numbers(matrix):
    assert eliminant.det(matrix) == 1


def test_flint_polynomials():
    a, b = flint.fmpz_mpoly_ctx.get(("a", "b")).gens()
    assert str(eliminant.det([[a * b, flint.fmpq_poly([0, 1])], ["a", 1]])) == "a*b - a*x"


def test_large_integers_in_numpy_do_not_wrap():
    assert eliminant.det(np.diag([2**62, 2**62])) == 2**124


@pytest.mark.parametrize("entry", [float("nan"), float("inf"), None, sympy.oo, object(), [1]])
def test_bad_entries(entry):
    with pytest.raises(InputError, match="row 2, column 1"):
        eliminant.det([[1, 2], [entry, 4]])


def test_bad_arguments():
    with pytest.raises(InputError, match="did you mean 'bareiss'"):
        eliminant.det([[1]], "bariess")
    with pytest.raises(InputError, match="did you mean 'marker'"):
        eliminant.inverse([[1]], "mixed", guard="makrer")
    with pytest.raises(InputError, match="row 2 has no match"):
        eliminant.solve([[1, 0], [0, 1]], [1])
    with pytest.raises(InputError, match="inside exp"):
        eliminant.resultant("exp(x)", "x", "x")
    with pytest.raises(UnsupportedError, match="not quotients"):
        eliminant.resultant("1/x", "x + 1", "x")
    with pytest.raises(UnsupportedError, match="exact arithmetic"):
        eliminant.det([["x"]], "modular", arithmetic="double")


def test_an_undeclared_i_earns_a_hint():
    with pytest.warns(UserWarning, match="I is read as a plain symbol"):
        assert str(eliminant.det([["I", 0], [0, "I"]])) == "I^2"


def test_evaluation():
    found = eliminant.det([["x", "1/y"], ["1", "x"]])
    assert found.evaluate(x=2, y=3) == Fraction(11, 3)
    assert found({sympy.Symbol("x"): 0.5, "y": 2}) == -0.25
    assert found(x=1j, y=1) == -2
    with pytest.raises(InputError, match="denominator vanishes"):
        found(x=1, y=0)
    with pytest.raises(InputError, match="no value is given for y"):
        found(x=1)


def test_lowest_terms():
    found = eliminant.inverse([["x", "0"], ["0", "x + 1"]])
    assert str(found.denominator) == "x^2 + x"
    assert [list(map(str, row)) for row in found.entries()] == [["1/x", "0"], ["0", "1/(x + 1)"]]


def test_a_long_sum_of_fractions_reads_back_and_reduces():
    matrix = [[f"1/(x + {4 * i + j}) + {i * j}/(y + {4 * i + j})" for j in range(4)] for i in range(4)]
    found = eliminant.det(matrix, "u-minor")
    assert len(found.fractions()) > 50
    assert len(found.reduced().fractions()) == 1
    assert found(x=1, y=2) == found.reduced()(x=1, y=2) == eliminant.det([[str(found)]])(x=1, y=2)


@pytest.mark.parametrize("arithmetic", ["double", "efloat"])
def test_floats(arithmetic):
    assert str(eliminant.det([["0.1*x", "0"], ["1", "3/y"]], arithmetic=arithmetic)) == "0.30000000000000004*x/y"
    tiny = eliminant.solve([["1e-17", "1", "0"], ["1", "1", "0"], ["0", "0", "1"]], [1, 2, 3], arithmetic=arithmetic)
    assert tiny.evaluate() == [[1.0], [1.0], [3.0]]
    with pytest.raises(SingularMatrixError, match="is singular"):
        eliminant.inverse([["0.1", "0.3"], ["0.7*x", "2.1*x"]], arithmetic=arithmetic)
    with pytest.raises(SingularMatrixError, match="working precision"):
        eliminant.inverse([["1", "1"], ["1", "1 + 1e-30"]], arithmetic=arithmetic)


def test_a_huge_answer_does_not_flood_the_screen():
    matrix = [[f"x{i}{j}" for j in range(7)] for i in range(7)]
    for found in (eliminant.det(matrix), eliminant.inverse(matrix)):
        assert "5,040 terms" in repr(found)
        assert len(repr(found)) < 1000 < len(str(found))
        assert found._repr_latex_() is None


def test_latex_in_a_notebook():
    assert eliminant.det([["lambda^2/2"]])._repr_latex_() == r"$\displaystyle \frac{\lambda^{2}}{2}$"


MODULES = [
    module.name for module in pkgutil.walk_packages(eliminant.__path__, "eliminant.") if "__main__" not in module.name
]
MODULES += [
    m.name for m in pkgutil.walk_packages(importlib.import_module("eliminant.algos").__path__, "eliminant.algos.")
]


def test_docstring_examples():
    results = [doctest.testmod(importlib.import_module(name)) for name in MODULES]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 50
