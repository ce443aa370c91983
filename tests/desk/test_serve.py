"""`wakeplan serve` in a process of its own: the background, a kill, and a full disk."""

import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count

import httpx
import psutil
import pytest

from tests.desk.sites import MONDAY, SiteDesk, forecast_file, served, wait_until_idle, write_site
from tests.helpers import run

pytestmark = pytest.mark.long
NOW = ("--now", f"{MONDAY} 05:30")


def order(number, **more):
    return {"order": f"WO-{number}", "turbine": "T3", "hours": 1} | more


def test_a_program_gets_its_plan_even_after_the_planner_was_killed(tmp_path, history):
    with served(tmp_path, write_site(tmp_path, history), *NOW) as (process, client):
        assert "no forecast yet" in client.post("/api/plans").json()["detail"]
        children = psutil.Process(process.pid).children()
        (planner,) = (each for each in children if "spawn_main" in " ".join(each.cmdline()))
        planner.kill()
        client.post("/api/orders", json=order(1, stopped=True))
        client.post("/api/forecasts", files={"file": forecast_file()})
        plan = client.post("/api/plans").json()
        (visit,) = (each for each in plan["visits"] if each["work"] == "WO-1")
        assert (visit["date"], visit["drop_off"][:10], visit["hours"]) == (MONDAY, MONDAY, 1)
        assert plan["trips"][0]["vessel"] == "Tern" and plan["alerts"][0]["kind"] == "stopped"
        wait_until_idle(client)
        assert client.post(f"/api/plans/{plan['id']}/issue").json()["issued"].startswith(MONDAY)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 0


def test_all_that_was_confirmed_survives_a_kill_and_no_process_is_left(tmp_path, history):
    study, confirmed = write_site(tmp_path, history), set()
    with served(tmp_path, study, *NOW) as (process, client):
        wait_until_idle(client)
        children = psutil.Process(process.pid).children()

        def add_until_killed(writer):
            with suppress(httpx.TransportError):
                for number in count(writer, 3):
                    client.post("/api/orders", json=order(number)).raise_for_status()
                    confirmed.add(f"WO-{number}")
                    if len(confirmed) >= 30:
                        process.kill()

        with ThreadPoolExecutor(3) as pool:
            list(pool.map(add_until_killed, range(3)))
    assert confirmed <= set(SiteDesk(study).orders())
    _, left = psutil.wait_procs(children, timeout=30)
    assert children and {each.status() for each in left} <= {psutil.STATUS_ZOMBIE}


@pytest.mark.skipif(sys.platform == "win32", reason="it has no limit on the size of files")
def test_a_full_disk_refuses_changes_and_loses_none_that_were_confirmed(tmp_path, history):
    import resource

    study = SiteDesk(write_site(tmp_path, history)).study
    room = (tmp_path / "site.db").stat().st_size + 8192

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    with served(tmp_path, study, *NOW, preexec_fn=limit_files) as (_, client):
        answers = [client.post("/api/orders", json=order(n, note="x" * 200)) for n in range(60)]
        confirmed = {each.json()["order"] for each in answers if each.is_success}
        assert answers[-1].status_code == 507 and "free space" in answers[-1].json()["detail"]
        assert (
            confirmed and {each["order"] for each in client.get("/api/orders").json()} == confirmed
        )
        assert client.get("/").status_code == 200
    assert set(SiteDesk(study).orders()) == confirmed


def test_the_example_never_writes_into_a_real_sites_database(site):
    site.forecast()
    refused = run("serve", "--data", site.folder / "site.db", "--port", "0")
    assert "this is a real site's desk" in refused.stderr and site.orders() == {}
