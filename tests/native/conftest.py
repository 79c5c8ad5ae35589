import pytest

from eliminant import native


@pytest.fixture(scope="module", params=native.possible_instructions())
def instructions(request):
    """Each set of vector instructions that this processor has."""
    before = native.instructions()
    native.use_instructions(request.param)
    yield
    native.use_instructions(before)
