"""The planner of a lifetime simulation: a free vessel takes the most urgent work that fits.

Vessels work in one of the three ways of Li et al. 2024: by day from port, staying at the farm, or
jacked up.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from wakeplan.access.trip import sailing_hours
from wakeplan.access.vessel import Vessel
from wakeplan.access.windows import Windows
from wakeplan.model.minutes import DAY, NO_DAY
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.plan import Plan
from wakeplan.model.state import SiteState
from wakeplan.model.voyage import Stay, Voyage

#: The hour that stands for "never" in a plan, such as the start of a window that does not come.
NEVER_H = 24 * NO_DAY


class BoatType:
    """A type of vessel at one site, with the weather windows in which its teams can work."""

    def __init__(self, name: str, vessel: Vessel, distance_km: float, windows: Windows) -> None:
        self.name, self.vessel, self.distance_km, self.windows = name, vessel, distance_km, windows
        self.transit_h = sailing_hours(distance_km, vessel.speed_knots)
        self.transfer_h = vessel.transfer_minutes / 60
        #: A day boat sails out and home within each window. The others wait at the farm.
        self.is_day_boat = not (vessel.stays_offshore or vessel.jack_hours)
        self.commute_h = self.transit_h if self.is_day_boat else 0

    def window_needed(self, hours_left: float) -> float:
        """The shortest useful weather window for a job, in hours, if no jacking up is needed."""
        work_h = min(self.vessel.min_window_hours, hours_left)
        return 2 * self.commute_h + 2 * self.transfer_h + work_h

    def next_window(self, after_h: float, job: OpenJob) -> tuple[float, float]:
        """The opening and closing hours of the next window long enough for `job`; or infinity."""
        return self.windows.first(after_h, self.window_needed(job.exact_hours))


class BoatOutlook(NamedTuple):
    """The weather ahead of a boat that is free, or has a free team, and the resources at hand."""

    #: The current time, in unrounded hours from the start of the farm's life.
    now_h: float
    berth: int
    boat: BoatType
    #: How many technicians of each type are free, where their number is limited.
    free_staff: Mapping[str, int]
    #: How many boats of each type are on duty.
    on_duty: Mapping[str, int]
    #: If only one team is free: the hour at which it must stop work to be fetched.
    team_stops_h: float | None = None
    #: If the boat is jacked up: the turbine beside which it stands.
    turbine: int | None = None


class GreedyPlanner:
    """Gives a free boat its next jobs in order of priority, with no regard for cost or wakes."""

    def decide(self, state: SiteState, outlook: BoatOutlook, /) -> Plan:
        """One voyage for the free boat, or none if there is no job that it can take."""
        now_h, berth, boat, _, _, stops_h, _ = outlook
        waiting, vessel = _jobs_with_staff(state, outlook), boat.vessel
        if not (first := next(waiting, None)):
            return Plan()
        if not (boat.is_day_boat or berth in state.voyages):  # it chooses once it is at the farm
            return _plan(outlook, [], now_h, NEVER_H, boat.transit_h)
        if vessel.jack_hours:  # each part of a lift waits for a window of its own
            return _plan(outlook, [first], now_h, NEVER_H, 0)
        if stops_h is not None:
            if stops_h - now_h - boat.transfer_h < min(vessel.min_window_hours, first.exact_hours):
                return Plan()
            return _plan(outlook, [first], now_h, stops_h + boat.transfer_h, 0)
        start_h, end_h = boat.next_window(now_h, first)
        if start_h > now_h:  # the other teams get their jobs when the window opens
            return _plan(outlook, [first], min(start_h, NEVER_H), end_h, boat.commute_h)
        jobs, aboard, on_site_h = [first], first.job.technicians, end_h - 2 * boat.commute_h - now_h
        while len(jobs) < vessel.teams and (job := next(waiting, None)):
            work_h = on_site_h - 2 * (len(jobs) + 1) * boat.transfer_h
            aboard += job.job.technicians
            if work_h < min(vessel.min_window_hours, job.exact_hours) or aboard > vessel.seats:
                break
            jobs.append(job)
        return _plan(outlook, jobs, now_h, end_h, boat.commute_h)


def _jobs_with_staff(state: SiteState, outlook: BoatOutlook) -> Iterator[OpenJob]:
    """The boat's waiting jobs in order of priority, skipping any that lack free technicians.

    A team is kept back for the first job of each other type of boat, if that job is more urgent.
    Otherwise busy boats would starve that type of technicians.
    """
    queues, own, turbine = state.jobs.queues, outlook.boat.name, outlook.turbine
    free, rivals = dict(outlook.free_staff), []
    if free:
        others = (name for name, boats in outlook.on_duty.items() if boats and name != own)
        rivals = [each for name in others for each in queues.get((name,), ())[:1]]
    for each in queues.get((own,), ()):
        if each.has_team or (turbine is not None and turbine != each.job.turbine):
            continue
        if staff := each.job.staff:
            spare = free[staff] - each.job.technicians
            for rival in rivals:
                if not rival.has_team and rival.job.staff == staff and rival.turn < each.turn:
                    spare -= rival.job.technicians
            if spare < 0:
                continue
            free[staff] -= each.job.technicians
        yield each


def _plan(
    outlook: BoatOutlook, jobs: list[OpenJob], start_h: float, end_h: float, transit_h: float
) -> Plan:
    """A plan of one voyage from `start_h` to `end_h`. The first team landed is fetched last."""
    boat, stays, aboard = outlook.boat, [], 0
    departs, returns = round(60 * start_h), round(60 * min(end_h, NEVER_H))
    for place, each in enumerate(jobs, 1):
        lead = round(60 * (transit_h + place * boat.transfer_h))
        minutes = max(min(each.minutes_left, returns - departs - 2 * lead), 0)
        drop_off = departs + lead
        stays.append(Stay(each.job.turbine, drop_off, drop_off + minutes, ((each, minutes),)))
        aboard += each.job.technicians
    km = 2 * boat.distance_km if transit_h else 0.0
    return Plan((Voyage(outlook.berth, departs // DAY, departs, returns, km, aboard, (*stays,)),))
