"""The desk's review of its own history."""

import pytest

from tests.desk.sites import SiteDesk, write_site
from wakeplan.api.desk.close_day import close_day
from wakeplan.api.desk.known_work import day_of_work

DAY = "2004-06-14"


def reviewed(site, **dates):
    client = site.client()
    client.post("/review", data={"form": "review", "back": "/review"} | dates)
    assert "A review is being made" in client.get("/status").json()["busy"]
    site.work.reviewing.review_if_asked()
    return client.get("/review").text


@pytest.mark.long
def test_the_desk_reviews_its_closed_days_and_says_why_it_cannot(tmp_path, history):
    site = SiteDesk(write_site(tmp_path, history), f"{DAY} 05:30").forecast()
    assert "No day with work has been closed yet" in reviewed(site)
    order = {"order": "<b>WO-1", "turbine": "T3", "hours": 2}
    assert site.client().post("/api/orders", json=order).is_success
    visits = site.issue().visits
    site.at("22:00")
    close_day(site.desk, DAY, site.read(day_of_work, DAY).version)

    assert f"From {DAY} to {DAY}, what was done lost" in reviewed(site)
    jobs = site.work.reviewing.result.jobs
    as_done = jobs[jobs["strategy"] == "as-done"]
    assert as_done["hours"].sum() == pytest.approx(visits["hours"][visits["date"] == DAY].sum())
    assert "Nothing says when" not in " ".join(site.work.reviewing.result.run["warnings"])
    page = reviewed(site, end="2027-01-01")
    assert "but the weather runs from 2001-01-01 to 2004-12-31" in page and "<b>WO" not in page
