"""A policy is a plug-in, is shown one day at a time, and gives its own reasons."""

import re
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest

import wakeplan
from tests.campaign.test_plan import forecast, plan
from tests.helpers import SMALL_FARM, made_weather, steady_weather
from wakeplan.api.inputs import Inputs
from wakeplan.campaign.day_loop import CampaignState, day_by_day
from wakeplan.campaign.fixed_day import FixedDay
from wakeplan.campaign.history import CampaignHistory
from wakeplan.campaign.mornings import Mornings
from wakeplan.campaign.rules.table import GO_RULES
from wakeplan.strategies.day_rules import DAY_RULES, DayRule

PAGE = (Path(__file__).parents[2] / "docs" / "architecture.md").read_text()


def first_days(weather, **keys):
    inputs = Inputs(wakeplan.load_study({"farm": SMALL_FARM} | keys), weather)
    history = CampaignHistory(inputs.scenario, inputs.study.strategies[0])
    context = history.context(2001)
    days = day_by_day(
        Mornings([history.years[2001]]),
        {},
        CampaignState(context.backlog),
        FixedDay(context).decide,
    )
    return context, list(days)


@pytest.mark.parametrize(("day", "engine"), [("fixed", "campaign"), ("routed", "site")])
def test_the_manuals_recipe_adds_a_rule_to_both_engines(day, engine):
    recipe = re.search(r"A new rule.*?```python\n(.*?)```", PAGE, re.DOTALL)[1]
    strategies = [{"name": "a", "set_size": 2, "go": "light-wind", "day": day}]
    weather = steady_weather(wind_speed=9.0)
    weather.loc[weather.time.dt.month == 6, "wind_speed"] = 3
    study = {"farm": SMALL_FARM, "strategies": strategies}
    with pytest.raises(wakeplan.InputError, match='no rule is called "light-wind"'):
        wakeplan.hindcast(study, weather=weather)

    with patch.dict(DAY_RULES):
        exec(recipe, {})
        result = wakeplan.hindcast(study, weather=weather)
    assert set(result.visits.date.dt.month) == {6}
    assert result.summary.years_incomplete.tolist() == [0]
    assert result.run["scheduling_engine"] == {"a": engine}


def test_a_plan_says_that_it_is_the_day_rule_that_waits():
    study = {"farm": SMALL_FARM, "strategies": [{"name": "a", "go": "never", "day": "routed"}]}
    forecast = steady_weather("2005-05-02", "2005-05-02 23:00")
    with patch.dict(DAY_RULES, never=DayRule("never", lambda day: False)):
        plan = wakeplan.plan(study, forecast, weather=steady_weather(end="2004-12-31 23:00")).plan
    assert plan.reason.tolist() == ['The rule "never" says wait.']


@pytest.mark.parametrize("go", GO_RULES)
def test_only_a_rule_that_declares_foresight_is_shown_its_own_season(go):
    context, days = first_days(
        made_weather(end="2004-12-31 23:00"), strategies=[{"name": "a", "go": go}]
    )
    assert [year.season.year for year in context.history] == [2002, 2003, 2004]
    assert (context.ahead is not None) == (go == "foresight")
    assert all(re.fullmatch(r"[A-Z].+\.", each.decision.reason) for each in days)


def test_each_vessel_of_a_day_has_its_own_times_crew_and_visits():
    keys = {"vessels": {"slow": {"speed_knots": 11}}, "campaign": {"turbine_hours": {1: 4, 5: 0}}}
    strategy = {"name": "a", "vessel": ["slow", "regular"], "set_size": 3}
    slow, quick = first_days(steady_weather(), strategies=[strategy], **keys)[1][0].sailed
    assert (slow.berth, slow.departs_h, slow.returns_h, slow.technicians[0]) == (0, 7, 21, 6)
    assert (quick.berth, quick.departs_h, quick.returns_h, quick.technicians[0]) == (1, 8, 20, 4)
    assert np.vstack([slow.hours, quick.hours]).tolist() == [
        [10, 4, 10, 0, 0, 0],
        [0, 0, 0, 10, 10, 0],
    ]


def test_the_figures_of_a_learned_reason_agree_with_its_decision(tmp_path):
    trusting = {"name": "a", "vessel": "novel", "go": "learned", "set_size": 2}
    trusting["forecast_error"] = {"wind_speed_pct": 0, "wave_height_pct": 0}
    days = plan(tmp_path, forecast(*np.linspace(6, 3, 16)), strategies=[trusting]).plan
    compared = days.reason.str.extract(r"about ([\d.,-]+) MWh.* ([\d.,-]+) MWh").dropna()
    today, later = compared.replace(",", "", regex=True).astype(float).T.to_numpy()
    sails = (days.decision[compared.index] == "go").to_numpy()
    assert sails.any() and not sails.all()
    assert np.where(sails, today <= later, today >= later).all()


@pytest.mark.parametrize(
    ("spoil", "advice"),
    [
        (
            lambda table: table.rename(columns={"wave_height": "sea"}),
            "another --forecast, or name the column in forecast.columns.wave_height",
        ),
        (lambda table: table.assign(wind_speed=200), "set forecast.units.wind_speed"),
        (
            lambda table: table.assign(time=table.time.iloc[0], wind_speed=range(24)),
            "set forecast.duplicates",
        ),
    ],
)
def test_advice_on_a_forecast_names_the_forecasts_own_keys(tmp_path, spoil, advice):
    with pytest.raises(wakeplan.InputError, match=advice):
        plan(tmp_path, spoil(forecast(2)))
