"""A week at the example site in Chromium, from the keyboard alone, with a kill in the middle."""

import io
import shlex
import subprocess
import sys
import zipfile
from contextlib import contextmanager
from urllib.parse import urlsplit

import pandas as pd
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.desk.browser import Keyboard, chromium
from tests.desk.sites import served, wait_until_idle

HOSTILE = "<img src=x onerror=alert(1)>"
EXPORT = "order,turbine,hours,due,status\nWO-200,T19,5,2011-06-30,REL\nWO-300,T02,2,,REL\n"


@contextmanager
def planner_at(client, width):
    """A user at today's page. A script's fault, a dialog or another host's file fails the test."""
    with chromium() as browser:
        page, faults = browser.new_page(viewport={"width": width, "height": 900}), []
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda fault: faults.append(fault))
        own = client.base_url.netloc.decode()
        page.on("request", lambda asked: urlsplit(asked.url).netloc == own or faults.append(asked))
        page.goto(str(client.base_url))
        yield Keyboard(page)
        assert faults == []


def assert_fits(page):
    """The page needs no scrolling sideways, and each of its fields has a name to be read out."""
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]
    unnamed = """[...document.querySelectorAll("input:not([type=hidden]), select")]
        .filter(field => !field.labels.length && !field.ariaLabel).length"""
    assert page.evaluate(unnamed) == 0


def assert_says(page, selector, text):
    """It says so now, after a reload, and after going to another page and back."""
    for step in (lambda: None, page.reload, lambda: (page.goto("about:blank"), page.go_back())):
        step()
        expect(page.locator(selector)).to_contain_text(text)
    assert_fits(page)


def monday(user, client):
    page = user.page
    user.wait_for_plan()
    assert_says(page, "#alerts", "T07 is stopped")
    expect(page.locator("#answer")).to_contain_text("Monday 6 June: go")
    assert page.locator(".sheet").count() == 2 and page.locator(".wake").count() > 15

    user.go("People and pins")
    user.fill("away", {"subject": "Tech-01", "to": "2011-06-07"})
    user.press("Mark away")
    user.wait_for_plan()
    assert_says(page, "#pins", "Tech-01 is away from 2011-06-06 to the end of 2011-06-07")
    expect(page.locator("#pins")).to_contain_text("USD")
    user.go("Today")
    morning = user.issue()
    page.go_back()  # to the page that offered to issue the plan
    expect(page.locator("#plan-state")).to_contain_text("was issued")
    assert "Tech-01" not in page.locator(".manifest").all_inner_texts()[0]

    user.go("Skippers")
    user.go("Link for the skipper of Petrel")
    assert_fits(page)
    trip = client.get(f"/api/plans/{morning}").json()["trips"][0]
    expect(page.locator("[data-time=returns]")).to_have_text(trip["returns"][11:])
    for paper in ("A4", "Letter"):
        (sheet,) = PdfReader(io.BytesIO(page.pdf(format=paper))).pages
        assert sheet.extract_text().startswith("Petrel, Monday 6 June 2011")
    page.go_back()

    user.skip_to("2011-06-06 11:45")
    user.fill("fault", {"turbine": "T99"})
    user.press("Report and plan again")
    assert_says(page, "#fault-form", 'the farm has no turbine "T99"')
    user.fill("fault", {"turbine": "T13", "order": HOSTILE})
    user.press("Report and plan again")
    user.wait_for_plan()
    assert_says(page, "#changes", f"{HOSTILE} on T13")
    noon = client.get(f"/api/plans/{user.issue()}").json()
    assert noon["trips"][0]["departs"] == trip["departs"]
    assert min(v["drop_off"] for v in noon["visits"] if v["work"] == HOSTILE) > "2011-06-06 11:45"


def close_as_planned(user, day):
    user.press(f"{day} went as planned")
    user.wait_for_plan()
    assert_says(user.page, "#done", f"{day} was closed as planned")


def tuesday(user, folder):
    page = user.page
    user.skip_to("2011-06-07 05:30")
    close_as_planned(user, "Monday 6 June")
    assert "T07" not in "".join(page.locator("#alerts").all_inner_texts())

    user.go("Orders")
    user.go("Add an order")
    cells = {"order": "WO-200", "turbine": "T19", "hours": "4", "not_before": "2011-06-20"}
    user.fill("order", cells | {"due": "2011-06-30"})
    user.press("Add the order")
    user.wait_for_plan()
    (folder / "export.csv").write_text(EXPORT)
    user.upload("import", folder / "export.csv")
    user.press("Show what would change")
    assert_says(page, "#changed", "WO-200 on T19: hours from 4 to 5")
    user.press("Import")
    user.wait_for_plan()
    user.press("Hold WO-300 on T02")
    user.wait_for_plan()
    assert_says(page, "#orders", 'Its status is "on-hold"')
    user.go("Today")
    user.issue()


def wednesday(user, client):
    page = user.page
    user.go("Orders")
    user.go("WO-300")
    user.fill("order", {"due": "2011-06-30"})
    (order,) = (each for each in client.get("/api/orders").json() if each["order"] == "WO-300")
    client.patch(f"/api/orders/{order['id']}?version={order['version']}", json={"hours": 3})
    user.press("Save the order")
    assert_says(page, "#order-form", "was changed by someone else")
    user.press("Save the order")
    assert_says(page, "#order-history", "due from blank to 2011-06-30")
    expect(page.locator("[name=hours]")).to_have_value("3")

    user.go("Back to the orders")
    user.wait_for_plan()
    user.go("Add an order")
    user.fill("order", {"order": "WO-400", "turbine": "T21", "hours": "4", "stopped": "yes"})
    user.press("Add the order")
    user.wait_for_plan()
    user.press("Close WO-400 on T21")
    user.wait_for_plan()
    user.press("Undo: WO-400 on T21 was closed.")
    user.wait_for_plan()
    user.go("Today")
    assert_says(page, "#alerts", "T21 is stopped")
    user.issue()


def thursday(user):
    """Wednesday's repair took longer than planned, and is not finished."""
    page = user.page
    user.skip_to("2011-06-09 05:30")
    user.go("Correct its hours", within=page.locator("#close-2011-06-08-form"))
    row = page.get_by_label("Hours of WO-400 on T21").get_attribute("name").removesuffix("-hours")
    user.fill("hours", {f"{row}-hours": "1.5", f"{row}-finished": ""})
    user.press("Close the day with these hours")
    assert_says(page, "#day-state", "The day is closed")
    user.go("Today")
    user.wait_for_plan()
    expect(page.locator(".sheet").first).to_contain_text("WO-400 (2\u00a0h 30\u00a0min)")
    user.issue()


def rest_of_week(user, client):
    page = user.page
    for date in ("2011-06-10", "2011-06-11", "2011-06-12"):
        user.skip_to(f"{date} 05:30")
        while (button := page.get_by_role("button", name="went as planned")).count():
            close_as_planned(user, button.first.inner_text().removesuffix(" went as planned"))
        last = user.issue()
    log = pd.read_csv(io.StringIO(client.get("/export/log.csv").text))
    routine = log[log["work"].isin(["service", "inspection", "blade-check", "switchgear"])]
    user.go("Season")
    assert_says(page, "#answer", f"{routine['hours'].sum():,.0f} of 1,612 hours")
    for name in ("Plans", "History", "Forecast and files", "Close the day"):
        user.go(name)
        assert_fits(page)
    assert [each["order"] for each in client.get("/api/orders").json()] == ["WO-200", "WO-300"]
    return last


@pytest.mark.parametrize("width", [1280, 390])
def test_a_week_at_the_example_site(tmp_path, width):
    with served(tmp_path) as (process, client):
        with planner_at(client, width) as user:
            monday(user, client)
            tuesday(user, tmp_path)
            user.skip_to("2011-06-08 05:30")
            before = [client.get(each).text for each in ("/api/orders", "/export/log.csv")]
        process.kill()
    with served(tmp_path) as (_, client), planner_at(client, width) as user:
        assert [client.get(each).text for each in ("/api/orders", "/export/log.csv")] == before
        assert wait_until_idle(client)["now"].startswith("2011-06-08")
        wednesday(user, client)
        thursday(user)
        archive = client.get(f"/plans/{rest_of_week(user, client)}/files.zip").content

    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder := tmp_path / "export")
    command = shlex.split((folder / "command.txt").read_text(), comments=True)
    subprocess.run([sys.executable, "-m", *command, "--no-report"], cwd=folder, check=True)
    for table in (folder / "desk-plan").glob("*.csv"):
        assert table.read_text() == (folder / "results" / table.name).read_text(), table.name
