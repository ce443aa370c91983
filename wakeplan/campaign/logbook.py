"""Converts a campaign's days into a logbook for the ledger."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.day_loop import LogEntry
from wakeplan.campaign.outlook import Outlook
from wakeplan.ledger.logbook import PORT, TRIP, VISIT, Logbook, Period
from wakeplan.model.minutes import DAY, day_number
from wakeplan.model.open_jobs import OpenJob


def campaign_logbook(
    periods: list[Period],
    outlooks: Sequence[Outlook],
    jobs: list[OpenJob],
    before: Backlog,
    entries: Sequence[LogEntry[Any, Any]],
) -> Logbook:
    """The logbook of seasons that were worked side by side. `before` is their starting backlog.

    `jobs` lists each season's jobs in turn. All seasons have the same turbines, with at most one
    job on each.
    """
    seasons, turbines = len(periods), before.hours_left.shape[1]
    days = _VesselDays(periods, entries, len(before.hours_left) // seasons)
    turbine_of = [each.job.turbine for each in jobs[: len(jobs) // seasons]]
    job_on = np.zeros((seasons, turbines), int)
    job_on[:, turbine_of] = np.arange(len(jobs)).reshape(seasons, -1)
    return Logbook(
        "campaign",
        periods,
        days.replications,
        jobs,
        np.arange(seasons).repeat(len(turbine_of)),
        np.tile(60 * before.hours_left[0, turbine_of], seasons),
        np.ones(len(jobs), bool),
        _trips(days, outlooks),
        _visits(days, job_on, before, outlooks[0].fleet.campaign.shift_start_h),
    )


class _VesselDays:
    """The vessel-days on which at least one case sailed. Array shapes here call each a *trip*."""

    def __init__(
        self, periods: list[Period], entries: Sequence[LogEntry[Any, Any]], replications: int
    ) -> None:
        self.replications = replications
        self.planned = [each for entry in entries for each in entry.decision.vessel_days]
        self.sailed = [each for entry in entries for each in entry.sailed]
        #: (trip,): each trip's day of the season, and its vessel's berth.
        self.day = np.array([entry.day.number for entry in entries for _ in entry.sailed], int)
        self.berth = np.array([each.berth for each in self.sailed], int)
        #: (season, trip): the midnight that begins the trip's date, in minutes from 1970.
        self.midnight = DAY * np.add.outer([day_number(p.season[0]) for p in periods], self.day)

    def by_season(self, by_trip: Sequence[np.ndarray], *more_axes: int) -> np.ndarray:
        """(season, trip, replication, ...), from each trip's (case, ...) values."""
        shape = len(by_trip), len(self.midnight), self.replications, *more_axes
        return np.reshape(by_trip, shape).swapaxes(0, 1)


def _trips(days: _VesselDays, outlooks: Sequence[Outlook]) -> np.ndarray:
    fleet, sailed = outlooks[0].fleet, days.sailed
    technicians = days.by_season([each.technicians for each in sailed])
    season, trip, replication = left_port = technicians.nonzero()
    trips, midnight = np.zeros(len(trip), TRIP), days.midnight[season, trip]
    trips["period"], trips["replication"] = season, replication
    trips["day"], trips["berth"] = midnight // DAY, days.berth[trip]
    trips["technicians"] = technicians[left_port]
    for name, vessel_days in (("planned", days.planned), ("served", sailed)):
        trips[name] = days.by_season([each.jobs for each in vessel_days])[left_port]
    trips["departs"] = midnight + 60 * np.array([each.departs_h for each in sailed])[trip]
    trips["returns"] = midnight + 60 * np.array([each.returns_h for each in sailed])[trip]
    trips["km"] = 2 * fleet.trips[0].distance_km
    trips["latest_pick_up"] = midnight + 60 * fleet.campaign.shift_end_h
    trips["starts_at"] = trips["ends_at"] = PORT
    for name in ("p_transfer", "p_seasick"):
        chances = np.array([[getattr(own, name) for own in each.crewings] for each in outlooks])
        trips[name] = chances[season, days.berth[trip], days.day[trip]]
    return trips


def _visits(days: _VesselDays, job_on: Ints, before: Backlog, start_h: float) -> np.ndarray:
    """The `VISIT` rows. `job_on` is the (season, turbine) index of each job in the logbook."""
    hours = days.by_season([each.hours for each in days.sailed], job_on.shape[1])
    is_visited = np.ascontiguousarray(hours > 0)
    visited = np.unravel_index(np.flatnonzero(is_visited), is_visited.shape)
    season, trip, replication, turbine = visited
    visits, midnight = np.zeros(len(trip), VISIT), days.midnight[season, trip]
    in_all_seasons = season * len(days.sailed) + trip
    visits["stay"] = np.arange(len(trip)) - in_all_seasons.searchsorted(in_all_seasons)
    visits["job"], visits["replication"] = job_on[season, turbine], replication
    visits["day"], visits["berth"] = midnight // DAY, days.berth[trip]
    visits["drop_off"] = midnight + 60 * start_h
    visits["minutes"] = 60 * hours[visited]
    visits["pick_up"] = visits["ends"] = visits["drop_off"] + visits["minutes"]
    shifts_so_far = is_visited.cumsum(axis=1, dtype=np.int16)[visited]
    visits["finishes_job"] = shifts_so_far == before.shifts_left[0, turbine]
    return visits
