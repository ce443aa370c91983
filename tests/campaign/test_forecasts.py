"""Hindcasts on forecasts that can be wrong."""

import numpy as np
import pandas as pd
import pytest

import wakeplan
from tests.helpers import made_weather, steady_weather
from tests.operations_helpers import ROUTED, clock, study_with
from wakeplan import InputError
from wakeplan.api.inputs import Inputs
from wakeplan.forecasts.made_up import MadeUpForecasts
from wakeplan.strategies.forecast_error import ForecastError

EXACT = {"wind_speed_pct": 0, "wave_height_pct": 0, "wind_direction_deg": 0}
SEASON = {"campaign": {"season": ["05-01", "06-15"]}}
SERVICE = [{"name": "service", "hours": 25}]
BOTH_DAYS = pytest.mark.parametrize("day", ["fixed", "routed"])


@pytest.mark.parametrize(
    ("field", "overall", "when_low", "correlations", "by_day_5"),
    [
        ("wind_speed_hub", 2.2, 1.7, (0.74, 0.21, 0.05), 1 + 5 * 0.12),
        ("wave_height_m", 0.30, 0.20, (0.88, 0.52, 0.15), 1 + 5 * 0.09),
    ],
)
def test_the_measured_errors_are_those_measured_off_new_york(
    field, overall, when_low, correlations, by_day_5
):
    record = Inputs(wakeplan.load_study()).weather
    forecasts, dates = (
        MadeUpForecasts(record, ForecastError(preset="measured"), 0),
        record.days[400:3000],
    )

    def errors(step):
        (run,) = forecasts.members(step, dates)
        true = getattr(record.between(run.days[0], run.days[-1]), field)
        return getattr(run, field) - true, true

    error, true = errors(0)
    assert np.sqrt(np.mean(error**2)) == pytest.approx(overall, rel=0.12)
    assert np.sqrt(np.mean(error[true < np.quantile(true, 0.25)] ** 2)) == pytest.approx(
        when_low, rel=0.12
    )
    found = [np.corrcoef(error[:-hours], error[hours:])[0, 1] for hours in (1, 6, 24)]
    assert found == pytest.approx(correlations, abs=0.08)
    later, _ = errors(5)
    assert later.std() / error.std() == pytest.approx(by_day_5, rel=0.1)
    assert np.corrcoef(later, error)[0, 1] == pytest.approx(1 / by_day_5, abs=0.05)


@pytest.mark.long
@BOTH_DAYS
def test_exact_forecasts_of_one_day_change_nothing_and_of_seven_do_no_harm(day):
    learned = ROUTED | {"go": "learned", "day": day}
    strategies = [learned] + [
        learned
        | {
            "name": str(days),
            "forecast_error": EXACT | {"days_ahead": days, "decided": "evening-before"},
        }
        for days in (1, 7)
    ]
    study = study_with(SERVICE, strategies=strategies)
    # Looking ahead gains on average, and not in every decade.
    decades = (made_weather(end="2010-12-31 23:00", seed=seed) for seed in range(3))
    summary = pd.concat(wakeplan.hindcast(study, weather=each).summary for each in decades)
    known, one, seven = summary.groupby("strategy", sort=False).lost_with_backlog_mwh.sum()
    assert one == pytest.approx(known) and seven <= one and not summary.failed_trips.any()


@BOTH_DAYS
def test_a_wrong_go_costs_the_trip_only_if_it_is_decided_the_evening_before(day):
    errors = {
        decided: {"wave_height_pct": 40, "decided": decided}
        for decided in ("morning", "evening-before")
    }
    strategies = [
        ROUTED | {"name": name, "day": day, "forecast_error": each} for name, each in errors.items()
    ]
    weather = steady_weather(wave_height=1.6)
    result = wakeplan.hindcast(
        study_with(SERVICE, strategies=strategies, **SEASON), weather=weather
    )
    morning, evening = result.summary.itertuples()
    assert morning.trips == morning.cost == 0 and result.visits.empty
    assert 10 < evening.trips == evening.failed_trips < 40 and evening.cost > 8000 * evening.trips


def archive_of(forecast, path, days=1, hour=6):
    """Issued each day at that hour, for that day and the next ones."""
    rows = [
        forecast.assign(
            issue_time=forecast.time.dt.normalize() + pd.Timedelta(days=-lead, hours=hour)
        )
        for lead in range(days)
    ]
    pd.concat(rows).rename(columns={"time": "valid_time"}).to_csv(path, index=False)
    return str(path)


@BOTH_DAYS
def test_an_archive_of_the_truth_gives_the_hindcast_of_its_years(day, tmp_path):
    weather = made_weather(end="2005-12-31 23:00")
    path = archive_of(
        weather[weather.time.between("2003-04-25", "2003-06-20 23:00")], tmp_path / "past.csv", 3
    )
    learned = ROUTED | {"go": "learned", "day": day, "forecast_error": EXACT}
    strategies = [
        learned | {"forecast_error": EXACT | {"days_ahead": 3}},
        learned | {"name": "b", "forecast_archive": path},
    ]
    result = wakeplan.hindcast(
        study_with(SERVICE, strategies=strategies, **SEASON), weather=weather
    )
    made_up, replayed = (
        rows.drop(columns="strategy").values.tolist()
        for _, rows in result.visits.groupby("strategy")
    )
    assert made_up == replayed and result.run["years"] == [2003] and len(replayed) > 10
    assert any("forecast_archive of b covers: 2003" in each for each in result.run["warnings"])


@pytest.mark.long
def test_a_rule_sees_only_what_was_issued_before_its_decision(tmp_path):
    calm, rough = (
        steady_weather("2001-04-28", "2001-06-20 23:00", wave_height=waves) for waves in (1.0, 3.0)
    )
    archive_of(calm, tmp_path / "past-1.csv", days=2, hour=7)
    archive_of(rough, tmp_path / "past-2.csv", hour=9)
    strategy = {"day": "fixed", "forecast_archive": str(tmp_path / "past-*.csv")}
    result = wakeplan.hindcast(
        study_with(SERVICE, strategy, **SEASON), weather=steady_weather(wave_height=3.0)
    )
    assert result.summary.trips[0] == result.summary.failed_trips[0] == 46


def test_a_skipper_turns_back_early_when_the_sea_gets_up(tmp_path):
    truth = steady_weather()
    truth.loc[truth.time.dt.hour >= 15, "wave_height"] = 2.0
    strategy = {
        "forecast_archive": archive_of(
            steady_weather("2001-05-01", "2001-06-15 23:00"), tmp_path / "past.csv"
        )
    }
    result = wakeplan.hindcast(
        study_with([SERVICE[0] | {"turbines": "0"}], strategy, **SEASON), weather=truth
    )
    assert clock(result.trips.returns[:5]) == ["15:00"] * 5
    assert (60 * result.visits.hours).round().tolist() == [260] * 5 + [200]


def test_an_archive_that_cannot_serve_says_why(tmp_path):
    steady_weather(end="2001-01-05").to_csv(tmp_path / "plain.csv", index=False)
    for path, message in (
        (str(tmp_path / "plain.csv"), 'no rows with an "issue_time"'),
        (
            archive_of(steady_weather(end="2001-01-05 23:00"), tmp_path / "past.csv"),
            "covers no season",
        ),
    ):
        with pytest.raises(InputError, match=message):
            wakeplan.hindcast(
                study_with(SERVICE, {"forecast_archive": path}), weather=steady_weather()
            )


@pytest.mark.long
@BOTH_DAYS
def test_planning_on_each_issue_of_a_wrong_archive_gives_its_hindcast(day, tmp_path):
    weather = made_weather(end="2005-12-31 23:00", waves=0.3)
    wrong = weather[weather.time.between("2003-04-28", "2003-05-25 23:00")]
    path = archive_of(wrong.assign(wind_speed=wrong.wind_speed * 0.9), tmp_path / "past.csv", 5)
    strategy = {"go": "learned", "day": day, "forecast_archive": path, "effort": "quick"}
    study = study_with(
        [{"name": "service", "hours": 12}], strategy, campaign={"season": ["05-01", "05-18"]}
    )
    visits = wakeplan.hindcast(study, weather=weather).visits.drop(columns=["strategy", "year"])
    archive, planned = pd.read_csv(path, parse_dates=["issue_time"]), []
    for date in pd.date_range("2003-05-01", "2003-05-18"):
        issue = archive[archive.issue_time.dt.normalize() == date]
        result = wakeplan.plan(study, issue, done=visits[visits.date < date], weather=weather)
        planned += result.visits[result.visits.date == date].values.tolist()
    assert planned == visits.values.tolist() and len(planned) >= 12
