"""How quickly the desk's pages answer after five years of events, beside a desk of one week.

Both desks run the 80 turbines of the `operations` example, and have 150 orders that are not closed.
"""

import random
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from wakeplan.api.desk.desk import Desk
from wakeplan.api.desk.example_site import add_example_forecast_if_due
from wakeplan.api.desk.issuing import issue_plan
from wakeplan.api.desk.plan_making import make_plan
from wakeplan.api.desk.planning import Planning
from wakeplan.api.desk.plans import ISSUED
from wakeplan.study.examples import example_file

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.desk.sites import served, wait_until_idle

STUDY, TODAY = example_file("operations"), date(2027, 6, 14)
ORDERS_A_DAY, OPEN_ORDERS, DRAFTS_A_DAY, ROUNDS = 11, 150, 3, 20
PAGES = (
    "/", "/orders", "/orders?page=2", "/orders/closed", "/orders/closed?find={order}",
    "/orders/{order}", "/orders/new", "/pins", "/days/{today}", "/days/{date}", "/vessels",
    "/vessels/0", "/season", "/plans", "/plans/{plan}", "/history", "/history?page=2", "/data",
    "/calendar.ics", "/api/orders",
)  # fmt: skip


def open_desk(folder):
    """A desk with the open orders, a forecast, and one plan that was really made."""
    desk = Desk(STUDY, folder / "site.db", now=f"{TODAY} 05:30", cache=folder.parent / "cache")
    with desk.writing() as records:
        for key in range(1, OPEN_ORDERS + 1):
            cells = order_cells(key) | {"stopped": "yes" if key <= 3 else "no"}
            records.append(f"WO-{key} was added.", {("orders", key): cells})
    add_example_forecast_if_due(desk)
    Planning(desk, make_plan).plan_if_due()
    return desk


def order_cells(key):
    cells = {"order": f"WO-{key}", "turbine": str(key % 80), "hours": "3", "technicians": "2"}
    return cells | {"status": "open", "stopped": "no"}


def add_history(desk, days):
    """Each day: orders that are added, edited and finished, a pin, drafts, an issue and a log.

    Each issued plan is a copy of the real one under a digest of its own, so that none is cached.
    """
    with desk.writing() as records:
        plan = records.latest("plans").value
        document, previous = records.file(plan["document"]), None
        for back in range(days, 0, -1):
            day = str(TODAY - timedelta(back))
            records.site_time, first = f"{day} 05:30", records.next_key("orders")
            orders = {key: order_cells(key) for key in range(first, first + ORDERS_A_DAY)}
            for key, cells in orders.items():
                records.append(f"WO-{key} was added.", {("orders", key): cells})
                records.append(f"WO-{key} was changed.", {("orders", key): cells | {"due": day}})
            pin = {"pin": "not", "subject": "1", "from": day, "to": day, "ends": f"{day} 23:59"}
            records.append("A pin.", {("pins", records.next_key("pins")): pin})
            digest = records.keep_file(document + b" " * back)
            for _ in range(DRAFTS_A_DAY):
                number, event = records.next_key("plans"), records.last_event()
                draft = plan | {"document": digest, "previous": previous, "event": event}
                records.append(f"Plan {number} was drafted.", {("plans", number): draft})
            issue = {("issues", number): {"at": records.site_time}}
            records.append(f"Plan {number} was issued.", issue)
            previous = number
            closed = {"status": "closed", "closed_at": f"{day} 20:00"}
            changes = {("orders", key): cells | closed for key, cells in orders.items()}
            rows = [log_row(day, key, cells) for key, cells in orders.items()]
            records.append(f"{day} was closed.", changes | {("log", day): {"rows": rows}})
        assert records.setting(ISSUED) is None
    issue_plan(desk, 1, seen_event=10**9)


def log_row(day, key, cells):
    row = {"date": day, "turbines": cells["turbine"], "work": cells["order"], "hours": "3"}
    times = {"drop_off": f"{day} 09:00", "pick_up": f"{day} 12:00"}
    return row | times | {"status": "done", "vessel": "", "berth": key % 3, "order_key": key}


def milliseconds(client, days, is_planning):
    """By page, the times of its answers. Each round asks for another order, plan and day."""
    chance, times = random.Random(is_planning), {page: [] for page in PAGES}
    for _ in range(ROUNDS):
        choices = {
            "today": TODAY,
            "date": TODAY - timedelta(chance.randint(1, days)),
            "order": chance.randint(1, ORDERS_A_DAY * days),
            "plan": chance.randint(1, DRAFTS_A_DAY * days),
        }
        for page in PAGES:
            if is_planning and not client.get("/status").json()["busy"]:
                client.post("/plans")
            start = time.perf_counter()
            client.get(page.format(**choices)).raise_for_status()
            times[page].append(1000 * (time.perf_counter() - start))
    return times


def measure(folder, days):
    folder.mkdir()
    add_history(desk := open_desk(folder), days)
    with desk.reading() as records:
        counts = records.last_event(), len(records.every("orders"))
    size_mb = desk.database.path.stat().st_size / 1e6
    print(f"\n{days:,} days: {counts[0]:,} events, {counts[1]:,} orders, {size_mb:.0f} MB")
    flags = "--now", f"{TODAY} 05:30", "--cache", folder.parent / "cache"
    with served(folder, STUDY, *flags) as (_, client):
        assert not wait_until_idle(client)["failure"]
        start = time.perf_counter()
        client.post("/api/plans").raise_for_status()
        print(f"  a plan takes {time.perf_counter() - start:.1f} s")
        found = {}
        for is_planning in (False, True):
            times = milliseconds(client, days, is_planning)
            found[is_planning] = np.percentile([*times.values()], 95)
            by_page = sorted((np.percentile(each, 95), page) for page, each in times.items())
            slowest = ", ".join(f"{page} {ms:.0f}" for ms, page in by_page[:-5:-1])
            state = "while planning" if is_planning else "at rest"
            print(
                f"  {state}: {found[is_planning]:.0f} ms at the 95th percentile; slowest: {slowest}"
            )
    return found


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as root:
        week, years = (measure(Path(root) / str(days), days) for days in (7, 1826))
    print(f"\nFive years take {years[False] / week[False]:.2f} times as long as a week at rest,")
    print(f"and {years[True] / week[True]:.2f} times while a plan is being made.")
