import pytest
from hypothesis import HealthCheck, settings

import wakeplan
from tests.open_meteo import Service, running
from wakeplan.api import hindcast as hindcast_module
from wakeplan.api import plan as plan_module
from wakeplan.api import sweep as sweep_module
from wakeplan.api.audit import audit_tables
from wakeplan.garbage import collect_garbage_seldom

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
collect_garbage_seldom()


def pytest_collection_modifyitems(items):
    """Give the first worker the tests that plan routes, so that only it compiles the search."""
    items.sort(key=lambda test: test.path.parent.name not in ("access", "planner", "simulation"))


@pytest.fixture(scope="session", autouse=True)
def shared_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WAKEPLAN_CACHE", str(tmp_path_factory.mktemp("rankings")))
        yield


@pytest.fixture(scope="session", autouse=True)
def no_test_calls_the_real_service():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WAKEPLAN_OPEN_METEO_URL", "only-the-fixture-open_meteo-has-an-address")
        for name in ("WAKEPLAN_OPEN_METEO_KEY", "WAKEPLAN_PASSWORD"):
            patch.delenv(name, raising=False)
        yield


@pytest.fixture
def open_meteo(monkeypatch):
    """A local stand-in for Open-Meteo, whose clock also times the waits of `fetch`."""
    service = Service()
    with running(service) as address:
        monkeypatch.setenv("WAKEPLAN_OPEN_METEO_URL", address)
        monkeypatch.setenv("NO_PROXY", "127.0.0.1")
        monkeypatch.setattr("wakeplan.fetching.service.time", service.time)
        yield service


@pytest.fixture(scope="session")
def new_york(shared_cache, every_schedule_is_audited):
    return wakeplan.hindcast()


@pytest.fixture(scope="session", autouse=True)
def every_schedule_is_audited():
    """Whatever a test hindcasts, by any door, must keep every rule."""
    run = hindcast_module.hindcast_tables

    def audited(inputs):
        tables = run(inputs)
        breaches = audit_tables(inputs, tables, inputs.weather)
        assert breaches.empty, breaches.to_string(max_rows=20)
        return tables

    with pytest.MonkeyPatch.context() as patch:
        for module in (hindcast_module, sweep_module):
            patch.setattr(module, "hindcast_tables", audited)
        yield


@pytest.fixture(scope="session", autouse=True)
def every_plan_is_audited():
    make = plan_module.PlanResult

    def audited(*arguments, **keys):
        result = make(*arguments, **keys)
        breaches = wakeplan.audit(result.study, result)
        assert breaches.empty, breaches.to_string(max_rows=20)
        return result

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plan_module, "PlanResult", audited)
        yield
