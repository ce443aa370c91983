"""Years that are worked side by side give the tables of years that are worked in turn."""

import gc
import threading

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

import wakeplan
from tests.helpers import SMALL_FARM, made_weather
from tests.operations_helpers import study_with
from wakeplan.campaign import seasons
from wakeplan.campaign.rules.non_binary import periods_of
from wakeplan.planner.job_prospects import JobProspects
from wakeplan.planner.prices import WorkPrices
from wakeplan.simulation import site_years
from wakeplan.simulation.hindcast import run
from wakeplan.strategies.strategy import WindLimit

WEATHER = made_weather(end="2005-12-31 23:00")


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr("joblib.cpu_count", lambda: 2)


def assert_same(one, other):
    for name, table in one.tables.items():
        assert_frame_equal(table, other.tables[name], check_exact=True)
    assert one.run == other.run


def calls_of(monkeypatch, module, name):
    """A list that gets the second argument of each call of that function."""
    function, calls = getattr(module, name), []
    monkeypatch.setattr(module, name, lambda *given: calls.append(given[1]) or function(*given))
    return calls


@pytest.mark.parametrize(
    ("season", "groups"),
    [
        (["05-01", "06-30"], [[2001, 2002, 2003, 2004, 2005]]),
        (["02-10", "03-31"], [[2001, 2002, 2003], [2004], [2005]]),
    ],
)
def test_a_campaigns_years_share_a_policy_and_do_as_each_does_alone(monkeypatch, season, groups):
    keys = [
        {"go": "non-binary", "sets": "optimized", "start": f"{season[1][:2]}-01"},
        {"vessel": ["regular", "novel"], "sets": "worst", "crew": "cost-loss"},
        {"vessel": ["novel", "regular"], "crew": "fixed", "forecast_error": {"preset": "measured"}},
    ]
    study = {
        "farm": SMALL_FARM,
        "campaign": {"hours_per_turbine": 35, "season": season, "days_off": ["Sunday"]},
        "crew": {"technicians": 9},
        "strategies": [{"name": f"s{at}", "set_size": 2} | each for at, each in enumerate(keys)],
        "replications": 3,
    }
    worked = calls_of(monkeypatch, seasons, "_work_side_by_side")
    together = wakeplan.hindcast(study, weather=WEATHER)
    assert worked == len(keys) * groups
    assert (together.trips.served < together.trips.planned).any()

    monkeypatch.setattr(seasons, "_policy_key", lambda history, year: year)
    assert_same(together, wakeplan.hindcast(study, weather=WEATHER))


@pytest.mark.long
@pytest.mark.parametrize("year", [2001, 2004])
def test_a_wind_limit_starts_on_its_date_in_a_leap_year_too(year):
    """1 February is 182 days before 2 August, or 183 in a leap year."""
    limits = [WindLimit(start=start, max_wind_speed=5) for start in ("02-01", "09-01")]
    dates = np.arange(f"{year}-08-02", f"{year}-10-01", dtype="datetime64[D]")
    assert periods_of(limits, dates) == [0] * 30 + [1] * 30


def test_a_campaign_on_threads_gives_the_tables_of_one_core(monkeypatch):
    monkeypatch.setattr(run, "TURBINES_FOR_THREADS", 1)
    strategies = [{"name": "a", "go": "learned", "crew": "fixed"}, {"name": "b", "go": "foresight"}]
    campaign = {"hours_per_turbine": 20, "season": ["05-01", "06-10"]}
    study = {"farm": SMALL_FARM, "campaign": campaign, "strategies": strategies, "replications": 3}
    assert_same(*(wakeplan.hindcast(study, weather=WEATHER, jobs=jobs) for jobs in (1, 2)))


@pytest.mark.long
@pytest.mark.parametrize(
    ("fault", "years_worked"),
    [
        ({"hours": 3, "failures_per_year": 1}, [2001, 2002, 2003, 2003, 2004, 2005]),
        # No fault is ever mended, so no guess at those that a year takes over can be right.
        (
            {"hours": 3, "failures_per_year": 1, "max_hub_wind": 0.1},
            [2001, 2002, 2003, 2003, 2004, 2004, 2005, 2005],
        ),
    ],
)
def test_routed_years_on_threads_give_the_tables_of_one_core(monkeypatch, fault, years_worked):
    monkeypatch.setattr(site_years, "LEAST_YEARS_OF_A_STRETCH", 2)
    study = study_with([{"name": "service", "hours": 4}, {"name": "trip"} | fault])
    in_turn = wakeplan.hindcast(study, weather=WEATHER, jobs=1)
    worked = calls_of(monkeypatch, site_years, "work_days")
    assert_same(in_turn, wakeplan.hindcast(study, weather=WEATHER, jobs=2))
    assert sorted(worked) == years_worked


def test_an_interruption_stops_the_other_threads_at_their_years_end(monkeypatch):
    monkeypatch.setattr(site_years, "LEAST_YEARS_OF_A_STRETCH", 2)
    work_days, threads = site_years.work_days, {}
    has_begun, is_interrupted = threading.Event(), threading.Event()

    def interrupted_in_2001(history, year, *others):
        threads[year] = threading.current_thread()
        if year == 2001:
            has_begun.wait(30)
            raise KeyboardInterrupt
        has_begun.set()
        is_interrupted.wait(30)
        return work_days(history, year, *others)

    monkeypatch.setattr(site_years, "work_days", interrupted_in_2001)
    with pytest.raises(KeyboardInterrupt):
        wakeplan.hindcast(study_with([{"name": "service", "hours": 4}]), weather=WEATHER, jobs=2)
    is_interrupted.set()
    threads[2003].join()
    assert sorted(threads) == [2001, 2003]


@pytest.mark.long
def test_a_years_learned_tables_are_freed_without_the_garbage_collector():
    work = [{"name": "service", "hours": 4}, {"name": "trip", "hours": 3, "failures_per_year": 1}]
    study = study_with(work, {"go": "learned"})
    gc.collect()
    gc.disable()  # the command collects so seldom that many years of cycles would pile up
    try:
        wakeplan.hindcast(study, weather=WEATHER, jobs=1)
        assert not [o for o in gc.get_objects() if type(o) in (JobProspects, WorkPrices)]
    finally:
        gc.enable()
