"""A life whose routine work the scheduler plans, and one that tests a sized fleet."""

import pandas as pd
import pytest

import wakeplan
from tests.helpers import SMALL_FARM, made_weather, run, steady_weather, write_study
from tests.life.lives import SHIP, WEARS_OUT, hours_down, spans

WEATHER = made_weather("2001-01-01", "2003-12-31 23:00")
WORK = [
    {"name": "service", "hours": 25, "spares_cost": 900},
    {"name": "reset", "hours": 3, "failures_per_year": 4, "spares_cost": 20},
]
STUDY = {
    "farm": SMALL_FARM,
    "replications": 1,
    "hire": "season",
    "strategies": [
        {"name": "asap", "set_size": 2},
        {"name": "calm", "set_size": 2, "go": "non-binary", "day": "routed"},
    ],
    "lifetime": {"years": 3, "resample": False},
}


def lifetime(lifetime=None, fleet=None, **keys):
    study = STUDY | keys | {"lifetime": STUDY["lifetime"] | (lifetime or {})}
    return wakeplan.lifetime(study, weather=WEATHER, fleet=fleet, jobs=1)


@pytest.mark.long
@pytest.mark.parametrize("work", [WORK, [{"name": "service", "hours": 25}]])
def test_a_study_of_work_lives_the_years_of_its_hindcast(work):
    life = lifetime(work=work)
    hindcast = wakeplan.hindcast(STUDY | {"work": work}, weather=WEATHER, jobs=1).years
    lived = life.years
    trips = lived.charter_cost + lived.fuel_cost + lived.technicians_cost
    assert [
        *lived.lost_mwh,
        *trips,
        *lived.standing_cost,
        *lived.repairs_cost,
        *lived.failures,
    ] == pytest.approx(
        [
            *hindcast.lost_mwh,
            *hindcast.cost,
            *hindcast.standing_cost,
            *hindcast.spares_cost,
            *hindcast.faults,
        ]
    )
    assert life.components.query("component == 'service'").tasks_done.tolist() == [6, 6]


@pytest.mark.long
def test_a_life_makes_the_visits_of_the_hindcast_with_the_same_weather_and_faults():
    for strategy in STUDY["strategies"]:
        keys = {"work": WORK, "strategies": [strategy]}
        visits = wakeplan.hindcast(STUDY | keys, weather=WEATHER, jobs=1).visits
        lived = spans(lifetime(**keys), "working")
        pick_up_h = (visits.pick_up - WEATHER.time[0]) / pd.Timedelta("1h")
        assert set(visits.work) == {"service", "reset"}

        def by_stay(turbine, work, hours, end_h):
            table = pd.DataFrame({"turbine": turbine.astype(int), "day": end_h // 24})
            table = table.assign(work=work, hours=hours, end_h=end_h)
            table["end_h"] = table.groupby(["turbine", "day"]).end_h.transform("max")
            return table.round(6).sort_values(list(table), ignore_index=True)

        pd.testing.assert_frame_equal(
            by_stay(lived.turbine, lived.work.str.split(":").str[0], lived.hours, lived.end_h),
            by_stay(visits.turbine, visits.work, visits.hours, pick_up_h),
            check_dtype=False,
        )


def test_a_strategy_services_a_turbine_while_another_outage_keeps_it_off():
    """The rule waits for the light winds of other years, until the gearbox's outage is cheaper."""
    weather = steady_weather(end="2004-12-31 23:00", wind_speed=5.0)
    weather.loc[weather.time.dt.year == 2001, "wind_speed"] = 11.0
    gearbox = {"name": "gearbox", "corrective": {"hours": 240, "vessel": "ship"}} | WEARS_OUT
    keys = {"components": [gearbox], "fleet": {"ship": {"owned": 1}}, "resample": False}
    study = STUDY | {
        "strategies": [{"name": "a", "go": "learned", "day": "routed"}],
        "farm": {"layout": {"rows": 1, "columns": 1}},
        "vessels": {"ship": SHIP},
        "work": [{"name": "service", "hours": 5}],
        "lifetime": {"years": 1, "strategies": ["a"]} | keys,
    }
    life = wakeplan.lifetime(study, weather=weather, jobs=1)
    (outage,) = spans(life, "down").query("work == 'gearbox: corrective'").itertuples()
    (service,) = spans(life, "working").query("work == 'service: scheduled'").itertuples()
    assert outage.start_h < service.start_h < service.end_h < outage.end_h
    assert life.components.set_index("component").lost_mwh["service"] == 0


def test_a_strategy_takes_over_the_yearly_service_and_keeps_it_to_the_season():
    components = [
        {
            "name": "service",
            "every_days": 365,
            "scheduled": {"hours": 20, "vessel": "regular", "stops": "working"},
        },
        {
            "name": "gearbox",
            "failures_per_year": 0.5,
            "corrective": {"hours": 200, "vessel": "ship"},
        },
    ]
    keys = {"components": components, "fleet": {"regular": {"held": 1}, "ship": {"owned": 1}}}
    alone = lifetime(keys, vessels={"ship": SHIP})
    planned = lifetime(keys | {"strategies": ["asap", "calm"]}, vessels={"ship": SHIP})

    def service_days(result):
        return spans(result, "working").query("work == 'service: scheduled'").start_h % 8760 / 24

    assert service_days(planned).between(90, 304).all()
    assert not service_days(alone).between(90, 304).all()
    assert planned.summary.failures.tolist() == [alone.summary.failures[0]] * 2
    asap, calm = planned.components.query("component == 'service'").lost_mwh
    assert calm < asap / 2


def test_a_season_over_the_new_year_is_worked_once_though_its_years_are_drawn_apart():
    """The life is 2002 three times over, and begins with what the season of 2001 had left."""
    campaign = {"season": ["12-20", "03-31"], "hours_per_turbine": 30}
    visits = wakeplan.hindcast(STUDY | {"campaign": campaign}, weather=WEATHER).visits
    taken_over = visits.query("strategy == 'asap' and year == 2001 and date >= '2002'").hours.sum()
    assert taken_over > 0 and visits.query("strategy == 'asap'").date.max().year == 2002
    life = lifetime({"strategies": "asap"}, campaign=campaign)
    assert 3 * hours_down(life, 6) == pytest.approx(taken_over + 3 * 6 * 30)


@pytest.mark.long
def test_a_lifes_trips_fail_on_the_hindcasts_days_in_a_season_over_the_new_year():
    keys = {
        "campaign": {"season": ["10-01", "03-31"]},
        "work": [{"name": "service", "hours": 1500}],
        "strategies": [{"name": "a", "set_size": 1, "day": "routed", "crew": "fixed"}],
    }
    trips = wakeplan.hindcast(STUDY | keys, weather=WEATHER, jobs=1).trips
    trips = trips[trips.date.dt.year == 2002]
    worked = trips.query("served > 0").date.dt.day_of_year
    assert 20 < len(worked) < len(trips) - 5
    lived = spans(lifetime({"years": 1}, **keys), "working")
    assert set(lived.start_h // 24 + 1) == set(worked)


def test_a_study_of_work_is_sized_by_its_hours_and_its_fleet_lives_as_planned():
    sized = wakeplan.size(STUDY | {"work": WORK}, weather=WEATHER)
    hours = sized.categories.set_index("category")
    assert hours.technician_hours.tolist() == [6 * 25 * 2, 6 * 4 * 3 * 2]
    assert hours.down_hours["reset"] == pytest.approx(24 * (3 + 40 / (22 * 1.852)))
    assert (sized.fleet["count"].tolist(), sized.staff["count"].tolist()) == ([1], [2])
    costs = lifetime(work=WORK, fleet=sized).planned.set_index("cost")
    assert costs.planned["technicians"] == costs.simulated["technicians"] == 2 * 60 * 12 * 180
    assert costs.loc["vessels", ["planned", "simulated"]].between(365 * 8000, 375 * 8000).all()


def test_the_files_of_a_sizing_hand_over_its_charters_and_its_staff(tmp_path):
    WEATHER.to_csv(tmp_path / "w.csv", index=False)
    swap = {
        "name": "swap",
        "per_year": 1,
        "hours": 20,
        "technicians": 4,
        "staff": "rigger",
        "vessels": "ship",
    }
    study = write_study(
        tmp_path,
        **STUDY,
        weather={"file": "w.csv"},
        vessels={"ship": SHIP | {"day_rate": 1000, "fuel_cost_per_km": 0, "late_factor": 0}},
        sizing={
            "staff": {"rigger": {"salary": 500}},
            "vessels": {"ship": {"basis": "charter"}},
            "categories": [swap],
        },
    )
    run("size", study, "--out", tmp_path / "a", "--no-report")
    printed = run("lifetime", study, "--fleet", tmp_path / "a/fleet.csv", "--out", tmp_path / "b")
    costs = pd.read_csv(tmp_path / "b/planned.csv", index_col="cost")[["planned", "simulated"]]
    assert costs[:2].to_numpy().tolist() == [[30_000, 30_000], [2000, 2000]]
    assert "The sizing planned 30,000" in printed.output


@pytest.mark.long
def test_each_life_draws_its_own_faults_as_a_hindcasts_replications_do():
    lives = lifetime(work=WORK, replications=4)
    hindcast = wakeplan.hindcast(STUDY | {"work": WORK, "replications": 4}, weather=WEATHER, jobs=1)
    assert lives.replications.groupby("strategy").lost_mwh.nunique().tolist() == [4, 4]
    assert lives.summary.lost_mwh.tolist() == pytest.approx(hindcast.summary.lost_mwh.tolist())
    assert lives.summary.failures.tolist() == pytest.approx(hindcast.summary.faults.tolist())
    assert (lives.summary.total_cost_margin > 0).all()
