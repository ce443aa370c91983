"""The reports in real Chromium, which must be on the PATH."""

import shutil

import pandas as pd
import pytest
from playwright.sync_api import sync_playwright

import wakeplan
from tests.helpers import made_weather
from tests.report.test_outputs import HOSTILE, hostile_study

OVERFLOWING = """[...document.querySelectorAll("body *:not(svg *)")]
    .filter(node => node.getBoundingClientRect().right > innerWidth + 0.5).length"""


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
    }
    for name, result in results.items():
        result.write(root / name)
    return root


@pytest.fixture
def page():
    """A page that fails its test on any console message, dialog or request beyond the file."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium") or shutil.which("chromium-browser")
        )
        page, faults = browser.new_page(), []
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda fault: faults.append(fault))
        page.on(
            "request", lambda request: request.url.endswith("report.html") or faults.append(request)
        )
        yield page
        assert faults == []


@pytest.mark.parametrize("name", ["hindcast", "dispatch", "plan", "hostile"])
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
