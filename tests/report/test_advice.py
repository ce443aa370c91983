"""A headline stands beside its terms, in the report, the terminal and the workbook."""

import html
import zipfile

import openpyxl
import pytest
from matplotlib.figure import Figure

import wakeplan
from tests.helpers import SMALL_FARM, run, steady_weather, write_study
from wakeplan.report.advice import in_a_line

STRATEGIES = [{"name": "today", "vessel": ["novel", "novel"], "set_size": 3}]
STRATEGIES.append(STRATEGIES[0] | {"name": "calm", "go": "non-binary"})
STUDY = {"farm": SMALL_FARM, "campaign": {"hours_per_turbine": 20}, "strategies": STRATEGIES}
#: Ten days of wind, and then a calm.
WEATHER = steady_weather()
WEATHER.loc[WEATHER.time > "2001-04-11", "wind_speed"] = 1


@pytest.mark.long
def test_the_report_and_the_terminal_give_the_saving_its_terms_its_dates_and_its_limit(tmp_path):
    WEATHER.to_csv(tmp_path / "w.csv", index=False)
    study = write_study(tmp_path, weather={"file": "w.csv"}, **STUDY)
    line = run("hindcast", study, "--out", tmp_path / "out").stdout.splitlines()[-2]
    page = html.unescape((tmp_path / "out/report.html").read_text())
    opening = page[page.index('id="answer"') : page.index("</header>")]
    saving = wakeplan.hindcast(study).summary.lost_revenue[0]
    for text in (line, opening):
        for part in (
            f"{saving:,.0f} USD a year",
            "paid only on the days that they sail",
            "tart on 1 April",
            "done by 12 April",
            f"gone if a waiting day costs {saving / 10:,.0f} USD",
        ):
            assert part in text
    day_in_port = 2 * 8000 + 12 * 600
    assert "Send two novel vessels on days under a wind limit" in opening
    assert f"cost {day_in_port:,} USD a day" in opening
    assert f"would be {10 * day_in_port - saving:,.0f} USD a year dearer" in opening
    assert "By the season, USD a year" in page and "novel+novel" not in page


def test_a_saving_in_energy_that_costs_money_is_called_so():
    keys = {
        "hire": {"vessels": "campaign", "crew": "year"},
        "vessels": {"novel": {"mobilisation_days": 21}},
    }
    shown = wakeplan.hindcast(STUDY | keys, weather=WEATHER)._repr_html_()
    assert "MWh a year, but costs" in shown and "order the vessels 21 days before" in shown
    assert "until the work is done, and technicians all year" in shown


@pytest.mark.long
def test_the_workbook_opens_on_the_advice_a_table_with_units_and_a_chart(tmp_path):
    strategies = [STRATEGIES[0], STRATEGIES[1] | {"name": "=1+1"}]
    result = wakeplan.hindcast(STUDY | {"name": "=A1", "strategies": strategies}, weather=WEATHER)
    result.write(tmp_path)
    sheet = openpyxl.load_workbook(tmp_path / "results.xlsx").worksheets[0]
    rows = list(sheet.values)
    top = next(at for at, row in enumerate(rows) if row[0] == "Strategy")
    first = dict(zip(rows[top], rows[top + 1], strict=True))
    assert rows[1][0].startswith("Send two novel vessels")
    assert first["Strategy"] == "=1+1"
    assert first["Total cost, USD a year"] == pytest.approx(result.summary.total_cost[1])
    assert "f" not in {cell.data_type for row in sheet.rows for cell in row}
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(tmp_path / "results.xlsx").namelist()


@pytest.fixture(scope="module")
def swept():
    vary = {
        "strategies.*.vessel": ["novel", "novel+novel", ["novel"] * 3],
        "hire": ["day", "season"],
    }
    return wakeplan.sweep(STUDY | {"strategies": STRATEGIES[:1]}, vary, weather=WEATHER)


def test_a_third_boat_is_free_by_the_day_and_dear_by_the_season(swept):
    cost = swept.sweep.total_cost
    assert cost[4] == cost[2]
    advice = swept._repr_html_().split("With hire = season, ")[1]
    assert advice.startswith(f"the least cost, {cost[1]:,.0f} USD") and "vessel = novel." in advice
    assert cost[5] - cost[3] == pytest.approx(214 * (8000 + 6 * 600))


def test_a_sweep_draws_one_curve_for_each_value_of_its_second_key(swept):
    ax = wakeplan.plots.sweep(swept, Figure().add_subplot())
    assert [each.get_text() for each in ax.get_legend().texts] == ["day", "season"]
    assert [each.get_text() for each in ax.get_xticklabels()] == [
        "novel",
        "novel+novel",
        "novel+novel+novel",
    ]
    for line, term in zip(ax.lines, ("day", "season"), strict=True):
        assert 1e6 * line.get_ydata() == pytest.approx(
            swept.sweep.total_cost[swept.sweep.hire == term].to_numpy()
        )


def test_a_sweeps_warnings_and_errors_name_their_case():
    study = STUDY | {"hire": "campaign"}
    told = wakeplan.sweep(
        study, {"vessels.novel.seats": [5, 12], "hire.crew": ["day"]}, weather=WEATHER
    ).run["warnings"]
    assert [each.split(": ")[0] for each in told if "seats" in each] == [
        "With vessels.novel.seats = 5"
    ] * 2
    assert sum(each.startswith("Something is hired by the campaign") for each in told) == 1
    with pytest.raises(
        wakeplan.InputError, match=r"With strategies.calm.go = learned: .*too few years"
    ):
        wakeplan.sweep(STUDY, {"strategies.calm.go": ["binary", "learned"]}, weather=WEATHER)


def test_a_strategy_is_not_called_best_of_those_that_it_was_not_compared_with():
    strategies = [{"name": "a", "crew": "fixed"}, {"name": "b"}]
    study = {"farm": SMALL_FARM, "strategies": strategies, "replications": 1}
    result = wakeplan.hindcast(study, weather=steady_weather())
    assert "a is best among those with crew: fixed if" in in_a_line(result)
