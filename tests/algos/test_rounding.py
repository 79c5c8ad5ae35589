"""auto in floats: exact on the given doubles, rounded once, and with errors that cover the truth."""

import sys
from math import prod

import pytest
from flint import fmpq
from helpers import answer, errors, generated, stated, systems
from hypothesis import given

from eliminant import Problem, SingularMatrixError
from eliminant.model.errors import FloatRangeError
from eliminant.rings.exact import ExactRing
from eliminant.rings.floats import rounded

RATIONALS = {count: ExactRing("xy"[:count], rational=True) for count in (1, 2)}


@given(systems(variables=(1, 2), largest=2))
def test_doubles_are_rounded_once(system):
    def as_doubles(value):
        terms = system.ring.to_dict(value).items()
        return RATIONALS[len(system.ring.names)].from_dict({m: fmpq(*rounded(c).as_integer_ratio()) for m, c in terms})

    problem = Problem(system.ring, system.matrix).mapped(RATIONALS[len(system.ring.names)], as_doubles)
    found = answer("det", "auto", problem, "double")
    assert found.values == found.ring.convert(answer("det", "minor", problem)).values


@pytest.mark.parametrize("pair", ["P1-P2", "P3-P4"])
def test_effective_floats_cover_their_errors(pair):
    found = errors("resultant", "auto", generated("resultant", "resultant-pair", pair=pair), "efloat")
    assert found["rel_error"] < found["est_error_max"] < 1e-10
    assert found["spurious_terms"] == found["lost_terms"] == 0


@pytest.mark.parametrize("arithmetic", ["double", "efloat"])
def test_floats_at_the_ends_of_their_range(arithmetic):
    largest = sys.float_info.max
    for sizes in ([largest, 0.5], [0.5, largest], [0.25, -largest], [1e-300, 1e300]):
        problem = stated([[int(i == j) * size for j in range(len(sizes))] for i, size in enumerate(sizes)])
        found = answer("det", "auto", problem, arithmetic)
        assert found.values == {0: pytest.approx(prod(sizes))}
    with pytest.raises(FloatRangeError, match="overflow"):
        answer("det", "auto", stated([["1e200*x", "1"], ["1", "1e200*x"]]), arithmetic)


def test_effective_floats_see_through_a_matrix_that_rounding_made_regular():
    problem = stated([["x/3", "x/7"], ["x*5/3", "x*5/7"]])
    assert answer("det", "auto", problem, "double")
    assert not answer("det", "auto", problem, "efloat")
    with pytest.raises(SingularMatrixError):
        answer("inverse", "auto", problem, "efloat")
