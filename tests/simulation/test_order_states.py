"""An order's state: what its status, its times and the log make of it."""

import numpy as np
import pandas as pd
import pytest

import wakeplan
from tests.helpers import long_but_for, run, write_study
from tests.operations_helpers import clock
from tests.reference import HUB_OVER_10M, floris_lost_mw
from tests.simulation.plans import (
    FIRST_LANDING,
    HISTORY,
    RESET,
    STOPPED,
    alerts_of,
    days,
    has_warning,
    logged,
    orders_of,
    plan,
    study_in,
)

LIFT = {"name": "lift", "hours": 4, "due": "10-30", "turbines": ["T3"]}
SERVICE = {"name": "service", "hours": 10, "turbines": ["T1"]}
X, Y = 1440.0 * (np.arange(6) // 2), 1440.0 * (np.arange(6) % 2)


def lost_mw(wind_speed):
    """Of T0, standing still in a west wind."""
    return floris_lost_mw(X, Y, np.array([270.0]), np.array([wind_speed * HUB_OVER_10M]), [0])[0]


def test_only_open_orders_get_a_team_and_a_turbine_on_hold_stays_down(tmp_path):
    statuses = ["REL  PRC  SETC", "WMATL", "TECO CNF", "CAN"]
    orders = [
        STOPPED | {"order": f"WO-{at}", "turbine": f"T{at}", "status": status}
        for at, status in enumerate(statuses)
    ]
    result = plan(tmp_path, days(2), orders)
    assert orders_of(result).status.tolist() == ["planned", "on-hold", "closed", "closed"]
    assert result.visits.work.tolist() == ["WO-0"]
    assert list(alerts_of(result, "stopped")) == ["T0", "T1"]
    (held,) = result.stops.query("turbine == 'T1'").itertuples()
    assert held.end - held.start == pd.Timedelta(days=2)


def test_an_unknown_status_is_open_until_the_study_gives_it_a_meaning(tmp_path):
    orders = [STOPPED | {"status": "Parked"}]
    result = plan(tmp_path, days(1), orders)
    assert orders_of(result).status.tolist() == ["planned"]
    assert "orders.statuses" in alerts_of(result, "unknown-status")["Parked"]
    study = study_in(tmp_path, orders={"statuses": {"PARKED": "on-hold"}})
    mapped = wakeplan.plan(study, days(1), orders=pd.DataFrame(orders), weather=HISTORY)
    assert orders_of(mapped).status.tolist() == ["on-hold"]
    assert not alerts_of(mapped, "unknown-status")


def test_closed_rows_are_listed_whatever_their_cells_hold_and_pass_the_limit(tmp_path):
    nonsense = {"turbine": "OSS", "hours": "lots", "due": "soon", "stopped": "?", "status": "done"}
    closed = [nonsense | {"order": f"old-{at}"} for at in range(10_001)]
    jobs = orders_of(plan(tmp_path, days(1), [*closed, STOPPED]))
    assert jobs.status.value_counts().to_dict() == {"closed": 10_001, "planned": 1}


@pytest.mark.parametrize(
    ("more", "hours_logged", "hours_left", "has_overrun"),
    [
        ({"status": "open"}, 2, 1, False),
        ({"status": "open"}, 3, 1.5, True),
        ({"status": "INPRG"}, 8, 1.5, True),
        ({"status": "open", "remaining_hours": 5}, 8, 5, True),
        ({"status": "open", "remaining_hours": 0}, 1, 1.5, True),
        ({"remaining_hours": 5}, 8, 5, False),
        ({"remaining_hours": 0.5}, 1, 0.5, False),
    ],
)
def test_an_open_order_outlasts_its_estimate(tmp_path, more, hours_logged, hours_left, has_overrun):
    boat = {"boat": {"speed_knots": 20, "min_window_hours": 1.5}}
    done = [logged("2003-06-09", hours_logged)]
    result = plan(tmp_path, days(1), [STOPPED | more], done, vessels=boat)
    assert result.visits.hours.tolist() == [hours_left]
    assert orders_of(result).hours_left_before.tolist() == [hours_left]
    assert bool(alerts_of(result, "overran")) == has_overrun
    assert result.visits.status.tolist() == ["done" if hours_left != 1.5 else ""]
    assert ("is mended" in alerts_of(result, "stopped")["T0"]) == (hours_left != 1.5)


def test_an_order_with_no_status_is_closed_by_its_hours_and_named(tmp_path):
    orders = [STOPPED, STOPPED | {"order": "WO-2", "turbine": "T1", "stopped": "no"}]
    done = [logged("2003-06-09", 3), logged("2003-06-09", 3, "WO-2", "T1")]
    result = plan(tmp_path, days(1), orders, done)
    assert orders_of(result).status.tolist() == ["closed"] * 2 and result.visits.empty
    assert has_warning(result, "closed", "WO-1 on T0, WO-2 on T1")
    assert "still says that T0 is stopped" in alerts_of(result, "log-disagrees").pop("T0")
    assert list(alerts_of(result, "log-disagrees")) == ["T0"]


def test_an_order_that_its_own_remaining_hours_close_is_not_blamed_on_the_log(tmp_path):
    result = plan(tmp_path, days(1), [STOPPED | {"remaining_hours": 0}], [])
    assert alerts_of(result, "log-disagrees")["T0"].endswith("correct its remaining_hours.")


def test_done_in_the_log_closes_an_open_order_whatever_its_hours_and_an_alert_says_so(tmp_path):
    done = [logged("2003-06-09", 1, status="done")]
    result = plan(tmp_path, days(1), [STOPPED | {"status": "open"}], done)
    assert orders_of(result).reason.tolist() == ["The log marks it done on 9 June 2003."]
    assert result.visits.empty and list(alerts_of(result, "log-disagrees")) == ["T0"]


@pytest.mark.parametrize("day", ["fixed", "routed"])
@pytest.mark.parametrize(
    ("status", "hours_left"), [("complete", 0), ("TECO", 0), ("", 3), ("cancelled", 3)]
)
def test_done_in_the_log_closes_routine_work(tmp_path, day, status, hours_left):
    done = [logged("2003-06-09", 7, "service", "T1", status=status)]
    result = plan(tmp_path, days(1), done=done, work=[SERVICE], strategy={"day": day})
    assert result.jobs.hours_left_before.tolist() == [hours_left]
    assert has_warning(result, "close no job") == (status == "cancelled")


@pytest.mark.parametrize("day", ["fixed", "routed"])
def test_the_visit_that_finishes_a_job_is_marked_done(tmp_path, day):
    study = study_in(tmp_path, [SERVICE | {"hours": 25}], {"day": day})
    visits = wakeplan.hindcast(study, weather=days(365, "2001-01-01")).visits
    assert visits.status.tolist() == ["", "", "done"] and visits.hours.sum() == pytest.approx(25)


@pytest.mark.parametrize("start", ["2003-10-31", "2003-11-01", "2004-01-02", "2004-04-02"])
def test_hours_on_an_order_count_across_the_end_of_a_season_or_a_year(tmp_path, start):
    done = [logged("2003-10-28", 9), logged("2003-10-30", 9)]
    result = plan(tmp_path, days(1, start), [STOPPED | {"hours": 20}], done)
    assert result.visits.hours.tolist() == [2]


@pytest.mark.parametrize(
    ("since", "row", "counts"),
    [
        (None, logged("2003-04-04", 3), False),
        ("2003-06-08 10:00", logged("2003-04-04", 3), False),
        ("2003-06-08 10:00", logged("2003-06-09", 3), True),
        ("2003-06-08 13:00", logged("2003-06-08", 3, end="12:59"), False),
        ("2003-06-08 13:00", logged("2003-06-08", 3, end="17:00"), True),
        ("2003-06-08 13:00", logged("2003-06-08 09:00", 3), False),
        # With no end, its three hours must fit before the window closes at 20:00.
        ("2003-06-08 17:00", logged("2003-06-08", 3), True),
        ("2003-06-08 17:01", logged("2003-06-08", 3), False),
    ],
)
def test_a_reset_in_the_log_closes_only_a_fault_that_came_before_it(tmp_path, since, row, counts):
    orders = [STOPPED | {"order": "Reset", "since": since}]
    result = plan(tmp_path, days(1), orders, [row | {"work": "reset"}])
    assert orders_of(result).status.tolist() == ["closed" if counts else "planned"]
    assert bool(alerts_of(result, "stopped")) != counts
    assert has_warning(result, "no since or not_before") == (since is None)


def test_a_row_marked_done_closes_one_of_two_resets_however_long_it_took(tmp_path):
    orders = [STOPPED | {"order": "reset", "since": f"2003-06-0{day}"} for day in (7, 8)]
    result = plan(tmp_path, days(1), orders, [logged("2003-06-09", 5, "reset", status="done")])
    assert orders_of(result).hours_left_before.tolist() == [0, 3]


@pytest.mark.parametrize(
    ("row", "advice"),
    [
        (logged("2003-06-09", 3, turbines="T4"), "has that order on T0"),
        (logged("2003-06-09", 3, "reset"), "write WO-1 in the log's work column"),
        (logged("2003-06-07", 3, "reset"), None),
    ],
)
def test_work_that_may_be_of_an_open_order_is_an_alert_and_closes_nothing(tmp_path, row, advice):
    result = plan(tmp_path, days(1), [STOPPED | {"work": "RESET", "since": "2003-06-08"}], [row])
    assert result.visits.hours.tolist() == [3]
    told = alerts_of(result, "log-disagrees")
    assert advice in told["T0"] if advice else not told


def test_no_team_lands_before_the_fault_has_come_and_a_boat_has_sailed_to_it(tmp_path):
    result = plan(tmp_path, days(1, wind_speed=8.0), [STOPPED | {"since": "2003-06-10 11:40"}])
    assert clock(result.visits.drop_off) == ["13:00"]
    assert result.plan.lost_mwh[0] == pytest.approx(lost_mw(8) * (4 + 20 / 60), rel=1e-6)


@pytest.mark.parametrize(("marks", "is_stopped"), [({}, True), ({"stopped": ""}, False)])
def test_a_time_in_since_says_stopped_unless_a_column_says_otherwise(tmp_path, marks, is_stopped):
    order = {"order": "WO-1", "turbine": "T0", "hours": 3, "since": "2003-06-08"} | marks
    result = plan(tmp_path, days(1), [order])
    assert bool(alerts_of(result, "stopped")) == is_stopped and has_warning(result, '"since"')


def test_a_turbine_with_two_orders_runs_again_after_the_last_and_loses_its_energy_once(tmp_path):
    stop = STOPPED | {"since": "2003-06-09 12:00"}
    orders = [stop | {"order": "look"}, stop | {"order": "repair", "not_before": "2003-06-20"}]
    past = days(3 * 365, "2001-01-01", wind_speed=8.0)
    result = wakeplan.plan(
        study_in(tmp_path), days(2, wind_speed=8.0), orders=pd.DataFrame(orders), weather=past
    )
    (alert,) = result.alerts.query("kind == 'stopped'").message
    assert "mended" not in alert and f"loses {48 * lost_mw(8):,.0f} MWh more" in alert
    assert result.jobs.lost_so_far_mwh.sum() == pytest.approx(12 * lost_mw(8), rel=0.02)


def afternoon_calm(count):
    coming = days(count, wind_speed=9.0)
    return coming.assign(wind_speed=coming.wind_speed.where(coming.time.dt.hour < 14, 2.0))


@pytest.mark.parametrize("go", ["binary", "learned"])
@pytest.mark.parametrize(
    ("due", "last_pick_up"),
    [
        ("2003-06-10 12:30", "2003-06-10 12:30"),
        ("2003-06-11 09:00", "2003-06-10 20:00"),  # too early in the day for any visit
        ("2003-06-10 24:00", "2003-06-10 20:00"),
    ],
)
def test_an_order_is_done_by_its_due_minute_even_in_dearer_hours(tmp_path, go, due, last_pick_up):
    order = {"order": "WO-1", "turbine": "T0", "hours": 3, "due": due}
    result = plan(tmp_path, afternoon_calm(3), [order], strategy={"go": go})
    assert result.visits.pick_up.max() <= pd.Timestamp(last_pick_up)
    assert result.visits.hours.sum() == 3 and not alerts_of(result, "cannot-meet")


@pytest.mark.parametrize(
    ("due", "kind"),
    [("2003-06-10 12:19", "cannot-meet"), ("2003-06-09 23:00", "overdue"), ("2003-06-10", None)],
)
def test_a_due_minute_that_is_missed_is_an_alert(tmp_path, due, kind):
    result = plan(tmp_path, days(1), [STOPPED | {"due": due}])
    assert clock(result.visits.drop_off) == [FIRST_LANDING]
    assert set(result.alerts.kind) - {"stopped"} == ({kind} if kind else set())


@pytest.mark.parametrize("day", ["fixed", "routed"])
@pytest.mark.parametrize("start", ["2003-11-02", "2004-01-15"])
def test_overdue_routine_work_is_planned_after_its_season(tmp_path, day, start):
    done = [logged("2003-05-02", 1, "lift", "T3")]
    result = plan(tmp_path, days(1, start), done=done, work=[LIFT, SERVICE], strategy={"day": day})
    assert result.visits[["work", "hours"]].values.tolist() == [["lift", 3]]
    assert (
        "due on 30 October 2003, and has 3 hours of work left" in alerts_of(result, "overdue")["T3"]
    )


@pytest.mark.parametrize("day", ["fixed", "routed"])
def test_work_that_a_storm_keeps_past_its_season_is_planned_for_the_first_calm(tmp_path, day):
    coming = days(4, "2003-10-30")
    coming.loc[coming.time < "2003-11-02", "wave_height"] = 4.0
    result = plan(tmp_path, coming, work=[LIFT, SERVICE], strategy={"day": day})
    assert result.plan.decision.tolist() == ["wait"] * 3 + ["go"]
    assert result.visits.work.tolist() == ["lift"]


def test_overdue_work_done_in_winter_leaves_the_next_seasons_job_whole(tmp_path):
    done = [logged("2003-05-02", 1, "lift", "T3"), logged("2003-11-02", 3, "lift", "T3")]
    result = plan(tmp_path, days(1, "2004-04-02"), done=done, work=[LIFT])
    assert result.jobs.hours_left_before.tolist() == [4] and not alerts_of(result, "overdue")


def test_in_the_next_season_one_visit_does_the_overdue_job_and_its_successor(tmp_path):
    done = [logged("2003-05-02", 1, "lift", "T3")]
    result = plan(tmp_path, days(2, "2004-04-02"), done=done, work=[LIFT])
    assert result.visits.hours.sum() == 4 and list(alerts_of(result, "overdue")) == ["T3"]
    done += [logged("2004-04-02", 4, "lift", "T3")]
    later = plan(tmp_path, days(1, "2004-04-03"), done=done, work=[LIFT])
    assert later.visits.empty and later.alerts.empty


@pytest.mark.parametrize("date", ["2003-11-05", "2004-04-01"])
@pytest.mark.parametrize("first_hours", [3, 4])
def test_finishing_the_last_seasons_job_does_not_finish_this_seasons(tmp_path, date, first_hours):
    done = [logged("2003-05-02", first_hours, "lift", "T3")]
    done += [logged(date, 1, "lift", "T3", status="done")]
    result = plan(tmp_path, days(1, "2004-04-02"), done=done, work=[LIFT])
    expected = 4 if date < "2004" else 3 if first_hours == 3 else 0
    assert result.jobs.hours_left_before.tolist() == [expected]


@pytest.mark.parametrize(("hours", "left"), [(1, 2), (3, 3)])
def test_work_before_a_fault_came_counts_for_its_order_but_never_closes_it(tmp_path, hours, left):
    orders = [STOPPED | {"since": "2003-06-09"}]
    result = plan(tmp_path, days(1), orders, [logged("2003-04-04", hours)])
    assert result.visits.hours.tolist() == [left] and list(alerts_of(result, "stopped")) == ["T0"]
    assert bool(alerts_of(result, "log-disagrees")) == (hours == 3)


@pytest.mark.parametrize(("date", "hours_left"), [("2003-11-01", 10), ("2004-03-25", 4)])
def test_work_between_two_seasons_is_of_the_nearer(tmp_path, date, hours_left):
    done = [logged(date, 6, "service", "T1")]
    result = plan(tmp_path, days(1, "2004-04-02"), done=done, work=[SERVICE])
    assert result.jobs.hours_left_before.tolist() == [hours_left]


@pytest.mark.parametrize("status", ["", "done"])
def test_an_orders_finished_operation_takes_its_own_hours(tmp_path, status):
    orders = "order,turbine,hours,status\n000124,T0,4,CNF\n000124,T0,6,REL\n"
    done = [logged("2003-06-08", 4, "124", status=status), logged("2003-06-09", 1, "124.0")]
    assert plan(tmp_path, days(1), orders, done).visits.hours.tolist() == [5]


def test_a_log_that_begins_this_season_makes_nothing_of_the_last_overdue(tmp_path):
    done = [logged("2003-10-20", 1, "WO-0"), logged("2004-04-01", 1, "service", "T1")]
    result = plan(tmp_path, days(1, "2004-04-02"), done=done, work=[LIFT, SERVICE])
    assert result.jobs.work.tolist() == ["lift", "service"] and not alerts_of(result, "overdue")


def test_turbines_vessels_and_work_are_matched_in_any_letter_case(tmp_path):
    done = [logged("2003-06-10", 9, "SERVICE", "t1", vessel="BOAT")]
    orders = [STOPPED | {"turbine": "t0", "work": "Reset"}]
    keys = {"work": [RESET, SERVICE], "strategy": {"vessel": ["novel", "boat"]}}
    result = plan(tmp_path, days(1), orders, done, **keys)
    assert result.jobs[["turbine", "hours_left_before"]].values.tolist() == [["T1", 1], ["T0", 3]]
    assert result.trips.vessel.tolist() == ["novel"]


def test_the_terminal_names_the_columns_that_were_not_used(tmp_path):
    HISTORY.to_csv(tmp_path / "past.csv", index=False)
    days(1).to_csv(tmp_path / "week.csv", index=False)
    (tmp_path / "orders.csv").write_text("order,turbine,hours,Turbine down?\nA,T0,3,yes\n")
    (tmp_path / "log.csv").write_text("date,turbines,hours,Remarks\n2003-06-09,T0,1,fine\n")
    study = write_study(tmp_path, weather={"file": "past.csv"}, **study_in(tmp_path))
    flags = {"forecast": "week.csv", "orders": "orders.csv", "done": "log.csv", "out": "out"}
    told = run("plan", study, *(f"--{key}={tmp_path / name}" for key, name in flags.items())).stderr
    assert '"Remarks"' in told and '"Turbine down?" is not used' in told
    assert "orders.columns.stopped" in told
    assert "A visit on 10 June 2003 finishes it." in (tmp_path / "out/report.html").read_text()


#: What each status means, by the manual.
STATES = {"": None, "open": "open", "REL PRC": "open", "odd": "open", "WMATL": "on-hold"}
STATES |= {"TECO": "closed", "cancelled": "closed"}


def random_lists(seed):
    """A forecast's first day, and orders and a log around it. Each order has its own hours."""
    random = np.random.default_rng(seed)
    first = pd.Timestamp(random.choice(["2003-06-10", "2003-10-30", "2003-12-30", "2004-03-30"]))

    def times(count, least_days, most_days):
        minutes = random.integers(1440 * least_days, 1440 * most_days, count)
        return pd.Series(first + pd.to_timedelta(minutes, "m"))

    count = int(random.integers(1, 12))
    orders = pd.DataFrame(
        {
            "order": [random.choice([f"WO-{at}", "reset", "lift"]) for at in range(count)],
            "turbine": [f"T{each}" for each in random.integers(4, size=count)],
            "hours": 1 + np.arange(count) / 2,
            "remaining_hours": random.choice([np.nan, np.nan, np.nan, 0, 2], count),
            "since": times(count, -9, 5).where(random.random(count) < 0.7),
            "not_before": times(count, -3, 5).where(random.random(count) < 0.3),
            "due": times(count, -2, 9).where(random.random(count) < 0.4),
            "stopped": random.choice(["yes", "no"], count),
            "status": random.choice(list(STATES), count),
        }
    ).drop_duplicates(["order", "turbine"], ignore_index=True)
    rows = orders.sample(int(random.integers(9)), replace=True, random_state=seed)
    log = pd.DataFrame(
        {
            "date": times(len(rows), -200, 0).dt.normalize().to_numpy(),
            "turbines": np.where(random.random(len(rows)) < 0.9, rows.turbine, "T5"),
            "hours": random.choice([0.5, 3, 8], len(rows)),
            "work": rows.order.to_numpy(),
            "status": random.choice(["", "", "done"], len(rows)),
        }
    )
    return first, orders, log


@pytest.mark.parametrize("seed", long_but_for(range(30), quick=[3, 25, 26, 29]))
def test_every_order_is_accounted_for_and_every_stopped_turbine_has_an_alert(tmp_path, seed):
    first, orders, log = random_lists(seed)
    coming = days(3, first, wave_height=[1.0, 1.0, 3.0][seed % 3])
    study = study_in(tmp_path, [RESET, LIFT], {"day": ["routed", "fixed"][seed % 2]})
    result = wakeplan.plan(study, coming, orders=orders, done=log, weather=HISTORY)
    jobs = result.jobs[result.jobs.is_order].set_index("hours")
    assert sorted(jobs.index) == orders.hours.tolist() and result.jobs.reason.str.len().min() > 10
    stopped, disputed = alerts_of(result, "stopped"), alerts_of(result, "log-disagrees")
    for order in orders.itertuples():
        job, state = jobs.loc[order.hours], STATES[order.status]
        own = log[(log.work == order.order) & (log.turbines == order.turbine)]
        assert (job.turbine, job.work) == (order.turbine, order.order)
        if state == "closed":
            assert job.status == "closed"
        elif job.status == "closed":
            is_used_up = own.hours.sum() >= order.hours or order.remaining_hours == 0
            assert (own.status == "done").any() or (state is None and is_used_up)
            assert order.turbine in disputed or (state is None and order.stopped == "no")
        else:
            assert (job.status == "on-hold") == (state == "on-hold")
            assert (job.status == "planned") == (job.hours_left < job.hours_left_before)
            assert order.stopped == "no" or order.turbine in stopped
            if order.order.startswith("WO") and (own.status == "done").any():
                assert order.turbine in disputed and order.since > own.date.min()
