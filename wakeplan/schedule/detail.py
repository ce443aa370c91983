"""What a hindcast's report shows beyond its tables."""

from typing import Any

import numpy as np
import pandas as pd

from wakeplan.access.risk import chance_enough_fit, chance_of_seasickness, expected_share_served
from wakeplan.access.trip import Trip
from wakeplan.schedule.rules.sets import sequential
from wakeplan.schedule.season import Day
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.strategy import Strategy
from wakeplan.schedule.summary import MEASURES, benchmarks_of
from wakeplan.site.weather.record import Weather

STATUSES = ("worked", "failed", "waited", "weathered out", "day off", "finished")
ROSE_SECTORS = 24
ROSE_SPEEDS = (0, 5, 10, 15)


def headline(
    setting: Setting, strategies: tuple[Strategy, ...], tables: dict[str, pd.DataFrame]
) -> dict[str, Any]:
    """The best strategy that can be followed and can be compared with the first, and its saving."""
    summary, baseline = tables["summary"].set_index("strategy"), strategies[0]
    measure = MEASURES[setting.objective]
    rivals = [
        each
        for each in strategies
        if each.crew == baseline.crew
        and each.go != "foresight"
        and not summary["does_less_work"][each.name]
    ] or [baseline]
    # One that never finishes has not done the job, however little it loses.
    rivals = [each for each in rivals if summary["p_finish"][each.name] >= 0.5] or rivals
    best = min(rivals, key=lambda each: round(summary[measure][each.name], 6))
    years = tables["years"].set_index(["strategy", "year"])
    facts: dict[str, Any] = {"best": best.name, "baseline": baseline.name}
    for name, column in (("saving_mwh", "lost_with_backlog_mwh"), ("saving_money", "total_cost")):
        saved = years[column][baseline.name] - years[column][best.name]
        facts[name] = {
            "mean": float(saved.mean()),
            "low": float(saved.quantile(0.05)),
            "high": float(saved.quantile(0.95)),
        }
    from_sets = _gain_from_sets(setting, best, tables) - _gain_from_sets(setting, baseline, tables)
    benchmark = benchmarks_of(strategies, setting.objective).get(best.name, best)
    return facts | {
        "foresight_objective": benchmark.objective or setting.objective,
        "from_wakes_mwh": from_sets,
        "from_timing_mwh": facts["saving_mwh"]["mean"] - from_sets,
    }


def _gain_from_sets(setting: Setting, strategy: Strategy, tables: dict[str, pd.DataFrame]) -> float:
    """The MWh a year that it loses less than if its trips had taken the turbines in sequence."""
    if strategy.set_rule == "sequential":
        return 0.0
    trips, schedule = (
        table[table["strategy"] == strategy.name] for table in (tables["trips"], tables["schedule"])
    )
    dates, hours = [], []
    for year, of_year in trips.groupby("year"):
        choose, backlog = (
            sequential(setting, strategy, setting.season(strategy, year)),
            setting.campaign.backlog(setting.farm, year),
        )
        for date, served in of_year.groupby("date")["served"].sum().items():
            shift = backlog.hours_on(choose(Day(0, 0, 0, served), backlog, np.array([served])))
            backlog = backlog.after(shift)
            dates.append(date.date())
            hours.append(shift[0])
    in_sequence = setting.meter(setting.weather).of_shifts(
        np.array(dates, "datetime64[D]"), np.reshape(hours, (-1, len(setting.farm)))
    )
    return float(in_sequence.mwh.sum() - schedule["lost_mwh"].sum()) / len(setting.years)


def calendar(setting: Setting, strategy: Strategy, trips: pd.DataFrame) -> dict[str, np.ndarray]:
    """(year, day of the season): each day's place in `STATUSES`, and the turbine-shifts done."""
    served_on = trips[trips["strategy"] == strategy.name].groupby("date")["served"].sum()
    sailed_dates = served_on.index.to_numpy("datetime64[D]")
    required = setting.campaign.backlog(setting.farm).shifts_required
    seasons = setting.other_seasons(strategy, None)
    days = min(len(season.dates) for season in seasons)
    status, done = [], []
    for season in seasons:
        in_season = slice(*sailed_dates.searchsorted([season.dates[0], season.dates[-1] + 1]))
        sailed, served = np.isin(season.dates, sailed_dates[in_season]), np.zeros(len(season.dates))
        served[sailed] = served_on.to_numpy()[in_season]
        cases = [served > 0, sailed, served.cumsum() >= required, ~season.is_open, ~season.workable]
        names = ("worked", "failed", "finished", "day off", "weathered out")
        status.append(
            np.select(cases, [STATUSES.index(name) for name in names], STATUSES.index("waited"))[
                :days
            ]
        )
        done.append(served.cumsum()[:days] / max(required, 1))
    return {"status": np.array(status), "share_done": np.array(done)}


def wind_rose(weather: Weather) -> pd.DataFrame:
    """The percentage of hours by direction (rows) and band of hub wind speed (columns)."""
    known = ~np.isnan(weather.wind_direction_deg + weather.wind_speed_hub)
    width = 360 / ROSE_SECTORS
    sector = ((weather.wind_direction_deg[known] + width / 2) // width).astype(int) % ROSE_SECTORS
    band = np.searchsorted(ROSE_SPEEDS, weather.wind_speed_hub[known], side="right") - 1
    counts = np.bincount(
        sector * len(ROSE_SPEEDS) + band, minlength=ROSE_SECTORS * len(ROSE_SPEEDS)
    )
    return pd.DataFrame(
        100 * counts.reshape(ROSE_SECTORS, -1) / max(known.sum(), 1),
        width * np.arange(ROSE_SECTORS),
        ROSE_SPEEDS,
    )


def success_by_crew(trip: Trip, turbines: int) -> pd.DataFrame:
    """The share of a set that gets a fit team, by technicians (rows) and wave height (columns)."""
    team = trip.crew.technicians_per_turbine
    waves = np.array([0.5, 1.0, 1.5, 2.0])
    seats = max(trip.vessel.seats, team * turbines)
    enough = chance_enough_fit(seats, chance_of_seasickness(waves, trip.vessel.seasickness))
    return pd.DataFrame(expected_share_served(enough, turbines, team).T, columns=waves).iloc[
        team * turbines :
    ]
