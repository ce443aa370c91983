"""A small site at a desk: in this process, or served by the command in a process of its own."""

import io
import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager

import httpx
import pandas as pd
from fastapi.testclient import TestClient

from tests.helpers import made_weather, steady_weather, write_study
from wakeplan.api.desk import plans
from wakeplan.api.desk.background import BackgroundWork
from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.forecasts import add_forecast
from wakeplan.api.desk.issuing import issue_plan
from wakeplan.api.desk.uploads import UploadedFile
from wakeplan.web.app import desk_app

MONDAY = "2027-06-14"
LAYOUT = "name,x,y\nT1,0,0\nT2,1500,0\nT3,0,1500\nT4,1500,1500\n"
#: One boat with two teams. T1 and T2 each need a service of 14 hours, which takes two days.
STUDY = {
    "name": "Test site",
    "site": {"latitude": 54, "longitude": 6.6, "timezone": "Europe/Berlin", "distance_km": 20},
    "farm": {"layout": "layout.csv", "places": {"OSS": {"x": 750, "y": 750}}},
    "crew": {"roster": "people.csv"},
    "work": [
        {"name": "service", "hours": 14, "turbines": ["T1", "T2"]},
        {"name": "reset", "hours": 3, "failures_per_year": 2, "setup_minutes": 30},
        {"name": "derate", "hours": 2, "failures_per_year": 1, "power_left": 0.5},
    ],
    "vessels": {"Tern": {"max_wave_height": 1.5, "seats": 12}},
    "strategies": [{"name": "first-come", "vessel": "Tern", "set_size": 2, "day": "routed"}],
}


def write_site(folder, history, **keys):
    (folder / "layout.csv").write_text(LAYOUT)
    (folder / "people.csv").write_text(
        "name,skills\nTech-1,HV\nTech-2,\nTech-3,\nTech-4,\nTech-5,\n"
    )
    return write_study(folder, **STUDY | {"weather": {"file": str(history)}} | keys)


def write_history(folder):
    made_weather("2001-01-01", "2004-12-31 23:00").to_csv(folder / "history.csv", index=False)
    return folder / "history.csv"


def as_file(table, name="file.csv"):
    text = table if isinstance(table, str) else pd.DataFrame(table).to_csv(index=False)
    return UploadedFile(name, text.encode())


def forecast_file(first=MONDAY, days=3, **values):
    last = pd.Timestamp(first) + pd.Timedelta(hours=24 * days - 1)
    return as_file(steady_weather(first, last, **{"wave_height": 0.5} | values), "forecast.csv")


class SiteDesk:
    """A desk whose background work is done when a test says so, and in the test's process."""

    def __init__(self, study, now=f"{MONDAY} 05:30"):
        self.study, self.folder = study, study.parent
        self.desk = Desk(study, self.folder / "site.db", now=now)
        self.work = BackgroundWork(self.desk, is_example=False, in_this_process=True)

    def client(self, password="", hosts=("localhost",)):
        return TestClient(desk_app(self.work, password, hosts), "http://localhost:8765")

    def read(self, function, *arguments):
        with self.desk.reading() as records:
            return function(records, *arguments)

    def at(self, time):
        self.desk.put_clock_forward(time if len(time) > 5 else f"{self.desk.now()[:10]} {time}")
        return self

    def forecast(self, **more):
        add_forecast(self.desk, [forecast_file(self.desk.now()[:10], **more)], "upload")
        return self

    def draft(self):
        """The newest plan's number and findings, once it is up to date."""
        self.work.plan_if_due()
        with self.desk.reading() as records:
            assert self.work.planning.status(records, self.desk.site(), self.desk.now()) == ("", "")
            plan = records.latest("plans")
            return plan.key, plans.findings_of(records, plan)

    def issue(self):
        number, made = self.draft()
        issue_plan(self.desk, number)
        return made

    def orders(self):
        return {each.value["order"]: each for each in self.read(lambda r: r.every("orders"))}

    def last_event(self):
        return self.read(lambda records: records.last_event())

    def exported(self, name):
        text = self.client().get(f"/export/{name}").text
        return pd.read_csv(io.StringIO(text), dtype=str, keep_default_na=False)


@contextmanager
def served(folder, *arguments, python=sys.executable, preexec_fn=None, **environment):
    """Run `wakeplan serve` on a free loopback port, and give its process and a client for it."""
    command = [python, "-m", "wakeplan", "serve", "--port", "0", *map(str, arguments)]
    process = subprocess.Popen(
        command,
        cwd=folder,
        env=os.environ | environment,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=preexec_fn,
    )
    try:
        address = next(filter(None, (re.search(r"http://\S+", each) for each in process.stdout)))
        with httpx.Client(base_url=address[0], timeout=600, trust_env=False) as client:
            yield process, client
    finally:
        process.terminate()
        process.wait()
        process.stdout.close()


def wait_until_idle(client):
    """The desk's status, once it has no plan left to make."""
    for _ in range(6000):
        if not (status := client.get("/status").json())["busy"]:
            return status
        time.sleep(0.1)
    raise TimeoutError(status)


def assert_the_desk_plans_its_example(folder, **how_served):
    with served(folder, **how_served) as (_, client):
        assert wait_until_idle(client)["failure"] == ""
        page = client.post("/plans/1/issue", data={"seen_event": 0}, follow_redirects=True).text
        assert "Plan 1 was issued" in page and "T07 is stopped" in page
