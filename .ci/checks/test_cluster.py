"""A real Dask cluster of two worker processes on this machine."""

import os
import signal
import threading
import time

import pytest
from distributed import Client, LocalCluster
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import made_weather
from tests.released.record import carry_out
from tests.released.test_promises import assert_as_recorded
from tests.sizing.searches import with_options

STUDY = {
    "farm": {"layout": {"rows": 3, "columns": 4}},
    "replications": 4,
    "strategies": [
        {"name": "ranked", "sets": "optimized", "crew": "fixed"},
        {"name": "learned", "go": "learned"},
        {"name": "best", "go": "foresight"},
    ],
}
#: Tasks handed out before the kill. Some later ones run here, while one worker is left.
MIDWAY = 22
WEATHER = made_weather(end="2008-12-31 23:00")


@pytest.mark.parametrize("kill_one", [False, True])
def test_a_cluster_gives_the_tables_of_one_machine(tmp_path, kill_one):
    expected = wakeplan.hindcast(STUDY, weather=WEATHER, cache=tmp_path / "alone")
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster, set_as_default=False),
    ):
        killed = []

        def kill_a_busy_worker():
            nanny = cluster.workers[0]
            deadline = time.monotonic() + 60
            while time.monotonic() < deadline and not killed:
                state = cluster.scheduler.workers.get(nanny.worker_address)
                if cluster.scheduler.n_tasks > MIDWAY and state and state.processing:
                    os.kill(nanny.pid, signal.SIGKILL)
                    killed.append(cluster.scheduler.n_tasks)
                time.sleep(0.005)

        if kill_one:
            threading.Thread(target=kill_a_busy_worker, daemon=True).start()
        result = wakeplan.hindcast(
            STUDY, weather=WEATHER, cache=tmp_path / "cluster", cluster=cluster.scheduler_address
        )
        assert cluster.scheduler.n_tasks > max([MIDWAY, *killed])
        assert len(killed) == kill_one
    for name, table in expected.tables.items():
        assert_frame_equal(result.tables[name], table, check_exact=True)
    assert result.run["warnings"] == expected.run["warnings"]


def test_each_released_command_gives_its_record_on_a_cluster(tmp_path):
    with LocalCluster(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        for name in ("hindcast", "learned", "rank", "lifetime", "charter"):
            out = carry_out(name, tmp_path / name, "--cluster", cluster.scheduler_address)
            assert_as_recorded(name, out)


def test_a_users_rule_runs_on_a_cluster_and_its_fault_comes_back():
    study = STUDY | {"strategies": [{"name": "a", "go": "mine", "crew": "fixed"}]}
    keys = {"weather": WEATHER, "rules": {"mine": lambda day: day.wind_speed_10m < 6}}
    expected = wakeplan.hindcast(study, **keys)
    with LocalCluster(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        keys["cluster"] = cluster.scheduler_address
        assert_frame_equal(wakeplan.hindcast(study, **keys).years, expected.years, check_exact=True)
        with pytest.raises(wakeplan.InputError, match=r'"mine" failed on 200\d-'):
            wakeplan.hindcast(study, **keys | {"rules": {"mine": lambda day: day.tomorrow}})


def test_a_search_over_options_gives_the_tables_of_one_machine():
    study = with_options(vessels={"boat": [1, 2]}, technicians=[2, 4])
    weather = made_weather(end="2003-12-31 23:00")
    expected = wakeplan.size(study, weather=weather, jobs=1)
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        result = wakeplan.size(study, weather=weather, cluster=cluster.scheduler_address)
        assert cluster.scheduler.n_tasks >= len(expected.options)
    for name, table in expected.tables.items():
        assert_frame_equal(result.tables[name], table)
