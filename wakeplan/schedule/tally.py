"""Working some seasons under one strategy, and adding up what that did and cost."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.arrays import Floats, Ints
from wakeplan.schedule.backlog import NEVER, Backlog
from wakeplan.schedule.dates import clock_of
from wakeplan.schedule.day_loop import Shift, work_season
from wakeplan.schedule.fleet import Fleet
from wakeplan.schedule.forecast_error import season_as_forecast
from wakeplan.schedule.losses import Stops, distinct_rows, stops_of
from wakeplan.schedule.rule_tables import certainty_rows
from wakeplan.schedule.season import Season
from wakeplan.schedule.setting import Setting
from wakeplan.schedule.strategy import Strategy

Columns = dict[str, Any]


@dataclass(frozen=True, eq=False)
class Tally:
    #: One row per year and run.
    totals: pd.DataFrame
    #: The stops and the trips of the first run.
    schedule: pd.DataFrame
    trips: pd.DataFrame
    #: For a learned rule, one row per year and chance of finishing.
    certainty: pd.DataFrame


def tally_years(setting: Setting, strategy: Strategy, years: list[int]) -> Tally:
    """The wake model is asked about all the years at once, since that is its quickest."""
    runs = setting.runs(strategy)
    by_year, trips_by_year, late, certainty = [], [], [], []
    for year in years:
        season = setting.season(strategy, year)
        seen = season_as_forecast(setting, strategy, season)
        fleet, backlog = (
            Fleet(setting, strategy, seen, season),
            setting.campaign.backlog(setting.farm, year, runs),
        )
        shifts = list(work_season(setting, strategy, seen, fleet, backlog))
        late.append(_late_turbines(backlog, shifts))
        if strategy.go == "learned":
            certainty.append(certainty_rows(setting, strategy, year))
        by_year.append(_work(season, shifts, runs, len(setting.farm)))
        trips_by_year.append(_trips(setting, strategy, season, fleet, shifts))
    work, trips = _joined(by_year), _joined(trips_by_year)

    stops = stops_of(work["hours"], setting.campaign.shift_start_h)
    of_stop = {name: values[stops.shift] for name, values in work.items() if name != "hours"}
    lost, revenue = setting.meter(setting.weather).of_stops(of_stop["date"], stops)
    representative = _representative_mwh(setting, of_stop, stops)

    def total(rows: Columns, values: Any) -> Floats:
        cell = np.searchsorted(years, rows["year"]) * runs + rows["run"]
        return np.bincount(cell, values, len(years) * runs).astype(float)

    totals = {
        "year": np.repeat(years, runs),
        "run": np.tile(np.arange(runs), len(years)),
        "lost_mwh": total(of_stop, lost),
        "lost_representative_mwh": total(of_stop, representative),
        "lost_revenue": total(of_stop, revenue),
        "turbines_late": np.concatenate(late),
        "shifts_done": total(work, (work["hours"] > 0).sum(axis=1)),
        "trips": total(trips, None),
        "failed_trips": total(trips, trips["served"] == 0),
        "technician_days": total(trips, trips["technicians"]),
        "cost": total(trips, trips["cost"]),
        "co2_t": total(trips, trips["co2_t"]),
        "co2_failed_t": total(trips, trips["co2_t"] * (trips["served"] == 0)),
    }
    first = np.flatnonzero(of_stop["run"] == 0)
    schedule = {
        "year": of_stop["year"][first],
        "date": of_stop["date"][first],
        "start": [clock_of(hours) for hours in stops.start_h[first].tolist()],
        "end": [clock_of(hours) for hours in stops.end_h[first].tolist()],
        "turbines": [setting.farm.name_set(row.nonzero()[0]) for row in stops.stopped[first]],
        "lost_mwh": lost[first],
        "lost_representative_mwh": representative[first],
        "lost_revenue": revenue[first],
        "wind_direction_deg": of_stop["direction_deg"][first],
        "wind_speed_10m": of_stop["wind_speed_10m"][first],
    }
    first_trips = {
        name: values[trips["run"] == 0] for name, values in trips.items() if name != "run"
    }
    first_trips["vessel"] = np.array(strategy.vessel)[first_trips["vessel"]]
    return Tally(
        pd.DataFrame(totals),
        pd.DataFrame(schedule),
        pd.DataFrame(first_trips),
        pd.concat(certainty or [pd.DataFrame()]),
    )


def _day_numbers(shifts: list[Shift]) -> Ints:
    return np.array([shift.day.number for shift in shifts], dtype=int)


def _work(season: Season, shifts: list[Shift], runs: int, turbines: int) -> Columns:
    """One entry for each day and run with work done."""
    hours = np.reshape([shift.hours for shift in shifts], (len(shifts), runs, turbines))
    shift, run = np.nonzero(hours.sum(axis=2))
    day = _day_numbers(shifts)[shift]
    return {
        "year": np.full(len(day), season.year),
        "run": run,
        "date": season.dates[day],
        "hours": hours[shift, run],
        "direction_deg": season.direction_deg[day],
        "wind_speed_10m": season.wind_speed_10m[day],
        "wind_speed_hub": season.wind_speed_hub[day],
    }


def _trips(
    setting: Setting, strategy: Strategy, season: Season, fleet: Fleet, shifts: list[Shift]
) -> Columns:
    """One entry for each vessel that left port, on each day and run."""
    shape = (len(shifts), 3, len(strategy.vessel), setting.runs(strategy))
    planned, technicians, served = (
        np.reshape([shift.sailing for shift in shifts], shape).astype(int).swapaxes(0, 1)
    )
    shift, vessel, run = sailed = technicians.nonzero()
    day, trips = _day_numbers(shifts)[shift], setting.trips(strategy)
    costs = [trip.cost(technicians[sailed], setting.campaign.shift_hours) for trip in trips]
    return {
        "year": np.full(len(day), season.year),
        "run": run,
        "date": season.dates[day],
        "vessel": vessel,
        "technicians": technicians[sailed],
        "planned": planned[sailed],
        "served": served[sailed],
        "p_transfer": np.array([crewing.p_transfer for crewing in fleet.at_sea])[vessel, day],
        "p_seasick": np.array([crewing.p_seasick for crewing in fleet.at_sea])[vessel, day],
        "cost": np.choose(vessel, costs),
        "co2_t": np.array([trip.co2_tonnes for trip in trips])[vessel],
    }


def _joined(parts: list[Columns]) -> Columns:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def _late_turbines(backlog: Backlog, shifts: list[Shift]) -> Ints:
    """For each run, the turbines that were not done by their due date."""
    in_time = sum(shift.hours * (shift.day.number <= backlog.due_day) for shift in shifts)
    return (backlog.after(np.asarray(in_time)).unfinished & (backlog.due_day < NEVER)).sum(axis=1)


def _representative_mwh(setting: Setting, of_stop: Columns, stops: Stops) -> Floats:
    """The loss if the day's representative wind had blown throughout."""
    distinct, copy_of = distinct_rows(of_stop["date"].astype(int), stops.stopped)
    wind, engine = (
        (of_stop["direction_deg"][distinct], of_stop["wind_speed_hub"][distinct]),
        setting.engine,
    )
    lost_mw = engine.power_mw(*wind) - engine.power_mw(*wind, stops.stopped[distinct])
    return lost_mw[copy_of] * (stops.end_h - stops.start_h)
