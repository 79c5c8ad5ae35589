"""Objects of other libraries keep their meaning, or are refused."""

import flint
import numpy as np
import pandas as pd
import pytest
import sympy
from sympy.polys.agca.extensions import FiniteExtension
from sympy.polys.matrices import DomainMatrix

import eliminant
from eliminant import InputError, SingularMatrixError
from eliminant.reading.objects import assemble, statement_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

t = sympy.Symbol("t")
SINGULAR_MODULO_TWO = [[t + 1, sympy.S.One], [t**2 + 1, t + 1]]
GF2, LARGE = sympy.GF(2), 2**89 - 1


def converted(convert):
    return [[convert(entry) for entry in row] for row in SINGULAR_MODULO_TWO]


def coefficients(entry):
    return [int(c) for c in sympy.Poly(entry, t).all_coeffs()[::-1]]


def problem_of(given):
    return assemble(statement_of(given), "det").problem.dense()


@pytest.mark.parametrize(
    "given",
    [
        converted(lambda entry: sympy.Poly(entry, t, modulus=2)),
        converted(GF2[t].from_sympy),
        converted(GF2.frac_field(t).from_sympy),
        converted(lambda entry: sympy.Poly(entry, sympy.Symbol("u"), domain=GF2[t])),
        DomainMatrix(converted(GF2[t].from_sympy), (2, 2), GF2[t]),
        converted(lambda entry: flint.nmod_poly(coefficients(entry), 2)),
        converted(lambda entry: flint.fmpz_mod_poly_ctx(2)(coefficients(entry))),
        converted(
            lambda entry: flint.nmod_mpoly(str(entry).replace("**", "^"), flint.nmod_mpoly_ctx.get("t", modulus=2))
        ),
        [["t + 1", flint.nmod(1, 2)], ["t^2 + 1", "t + 1"]],
        [["t + 1", GF2(1)], ["t^2 + 1", "t + 1"]],
        flint.nmod_mat([[1, 1], [1, 3]], 2),
        DomainMatrix.from_list([[1, 1], [1, 3]], GF2),
        {"matrix": [["t + 1", "1/3"], ["t^(4/2) + 1", "t + 3"]], "modulus": "2"},
    ],
)
def test_prime_fields(given):
    problem = problem_of(given)
    (a, b), (c, d) = problem.matrix
    assert problem.ring.modulus == 2 and a and a * d == b * c


def test_a_modulus_beyond_a_word():
    problem = problem_of(flint.fmpz_mod_mat([[-1]], flint.fmpz_mod_ctx(LARGE)))
    assert (problem.ring.modulus, problem.matrix[0][0] + 1) == (LARGE, problem.ring.zero)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (
            [[flint.nmod(1, 2), 0], [0, flint.nmod(1, 3)]],
            "row 1, column 1 has the modulus 2, but row 2, column 2 has 3",
        ),
        ({"matrix": [[flint.nmod(1, 2)]], "modulus": 5}, "modulus 5, but"),
        ([[flint.nmod(1, 4)]], "not a prime"),
        *(
            ({"matrix": [[text]], "modulus": 5}, "0 modulo 5")
            for text in ("0.2", "x/5", "5/5", "5*x/(5*x + 10)", "5^-1")
        ),
        *(({"matrix": [[text]], "modulus": 5}, "no meaning modulo 5") for text in ("sqrt(2)", "pi", "x^n", "%i")),
        ([[flint.fq_default_ctx(2, 2).gen()]], "cannot be a"),
        ([[FiniteExtension(sympy.Poly(t**2 + 1)).generator]], "relation would be lost"),
        ([[sympy.Symbol("A", commutative=False)]], "not a commutative"),
        ([[t + sympy.Symbol("t", positive=True)]], "both named t"),
        ([[flint.fmpz_mpoly_ctx.get(("x", "x")).gen(0)]], "one name"),
        (np.ma.masked_equal([[1, 2], [3, 4]], 3), r"\(2, 1\) is masked"),
    ],
)
def test_refusals(given, message):
    with pytest.raises(InputError, match=message):
        problem_of(given)


@pytest.mark.parametrize(
    "matrix",
    [
        DomainMatrix.from_Matrix(sympy.Matrix([[sympy.sqrt(2), 2], [1, sympy.sqrt(2)]]), extension=True),
        DomainMatrix.from_Matrix(sympy.Matrix([[sympy.I, -1], [1, sympy.I]])),
        [[sympy.ZZ_I(0, 1), -1], [1, sympy.ZZ_I(0, 1)]],
        [[sympy.AlgebraicNumber(sympy.sqrt(3)) * t, 3 * t], [1, sympy.sqrt(3)]],
        [[sympy.GoldenRatio, 1], [1, sympy.GoldenRatio - 1]],
        [[sympy.CRootOf(t**3 - t - 1, 0), 1], [1, sympy.CRootOf(t**3 - t - 1, 0) ** 2 - 1]],
    ],
)
def test_algebraic_numbers_keep_their_relations(matrix):
    with pytest.raises(SingularMatrixError):
        eliminant.inverse(matrix)


def test_pandas():
    assert eliminant.det(pd.DataFrame({"a": [2**60 + 1, 0], "b": [0.5, 1.0]})) == 2**60 + 1
    with pytest.raises(InputError, match="different orders"):
        eliminant.solve(pd.DataFrame([[1, 0], [0, 1]], index=["p", "q"]), pd.Series({"q": 1, "p": 2}))
