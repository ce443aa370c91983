"""A user's rule is judged as the built-in ones are."""

import dataclasses
import datetime
import re
from pathlib import Path

import pytest
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, run, steady_weather, write_study

WEATHER = made_weather(end="2002-12-31 23:00")
FAULTS = [{"name": "service", "hours": 25}, {"name": "reset", "hours": 3, "failures_per_year": 2}]
KINDS = {
    "campaign": ({}, {}),
    "crew risk": ({"replications": 3}, {"crew": "fixed"}),
    "due dates": ({"campaign": {"due_dates": {"2": "05-10"}}}, {}),
    "forecast": ({}, {"forecast_error": "measured"}),
    "best start": ({"hire": "campaign"}, {"start": "best"}),
    "faults and routes": ({"work": FAULTS, "replications": 1}, {"day": "routed"}),
}


def hindcast(rule, kind="campaign", weather=WEATHER, **keys):
    study, own = KINDS[kind]
    strategies = [{"name": "a", "go": "mine", "set_size": 2} | own | keys]
    study = study | {"farm": SMALL_FARM, "strategies": strategies}
    return wakeplan.hindcast(study, weather=weather, rules=rule and {"mine": rule})


def schedule_of(result, name):
    rows = result.schedule[result.schedule.strategy == name]
    return rows.drop(columns="strategy").reset_index(drop=True)


@pytest.mark.long
def test_always_yes_is_case_0_and_the_manuals_ten_lines_are_case_5():
    page = (Path(__file__).parents[2] / "docs/python.md").read_text()
    source = re.search(r"^def bussolati.*?\n\n", page, re.DOTALL | re.MULTILINE)[0]
    assert len(source.strip().splitlines()) <= 10
    exec(source, written := {})
    strategies = [
        {"name": "case0"},
        {"name": "yes", "go": "yes-man"},
        {"name": "case5", "vessel": "novel", "go": "non-binary"},
        {"name": "limits", "vessel": "novel", "go": "limits"},
    ]
    study = wakeplan.load_study(changes={"strategies": strategies})
    rules = {"yes-man": lambda day: True, "limits": written["bussolati"]}
    result = wakeplan.hindcast(study, rules=rules)
    for ours, own in (("case0", "yes"), ("case5", "limits")):
        assert_frame_equal(schedule_of(result, own), schedule_of(result, ours), check_exact=True)


@pytest.mark.parametrize("kind", KINDS)
def test_a_wind_limit_of_ones_own_gives_the_tables_of_the_built_in_one(kind):
    own = hindcast(lambda day: day.wind_speed_10m < 5, kind)
    limits = [{"start": "04-01", "max_wind_speed": 5}]
    built_in = hindcast(None, kind, go="non-binary", wind_limits=limits)
    for name, table in built_in.tables.items():
        assert_frame_equal(own.tables[name], table, check_exact=True)


@pytest.mark.parametrize("kind", ["campaign", "faults and routes"])
def test_a_rule_is_shown_plain_values_that_later_weather_does_not_change(kind):
    def shown(weather):
        days = []
        hindcast(lambda day: days.append(day) or day.date.day % 9 == 0, kind, weather)
        return [day for day in days if day.date < datetime.date(2001, 6, 1)]

    later = WEATHER.copy()
    later.loc[later.time >= "2001-06-01", ["wind_speed", "wave_height"]] *= 0.5
    days = shown(WEATHER)
    assert len(days) > 10
    assert days == shown(later)
    assert {type(each) for each in dataclasses.astuple(days[0])} == {datetime.date, float, int}
    with pytest.raises(dataclasses.FrozenInstanceError):
        days[0].share_done = 1


@pytest.mark.parametrize("day", ["fixed", "routed"])
def test_the_day_holds_the_weather_and_the_work_as_they_stand(day):
    days = []
    hindcast(lambda day: days.append(day) or True, weather=steady_weather(), day=day)
    date, *values, needed = dataclasses.astuple(days[0])
    assert date == datetime.date(2001, 4, 1)
    assert values == pytest.approx([5, 5 * 1.2503, 270, 1, 0, 213], abs=1e-3)
    if day == "fixed":  # 6 turbines of 8 shifts, 2 a day
        assert (needed, days[6].share_done, days[6].days_needed) == (24, 0.25, 18)


@pytest.mark.parametrize("kind", ["campaign", "faults and routes"])
@pytest.mark.parametrize(
    ("rule", "words"), [(lambda day: 1 / 0, "ZeroDivisionError"), (lambda day: None, "Return True")]
)
def test_a_fault_in_a_rule_names_the_rule_and_the_day(kind, rule, words):
    with pytest.raises(wakeplan.InputError, match=rf'rule "mine" .* on 2001-04-01.*{words}'):
        hindcast(rule, kind, steady_weather())


def test_a_sweep_varies_the_rule():
    study = {"farm": SMALL_FARM, "strategies": [{"name": "a", "set_size": 2}]}
    rules = {"binary2": lambda day: True, "never": lambda day: False}
    vary = {"strategies.a.go": ["binary", *rules]}
    table = wakeplan.sweep(study, vary, weather=WEATHER, rules=rules).sweep
    assert table.lost_mwh.tolist() == [table.lost_mwh[0], table.lost_mwh[0], 0]


def test_a_rule_that_is_missing_misspelt_or_built_in_is_named(tmp_path):
    study = write_study(tmp_path, farm=SMALL_FARM, strategies=[{"name": "a", "go": "mine"}])
    outcome = run("hindcast", study, "--out", tmp_path)
    assert (outcome.exit_code, 'no rule is called "mine"' in outcome.output) == (2, True)
    with pytest.raises(wakeplan.InputError, match='no rule is called "lerned"'):
        wakeplan.load_study({"strategies": [{"name": "a", "go": "lerned"}]})
    keys = {"strategies": [{"name": "a", "go": "mine"}]}
    for rules, words in (({"mien": bool}, 'Did you mean "mien"'), ({"binary": bool}, "built in")):
        with pytest.raises(wakeplan.InputError, match=words):
            wakeplan.hindcast(keys, rules=rules)


def test_a_file_that_is_loaded_with_its_rule_keeps_it_through_changes(tmp_path):
    file = write_study(tmp_path, farm=SMALL_FARM, strategies=[{"name": "a", "go": "mine"}])
    rules = {"mine": lambda day: day.date.month == 7}
    study = wakeplan.load_study(wakeplan.load_study(file, rules=rules), changes={"seed": 1})
    for each, keys in ((study, {}), (file, {"rules": rules})):
        assert set(wakeplan.hindcast(each, weather=WEATHER, **keys).trips.date.dt.month) == {7}


def test_the_report_of_a_rule_is_written(tmp_path):
    hindcast(lambda day: True).write(tmp_path)
    assert "by the rule mine" in (tmp_path / "report.html").read_text()
