"""Each way of moving a polynomial to other variables agrees with FLINT's own."""

import pytest

from eliminant.rings import renaming
from eliminant.rings.exact import ExactRing


@pytest.mark.parametrize("numbers", [{}, {"rational": True}, {"modulus": 7}, {"modulus": 2**127 - 1}])
@pytest.mark.parametrize("threshold", ["WIDE", "MANY_EXPONENTS"])
def test_projections_agree_with_flint(monkeypatch, threshold, numbers):
    monkeypatch.setattr(renaming, threshold, 5 if threshold == "WIDE" else 0)
    source, target = ExactRing("abcde", **numbers), ExactRing("uvwxyz", **numbers).context
    a, b, c, _, e = source.gens
    for value in (3 * a**2 * e - b + 5, (a - c) * (b + 10**30 * e), a - c):
        for places in ({0: 5, 1: 0, 2: 3, 4: 1}, {0: 2, 1: 0, 2: 2, 4: 1}, {0: 1, 2: 0}):
            assert renaming.projected(value, target, places) == value.project_to_context(target, mapping=places)
