import pytest
from hypothesis import HealthCheck, settings

from eliminant.algos.modular import load_kernel

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=30, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
pytest.register_assert_rewrite("helpers")


@pytest.fixture(scope="session", autouse=True)
def kernel():
    """Loaded up front, so that what auto chooses does not depend on the order of the tests."""
    load_kernel()
