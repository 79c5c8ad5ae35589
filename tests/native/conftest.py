import os

import pytest

from eliminant import native

if native.missing() and not os.environ.get("ELIMINANT_REQUIRE_PROGRAMS"):
    collect_ignore_glob = ["test_*.py"]


@pytest.fixture(scope="module", params=native.possible_instructions())
def instructions(request):
    """Each set of vector instructions that this processor has."""
    before = native.instructions()
    native.use_instructions(request.param)
    yield
    native.use_instructions(before)
