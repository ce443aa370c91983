"""Random sites that mix every key of a real one. conftest.py audits every schedule."""

from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

import wakeplan
from tests.helpers import long_but_for
from tests.operations_helpers import change_faults_from
from tests.real_sites import chooser, foggy_weather, random_days, real_site
from wakeplan.simulation import site_years

STAY = ["vessel", "berth", "trip", "turbine", "drop_off"]


def history(seed):
    return foggy_weather("2001-01-01", "2005-08-31 23:00", seed)


@pytest.mark.parametrize("seed", long_but_for([*range(5), 221], quick=[3, 4]))
def test_the_years_of_a_real_site_keep_its_rules_and_add_up(seed, tmp_path):
    study, _ = real_site(seed, tmp_path)
    result = wakeplan.hindcast(study, weather=history(seed))
    assert result.stops.lost_mwh.sum() == pytest.approx(result.years.lost_mwh.sum(), abs=1e-6)
    for kind in (each for each in study["work"] if "failures_per_year" in each):
        done = result.work.set_index("work").loc[kind["name"]]
        assert done.hours <= done.jobs * (kind["hours"] + kind["diagnosis_hours"]) + 1e-6
    assert (result.manifest is not None) == ("roster" in study["crew"])


@pytest.mark.long
@pytest.mark.parametrize("seed", [11, 12, 13, 14])
def test_no_decision_of_a_real_site_changes_with_later_weather_or_faults(
    seed, tmp_path, monkeypatch
):
    """The weather changes from the next day, and the faults from a minute within a shift."""
    study, _ = real_site(seed, tmp_path)
    study["campaign"]["season"] = ["04-01", "10-31"]
    study["work"].append({"name": "reset", "hours": 2, "failures_per_year": 40})
    study["strategies"][0] |= {"forecast_error": None, "replan": "live", "crew": "ignore"}
    weather, cut = history(seed), pd.Timestamp("2001-06-20 11:45")
    first = wakeplan.hindcast(study, weather=weather)

    later = weather.time.between("2001-06-21 12:00", "2001-12-31 23:00")
    weather.loc[later] = history(seed + 100)[later]
    change_faults_from(cut, monkeypatch)
    second = wakeplan.hindcast(study, weather=weather)
    assert len(first.visits[first.visits.pick_up < cut]) > 5
    assert not first.visits.equals(second.visits)
    assert_same_until(cut, first, second)


@pytest.mark.parametrize("seed", long_but_for(range(12), quick=[5, 7]))
def test_a_plan_made_again_at_any_minute_changes_nothing_before_it(seed, tmp_path):
    study, places = real_site(seed, tmp_path)
    forecast, orders, pins = random_days(seed, study, places)
    keys = {"orders": orders, "pins": pins, "weather": history(seed)}
    before, (random, _) = wakeplan.plan(study, forecast, **keys), chooser(seed)
    worked = before.jobs.hours_left_before - before.jobs.hours_left
    assert worked.sum() == pytest.approx(before.visits.hours.sum(), abs=0.1)
    for turn in range(2):
        trips = before.trips[before.trips.departs < forecast.time.iloc[48]]
        if trips.empty:
            break
        trip = trips.iloc[random.integers(len(trips))]
        now = (trip.departs + random.random() * (trip.returns - trip.departs)).ceil("min")
        now = max(now, pd.Timestamp(before.run["now"] or now))
        fault = {
            "order": f"NEW-{turn}",
            "turbine": places[-2],
            "hours": 2,
            "stopped": "yes",
            "since": now,
        }
        keys["orders"] = pd.concat([keys["orders"], pd.DataFrame([fault])])
        after = wakeplan.plan(study, forecast, now=now, previous=before, **keys)
        assert_same_until(now, before, after)
        before = after


def assert_same_until(time, first, second):
    """The same departures, landings and pick-ups, whether a plan calls them earlier or its own."""

    def rows(result, name, column, columns):
        tables = [
            result.tables[each] for each in (name, f"earlier_{name}") if each in result.tables
        ]
        rows = (row for table in tables for row in table[table[column] < time][columns].to_numpy())
        return set(map(tuple, rows))

    for asked in (
        ("trips", "departs", ["vessel", "berth", "departs"]),
        ("visits", "drop_off", [*STAY, "people"]),
        ("visits", "pick_up", [*STAY, "pick_up", "work"]),
    ):
        assert rows(first, *asked) == rows(second, *asked)


@pytest.mark.parametrize("seed", long_but_for([2, 3, 4, 5, 6, 7], quick=[3]))
def test_the_years_around_1970_are_worked_like_any_others(seed, tmp_path, monkeypatch):
    """Times count from 1970. The calendar repeats after 28 years, and the faults are made to."""
    study, _ = real_site(seed, tmp_path)
    study["site"] |= {"timezone": "UTC"}
    study["strategies"][0] |= {"forecast_error": None, "crew": "ignore"}
    for kind in study["work"]:
        kind["daylight"] = False  # which comes a minute sooner or later
    for vessel in (each for each in study["vessels"].values() if each.get("port_call_days")):
        vessel["port_call_days"] = 7
    weather, earlier = foggy_weather("1996-01-01", "2000-08-31 23:00", seed), pd.Timedelta("10227D")
    later = wakeplan.hindcast(study, weather=weather)

    if roster := study["crew"].get("roster"):
        Path(roster).write_text(Path(roster).read_text().replace("2001-01", "1973-01"))
    draw, by = site_years.draw_faults, earlier.to_timedelta64()

    def same_faults(workload, days, *luck):
        return [
            replace(
                job,
                not_before=job.not_before - by,
                cleared_at=job.cleared_at and job.cleared_at - by,
            )
            for job in draw(workload, days + 10227, *luck)
        ]

    monkeypatch.setattr(site_years, "draw_faults", same_faults)
    sooner = wakeplan.hindcast(study, weather=weather.assign(time=weather.time - earlier))
    assert sooner.years.year[0] == 1968 and len(later.visits) > 0
    assert (sooner.visits.drop_off + earlier).tolist() == later.visits.drop_off.tolist()
    assert sooner.years.lost_mwh.tolist() == pytest.approx(later.years.lost_mwh.tolist())
