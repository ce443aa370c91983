"""What a strategy's vessels can do for a job in a day, whatever the weather, and what trips cost.

Times are minutes after the day's midnight.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np

from wakeplan.access.roster import Roster, can_form_team
from wakeplan.access.trip import least_stay_minutes, leg_minutes, transfer_minutes
from wakeplan.arrays import Bools, Dates, Floats
from wakeplan.ledger.fleet import Fleet
from wakeplan.ledger.rates import charter_cost, fuel_cost
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, whole_minutes
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.people import Skills, Technician, skills_in_words
from wakeplan.model.voyage import Voyage
from wakeplan.site.port import Port
from wakeplan.work.kinds import Workload

#: The number of technicians, trips or hours of duty that stands for no limit.
UNLIMITED = 10**9


class VesselShift(NamedTuple):
    """A shift that a vessel works, with the minutes of the day between which it may be at sea."""

    berth: int
    shift: int
    opens: int
    closes: int


class Resources(NamedTuple):
    """The vessels and teams that a fleet has for jobs with the same vessels, team and skills."""

    #: The berths of the vessels that may do such jobs, and have seats for the team.
    berths: list[int]
    #: The indices in `Logistics.vessel_shifts` of those vessels' shifts that can form the team.
    vessel_shifts: list[int]
    #: The most teams at work in a day; and the minutes that each team of the first vessel gets on a
    #: turbine in good weather.
    teams: int
    full_stay: int


class Logistics:
    """A strategy's vessels, shifts and technicians, with the sailing times and costs of trips."""

    def __init__(self, fleet: Fleet, workload: Workload, port: Port, roster: Roster | None) -> None:
        self.fleet, self.workload, self.port, self.roster = fleet, workload, port, roster
        self.farm, self.places = workload.farm, workload.farm.places
        self.strategy, campaign, self.crew = fleet.strategy, fleet.campaign, fleet.hire.crew
        self.is_routed = self.strategy.is_routed
        self.vessels = [trip.vessel for trip in fleet.trips]
        self.berths = range(len(self.vessels))
        self.seats = [self.crew.most_aboard(each) for each in self.vessels]
        #: By berth, the most teams that the vessel has out at once.
        self.most_out = self.strategy.teams_by_berth
        self.stays_offshore = [self.is_routed and each.stays_offshore for each in self.vessels]
        #: The minute at which a fixed day's teams land, and the minutes for which they stay.
        self.fixed_start = round(60 * campaign.shift_start_h)
        self.fixed_minutes = round(60 * campaign.shift_hours)
        self.most_on_duty = math.floor(60 * (self.crew.max_hours or UNLIMITED) + 1e-9)
        self.shifts = campaign.shifts
        self.vessel_shifts = [
            VesselShift(berth, shift, *self._at_sea(berth, shift))
            for shift in sorted(range(len(self.shifts)), key=lambda at: self.shifts[at].opens)
            for berth, vessel in enumerate(self.vessels)
            if shift in vessel.shifts_worked(self.shifts)
        ]
        #: The vessel-shifts of each shift that the fleet works, earliest shift first.
        self.by_shift: dict[int, list[VesselShift]] = {}
        for each in self.vessel_shifts:
            self.by_shift.setdefault(each.shift, []).append(each)
        self.first_opening = min(each.opens for each in self.vessel_shifts)
        #: The hour by which the day's last shift has closed.
        self.last_hour = -(-max(each.closes for each in self.vessel_shifts) // 60)
        #: The hours after midnight whose weather a day's trips depend on.
        self.hours = self.hours_of(self.vessel_shifts)
        self.transfers = [transfer_minutes(each) for each in self.vessels]
        self.least_stays = [least_stay_minutes(each) for each in self.vessels]
        #: (berth, place): the minutes to sail from the vessel's overnight base and land a team
        #: there.
        self.approach = [
            [leg_minutes(vessel, km * (not stays)) + transfer for km in port.km.tolist()]
            for vessel, transfer, stays in zip(
                self.vessels, self.transfers, self.stays_offshore, strict=True
            )
        ]
        #: By berth, the mean of `approach` over the turbines, in minutes.
        self.mean_approach = np.mean(np.array(self.approach)[:, : len(self.farm)], axis=1)
        self._resources: dict[tuple[tuple[str, ...], int, Skills], Resources] = {}

    def _at_sea(self, berth: int, shift: int) -> tuple[int, int]:
        if self.is_routed:
            return self.shifts[shift].opens, self.shifts[shift].closes
        opens, closes = self.fleet.campaign.hours_at_sea(self.fleet.trips[berth].transit_hours)
        return round(60 * opens), round(60 * closes)

    @property
    def day_begins(self) -> int:
        """The minute at which a date's accounts begin. Night work belongs to the date before."""
        night = max(round(60 * self.fleet.campaign.window_h[1]) - DAY, 0)
        return min(night, self.first_opening) if self.is_routed else night

    def hours_of(self, vessel_shifts: Iterable[VesselShift]) -> range:
        """The hours after midnight that those shifts cover, with their vessels' weather margins."""
        spans = [(a, b + self.vessels[berth].margin_minutes) for berth, _, a, b in vessel_shifts]
        return range(min(a for a, _ in spans) // 60, -(-max(b for _, b in spans) // 60))

    def is_manned(self, dates: Dates) -> Bools:
        """Whether the vessel is available and a technician is on duty.

        Shape: (vessel-shift, day).
        """
        is_manned = self.fleet.is_available(dates)[[each.berth for each in self.vessel_shifts]]
        if self.roster:
            works = [self.roster.works(self.shifts[each.shift].name) for each in self.vessel_shifts]
            is_manned &= np.array(works) @ self.roster.is_on_duty(dates)
        return is_manned

    def is_open(self, dates: Dates) -> Bools:
        """Whether the vessel is manned, on no day off or blackout date.

        Shape: (vessel-shift, day).
        """
        return self.is_manned(dates) & self.fleet.campaign.is_open(dates)

    def people_of(self, shift: int) -> list[Technician]:
        """The technicians on the roster who may work that shift, on one day or another."""
        assert self.roster
        return list(compress(self.roster.people, self.roster.works(self.shifts[shift].name)))

    def resources_for(self, job: Job) -> Resources:
        if (key := (job.vessels, job.technicians, job.skills)) not in self._resources:
            team, names = job.technicians, self.strategy.vessel
            staffed = {shift: self._most_teams_of(shift, job) for shift in self.by_shift}
            able = {
                at: each
                for at, each in enumerate(self.vessel_shifts)
                if staffed[each.shift]
                and team <= self.seats[each.berth]
                and names[each.berth] in (job.vessels or names)
            }
            carried = dict.fromkeys(staffed, 0)
            for each in able.values():
                carried[each.shift] += self.teams(each.berth, team)
            self._resources[key] = Resources(
                sorted({each.berth for each in able.values()}),
                list(able),
                sum(min(carried[each], staffed[each], self._most_stays) for each in staffed),
                self.full_stay(next(iter(able.values()), self.vessel_shifts[0]), team),
            )
        return self._resources[key]

    def _most_teams_of(self, shift: int, job: Job) -> int:
        """The most teams for such jobs that the people of a shift can form on any day."""
        teams = (self.crew.technicians or UNLIMITED) // job.technicians
        if not self.roster:
            return teams
        if not can_form_team(self.people_of(shift), job.technicians, job.skills):
            return 0
        on_rota = self.roster.is_on_rota(np.arange(366).astype("datetime64[D]"))
        on_rota &= self.roster.works(self.shifts[shift].name)[:, None]
        by_day = on_rota.sum(axis=0) // job.technicians
        for skill, count in job.skills:
            holds = [skill in each.skills for each in self.roster.people]
            by_day = np.minimum(by_day, on_rota[holds].sum(axis=0) // count)
        return min(teams, int(by_day.max()))

    @property
    def _most_stays(self) -> int:
        """The most jobs that the farm lets go on at once."""
        return len(self.places) * self.workload.teams_per_turbine

    def teams(self, berth: int, technicians: int) -> int:
        """How many teams of that size the vessel can have out at once."""
        return min(self.most_out[berth], self.seats[berth] // technicians, self._most_stays)

    @cached_property
    def most_teams(self) -> int:
        return min(sum(self.most_out), len(self.farm))

    def first_landing(self, vessel_shift: VesselShift, turbine: int) -> int:
        """The earliest that the vessel can have a team on the turbine in that shift."""
        if not self.is_routed:
            return self.fixed_start
        return vessel_shift.opens + self.approach[vessel_shift.berth][turbine]

    def overhead(self, berth: int, technicians: int) -> int:
        """The minutes that a stay loses while a full vessel lands and fetches its other teams."""
        if not self.is_routed:
            return 0
        call = self.transfers[berth] + leg_minutes(self.vessels[berth], self._neighbour_km)
        return (max(self.teams(berth, technicians), 1) - 1) * call

    def full_stay(self, vessel_shift: VesselShift, technicians: int) -> int:
        """The minutes that each team of a full vessel gets in that shift, in good weather."""
        if not self.is_routed:
            return self.fixed_minutes
        berth = vessel_shift.berth
        on_site = self._longest_trip(vessel_shift) - 2 * round(self.mean_approach[berth])
        return max(on_site - self.overhead(berth, technicians), on_site // 2, 1)

    def least_work(self, berth: int, job: Job, minutes: int) -> int:
        """The fewest of a job's `minutes` for which that vessel lands a team on a routed day."""
        return min(minutes, self.least_stays[berth]) if job.may_split else minutes

    def _longest_trip(self, vessel_shift: VesselShift) -> int:
        return min(vessel_shift.closes - vessel_shift.opens, self.most_on_duty)

    def longest_stay(self, job: Job) -> int:
        """The most minutes of work in one stay on the job, if a vessel serves no other."""
        return max([1, *self._longest_stays(job).values()])

    def most_work_a_day(self, job: Job) -> int:
        """The most minutes that the job can get in a day, from all its teams in all shifts."""
        trips = max(self.vessels[berth].trips_per_shift for berth in self.berths)
        in_each_shift = (
            min(minutes * trips, self.shifts[shift].closes - self.shifts[shift].opens)
            if self.shifts[shift].closes - self.shifts[shift].opens > self.most_on_duty
            else minutes
            for shift, minutes in self._longest_stays(job).items()
        )
        return max(sum(in_each_shift), 1) * job.max_teams

    def _longest_stays(self, job: Job) -> dict[int, int]:
        """By shift, the minutes of work in the longest stay that the job can get."""
        if not self.is_routed:
            return {0: self.fixed_minutes - job.setup_minutes}
        longest: dict[int, int] = {}
        for each in (self.vessel_shifts[at] for at in self.resources_for(job).vessel_shifts):
            on_site = self._longest_trip(each) - 2 * self.approach[each.berth][job.turbine]
            longest[each.shift] = max(longest.get(each.shift, 0), on_site - job.setup_minutes)
        return longest

    def team_day(self, job: Job) -> float:
        """The minutes of work that a team does in a good day, on jobs like this one."""
        stay = max(self.resources_for(job).full_stay - job.setup_minutes, 1)
        minutes, between = whole_minutes(job.hours), 2 * max(self.transfers) + job.setup_minutes
        if not self.is_routed:
            return minutes / math.ceil(minutes / stay)
        return stay if minutes >= stay else minutes * ((stay + between) // (minutes + between))

    def good_days_for(self, jobs: Iterable[OpenJob]) -> int:
        """The fewest days of good weather in which the fleet can do all the `jobs` it can serve.

        The teams must have time for it all, and a turbine takes only so many teams at once.
        """
        days_alone, fleet_days = defaultdict[int, float](float), defaultdict[int, float](float)
        side_by_side, longest = self.workload.teams_per_turbine, 0.0
        for job, minutes, *_ in jobs:
            if teams := self.resources_for(job).teams:
                longest = max(longest, days := minutes / self.most_work_a_day(job))
                days_alone[job.turbine] += days / side_by_side
                team_day = self.team_day(job) if self.is_routed else self.longest_stay(job)
                fleet_days[job.turbine] += minutes / team_day / teams
        if not self.is_routed:  # a team's last shift on a turbine is lost to the other turbines
            for turbine, days in days_alone.items():
                fleet_days[turbine] *= math.ceil(days - 1e-9) / max(days, 1e-9)
        return math.ceil(max([sum(fleet_days.values()), longest, *days_alone.values()]) - 1e-9)

    def missing_resource(self, job: Job) -> str:
        """Why the fleet can never serve the job, and the remedy; empty if it can serve the job."""
        fleet = dict(zip(self.strategy.vessel, self.vessels, strict=True))
        allowed = [fleet[name] for name in job.vessels or fleet if name in fleet]
        if not allowed:
            needed = " or ".join(job.vessels)
            return (
                f"it needs {needed}, and the strategy has no such vessel. "
                "Add one to the strategy's vessel key"
            )
        team = f"it takes {job.technicians} technicians"
        if job.technicians > (self.crew.technicians or job.technicians):
            return f"{team}, more than crew.technicians allows. Raise crew.technicians"
        if job.technicians > (seats := max(each.seats for each in allowed)):
            return (
                f"{team}, and the vessels that may serve it have at most {seats} seats. "
                "Give one of them more seats"
            )
        if not self.resources_for(job).berths:
            skills = f" with {skills_in_words(job.skills)}" * bool(job.skills)
            return (
                f"{team}{skills}, and the roster has no such team on duty in any shift that the "
                "job's vessels work. Add technicians, or change their rotas or shifts"
            )
        step = max(job.diagnosis_minutes, whole_minutes(job.hours) - job.diagnosis_minutes)
        if not job.may_split and step > (longest := self.longest_stay(job)):
            return (
                f"it takes {step / 60:.3g} hours in one visit, and the longest possible visit "
                f"gives {longest / 60:.3g} hours of work. Set split: true for this work, "
                "or lengthen the shift"
            )
        return ""

    def km_between(self, turbines: list[int]) -> Floats:
        """The km between every two of those turbines and the port, which comes last."""
        km, places = np.zeros((len(turbines) + 1,) * 2), self._places_km[turbines]
        km[:-1, :-1] = np.abs(places - places[:, None])
        km[-1, :-1] = km[:-1, -1] = self.port.km[turbines]
        return km

    def km(self, start: int | None, end: int | None) -> float:
        """The km between two places of work, either of which may be None for the port."""
        if start is None or end is None:
            return 0.0 if start == end else float(self.port.km[end if start is None else start])
        return float(abs(self._places_km[start] - self._places_km[end]))

    def leg(self, berth: int, start: int | None, end: int | None) -> int:
        """The minutes that the vessel takes between two places of work, where None is the port."""
        return leg_minutes(self.vessels[berth], self.km(start, end))

    def km_of_calls(self, voyage: Voyage) -> float:
        """The km from the voyage's start to its end, by way of each drop-off and pick-up."""
        calls = voyage.calls(self.transfers[voyage.berth])
        way = voyage.starts_at, *(voyage.stays[each.stay].turbine for each in calls), voyage.ends_at
        return sum(self.km(start, end) for start, end in pairwise(way))

    def added_costs(self, berth: int, held: Iterable[str]) -> tuple[float, float, float]:
        """The cost of sailing per trip, per km, and per minute of a technician at sea.

        `held` lists the terms of hire that are paid anyway. Day rates and wages on those terms
        count as 0.
        """
        hire, vessel = self.fleet.hire, self.vessels[berth]
        charter = 0.0 if hire.vessel_terms[berth] in held else charter_cost(vessel, 1)
        wage = 0.0 if hire.crew_term in held else self.crew.wage_per_hour / 60
        return charter, fuel_cost(vessel, 1), wage

    def added_cost(self, vessel_shift: VesselShift, technicians: int, held: Iterable[str]) -> float:
        """The cost of a whole shift's trip with `technicians` aboard, beyond the `held` hire."""
        charter, per_km, wage = self.added_costs(vessel_shift.berth, held)
        fuel = 2 * per_km * self.port.mean_km * (not self.stays_offshore[vessel_shift.berth])
        return charter + fuel + wage * technicians * self._longest_trip(vessel_shift)

    @cached_property
    def _places_km(self) -> np.ndarray:
        return (self.places.x_m + 1j * self.places.y_m) / 1000

    @cached_property
    def _neighbour_km(self) -> float:
        nearest_m = self.farm.distances_m().min(axis=1)
        return float(np.median(nearest_m)) / 1000 if len(self.farm) > 1 else 0.0
