import pytest
from hypothesis import HealthCheck, settings

import wakeplan

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def shared_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WAKEPLAN_CACHE", str(tmp_path_factory.mktemp("rankings")))
        yield


@pytest.fixture(scope="session")
def new_york(shared_cache):
    return wakeplan.hindcast()
