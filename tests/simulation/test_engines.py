"""Which of the two scheduling engines runs a study, and how a run says so."""

import ast
import json
from collections import Counter
from pathlib import Path

import pandas as pd
import pytest

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, run, steady_weather, write_study

WEATHER = made_weather(end="2004-12-31 23:00")
SERVICE = {"name": "service", "hours": 25}
RESET = {"name": "reset", "hours": 3, "failures_per_year": 4}


def study_of(work, **strategy):
    strategies = [{"name": "a", "set_size": 2} | strategy]
    return {"farm": SMALL_FARM, "replications": 1, "work": work, "strategies": strategies}


@pytest.mark.parametrize(
    ("hours", "turbines", "day", "days_needed"),
    [
        ([50, 30], {"turbines": "1"}, "fixed", 8),  # one team, for 10 hours a day
        ([4, 4], {}, "fixed", 3),  # both jobs in one shift, on two of six turbines a day
        ([12, 1], {}, "fixed", 6),  # two shifts on each
        ([1], {}, "routed", 1),
    ],
)
def test_a_rule_is_told_the_fewest_days_that_the_work_needs(hours, turbines, day, days_needed):
    work = [{"name": f"job {at}", "hours": each} | turbines for at, each in enumerate(hours)]
    seen = []
    result = wakeplan.hindcast(
        study_of(work, go="own", day=day),
        weather=steady_weather(),
        rules={"own": lambda day: seen.append(day) is None},
    )
    assert seen[0].days_needed == days_needed == result.visits.date.nunique()


def test_a_rule_is_told_the_same_progress_by_both_engines():
    def progress(**keys):
        seen = []
        study = study_of([{"name": "service", "hours": 11} | keys], go="own")
        wakeplan.hindcast(
            study, weather=steady_weather(), rules={"own": lambda day: not seen.append(day)}
        )
        return [(day.share_done, day.days_needed) for day in seen]

    assert progress() == progress(max_hub_wind=99) == [(day / 6, 6 - day) for day in range(6)]


def test_the_cost_of_spares_changes_no_visit():
    free, priced = (
        wakeplan.hindcast(study_of([SERVICE | cost], go="learned"), weather=WEATHER)
        for cost in ({}, {"spares_cost": 1})
    )
    for table in ("visits", "stops", "trips", "certainty", "wind_limits"):
        pd.testing.assert_frame_equal(priced.tables[table], free.tables[table])
    assert priced.years.spares_cost.tolist() == [6] * 4
    assert (priced.years.total_cost - free.years.total_cost).tolist() == pytest.approx([6] * 4)


@pytest.mark.parametrize(
    ("work", "day", "engine"),
    [
        ([], "fixed", "campaign"),
        ([SERVICE | {"spares_cost": 1}], "fixed", "campaign"),
        ([SERVICE], "routed", "site"),
        ([SERVICE, RESET], "fixed", "site"),
        ([SERVICE, {"name": "inspection", "hours": 4}], "fixed", "site"),
    ],
)
def test_only_fixed_days_of_one_plain_job_are_a_campaign(work, day, engine):
    result = wakeplan.hindcast(study_of(work, day=day), weather=steady_weather())
    assert result.run["scheduling_engine"] == {"a": engine}


@pytest.mark.parametrize(
    ("orders", "engine"), [([], "campaign"), ([{"order": "WO", "turbine": 0, "hours": 3}], "site")]
)
def test_an_order_takes_a_plan_to_the_site_engine(orders, engine):
    coming = steady_weather("2006-05-10", "2006-05-11 23:00")
    result = wakeplan.plan(study_of([]), coming, orders=pd.DataFrame(orders), weather=WEATHER)
    assert result.run["scheduling_engine"] == {"a": engine}


@pytest.mark.long
def test_the_terminal_the_report_and_the_record_say_which_engine_ran(tmp_path):
    steady_weather().to_csv(tmp_path / "weather.csv", index=False)
    strategies = [{"name": "by shift"}, {"name": "by route", "day": "routed"}]
    study = write_study(
        tmp_path, farm=SMALL_FARM, weather={"file": "weather.csv"}, strategies=strategies
    )
    printed = " ".join(run("hindcast", study, "--out", tmp_path / "out").output.split())
    for text in (printed, (tmp_path / "out/report.html").read_text(encoding="utf-8")):
        assert "The campaign engine ran for by shift." in text
        assert "The site engine ran for by route." in text
    record = json.loads((tmp_path / "out/run.json").read_text(encoding="utf-8"))
    assert record["scheduling_engine"] == {"by shift": "campaign", "by route": "site"}


def test_no_two_classes_in_the_package_share_a_name():
    names = Counter(
        node.name
        for file in Path(wakeplan.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.ClassDef)
    )
    assert names["SiteState"] == 1
    assert [name for name, count in names.items() if count > 1] == []
