"""Any text gives a problem or an InputError, and what SymPy prints reads back as the same value."""

from contextlib import suppress
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import eliminant
from eliminant import InputError
from eliminant.reading.files import read_text
from eliminant.reading.objects import assemble

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

COMMON = [*"()[]{}<>|,;:=+-*/^. \n\t\"'%#$\\`_~&", "x", "y", "I", "e", "1", "0", "9", "²", "½", "√", "sin", "pi", "٣"]
FAMILIES = {
    "brackets": (
        ["{}", "[[{}]]", "[{}]", "{{{{{}}}}}", "Matrix({})", "<{}>", "Num[{}]", "array([[{}]])", "[{}]\n[1 2]"],
        ["sqrt", "Matrix(", "//", "1i", "Symbol('x')", "Derivative(", "q'[t]", "Exp[", "x^y"],
    ),
    "equations": (
        ["{}", "x = {}", "x + y = 1\n{}", "{{{} == 1}}", "solve([{} = y], [x, y])", "Eq({})"],
        ["==", " = ", "(1) ", "eq: ", "x*", "Eq(", "&&", "x[1]"],
    ),
    "latex": (
        ["\\begin{{pmatrix}}{}\\end{{pmatrix}}", "{}\\begin{{array}}{{c}}x\\end{{array}}", "\\frac{} = x"],
        ["\\frac", "\\sqrt", "\\\\", "\\sin", "\\alpha", "\\dot", "\\mathrm", "{x}", "\\left(", "\\right)", "\\prime"],
    ),
    "printouts": (
        ["1×1 Matrix{{Num}}:\n{}", "A =\n{}", "%%MatrixMarket matrix coordinate real general\n{}", '{{"matrix": {}}}'],
        ["1 1 1\n", "⋅", "  ", "im", "[[1]]", ', "only": ', ', "unknowns": ', ', "modulus": ', "null"],
    ),
}


def read_or_refuse(text, task="rank", unknowns=None):
    with suppress(InputError):
        problem = assemble(read_text(text, unknowns=unknowns), task).problem.dense()
        assert all(len(row) == problem.shape[1] for row in problem.matrix)


@pytest.mark.parametrize("family", FAMILIES)
@settings(max_examples=250)
@given(data=st.data())
def test_any_text_is_read_or_refused(family, data):
    frames, pieces = FAMILIES[family]
    filling = st.lists(st.sampled_from(COMMON + 3 * pieces), max_size=9).map("".join) | st.text(max_size=8)
    text = data.draw(st.sampled_from(frames)).format(data.draw(filling))
    read_or_refuse(text, unknowns="x,y" if family == "equations" else None)


@settings(max_examples=200)
@given(st.lists(st.text("x2  ─╲╱_⎛⎜⎝⎞⎟⎠()⋅", min_size=5, max_size=5), min_size=3, max_size=3))
def test_any_drawing_is_read_or_refused(lines):
    read_or_refuse("⎡{}⎤\n⎢{}⎥\n⎣{}⎦".format(*lines))


x, y = sympy.symbols("x y")
EXPRESSIONS = st.recursive(
    st.sampled_from([x, y, sympy.S(2), sympy.S(-13), sympy.Rational(3, 4), sympy.pi]),
    lambda inner: (
        st.builds(lambda a, b: a + b, inner, inner)
        | st.builds(lambda a, b: a * b, inner, inner)
        | st.builds(lambda a, b: a / b, inner, inner)
        | st.builds(
            sympy.Pow, inner, st.sampled_from([2, -2, sympy.S.Half, sympy.Rational(1, 3), sympy.Rational(3, 2), y])
        )
        | st.builds(lambda f, a: f(a * x), st.sampled_from([sympy.sin, sympy.cos, sympy.exp]), inner)
    ),
    max_leaves=5,
)
PRINTERS = [str, sympy.srepr, sympy.latex, lambda m: sympy.pretty(m, use_unicode=True, wrap_line=False)]


@settings(max_examples=25)
@given(EXPRESSIONS, EXPRESSIONS)
def test_what_sympy_prints_reads_back(first, second):
    point = {x: Fraction(7, 5), y: Fraction(3, 11)}
    matrix = sympy.Matrix([[first, 1], [x * y, second]])
    if matrix.has(sympy.zoo, sympy.nan):
        return
    expected = complex((first * second - x * y).subs(point).evalf(30))
    for printer in PRINTERS:
        found = eliminant.det(printer(matrix), imaginary="i" if printer is sympy.latex else "I")
        assert complex(found.evaluate(point)) == pytest.approx(expected, rel=1e-9, abs=1e-20)
