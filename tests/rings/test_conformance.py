"""What works on exact elements gives the same in every ring, or raises; and counting changes no computation."""

import operator
from functools import cache

import pytest
from flint import fmpz
from helpers import REGISTRY, generated, leibniz

from eliminant import UnsupportedError
from eliminant.computing.dispatch import compute, prepare
from eliminant.rings.counting import CountingRing, unwrapped
from eliminant.rings.exact import ExactRing
from eliminant.rings.floats import FloatRing
from eliminant.rings.fractions import FractionRing
from eliminant.rings.nested import NestedRing
from eliminant.rings.reduced_fractions import ReducedFractionRing

BASE = ExactRing("xy")
X, Y = BASE.gens
A, B = 2 * X * Y - 4, X + 3
EXACT = {
    "integers": BASE,
    "rationals": BASE.over_rationals,
    "GF(101)": ExactRing("xy", modulus=101),
    "GF(2^127-1)": ExactRing("xy", modulus=2**127 - 1),
}
PLAIN = [*EXACT, "double", "efloat", "fractions", "reduced", "fractions over GF(101)", "nested"]
KINDS = PLAIN + [f"counted {kind}" for kind in PLAIN]


def made(kind):
    """A ring, and a homomorphism into it from the integer polynomials."""
    if kind.startswith("counted "):
        inner, convert = made(kind.removeprefix("counted "))
        ring = CountingRing(inner)
        return ring, lambda value: ring.wrap(convert(value))
    if kind == "nested":
        ring = NestedRing(BASE, 1)
        return ring, lambda value: _substituted(value, ring, ring.term(BASE.one, 0), ring.term(Y, None))
    if kind in EXACT or kind in ("double", "efloat"):
        ring = EXACT.get(kind) or FloatRing("xy", kind == "efloat")
        return ring, ring.convert
    ring = (ReducedFractionRing if kind == "reduced" else FractionRing)(EXACT["GF(101)"] if "GF" in kind else BASE)
    x, y = ring.polynomials.gens
    return ring, lambda value: _substituted(value, ring, ring.fraction(x, y + 1), ring.fraction(y, x) + 1)


def _substituted(value, ring, x, y):
    return sum((int(c) * x**i * y**j for (i, j), c in value.terms()), ring.zero)


VALUES = {
    "integer on the right": lambda a, b: (a + 2) * 3 - 5,
    "integer on the left": lambda a, b: 7 - 3 * (2 + a),
    "FLINT's integers": lambda a, b: fmpz(2) * a + fmpz(3) - (fmpz(1) - b * fmpz(4)),
    "zero and one": lambda a, b: 0 * a + 1 * b + True,
    "signs": lambda a, b: +a - -b,
    "sum from 0": lambda a, b: sum([a, b, a]),
    "powers": lambda a, b: a**0 + a**1 + b**2 + b ** fmpz(5),
    "zero's powers": lambda a, b: (a - a) ** 0 + (a - a) ** 3,
    "augmented": lambda a, b: operator.imul(operator.iadd(a, b), a) - a,
}
TRUTHS = {
    "== 0": lambda a, b: (a == 0, a - a == 0, a != 0, a - a != 0, operator.eq(0, b - b), operator.ne(0, b)),
    "== 1": lambda a, b: (a**0 == 1, a == 1, b - b + 2 == 2),
    "== an element": lambda a, b: (a * b == b * a, a == b, a != b, a + b != b + a),
    "== something else": lambda a, b: (a == "a", operator.eq(a - a, None), a - a == 0.0, a != []),
    "membership": lambda a, b: (a * 1 in [b, a], [a - a, b, b - b].count(0)),
    "truth": lambda a, b: (bool(a), not a - a, any([a - a]), all([a, b])),
    "text as a key": lambda a, b: (str(a * 1) == str(a + 0), repr(a * 1) == repr(a + 0), str(a) == str(b)),
}
DIVISIONS = {
    "/": lambda a, b: a * b / b,
    "/ an integer": lambda a, b: a / 2,
    "an integer /": lambda a, b: 6 / (b - b + 3),
    "//": lambda a, b: (a * b + 1) // b,
    "%": lambda a, b: (a * b + 1) % b,
    "divmod": lambda a, b: divmod(a * b + 1, b)[1] + 5 % b + 5 // b,
    "gcd": lambda a, b: (a * b).gcd(b * b),
}
REFUSED = {
    "hash": lambda a, b: hash(a),
    "order": lambda a, b: a < b,
    "order with 0": lambda a, b: a > 0,
    "abs": lambda a, b: abs(a),
    "int": lambda a, b: int(a),
    "a float": lambda a, b: a + 1.5,
    "text": lambda a, b: a + "1",
    "as an exponent": lambda a, b: 2**a,
    "a fractional power": lambda a, b: a**0.5,
}


@pytest.mark.parametrize("kind", KINDS)
def test_values_and_truths_are_those_of_exact_elements(kind):
    ring, convert = made(kind)
    a, b = convert(A), convert(B)
    for name, expression in VALUES.items():
        assert expression(a, b) == convert(expression(A, B)), name
        assert expression(a, b) != convert(expression(A, B) + X), name
    for name, expression in TRUTHS.items():
        assert expression(a, b) == expression(A, B), name
    assert (a - a == ring.zero, a == ring.zero, a**0 == ring.one) == (True, False, True)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("name", DIVISIONS)
def test_division_is_the_same_or_raises(kind, name):
    _, convert = made(kind)
    plain = kind.removeprefix("counted ")
    if plain in EXACT or (plain in ("double", "efloat") and "/" in name.split()):
        assert DIVISIONS[name](convert(A), convert(B)) == convert(DIVISIONS[name](A, B))
    else:
        with pytest.raises((TypeError, AttributeError, UnsupportedError)):
            DIVISIONS[name](convert(A), convert(B))


@pytest.mark.parametrize("kind", KINDS)
def test_what_exact_elements_refuse_is_refused(kind):
    _, convert = made(kind)
    for expression in REFUSED.values():
        with pytest.raises(TypeError):
            expression(convert(A), convert(B))
    with pytest.raises(Exception, match=r"(?i)negative|not exact|unit|invert"):
        convert(B) ** -1


def test_sums_of_fractions_compare_by_value():
    ring = FractionRing(BASE)
    hidden = ring.fraction(BASE.one, X) - ring.fraction(BASE.one, X + 1) - ring.fraction(BASE.one, X * X + X)
    assert hidden
    assert hidden == 0


def test_counted_elements_offer_flints_methods_and_mix_with_its_polynomials():
    ring = CountingRing(BASE)
    x, y = ring.gens
    value = X * (x + y) * ring.context.constant(2)
    assert (ring.multiplications, ring.term_products) == (2, 4)
    assert (value.total_degree(), value.is_zero(), value(1, 2), value[1, 1]) == (2, False, 6, 2)
    assert operator.eq(2 * X * (X + Y), value)
    rational = ring.over_rationals
    assert rational.convert(x) / 2 * 2 == rational.gens[0]
    assert (ring.multiplications, ring.divisions) == (3, 1)
    with pytest.raises(AttributeError):
        value.iadd(x)


def test_counting_keeps_the_identity_of_inputs():
    ring = CountingRing(BASE)
    assert ring.wrap(BASE.one) is ring.one
    assert ring.wrap(X) is ring.wrap(X)


def expansion(matrix, ring, is_zero):
    """By the first row, sharing nothing: 13,699 products at order 7 unless zeros are skipped."""
    if not matrix:
        return ring.one
    top, *rest = matrix
    minors = ((j, e, [row[:j] + row[j + 1 :] for row in rest]) for j, e in enumerate(top) if not is_zero(e, ring))
    return sum(((-e if j % 2 else e) * expansion(minor, ring, is_zero) for j, e, minor in minors), ring.zero)


@pytest.mark.parametrize("kind", PLAIN)
def test_every_test_for_zero_gives_the_same_counts(kind):
    found = []
    for test in (lambda e, _: not e, lambda e, _: e == 0, lambda e, ring: e == ring.zero, lambda e, _: not len(e)):
        ring, convert = made(f"counted {kind}")
        entries = {0: convert(1 + X**2), 1: convert(X)}
        matrix = [[entries.get(abs(i - j)) or convert(X - X) for j in range(7)] for i in range(7)]
        assert expansion(matrix, ring, test) == convert(sum(X ** (2 * k) for k in range(8)))
        found.append(ring.counts())
    assert found[0]["multiplications"] == 99
    assert all(counts == found[0] for counts in found)


@pytest.mark.parametrize("kind", ["integers", "GF(101)", "double", "efloat", "fractions", "nested"])
def test_term_products_of_single_operations(kind):
    ring, convert = made(f"counted {kind}")
    a, b = convert(A), convert(B)
    product = a * b + a
    assert ring.term_products == len(a) * len(b)
    if kind not in ("fractions", "nested"):
        assert ring.divide(product, a) == convert(B + 1)
        assert ring.term_products == 2 * 2 + 2 * 2


def counted(task, name, problem, arithmetic="exact", **options):
    method = REGISTRY.find(task, name)
    fresh = prepare(task, method, problem, arithmetic)
    ring = CountingRing(fresh.ring)
    return ring, compute(task, method, fresh.mapped(ring, ring.wrap), options)


@pytest.mark.parametrize(
    ("family", "ratios"),
    [
        ("tridiagonal", {3: 3.65, 4: 3.11, 5: 2.56, 6: 2.02, 10: 0.65}),
        ("band", {3: 4.00, 4: 4.85, 5: 5.67, 6: 5.84, 7: 5.14}),
    ],
)
def test_term_products_of_murao_and_sasakis_inverses(family, ratios):
    def products(name, n):
        return counted("inverse", name, generated("inverse", family, n=n))[0].term_products

    assert {n: round(products("bareiss", n) / products("efficient-gauss", n), 2) for n in ratios} == ratios


@cache
def rational():
    return generated("det", "rational-random", n=3, denominators=4)


@pytest.mark.parametrize("name", ["r-minor", "s-minor", "u-minor", "e-gauss", "s-bareiss"])
def test_counts_follow_a_method_into_the_ring_that_it_builds(name):
    ring, found = counted("det", name, rational())
    assert unwrapped(found) == leibniz(rational().matrix, rational().ring)
    assert ring.term_products > 100
    assert bool(ring.divisions) == (name == "s-bareiss")


def test_substitution_saves_no_term_products():
    options = [("r-minor", {}), ("r-minor", {"reduce": True}), ("s-minor", {}), ("u-minor", {})]
    plain, reduced, *substituted = (counted("det", name, rational(), **more)[0] for name, more in options)
    assert {ring.term_products for ring in substituted} == {plain.term_products}
    assert {ring.multiplications for ring in (plain, reduced, *substituted)} == {3 * 2**2}


@pytest.mark.parametrize("options", [{}, {"rational": True}, {"modulus": 101}])
def test_denominators_are_told_apart_among_many_variables(options):
    ring = FractionRing(ExactRing([f"a{index}" for index in range(150)], **options))
    (a, b, *_), one = ring.polynomials.gens, ring.polynomials.one
    value = ring.fraction(one, a + 1) + ring.fraction(one, b + 1) + ring.fraction(2 * one, 2 * a + 2)
    assert sorted(map(str, FractionRing(ring.polynomials).convert(value).parts.values())) == ["1", "2"]
