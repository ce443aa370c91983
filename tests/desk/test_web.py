"""The desk's routes: who may use them, what a form's refusal does, and the JSON API."""

import re

import pytest

from tests.desk.sites import as_file, forecast_file
from tests.helpers import run
from wakeplan.web import forms, json_routes, sign_in
from wakeplan.web.pages import data, days, history, orders, pins, plans, season, vessels

ORDER = {"order": "WO-1", "turbine": "T3", "hours": 4}
PASSWORD = "correct horse"
BEARER = {"Authorization": f"Bearer {PASSWORD}"}
JSON = {"Content-Type": "application/json"}
PAGES = (
    "/", "/orders", "/orders/closed", "/orders/new", "/orders/1", "/pins", "/days", "/vessels",
    "/vessels/0", "/season", "/plans", "/history", "/data",
)  # fmt: skip


def every_route():
    """Each method with an address of each route, whose parameters are all 1."""
    modules = (json_routes, sign_in, data, days, history, orders, pins, plans, season, vessels)
    routes = [route for module in modules for route in module.router.routes]
    return [
        (method, re.sub(r"{\w+}", "1", each.path)) for each in routes for method in each.methods
    ]


def test_orders_are_added_listed_and_changed_as_json(site):
    client = site.client()
    added = client.post("/api/orders", json=ORDER | {"stopped": True, "due": "2027-06-20"})
    assert added.status_code == 201
    (listed,) = client.get("/api/orders").json()
    assert (listed["hours"], listed["stopped"], listed["due"]) == (4, True, "2027-06-20")
    address = f"/api/orders/{listed['id']}?version={listed['version']}"
    assert client.patch(address, json={"status": "TECO"}).json()["status"] == "closed"
    assert client.patch(address, json={"hours": 9}).status_code == 409
    assert client.get("/api/orders").json() == []
    refused = client.post("/api/orders", json=ORDER | {"turbine": "T9"})
    assert refused.status_code == 422 and 'no turbine "T9"' in refused.json()["detail"]
    assert {"/api/orders", "/api/forecasts", "/api/plans"} <= set(
        client.get("/api/").json()["paths"]
    )


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://other.example"},
        {"Origin": "null"},
        {"Origin": "http://localhost:9000"},
        {"Referer": "https://other.example/page"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_form_from_another_site_is_refused_on_every_route(site, headers):
    client, before = site.client(), site.last_event()
    changing = [each for each in every_route() if each[0] != "GET"]
    assert {client.request(*each, headers=headers).status_code for each in changing} == {403}
    assert site.last_event() == before
    own = client.post("/orders", data=ORDER, headers={"Origin": "http://localhost:8765"})
    assert "WO-1 on T3 was added" in own.text


def test_a_request_for_another_host_name_is_refused(site):
    assert site.client().get("/", headers={"Host": "other.example"}).status_code == 400


def test_another_address_than_the_loopback_one_needs_a_password(site):
    refused = run("serve", site.study, "--host", "0.0.0.0", "--data", site.folder / "new.db")
    assert refused.exit_code == 2 and "Set WAKEPLAN_PASSWORD" in refused.stderr
    assert not (site.folder / "new.db").exists()


def test_with_a_password_every_route_needs_it(site):
    client = site.client(PASSWORD)
    for method, address in [*every_route(), ("GET", "/api/openapi.json")]:
        if address != "/sign-in":
            expected = 404 if address.startswith("/shared/") else 401
            assert client.request(method, address).status_code == expected, address
    assert client.get("/api/orders", headers={"Authorization": "Bearer no"}).status_code == 401
    assert client.get("/api/orders", headers=BEARER).status_code == 200


def test_signing_in_leads_on_to_the_page_and_lasts_until_the_password_changes(site):
    client, html = site.client(PASSWORD), {"Accept": "text/html"}
    asked = client.get("/orders", headers=html)
    assert asked.url.path == "/sign-in" and "Test site" not in asked.text
    form = {"form": "sign-in", "back": "/sign-in", "then": "/orders"}
    assert (
        "not the desk&#39;s password" in client.post("/sign-in", data=form | {"password": "x"}).text
    )
    assert client.post("/sign-in", data=form | {"password": PASSWORD}).url.path == "/orders"
    client.post("/vessels/renew-links")  # which signs no one out
    for password, status in ((PASSWORD, 200), ("another", 401)):
        restarted = site.client(password)
        restarted.cookies = client.cookies
        assert restarted.get("/api/orders").status_code == status
    client.post("/sign-out")
    assert client.get("/api/orders").status_code == 401


def test_guessing_the_password_is_slowed(site):
    client = site.client(PASSWORD)
    guesses = [client.get("/status", headers={"Authorization": f"Bearer {n}"}) for n in range(11)]
    assert [each.status_code for each in guesses] == [401] * 10 + [429]


def test_a_shared_link_opens_only_its_own_page_until_the_links_are_renewed(site):
    client = site.client(PASSWORD)
    sheet, feed = re.findall(r'href="(/shared/[^"]+)"', client.get("/vessels", headers=BEARER).text)
    assert "Tern" in client.get(sheet).text and "BEGIN:VCALENDAR" in client.get(feed).text
    assert client.get(sheet.replace("vessels/0", "calendar.ics")).status_code == 404
    client.post("/vessels/renew-links", headers=BEARER)
    assert [client.get(each).status_code for each in (sheet, feed)] == [404, 404]


@pytest.mark.parametrize(
    "address", ["//other.example", "/\\other.example", "https://other.example"]
)
def test_a_form_never_leads_to_another_site(site, address):
    sent = site.client().post("/plans", data={"back": address}, follow_redirects=False)
    form = {"then": address, "password": PASSWORD}
    signed_in = site.client(PASSWORD).post("/sign-in", data=form, follow_redirects=False)
    assert sent.headers["location"] == signed_in.headers["location"] == "/"


def test_a_refused_form_shows_the_reason_and_what_was_typed_also_on_reload(site):
    client, before = site.client(), site.last_event()
    typed = ORDER | {"turbine": "T9", "form": "order", "back": "/orders/new"}
    refused = client.post("/orders", data=typed)
    for page in (refused.text, client.get(refused.url).text):
        form = page.split('id="order-form"')[1]
        assert "the farm has no turbine" in form and 'name="turbine" value="T9"' in form
    assert site.last_event() == before


def test_a_refused_edit_still_meets_an_edit_that_came_meanwhile(site):
    client = site.client()
    seen = client.post("/api/orders", json=ORDER).json()["version"]
    form = {"form": "order", "back": "/orders/1", "version": seen, "hours": "many"}
    refused = client.post("/orders/1", data=form)
    client.patch(f"/api/orders/1?version={seen}", json={"hours": 9})
    assert f'name="version" value="{seen}"' in client.get(refused.url).text


def test_a_form_that_met_another_edit_comes_back_with_both(site):
    client = site.client()
    seen = client.post("/api/orders", json=ORDER | {"remaining_hours": 2}).json()["version"]
    now = client.patch(f"/api/orders/1?version={seen}", json={"hours": 9}).json()["version"]
    form = ORDER | {"form": "order", "back": "/orders/1", "version": seen, "note": "mine"}
    page = client.post("/orders/1", data=form).text
    for name, value in {"hours": 9, "note": "mine", "version": now, "remaining_hours": ""}.items():
        assert f'name="{name}" value="{value}"' in page


@pytest.mark.parametrize(
    ("method", "address", "sent"),
    [
        ("PATCH", f"/api/orders/1?version={10**20}", {"json": {}}),
        ("POST", "/api/orders", {"content": b'{"\\ud800": 1}', "headers": JSON}),
        ("POST", "/api/orders", {"json": ORDER | {"hours": "1e-9"}}),
        ("POST", "/clock", {"data": {"time": "0001-01-01T00:00+14:00"}}),
        ("POST", "/clock", {"data": {"time": "2072-06-14 05:30"}}),
        ("POST", "/days/0207-06-14", {"data": {"version": ""}}),
    ],
)
def test_odd_input_is_refused_and_changes_nothing(site, method, address, sent):
    before, answer = site.last_event(), site.client().request(method, address, **sent)
    assert answer.status_code == 422 or "refused=" in str(answer.url)
    assert site.last_event() == before


def test_an_upload_past_its_readers_limit_is_refused_and_its_name_is_no_path(site):
    client, form = site.client(), {"form": "import", "back": "/orders"}
    large = b"x" * (forms.UPLOAD_LIMITS["table"] + 1_000_000)
    told = client.post("/imports", data=form, files={"file": ("big.csv", large)}).text
    assert "big.csv: 21 MB is past the limit of 20 MB" in told
    assert client.post("/imports", files={"file": ("big.csv", 2 * large)}).status_code == 413
    assert client.post("/api/orders", json={"note": "x" * 2_000_000}).status_code == 413
    escaping = str(site.folder / "escaped.csv")
    sent = client.post("/api/forecasts", files={"file": (escaping, forecast_file().content)})
    assert sent.status_code == 201 and not (site.folder / "escaped.csv").exists()
    assert client.get("/export/forecast-1.csv").content == forecast_file().content


@pytest.mark.parametrize(
    "address",
    ["/orders/9", "/plans/9", "/vessels/9", "/days/soon", "/export/site.db", "/imports/a"],
)
def test_what_the_desk_does_not_have_is_not_found(site, address):
    assert site.client().get(address).status_code == 404


@pytest.mark.long
def test_users_text_stays_text_on_every_page_and_in_the_exports(site):
    client, hostile = site.client(), "=<i>'; DROP TABLE events--{{7*7}}"
    client.post("/api/orders", json=ORDER | {"order": hostile, "note": hostile, "stopped": True})
    client.post("/pins", data={"pin": "must", "subject": hostile})
    client.post("/forecasts", files={"file": (hostile, forecast_file().content)})
    site.issue()
    export = as_file({"order": [hostile], "turbine": "T4", "hours": 1})
    pages = [client.get(each) for each in (*PAGES, "/plans/1", f"/orders/closed?find={hostile}")]
    pages.append(client.post("/imports", files={"file": (hostile, export.content)}))
    assert {each.status_code for each in pages} == {200}
    assert not any("<i>" in each.text for each in pages)
    assert sum("&lt;i&gt;&#39;; DROP TABLE events--{{7*7}}" in each.text for each in pages) >= 10
    assert site.exported("orders.csv").loc[0, ["order", "note"]].tolist() == [f"'{hostile}"] * 2
