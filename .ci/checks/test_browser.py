"""The reports in real Chromium, which must be on the PATH."""

import io

import openpyxl
import pandas as pd
import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import wakeplan
from tests.api.results import every_result
from tests.desk.browser import chromium
from tests.helpers import SMALL_FARM, made_weather
from tests.report.test_outputs import HOSTILE, hostile_study
from tests.simulation import plans
from wakeplan.report.pages.table import page_for

OVERFLOWING = """[...document.querySelectorAll("body *:not(svg *)")]
    .filter(node => node.getBoundingClientRect().right > innerWidth + 0.5).length"""

#: The words of letters alone, in any table, that are set on more than one line.
BROKEN_WORDS = """[...document.querySelectorAll("td, th")].flatMap(cell => [...cell.childNodes])
    .filter(node => node.nodeType === Node.TEXT_NODE)
    .flatMap(node => [...node.data.matchAll(/(?<=^| )[A-Za-z]+(?=$|[ ,.])/g)].filter(word => {
        const range = new Range();
        range.setStart(node, word.index);
        range.setEnd(node, word.index + word[0].length);
        return range.getClientRects().length > 1;
    }).map(word => word[0]))"""

HOSTILE_ORDERS = pd.DataFrame(
    {
        "order": ["<script>alert(1)</script>", "=1+1"],
        "turbine": ["T07", "T19"],
        "hours": 3,
        "stopped": "yes",
        "due": ["2011-06-09", "2011-06-01 12:00"],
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
        "default": wakeplan.hindcast(cache=cache),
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


def assert_fits_every_screen(page):
    for width in (390, 900, 1280):
        page.set_viewport_size({"width": width, "height": 900})
        assert (
            page.evaluate("document.documentElement.scrollWidth"),
            page.evaluate(OVERFLOWING),
            page.evaluate(BROKEN_WORDS),
        ) == (width, 0, []), page.title()


def test_the_report_of_every_command_fits_every_screen(page, tmp_path):
    for number, result in enumerate(filter(page_for, every_result())):
        result.write(tmp_path / str(number))
        page.goto((tmp_path / str(number) / "report.html").as_uri())
        assert_fits_every_screen(page)


@pytest.mark.parametrize(
    "name", ["default", "hindcast", "dispatch", "plan", "hostile", "routed", "sheet"]
)
def test_a_report_fits_its_screen_and_shows_the_numbers_of_its_files(reports, page, name):
    assert (reports / name / "report.html").stat().st_size < 3e6
    page.goto((reports / name / "report.html").as_uri())
    assert_fits_every_screen(page)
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
    page.goto((reports / "default/report.html").as_uri())
    page.locator("input[type=range]").fill("0")
    assert "From 0°, stop 1 6 11 16 21" in page.inner_text("output")
    assert page.locator("circle.stopped").count() == 5
    assert "waited" in page.inner_text(".legend")
    page.select_option("select", label="case0")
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


#: Papers in CSS pixels, inside margins of 1 cm.
PAPERS = {"A4": (718, 1047), "Letter": (740, 980)}


@pytest.mark.parametrize("name", ["sheet", "plan"])
@pytest.mark.parametrize("landscape", [False, True])
def test_each_vessels_day_prints_on_one_page_that_its_map_fills(reports, page, name, landscape):
    page.goto((reports / name / "report.html").as_uri())
    sheets = [
        (each.locator("h2").inner_text(), each.locator("[data-time]").all_inner_texts())
        for each in page.locator(".sheet").all()
    ]
    assert len(sheets) == {"sheet": 2, "plan": 1}[name]
    page.emulate_media(media="print")
    margin = dict.fromkeys(["top", "right", "bottom", "left"], "1cm")
    for paper, size in PAPERS.items():
        pdf = PdfReader(io.BytesIO(page.pdf(format=paper, landscape=landscape, margin=margin)))
        pages = [" ".join(each.extract_text().split()) for each in pdf.pages]
        for text, (title, times) in zip(pages[1:], sheets, strict=False):
            assert text.startswith(title) and all(time in text for time in times)
            assert "The shaded hours" in text
        assert pages[1 + len(sheets)].startswith("The coming days")
        width, height = size[::-1] if landscape else size
        page.set_viewport_size({"width": width, "height": height})
        sheet, drawn = (
            page.locator(each).first.bounding_box() for each in (".sheet", ".sheet-map")
        )
        assert sheet["height"] > 0.95 * height
        assert drawn["width"] * drawn["height"] > 0.2 * width * height


def rows_under(page, title):
    """A section's table, as a dict of its cells' text for each row."""
    section = page.locator("section", has=page.get_by_role("heading", name=title, exact=True))
    return section.locator("tbody tr").evaluate_all(
        "rows => rows.map(row => Object.fromEntries("
        "[...row.cells].map(cell => [cell.dataset.label, cell.textContent])))"
    )


def test_a_plan_lists_its_open_orders_and_each_turbines_next_visit(reports, page):
    visits = pd.read_csv(reports / "sheet/visits.csv").sort_values("drop_off")
    page.goto((reports / "sheet/report.html").as_uri())
    late, in_time = rows_under(page, "Open orders")
    assert (late["Turbine"], late["Due"]) == ("T19", "2011-06-01 12:00")
    assert (late["On time"], in_time["On time"]) == ("no, overdue", "yes")
    first = visits[visits.work == in_time["Order"]].iloc[0]
    shown = [in_time[each] for each in ("Turbine", "Due", "Planned day", "Vessel")]
    assert shown == ["T07", "2011-06-09", first.date, first.vessel]

    turbines = {row["Turbine"]: row for row in rows_under(page, "Progress by turbine")}
    next_visits = visits.groupby("turbine").date.min()
    for name, row in turbines.items():
        assert row["Next visit"] == next_visits.get(name, "\u2013")
        is_finished = row["Hours left after it"] == "0.0"
        finish = visits.date[visits.turbine == name].max() if is_finished else "after 2011-06-12"
        assert row["Expected finish"] == finish
    due = turbines["T01"]["Open jobs, and when they are due"]
    assert due == "inspection (due 2011-06-30), service"


def test_many_alerts_of_one_kind_hide_no_other_kind_and_all_of_them_print(page, tmp_path):
    late = {"hours": 30, "due": "2003-06-01"}
    orders = [late | {"order": f"late-{at}", "turbine": f"T{at % 6}"} for at in range(14)]
    orders.append({"order": "too-long", "turbine": "T0", "hours": 60, "due": "2003-06-11"})
    plans.plan(tmp_path, plans.days(1), orders).write(tmp_path / "out")
    page.goto((tmp_path / "out/report.html").as_uri())
    expect(page.locator("#alerts").get_by_text("too-long on T0 can't be done")).to_be_visible()
    expect(page.locator("#alerts").get_by_text("late-13 on T1 was due")).to_be_hidden()
    first_page = PdfReader(io.BytesIO(page.pdf())).pages[0].extract_text()
    assert all(f"late-{at} on" in first_page for at in range(14))


def test_a_sheets_calls_stay_inside_its_border_on_a_phone(reports, page):
    page.set_viewport_size({"width": 360, "height": 800})
    page.goto((reports / "sheet/report.html").as_uri())
    sheet, calls = (page.locator(each).first.bounding_box() for each in (".sheet", ".calls"))
    assert calls["x"] + calls["width"] <= sheet["x"] + sheet["width"]


def test_a_forecast_that_has_run_out_is_said_so_above_the_plan(reports, page):
    page.goto((reports / "plan/report.html").as_uri())
    caution = page.get_by_text("The forecast has run out: it ends at 2011-06-12 23:00")
    assert caution.bounding_box()["y"] < page.locator("#answer").bounding_box()["y"]


def test_the_sheet_of_a_fixed_day_has_no_route(reports, page):
    page.goto((reports / "plan/report.html").as_uri())
    sheet = page.locator(".sheet")
    assert "This day is not routed" in sheet.inner_text() and "Drop off" not in sheet.inner_text()
    assert sheet.locator(".route polyline, .heading").count() == 0
    assert sheet.locator(".calls tbody tr").count() == 5


def headings_deg(arrows):
    turns = arrows.evaluate_all("all => all.map(each => each.transform.baseVal[1].angle)")
    return [each % 360 for each in turns]


def test_a_sheets_map_has_the_names_the_direction_of_travel_and_the_way_to_port(reports, page):
    """The starter's port is 23.8 km west and 25.7 km north of the farm's middle."""
    page.goto((reports / "sheet/report.html").as_uri())
    drawn = page.locator(".sheet .route").first
    assert {f"T{number:02}" for number in range(1, 26)} < {
        *drawn.locator("text").all_text_contents()
    }
    (to_port,) = headings_deg(drawn.locator(".to-port"))
    inbound, *_, outbound = headings_deg(drawn.locator(".heading"))
    assert [to_port, outbound, inbound + 180] == pytest.approx([317] * 3, abs=12)
    assert drawn.locator(".port").text_content().startswith("Port, 3")


@pytest.fixture
def week(reports, page):
    """The week view of the routed strategy."""
    page.goto((reports / "routed/report.html").as_uri())
    widget = page.locator("[data-widget=week]")
    widget.locator("select").select_option(label="routed")
    return widget


def first_trip(reports, strategy):
    trips = pd.read_csv(reports / "routed/trips.csv", parse_dates=["date"])
    return trips[(trips.strategy == strategy) & (trips.date.dt.day_of_week > 0)].iloc[0]


def test_a_click_on_a_trips_bar_shows_its_day_with_the_way_to_port(reports, week):
    day = first_trip(reports, "routed").date
    week.locator("input").fill(f"{day - pd.Timedelta(days=day.day_of_week):%Y-%m-%d}")
    week.locator(f".trip[data-day='{day.value // 86_400_000_000_000}']").first.click()
    expect(week.locator("h3")).to_contain_text(f"{day.day} {day:%B %Y}")
    assert week.locator(".timeline text").all_text_contents()[7:9] == ["regular", "novel"]
    assert week.locator(".name").all_text_contents() == list("012345")
    assert headings_deg(week.locator(".to-port")) == pytest.approx([270], abs=5)
    assert headings_deg(week.locator(".heading"))[0] == pytest.approx(90, abs=6)


def test_the_week_view_says_that_a_fixed_day_is_not_routed(reports, week):
    week.locator("select").select_option(label="fixed")
    week.locator("input").fill(f"{first_trip(reports, 'fixed').date:%Y-%m-%d}")
    expect(week).to_contain_text("This day is not routed")
    assert week.locator(".route, .heading").count() == 0 and "drop off" not in week.inner_text()


def test_a_date_outside_the_record_is_not_called_a_day_on_which_no_vessel_sailed(week):
    week.locator("input").fill("1980-06-01")
    expect(week).to_contain_text("This page has no record of that day")
    assert "No vessel sailed" not in week.inner_text()


@pytest.mark.parametrize("name", ["hindcast", "routed"])
def test_after_back_the_controls_agree_with_the_pictures(reports, page, name):
    page.goto((reports / name / "report.html").as_uri())
    page.locator("input[type=range]").fill("3")
    for select in page.locator("select").all():
        select.select_option(index=1 - int(select.input_value() == "1"))
    for date in page.locator("input[type=date]").all():
        date.fill("2001-02-14")
    page.goto((reports / "plan/report.html").as_uri())
    page.go_back()
    page.wait_for_timeout(500)  # for the browser to restore what it will

    def pictures():
        return page.locator(".widget").evaluate_all("all => all.map(each => each.innerHTML)")

    shown = pictures()
    assert page.locator(".timeline .day").count() == 7 * (name == "routed")
    for control in page.locator(".widget :is(select, input)").all():
        for event in ("input", "change"):
            control.dispatch_event(event)
    page.wait_for_timeout(500)
    assert pictures() == shown


def test_the_campaigns_days_with_no_trip_are_called_that(reports, page):
    summary = pd.read_csv(reports / "hindcast/summary.csv", index_col="strategy")
    page.goto((reports / "hindcast/report.html").as_uri())
    for row in rows_under(page, "What the terms of hire change"):
        own = summary.loc[row["Strategy"]]
        assert row["Days of the campaign with no trip"] == f"{own.campaign_days - own.trips:.0f}"
