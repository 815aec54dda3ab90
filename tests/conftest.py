import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from landmrv.tasks.processes import collect_garbage_seldom

collect_garbage_seldom()
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """Public reference data that may not be redistributed with the project."""
    if not SHARED.is_dir():
        stop = pytest.fail if os.environ.get("LANDMRV_REQUIRE_SHARED") else pytest.skip
        stop("the reference data folder ../shared is absent")
    return SHARED
