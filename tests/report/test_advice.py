"""A headline stands beside its terms, in the report, the terminal and the workbook."""

import html
import re
import zipfile

import openpyxl
import pytest
from matplotlib.figure import Figure

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, run, steady_weather, write_study
from wakeplan.report.hindcast_answer import opening

STRATEGIES = [{"name": "today", "vessel": ["novel", "novel"], "set_size": 3}]
STRATEGIES.append(STRATEGIES[0] | {"name": "calm", "go": "non-binary"})
STUDY = {"farm": SMALL_FARM, "campaign": {"hours_per_turbine": 20}, "strategies": STRATEGIES}
#: Ten days of wind, and then a calm.
WEATHER = steady_weather()
WEATHER.loc[WEATHER.time > "2001-04-11", "wind_speed"] = 1


def answer_of(**keys):
    return " ".join(opening(wakeplan.hindcast(STUDY | keys, weather=WEATHER)))


@pytest.mark.long
def test_the_report_and_the_terminal_give_the_saving_its_terms_its_dates_and_its_limit(tmp_path):
    WEATHER.to_csv(tmp_path / "w.csv", index=False)
    study = write_study(tmp_path, weather={"file": "w.csv"}, **STUDY)
    printed = run("hindcast", study, "--out", tmp_path / "out").stdout
    page = html.unescape((tmp_path / "out/report.html").read_text())
    saving = wakeplan.hindcast(study).summary.lost_revenue[0]
    day_in_port = 2 * 8000 + 12 * 600
    for before_the_tables in (printed.partition("Means per year")[0], page.partition("<main>")[0]):
        for part in (
            "The best strategy is \u201ccalm\u201d",
            f"{saving:,.0f} USD a year",
            "sends 2 vessels (\u201cnovel\u201d)",
            "works in waves under 2 m and wind under 15 m/s, has 24 seats",
            "paid only on the days that they sail",
            f"would cost {10 * day_in_port - saving:,.0f} USD a year more",
            f"gone if a waiting day costs {saving / 10:,.0f} USD",
            f"cost {day_in_port:,} USD a day",
            "Both strategies knew each day's weather exactly on that morning",
            "start the work on 1 April",
            "done by 12 April",
        ):
            assert part in before_the_tables
    assert "Saving in energy" in page and "saving in" in printed and "novel+novel" not in page


@pytest.mark.parametrize(
    ("twins", "against"),
    [(["calm"], "today"), (["calm", "today"], "today-forecast"), (["today"], None), ([], None)],
)
@pytest.mark.parametrize("error_pct", [20, 150])
def test_the_saving_on_wrong_forecasts_is_that_of_the_best_strategys_twin(
    twins, against, error_pct
):
    """With the larger error, the twin takes a windy day for a calm, and saves nothing."""
    error = {"wind_speed_pct": error_pct}
    more = [
        each | {"name": f"{each['name']}-forecast", "forecast_error": error}
        for each in STRATEGIES
        if each["name"] in twins
    ]
    result = wakeplan.hindcast(STUDY | {"strategies": STRATEGIES + more}, weather=WEATHER)
    text, lost = " ".join(opening(result)), result.summary.set_index("strategy").lost_mwh
    assert result.headline.best == "calm"
    if against:
        saved = lost[against] - lost["calm-forecast"]
        does = f"saves {saved:,.0f} MWh" if error_pct == 20 else "loses the same energy"
        assert re.search(f"the same rule {does}[^.]*, against \u201c{against}\u201d", text)
    else:
        assert "add copies with forecast_error" in text


def test_where_all_is_held_already_no_second_saving_is_given():
    text = answer_of(hire="season")
    assert "paid every day of the season" in text and "were held" not in text
    assert "waiting day costs" not in text, "both pay for the whole season, however long they wait"


def test_the_cost_of_holding_the_vessels_is_told_whichever_strategy_comes_first():
    def sentence(strategies):
        text = answer_of(strategies=strategies)
        return re.search(r"If vessels and technicians were held[^.]*\.", text)[0]

    assert sentence(STRATEGIES) == sentence(STRATEGIES[::-1])


@pytest.mark.parametrize(
    "keys",
    [
        {"hire": {"vessels": "season", "crew": "day"}},
        {"hire": {"vessels": "campaign", "crew": "day"}},
        {"strategies": [STRATEGIES[0] | {"vessel": "novel"}, STRATEGIES[1]]},
    ],
    ids=["paid anyway", "already in the saving", "different fleets"],
)
def test_no_break_even_is_given_where_no_one_cost_of_a_waiting_day_applies(keys):
    text = answer_of(**keys)
    assert "waiting day costs" not in text and "were held" in text


def test_the_best_is_not_said_to_finish_if_no_strategy_does():
    """Six turbines of 200 hours need more than the 15 days of this season."""
    text = answer_of(campaign={"hours_per_turbine": 200, "season": ["04-01", "04-15"]})
    assert "None of those usually finishes" in text and "that usually finish" not in text


def test_equal_strategies_are_said_to_cost_the_same():
    text = answer_of(strategies=[STRATEGIES[0], STRATEGIES[0] | {"name": "copy"}])
    assert "would cost the same as those of" in text and " 0 USD" not in text


def test_a_site_with_only_faults_is_held_by_the_year_since_it_has_no_campaign():
    text = answer_of(work=[{"name": "reset", "hours": 3, "failures_per_year": 2}], campaign={})
    assert "paid all year" in text and "until the work is done" not in text


def test_a_start_that_differs_between_years_is_given_with_its_range():
    strategies = [STRATEGIES[0] | {"go": "learned", "start": "best"}]
    keys = {"strategies": strategies, "hire": "campaign", "objective": "cost"}
    result = wakeplan.hindcast(STUDY | keys, weather=made_weather(end="2005-12-31 23:00"))
    starts = result.years.started_on.map(lambda date: date.replace(year=2001))
    first, last = (f"{each.day} {each:%B}" for each in (starts.min(), starts.max()))
    assert first != last and f"starts, which run from {first} to {last}." in opening(result)[-1]


def test_foresight_is_not_told_to_try_forecast_errors_which_it_refuses():
    assert "forecast_error" not in answer_of(strategies=[STRATEGIES[0] | {"go": "foresight"}])


def test_a_saving_in_energy_that_costs_money_is_called_so():
    keys = {
        "hire": {"vessels": "campaign", "crew": "year"},
        "vessels": {"novel": {"mobilisation_days": 21}},
    }
    shown = wakeplan.hindcast(STUDY | keys, weather=WEATHER)._repr_html_()
    assert (
        "MWh of energy a year, but costs" in shown and "order the vessels 21 days before" in shown
    )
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
    assert rows[1][0].startswith("The best strategy is")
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
    assert f"vessel = novel has the least total cost, {cost[1]:,.0f} USD" in advice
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
    assert "Only those with the first one's assumption on crew risk (fixed)" in opening(result)[1]
