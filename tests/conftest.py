from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def preflib():
    """The folder of real PrefLib files, which lives outside the project."""
    folder = Path(__file__).parents[2] / "shared" / "data" / "preflib"
    if not folder.is_dir():
        pytest.skip("the PrefLib files are not beside the project")
    return folder
