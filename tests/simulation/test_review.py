"""A review against arithmetic, and against the hindcast whose visits it is given."""

import pandas as pd
import pytest

import wakeplan
from tests.helpers import long_but_for, made_weather, run
from tests.operations_helpers import ROUTED, study_with
from tests.reference import HUB_OVER_10M, floris_power_mw
from tests.simulation.reviews import (
    FAULT,
    MENDED,
    RESET,
    YEARS,
    orders_of,
    review_of,
    review_of_one_fault,
)

WEATHER = made_weather(end="2004-12-31 23:00")
WORK = [
    {"name": "service", "hours": 20, "technicians": 3, "spares_cost": 500},
    {"name": "reset", "hours": 3, "failures_per_year": 6},
    {"name": "repair", "hours": 14, "failures_per_year": 2, "spares_cost": 900},
]
NIGHTS = {"shifts": {"day": ["08:00", "20:00"], "night": ["20:00", "08:00"]}, "distance_km": 37}
SITES = {
    "routed": ({}, {"hire": "year"}),
    "fixed days": ({"day": "fixed", "vessel": ["boat", "boat"]}, {"hire": "season"}),
    "learned": ({"go": "learned", "vessel": ["boat", "regular"]}, {"objective": "cost"}),
    "nights": (
        {},
        {"site": NIGHTS, "vessels": {"boat": {"round_the_clock": True}}, "hire": "year"},
    ),
    "live, with second trips": ({"replan": "live"}, {"vessels": {"boat": {"trips_per_shift": 2}}}),
    "staying out": ({}, {"vessels": {"boat": {"stays_offshore": True, "port_call_days": 14}}}),
    "behind": ({"set_size": 1}, {"campaign": {"season": ["06-01", "06-12"]}, "hire": "campaign"}),
}
ONE_TURBINE = {"farm": {"layout": {"rows": 1, "columns": 1}}}
POWER_MW = floris_power_mw([0], [0], 270, 5 * HUB_OVER_10M)[0]


def rows(result):
    return (row for _, row in result.summary.iterrows())


def said(result):
    return " ".join(result.run["warnings"])


@pytest.mark.parametrize("site", long_but_for(SITES, quick=["routed"]))
def test_a_hindcasts_own_visits_cost_what_the_hindcast_did(site):
    strategy, keys = SITES[site]
    study = study_with(WORK, strategy, **keys)
    hindcast = wakeplan.hindcast(study, weather=WEATHER, jobs=1)
    log, year = hindcast.visits[hindcast.visits["year"] == 2001], hindcast.years.iloc[0]
    dates = {"start": "2001-01-01", "end": "2001-12-31"}
    result = wakeplan.review(
        study, orders=orders_of(hindcast, 2001), done=log, weather=WEATHER, **dates
    )
    done, planner, hindsight = rows(result)
    for column in ("lost_mwh", "lost_revenue", "cost", "standing_cost", "total_cost", "trips"):
        assert done[column] == pytest.approx(year[column], rel=1e-3), column
    assert hindsight.total_cost <= planner.total_cost
    assert result.breaches.empty


@pytest.mark.long
def test_a_campaigns_visits_cost_what_its_hindcast_did_over_all_its_years():
    study = study_with([], {"day": "fixed"}, hire="campaign")
    hindcast = wakeplan.hindcast(study, weather=WEATHER, jobs=1)
    dates = {"start": "2001-01-01", "end": "2004-12-31"}
    done, *_ = rows(wakeplan.review(study, done=hindcast.visits, weather=WEATHER, **dates))
    for column in ("lost_mwh", "cost", "total_cost"):
        assert done[column] == pytest.approx(hindcast.years[column].sum(), rel=1e-3), column


def test_a_fault_that_waited_three_days_lost_those_days():
    result = review_of([FAULT], [MENDED], keys=ONE_TURBINE)
    done, planner, _ = rows(result)
    assert done.lost_mwh == pytest.approx((3 * 24 + 7) * POWER_MW, rel=1e-4)
    # The boat leaves at 08:00, sails for an hour, and takes 20 minutes to land a team.
    assert planner.lost_mwh == pytest.approx((2 + 4 / 3 + 3) * POWER_MW, rel=1e-4)
    assert done.cost == pytest.approx(8000 + 2 * 37.04 * 5 + 2 * 60 * (3 + 8 / 3))
    worst = result.worst_days.set_index("date")
    assert worst["extra_lost_mwh"]["2004-06-02"] == pytest.approx(24 * POWER_MW, rel=1e-4)
    assert "No vessel of the site sailed on 2004-06-01" in worst["reason"]["2004-06-02"]


def test_the_planner_does_nothing_for_a_fault_or_an_order_before_it_came():
    undated = {"order": "W2", "turbine": "1", "hours": 3, "stopped": "no"}
    log = [MENDED, MENDED | {"date": "2004-06-20", "turbine": "1", "work": "W2"}]
    result = review_of([FAULT | {"since": "2004-06-03 21:00"}, undated], log, start="2004-05-01")
    visits = result.visits[result.visits["strategy"] != "as-done"]
    assert visits.groupby("work")["date"].min().astype(str).to_dict() == {
        "F1": "2004-06-04",
        "W2": "2004-06-20",
    }
    assert "Nothing says when these orders came: W2 on 1" in said(result)


def test_later_weather_changes_nothing_that_the_planner_did_before():
    stormy = YEARS.assign(wave_height=YEARS["wave_height"].mask(YEARS["time"] >= "2004-04-06", 4))
    log = [MENDED | {"work": "service", "date": "2004-04-02"}]
    service = [{"name": "service", "hours": 60}]
    keys = {"strategy": {"go": "learned"}}
    calm, rough = (
        review_of([], log, service, each, keys, start="2004-04-01", end="2004-10-31").visits
        for each in (YEARS, stormy)
    )
    early = (
        each[(each["strategy"] == "planner") & (each["date"] < "2004-04-06")]
        for each in (calm, rough)
    )
    pd.testing.assert_frame_equal(*(each.reset_index(drop=True) for each in early))
    days = rough.groupby("strategy")["date"].nunique()
    assert days["hindsight"] == 5  # it saw the storms coming, and took every day before them


def test_the_planner_needs_the_hours_that_a_closed_order_really_took():
    log = [MENDED | {"date": day} for day in ("2004-06-02", "2004-06-04")]
    result = review_of(
        [FAULT | {"status": "TECO"}, FAULT | {"order": "F2", "status": "cancelled"}], log
    )
    assert result.jobs["hours"].tolist() == [6, 6, 6]
    assert result.jobs["finished_at"][0] == pd.Timestamp("2004-06-04 13:00")


def test_a_closed_fault_that_was_mended_quickly_does_not_take_the_next_ones_visit():
    days = ("2004-06-03", "2004-07-10")
    closed = FAULT | {"work": "reset", "status": "closed"}
    orders = [closed | {"order": day, "since": f"{day} 06:00"} for day in days]
    log = [MENDED | {"date": day, "work": "reset", "hours": 2} for day in days]
    done, *_ = rows(review_of(orders, log, keys=ONE_TURBINE))
    assert done.lost_mwh == pytest.approx(2 * 7 * POWER_MW, rel=1e-4)


def test_the_planner_may_split_a_job_that_the_site_did_in_one_overlong_visit():
    log = [MENDED | {"drop_off": "07:00", "pick_up": "20:00", "hours": 13}]
    _, planner, _ = rows(review_of([FAULT | {"split": "no"}], log))
    assert (planner.trips, planner.hours_left) == (2, 0)


def test_the_site_is_not_blamed_for_faults_after_its_logs_last_day():
    later = FAULT | {"order": "F2", "since": "2004-06-10 06:00"}
    result = review_of([FAULT, later], [MENDED])
    assert (result.run["end"], set(result.jobs["work"])) == ("2004-06-04", {"F1"})


def test_the_planner_gets_the_routine_work_that_the_site_did_out_of_season():
    log = [MENDED | {"date": "2004-01-10", "work": "service"}]
    result = review_of([], log, [{"name": "service", "hours": 3}], end="2004-01-20")
    assert result.jobs["hours"].tolist() == [3, 3, 3]


@pytest.mark.parametrize("times", [("drop_off", "pick_up"), ("start", "end")])
def test_a_visit_past_midnight_ends_on_the_next_day(times):
    row = {key: MENDED[key] for key in ("date", "turbine", "work", "hours")}
    result = review_of([FAULT], [row | dict(zip(times, ("22:00", "01:00"), strict=True))])
    assert result.jobs["finished_at"][0] == pd.Timestamp("2004-06-05 01:00")


def test_the_planner_waits_no_longer_for_a_part_than_the_site_did():
    order = FAULT | {"diagnosis_hours": 3, "lead_days": 14}
    log = [MENDED | {"date": "2004-06-02"}, MENDED | {"date": "2004-06-05"}]
    finished = review_of([order], log).jobs["finished_at"]
    assert finished.dt.day.tolist() == [5, 4, 4]


def test_a_fault_with_no_time_is_known_on_the_morning_of_its_visit():
    undated = {key: cell for key, cell in FAULT.items() if key != "since"}
    assert review_of([undated], [MENDED]).jobs["finished_at"].dt.day.tolist() == [4, 4, 4]


def test_a_fault_on_hold_is_named_and_the_planner_is_charged_for_the_sites_hours_on_it():
    result = review_of([FAULT | {"hours": 8, "status": "awaiting parts"}], [MENDED])
    done, planner, _ = rows(result)
    assert done.work_left_cost == 0 < planner.work_left_cost
    assert "1 fault that the log does not close" in " ".join(result._page().answer(result))


def test_work_that_is_left_is_charged_to_whoever_leaves_it():
    order = {"order": "W2", "turbine": "1", "hours": 6, "stopped": "no", "not_before": "2004-06-01"}
    done, planner, _ = rows(review_of([FAULT, order], [MENDED]))
    assert (done.hours_left, planner.hours_left, planner.work_left_cost) == (6, 0, 0)
    assert done.work_left_cost > 8000 / 2  # half of a trip with two teams
    assert done.total_cost == pytest.approx(done.lost_revenue + done.cost + done.work_left_cost)


def test_a_day_past_the_wave_limit_is_listed_and_the_planner_is_charged_for_the_fault():
    rough = YEARS.assign(wave_height=YEARS["wave_height"].mask(YEARS["time"] >= "2004-06-01", 2.5))
    result = review_of([FAULT], [MENDED], weather=rough)
    assert result.breaches[["date", "rule"]].astype(str).to_numpy().tolist() == [
        ["2004-06-04", "weather"]
    ]
    done, planner, _ = rows(result)
    assert planner.work_left_cost > done.lost_revenue
    assert "breaks the study's limits on 1 day" in " ".join(result._page().answer(result))


def test_a_log_with_no_times_or_vessels_fills_the_boats_from_the_morning():
    log = [{"date": "2004-06-04", "turbines": "0 1 2", "work": "service", "hours": 5}]
    keys = {"strategy": {"vessel": ["boat", "boat"]}, "campaign": {"season": ["06-01", "06-30"]}}
    result = review_of([], log, [{"name": "service", "hours": 5}], keys=keys)
    trips = result.trips[result.trips["strategy"] == "as-done"]
    assert trips["technicians"].tolist() == [4, 2]
    assert trips["departs"].dt.strftime("%H:%M").tolist() == ["08:00", "08:00"]
    assert "no times for 3 visits" in said(result)


def test_nothing_in_the_orders_or_the_log_is_passed_over_in_silence():
    orders = [FAULT, FAULT | {"order": "F2", "turbine": "2", "status": "closed"}]
    log = [MENDED | {"vessel": "Petrel"}, MENDED | {"turbine": "1", "work": "painting"}]
    result = review_of(orders, log)
    assert set(result.jobs["work"]) == {"F1", "painting"}
    for words in ("the log has no hours on them: F2 on 2", "1 visit for no open order", "Petrel"):
        assert words in said(result)


def test_a_fault_that_was_cleared_from_shore_costs_all_three_the_same():
    remote = RESET | {"remote_share": 0.5, "remote_hours": 2}
    cleared = FAULT | {
        "order": "R1",
        "work": "reset",
        "since": "2004-05-30 20:00",
        "status": "closed",
    }
    jobs = review_of([FAULT, cleared], [MENDED], [remote], keys=ONE_TURBINE).jobs
    assert jobs[jobs["work"] == "R1"]["lost_mwh"].tolist() == pytest.approx(
        [2 * POWER_MW] * 3, rel=1e-4
    )


def test_a_review_of_later_dates_begins_with_what_the_log_had_left():
    log = [
        MENDED | {"date": day, "work": "service", "hours": 3}
        for day in ("2004-04-02", "2004-06-04")
    ]
    result = review_of(
        [], log, [{"name": "service", "hours": 6}], keys=ONE_TURBINE, start="2004-06-01"
    )
    assert result.jobs["hours"].tolist() == [3, 3, 3]


@pytest.mark.parametrize(
    ("log", "dates", "message"),
    [
        ({"date": "2009-06-04"}, {}, "2009-06-04 to 2009-06-04.*from 2001-01-01 to 2004-12-31"),
        ({}, {"end": "2005-01-01"}, "the review from 2004-06-04 to 2005-01-01, but the weather"),
        ({}, {"start": "2004-07-01"}, "before it starts"),
        ({}, {"start": "June"}, '"June" is no date'),
        ({}, {"start": "2004-07-01", "end": "2004-07-05"}, "no work from 2004-07-01"),
    ],
)
def test_dates_that_cannot_be_reviewed_are_refused(log, dates, message):
    with pytest.raises(wakeplan.InputError, match=message):
        review_of([FAULT], [MENDED | log], **dates)


def test_a_review_needs_a_log():
    with pytest.raises(wakeplan.InputError, match="--done"):
        wakeplan.review(study_with([RESET], ROUTED), weather=YEARS)


def test_the_report_opens_with_the_three_costs(tmp_path):
    review_of_one_fault().write(tmp_path)
    assert "The days on which most was lost" in (tmp_path / "report.html").read_text()


@pytest.mark.long
def test_the_example_says_that_its_log_is_made_up(tmp_path):
    run("review", "--out", tmp_path)
    assert "come from a hindcast of first come" in (tmp_path / "report.html").read_text()
    assert len(pd.read_csv(tmp_path / "worst_days.csv")) == 10
