"""What waiting costs under each term, and how the rules weigh it."""

import itertools

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import wakeplan
from tests.campaign.test_counts import BOAT, CHARTER_AND_FUEL, WAGES, hindcast
from tests.campaign.test_foresight import LINE, SETS
from tests.helpers import SMALL_FARM, made_weather, steady_weather
from tests.reference import HUB_OVER_10M, floris_power_mw, grid

#: A held technician's day: 8 hours at 50.
PAY = 400
#: June 2001 starts on a Friday. With Sundays off and the 4th rough, trips are on the 1st, 2nd, 5th.
JUNE = {"season": ["06-01", "06-30"], "days_off": ["Sunday"]}
ROUGH_FOURTH = steady_weather()
ROUGH_FOURTH.loc[ROUGH_FOURTH.time.dt.day == 4, "wave_height"] = 3
CREW = {"technicians_per_turbine": 3, "wage_per_hour": 50}
HISTORY = made_weather(end="2006-12-31 23:00")


def year_of(*strategies, campaign=JUNE, **keys):
    return hindcast(campaign, *strategies, weather=ROUGH_FOURTH, **keys).years.iloc[0]


@pytest.mark.parametrize(
    ("term", "days_in_port", "days_ashore"),
    [("day", 0, 0), ("campaign", 2, 1), ("season", 27, 23), ("year", 362, 310)],
)
def test_what_is_held_is_paid_on_each_of_its_days_in_port(term, days_in_port, days_ashore):
    vessel, crew = days_in_port * 5000, days_ashore * 6 * PAY
    for hire, standing in [
        ({"vessels": term}, vessel),
        ({"crew": term}, crew),
        (term, vessel + crew),
    ]:
        year = year_of(hire=hire)
        assert year.standing_cost == pytest.approx(standing)
        assert year.cost == pytest.approx(3 * (CHARTER_AND_FUEL + 2 * WAGES))
        assert year.total_cost == pytest.approx(year.cost + standing + year.lost_revenue)
    assert [f"{day:%m-%d}" for day in (year.started_on, year.finished_on)] == ["06-01", "06-05"]
    prices = hindcast(JUNE, weather=ROUGH_FOURTH, hire={"vessels": "year"}).hire
    assert prices[f"total_cost_{term}"][0] == pytest.approx(year.total_cost)


def test_an_unfinished_campaign_is_paid_from_its_start_to_the_seasons_end():
    """From Tuesday the 26th, four days of five are closed, and only days off go unpaid."""
    campaign = JUNE | {"blackout": "06-27 to 06-29", "days_off": ["Saturday"]}
    year = year_of({"start": "06-26"}, campaign=campaign, hire="campaign")
    assert (year.trips, year.campaign_days, pd.isna(year.finished_on)) == (1, 5, True)
    assert year.standing_cost == pytest.approx(4 * 5000 + 3 * 6 * PAY)


def test_a_vessels_own_term_overrules_and_only_a_held_one_is_mobilised():
    """Both sail on the 1st and the 2nd, with nine of a payroll of twelve."""
    mobilised = BOAT | {"mobilisation_cost": 700}
    vessels = {
        "boat": mobilised | {"hire": "day", "mobilisation_cost": 33},
        "dear": mobilised | {"day_rate": 9000},
    }
    year = year_of(
        {"vessel": ["boat", "dear"]},
        vessels=vessels,
        hire={"vessels": "season", "crew": "campaign"},
    )
    assert year.standing_cost == pytest.approx(700 + 28 * 9000 + 2 * 3 * PAY)


@pytest.mark.parametrize(
    ("payroll", "trips", "ashore"), [(4, 6, 7 * 4 - 18), (10, 2 + 2, 2 * 10 - 18)]
)
def test_the_payroll_is_paid_and_limits_those_offshore(payroll, trips, ashore):
    year = year_of(
        {"vessel": ["boat", "boat"]},
        crew=CREW | {"technicians": payroll},
        hire={"crew": "campaign"},
    )
    assert (year.trips, year.complete) == (trips, True)
    assert year.standing_cost == pytest.approx(ashore * PAY)


def test_spare_hands_beyond_a_full_set_are_paid_by_the_trip():
    choppy = steady_weather(wave_height=1.4, wind_speed=9.0, peak_period=8.0)
    result = hindcast(
        {}, {"crew": "cost-loss", "set_size": 1}, weather=choppy, hire={"crew": "campaign"}
    )
    assert result.trips.technicians.min() > 3 and result.years.standing_cost[0] == 0


@pytest.mark.long
@given(
    go=st.sampled_from(["binary", "non-binary", "learned", "foresight"]),
    crew=st.sampled_from(["ignore", "fixed", "cost-loss"]),
    sets=st.sampled_from(["optimized", "hourly"]),
    terms=st.tuples(*[st.sampled_from(["day", "campaign", "season"])] * 3),
    start=st.sampled_from([None, "best", "05-20"]),
    payroll=st.sampled_from([2, 7, 30]),
)
@settings(max_examples=30)
def test_any_terms_keep_the_start_the_payroll_and_their_own_arithmetic(
    go, crew, sets, terms, start, payroll
):
    strategy = {"name": "a", "go": go, "crew": crew, "sets": sets, "start": start, "set_size": 2}
    study = {
        "farm": SMALL_FARM,
        "campaign": {
            "season": ["05-01", "07-15"],
            "hours_per_turbine": 15,
            "days_off": "Sunday",
            "due_dates": {3: "06-20"},
        },
        "vessels": {"novel": {"hire": terms[0]}, "regular": {"hire": terms[1], "day_rate": 3000}},
        "hire": {"crew": terms[2]},
        "crew": {"technicians": payroll},
        "strategies": [strategy | {"vessel": ["novel", "regular"]}],
        "objective": "cost",
        "replications": 1,
    }
    result = wakeplan.hindcast(study, weather=HISTORY[HISTORY.time < "2005"])
    for year in result.years.itertuples():
        trips = result.trips[result.trips.year == year.year]
        aboard = trips.groupby("date").technicians.sum()
        season = pd.date_range(f"{year.year}-05-01", f"{year.year}-07-15")
        end = year.finished_on if year.complete else season[-1]
        held = {
            "day": season[:0],
            "campaign": pd.date_range(year.started_on, end),
            "season": season,
        }
        in_port = [
            held[term].difference(trips.date[trips.vessel == name])
            for term, name in zip(terms, ["novel", "regular"], strict=False)
        ]
        ashore = sum(payroll - aboard.get(day, 0) for day in held[terms[2]] if day.day_of_week != 6)
        assert year.standing_cost == pytest.approx(
            8000 * len(in_port[0]) + 3000 * len(in_port[1]) + 600 * ashore
        )
        assert aboard.max() <= payroll and trips.date.min() >= year.started_on
        assert not year.complete or trips.date.max() == year.finished_on
        assert start != "05-20" or f"{year.started_on:%m-%d}" == start
    assert crew != "ignore" or go == "non-binary" or result.summary.turbines_late[0] == 0


def learned_and_foresight(weather=HISTORY, **keys):
    strategies = [
        {"name": go, "go": go, "vessel": "novel", "set_size": 2} for go in ("learned", "foresight")
    ]
    study = {"farm": SMALL_FARM, "strategies": strategies, "objective": "cost"}
    return wakeplan.hindcast(study | keys, weather=weather)


@pytest.mark.long
def test_a_rate_that_is_paid_anyway_does_not_enter_the_days_decision():
    def schedule(term, day_rate):
        return learned_and_foresight(
            hire={"vessels": term}, vessels={"novel": {"day_rate": day_rate, "fuel_cost_per_km": 0}}
        ).schedule

    free = schedule("day", 0)
    assert_frame_equal(schedule("season", 77_777.7), free)
    assert len(schedule("day", 77_777.7)) < len(free)


@pytest.mark.long
def test_a_years_own_weather_never_moves_its_start():
    def starts(weather):
        strategies = [
            {"name": go, "go": go, "start": "best", "set_size": 2} for go in ("learned", "binary")
        ]
        years = learned_and_foresight(weather, strategies=strategies, hire="campaign").years
        return years.set_index(["year", "strategy"]).started_on

    changed = HISTORY.copy()
    changed.loc[changed.time.between("2003-07-01", "2003-12-31"), "wave_height"] = 4
    before, after = starts(HISTORY), starts(changed)
    assert before[2003].tolist() == after[2003].tolist()
    assert (before[2004] != after[2004]).all()


@pytest.mark.long
@pytest.mark.parametrize("go", ["binary", "non-binary", "learned", "foresight"])
@pytest.mark.parametrize(("due", "latest"), [({}, "07-31"), ({0: "06-10"}, "06-09")])
def test_the_best_start_is_in_the_calm_month_unless_work_is_due_before(go, due, latest):
    weather = steady_weather(end="2004-12-31 23:00", wind_speed=2.9)
    weather.loc[weather.time.dt.month == 7, "wind_speed"] = 1
    years = hindcast(
        {"due_dates": due, "season": ["06-01", "08-10"]},
        {"go": go, "start": "best"},
        weather=weather,
        hire="campaign",
        objective="cost",
    ).years
    assert years.started_on.dt.strftime("%m-%d").between("06-01" if due else "07-01", latest).all()
    assert years.complete.all() and not years.turbines_late.any()
    assert due or years.campaign_days.tolist() == [3] * 4


def cheapest_by_brute_force(weather, days, start):
    """The most shifts, the least cost and its start, over every plan and every start."""
    hours = weather[weather.time.dt.normalize().isin(days) & weather.time.dt.hour.between(9, 18)]
    stopped = np.repeat([np.isin(range(3), each) for each in SETS], len(hours), axis=0)
    wind = (
        np.tile(each, len(SETS)) for each in (hours.wind_direction, hours.wind_speed * HUB_OVER_10M)
    )
    power = floris_power_mw(*grid(1, 3, 960), *wind, stopped).reshape(len(SETS), -1, 10).sum(axis=2)
    # A day's trip and those ashore, or the vessel and all four in port.
    paid = [
        [8400 + 1440 * len(each) + 600 * (4 - 2 * len(each)) if each else 10_400] for each in SETS
    ]
    cost, is_rough = 100 * (power[0] - power) + paid, hours.wave_height.to_numpy()[::10] > 2
    outcomes = []
    for plan in itertools.product(*([0] if rough else range(len(SETS)) for rough in is_rough)):
        served, sails = [each for choice in plan for each in SETS[choice]], np.flatnonzero(plan)
        if served and max(map(served.count, range(3))) <= 2:
            by_day = cost[plan, range(len(days))][: sails[-1] + 1 if len(served) == 6 else None]
            firsts = (each for each in range(sails[0] + 1) if start in (None, each))
            outcomes += [(-len(served), by_day[first:].sum(), first) for first in firsts]
    return min(outcomes)


@pytest.mark.long
@pytest.mark.parametrize("exact_up_to", [3000, 0])
@pytest.mark.parametrize(
    ("seed", "rough", "start"),
    [
        (0, [3], None),
        (1, [2], None),
        (2, [5], None),
        (3, [1], None),
        (4, [4], 1),
        (5, [1, 2, 4, 6], None),
    ],
)
def test_foresight_matches_brute_force_start_included(monkeypatch, seed, rough, start, exact_up_to):
    monkeypatch.setattr("wakeplan.campaign.rules.best_season.EXACT_UP_TO", exact_up_to)
    speeds = np.random.default_rng(seed).uniform(2.5, 6.5, 32).round(2)
    weather = steady_weather(wind_direction=272.0)
    weather["wind_speed"] = speeds[weather.time.dt.day]
    weather.loc[weather.time.dt.day.isin(rough), "wave_height"] = 3
    strategy = {"name": "a", "go": "foresight", "set_size": 2, "start": start and f"06-{start + 1}"}
    campaign = {"season": ["06-01", "06-06"], "hours_per_turbine": 20}
    study = {"farm": LINE, "campaign": campaign, "strategies": [strategy]}
    year = wakeplan.hindcast(
        study | {"objective": "cost", "hire": "campaign"}, weather=weather
    ).years.iloc[0]
    work, cost, first = cheapest_by_brute_force(
        weather, pd.date_range("2001-06-01", periods=6), start
    )
    assert (year.shifts_done, year.started_on.day) == (-work, first + 1)
    paid = year.cost + year.standing_cost + year.lost_revenue
    assert paid == pytest.approx(cost, rel=1e-6 if exact_up_to else 0.01)


@pytest.mark.long
def test_a_plan_day_by_day_starts_and_sails_as_the_hindcast_does(tmp_path):
    study = {
        "farm": SMALL_FARM,
        "campaign": {"season": ["05-01", "06-30"], "hours_per_turbine": 25},
        "strategies": [{"name": "a", "go": "learned", "vessel": "novel", "set_size": 2}],
        "hire": "campaign",
        "objective": "cost",
    }
    result = wakeplan.hindcast(study, weather=HISTORY)
    schedule, year = result.schedule.query("year == 2003"), result.years.iloc[2]
    days = []
    for day in pd.date_range(year.started_on - pd.Timedelta(days=1), year.finished_on):
        schedule[schedule.date < day].to_csv(tmp_path / "done.csv", index=False)
        coming = HISTORY[HISTORY.time.dt.normalize() == day]
        days.append(wakeplan.plan(study, coming, done=tmp_path / "done.csv", weather=HISTORY).plan)
    assert (
        days[0].reason[0] == f"The campaign starts on {year.started_on.day} {year.started_on:%B}."
    )
    planned = pd.concat(days).query("decision == 'go'").set_index("date").turbines
    assert planned.to_dict() == schedule.groupby("date").turbines.first().to_dict()

    (tmp_path / "done.csv").write_text("date,turbines,hours\n2003-05-01,0,10\n")
    early = wakeplan.plan(
        study,
        steady_weather("2003-05-02", "2003-05-03", wind_speed=1.0),
        done=tmp_path / "done.csv",
        weather=HISTORY,
    )
    assert (early.run["start"], early.plan.decision[0]) == ("2003-05-01", "go")


def test_the_saving_is_gone_when_a_waiting_day_costs_the_break_even():
    weather = steady_weather()
    weather.loc[weather.time > "2001-04-11", "wind_speed"] = 1

    def summary(**keys):
        return hindcast({}, {}, {"go": "non-binary"}, weather=weather, **keys).summary

    free = summary()
    assert free.waiting_days.tolist() == [0, 10] and np.isnan(free.break_even_per_day[0])
    assert free.break_even_per_day[1] == pytest.approx(free.lost_revenue[0] / 10)
    held = summary(
        hire={"vessels": "campaign"},
        vessels={"boat": BOAT | {"day_rate": free.break_even_per_day[1]}},
    )
    assert held.total_cost[0] == pytest.approx(held.total_cost[1])
    assert held.break_even_per_day[1] == pytest.approx(free.break_even_per_day[1])


@pytest.mark.parametrize(
    ("hire", "objective", "warns"),
    [("campaign", "energy", 1), ("campaign", "cost", 0), ("season", "energy", 0)],
)
def test_hire_by_the_campaign_with_energy_as_the_objective_gets_a_warning(hire, objective, warns):
    told = hindcast({}, hire={"crew": hire}, objective=objective).run["warnings"]
    assert ["Set objective: cost" in each for each in told] == [True] * warns


@pytest.mark.parametrize(
    ("strategy", "keys", "message"),
    [
        ({"start": "12-01"}, {}, r"strategies\[0\].start: 12-01 is outside the season"),
        ({"start": "June"}, {}, "or write best"),
        ({"start": "best"}, {}, "chosen from the other years, and the weather has none"),
        ({}, {"hire": "month"}, "hire.vessels: .*'campaign'"),
        ({}, {"crew": {"technicians": 1}}, "crew.technicians: 1 can't make a team of 2"),
    ],
)
def test_bad_terms_are_named(strategy, keys, message):
    with pytest.raises(wakeplan.InputError, match=message):
        hindcast({}, strategy, **keys)


@pytest.mark.long
def test_on_term_charter_off_new_york_learned_saves_a_quarter_and_nears_foresight():
    summary = wakeplan.hindcast(wakeplan.load_study(example="term-charter")).summary.set_index(
        "strategy"
    )
    cost = summary.total_cost
    assert (
        cost["foresight"]
        < cost["learned"]
        <= min(0.75 * cost["from-april"], 1.15 * cost["foresight"])
    )


@pytest.mark.long
def test_on_term_charter_off_humboldt_learned_costs_less_than_sailing_whenever_possible():
    strategies = [{"name": go, "go": go, "vessel": "novel"} for go in ("binary", "learned")]
    changes = {"strategies": strategies, "hire": "campaign", "objective": "cost"}
    assert (
        wakeplan.hindcast(
            wakeplan.load_study(example="humboldt", changes=changes)
        ).summary.cost_saving_pct[1]
        > 0
    )


@pytest.mark.parametrize("go", ["binary", "learned", "foresight"])
def test_a_campaign_that_cannot_finish_does_not_start_late_to_save_on_hire(go):
    weather, campaign = steady_weather(end="2004-12-31 23:00"), JUNE | {"hours_per_turbine": 400}
    years = hindcast(
        campaign, {"go": go, "start": "best"}, weather=weather, hire="campaign", objective="cost"
    ).years
    assert years.trips.tolist() == years.workable_days.tolist()


def test_a_campaign_of_one_day_and_one_technician_is_counted():
    keys = {"farm": {"layout": {"rows": 1, "columns": 1}}, "crew": {"technicians_per_turbine": 1}}
    year = year_of(
        {"set_size": 1, "start": "06-04"},
        campaign=JUNE | {"hours_per_turbine": 8},
        hire="campaign",
        **keys,
    )
    assert (year.campaign_days, year.waiting_days, year.finished_on.day) == (2, 1, 5)
    assert year.standing_cost == 5000 + 8 * 60
    at_once = year_of(campaign=JUNE | {"hours_per_turbine": 8}, hire="campaign", **keys)
    assert at_once.finished_on == at_once.started_on
