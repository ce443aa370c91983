"""The reports in real Chromium, which must be on the PATH."""

import io

import openpyxl
import pandas as pd
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import wakeplan
from tests.desk.browser import chromium
from tests.helpers import SMALL_FARM, made_weather
from tests.report.test_outputs import HOSTILE, hostile_study

OVERFLOWING = """[...document.querySelectorAll("body *:not(svg *)")]
    .filter(node => node.getBoundingClientRect().right > innerWidth + 0.5).length"""


HOSTILE_ORDERS = pd.DataFrame(
    {
        "order": ["<script>alert(1)</script>", "=1+1"],
        "turbine": ["T07", "T19"],
        "hours": 3,
        "stopped": "yes",
    }
)


def ensemble(root):
    run = pd.read_csv(root / "forecast.csv")
    return pd.concat(
        run.assign(member=at, wave_height=run.wave_height * (1 + at / 5)) for at in range(5)
    )


def routed_study(root):
    work = [
        {"name": HOSTILE[0], "hours": 30},
        {"name": HOSTILE[1], "hours": 3, "failures_per_year": 9},
    ]
    strategies = [
        {"name": day, "day": day, "vessel": ["regular", "novel"], "set_size": 2}
        for day in ("fixed", "routed")
    ]
    return {
        "farm": SMALL_FARM,
        "site": {"port": {"x": -20_000, "y": 0}},
        "work": work,
        "strategies": strategies,
        "replications": 1,
    }


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    root = tmp_path_factory.mktemp("reports")
    wakeplan.init(root)
    study, cache = root / "study.yaml", root / "cache"
    results = {
        "hindcast": wakeplan.hindcast(study, cache=cache),
        "dispatch": wakeplan.dispatch(study),
        "plan": wakeplan.plan(study, root / "forecast.csv", done=root / "done.csv"),
        "hostile": wakeplan.hindcast(hostile_study(root), weather=made_weather(), cache=cache),
        "sheet": wakeplan.plan(root / "operations.yaml", ensemble(root), orders=HOSTILE_ORDERS),
        "routed": wakeplan.hindcast(routed_study(root), weather=made_weather()),
    }
    for name, result in results.items():
        result.write(root / name)
    return root


@pytest.fixture
def page():
    """A page that fails its test on any console message, dialog or request beyond the file."""
    with chromium() as browser:
        page, faults = browser.new_page(), []
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda fault: faults.append(fault))
        page.on(
            "request", lambda request: request.url.endswith("report.html") or faults.append(request)
        )
        yield page
        assert faults == []


@pytest.mark.parametrize("name", ["hindcast", "dispatch", "plan", "hostile", "routed", "sheet"])
def test_a_report_fits_its_screen_and_shows_the_numbers_of_its_files(reports, page, name):
    assert (reports / name / "report.html").stat().st_size < 3e6
    page.goto((reports / name / "report.html").as_uri())
    for width in (390, 1400):
        page.set_viewport_size({"width": width, "height": 900})
        assert (
            page.evaluate("document.documentElement.scrollWidth"),
            page.evaluate(OVERFLOWING),
        ) == (width, 0)
    table = page.locator("table[data-file$='.csv']").first
    rows = pd.read_csv(reports / name / table.get_attribute("data-file"), dtype={0: str})
    rows.index = rows.iloc[:, 0].str.removeprefix("'")
    shown = table.locator("tbody tr").evaluate_all(
        "rows => rows.map(row => [...row.cells].map(cell => [cell.dataset.column, "
        "cell.textContent, cell.className]))"
    )
    assert len(shown) == len(rows)
    for (_, first, _), *cells in shown:
        for column, text, _ in (
            cell for cell in cells if cell[2] == "figure" and cell[1] != "\u2013"
        ):
            value = rows[column][first] * (
                100 if text.endswith("%") and not column.endswith("_pct") else 1
            )
            digits = text.rstrip("%").replace(",", "")
            assert float(digits) == pytest.approx(
                value, abs=0.501 * 10 ** -len(digits.partition(".")[2])
            )


def test_the_controls_work(reports, page):
    page.goto((reports / "hindcast/report.html").as_uri())
    page.locator("input[type=range]").fill("0")
    assert "From 0°, stop T02 T07 T12 T17 T22" in page.inner_text("output")
    assert page.locator("circle.stopped").count() == 5
    assert "waited" in page.inner_text(".legend")
    page.select_option("select", label="as-today")
    assert "waited" not in page.inner_text(".legend") and "worked (40.0" in page.inner_text(
        ".legend"
    )


def test_names_stay_text(reports, page):
    page.goto((reports / "hostile/report.html").as_uri())
    assert page.inner_text("h1") == HOSTILE[0]
    assert (
        page.locator("option").all_inner_texts()
        == page.locator("circle title").all_text_contents()
        == HOSTILE
    )


def test_any_week_shows_its_visits_and_any_day_its_calls(reports, page):
    visits = pd.read_csv(reports / "routed/visits.csv", parse_dates=["date"]).query(
        "strategy == 'routed'"
    )
    day = visits.date[visits.work == HOSTILE[0]].iloc[0]
    page.goto((reports / "routed/report.html").as_uri())
    widget = page.locator("[data-widget=week]")
    widget.locator("select").select_option(label="routed")
    widget.locator("input").fill(f"{day:%Y-%m-%d}")
    expect(widget.locator("h3")).to_contain_text(f"{day.day} {day:%B %Y}")
    in_week = visits.date.dt.to_period("W") == day.to_period("W")
    expect(widget.locator("rect.visit")).to_have_count(int(in_week.sum()))
    stays = visits[visits.date == day].drop_duplicates("turbine")
    calls = widget.locator("li").all_inner_texts()
    assert sorted(call[:5] for call in calls) == sorted(
        time[11:] for time in [*stays.drop_off, *stays.pick_up]
    )
    assert any(HOSTILE[0] in call for call in calls)
    assert widget.locator(".route").count() == stays.berth.nunique()
    widget.get_by_text("Week →").click()
    expect(widget.locator("input")).to_have_value(f"{day + pd.Timedelta(days=7):%Y-%m-%d}")


@pytest.mark.parametrize("width", [390, 1400])
def test_a_day_sheet_has_the_times_of_the_files_and_its_orders_stay_text(reports, page, width):
    trips, visits = (pd.read_csv(reports / f"sheet/{name}.csv") for name in ("trips", "visits"))
    trips = trips[trips.date == trips.date[0]]
    page.set_viewport_size({"width": width, "height": 900})
    page.goto((reports / "sheet/report.html").as_uri())
    sheets = page.locator(".sheet").all()
    assert page.locator("#alerts").bounding_box()["y"] < sheets[0].bounding_box()["y"]
    for sheet, trip in zip(sheets, trips.itertuples(), strict=True):
        own = visits[(visits.date == trip.date) & (visits.berth == trip.berth)]
        stays = own.drop_duplicates("turbine")
        times = [trip.departs, trip.returns, *sorted([*stays.drop_off, *stays.pick_up])]
        assert sheet.locator("[data-time]").all_inner_texts() == [each[11:] for each in times]
        assert all(name.removeprefix("'") in sheet.inner_text() for name in own.work)
        assert sheet.locator(".spread").first.bounding_box()["height"] > 3
    assert all(name in page.inner_text("#alerts") for name in HOSTILE_ORDERS.order)
    cells = [
        cell
        for sheet in openpyxl.load_workbook(reports / "sheet/results.xlsx")
        for row in sheet
        for cell in row
    ]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}


def test_each_vessels_day_prints_on_one_page(reports, page):
    page.goto((reports / "sheet/report.html").as_uri())
    sheets = [
        (each.locator("h2").inner_text(), each.locator("[data-time]").all_inner_texts())
        for each in page.locator(".sheet").all()
    ]
    assert len(sheets) == 2
    for paper in ("A4", "Letter"):
        pages = [
            each.extract_text() for each in PdfReader(io.BytesIO(page.pdf(format=paper))).pages
        ]
        for text, (title, times) in zip(pages[1:], sheets, strict=False):
            assert text.startswith(title) and all(time in text for time in times)
            assert "The shaded hours" in " ".join(text.split())
        assert "The coming days" in pages[3]
