"""The ledger: works out a logbook's turbine stops, their losses and the cost of its trips.

`timetable.py` and `totals.py` make tables of it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wakeplan.access.trip import sailing_hours
from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.ledger.downtime import Downtime, SpanLosses
from wakeplan.ledger.fleet import Fleet
from wakeplan.ledger.logbook import Logbook
from wakeplan.ledger.losses import Loss, LossModel
from wakeplan.ledger.rates import TripCost, co2_tonnes, cost_of_trip
from wakeplan.ledger.stops import Stop, share_out
from wakeplan.model.minutes import DAY, day_number

#: The causes of a stop. If a turbine has several stops at once, the first cause here takes the
#: loss.
BROKEN, UNFINISHED, WORKING, DERATED = range(4)
#: One stop or derating of a turbine for a job. Jobs in one stay share its loss by their `minutes`.
JOB_STOP = np.dtype(
    [(name, int) for name in ("job", "replication", "cause")]
    + [(name, float) for name in ("start", "end", "power_left", "minutes")]
)


@dataclass(frozen=True, eq=False)
class Ledger:
    book: Logbook
    fleet: Fleet
    losses: LossModel
    #: Computes the spans' losses. By default they are solved in the weather of `losses`.
    solve: SpanLosses | None = None

    @cached_property
    def turbine_of(self) -> Ints:
        """The index of each job's turbine. Shape: (job,)."""
        return self.book.of_jobs(lambda each: each.job.turbine, int)

    @cached_property
    def stops(self) -> np.ndarray:
        """An array of `JOB_STOP`, in order of case, start and turbine."""
        book, visits = self.book, self.book.visits
        power_left = book.of_jobs(lambda each: each.job.power_left if each.job.is_fault else 1)
        stops_when = np.where(power_left > 0, book.of_jobs(lambda each: each.job.stops, str), "")
        begins = book.of_periods(lambda period: period.begins)[book.period_of]
        ends = book.of_periods(lambda period: period.ends)[book.period_of]
        finished = book.finished_at
        is_begun = book.of_jobs(lambda each: each.started is not None, bool)
        first_visit = np.where(is_begun, begins, book.earliest(visits, "drop_off", np.inf))
        came = book.of_jobs(lambda each: each.since if each.job.is_fault else 0)

        working = visits[(stops_when == "working")[visits["job"]]]
        times = working["drop_off"], working["pick_up"], 0, working["minutes"].clip(1e-9)
        parts = [_stops(working["job"], working["replication"], WORKING, *times)]
        for cause, has_it, starts in (
            (BROKEN, power_left == 0, np.maximum(came, begins)),
            (UNFINISHED, stops_when == "until-done", first_visit),
            (DERATED, power_left % 1 > 0, np.maximum(came, begins)),
        ):
            replication, job = cells = np.broadcast_to(has_it, finished.shape).nonzero()
            start = np.broadcast_to(starts, finished.shape)[cells]
            end = np.where(finished[cells] < np.inf, finished[cells], ends[job])
            power = power_left[job] * (cause == DERATED)
            # Of equals, the one that is finished first comes first, and so has the loss.
            turn = finished[cells].argsort(kind="stable")
            parts.append(_stops(job, replication, cause, start, end, power, 1)[turn])
        stops = np.concatenate(parts)
        stops = stops[stops["start"] < stops["end"]]
        keys = stops["cause"], self.turbine_of[stops["job"]], stops["start"], self._case_of(stops)
        return stops[np.lexsort(keys)]

    @cached_property
    def downtime(self) -> Downtime:
        """The stops and their losses, timed in hours from the weather's first day.

        The site engine's spans are also cut at each midnight.
        """
        stops, origin = self.stops, DAY * day_number(self.losses.weather.first_day)
        start_h, end_h = (stops["start"] - origin) / 60, (stops["end"] - origin) / 60
        turbine, case = self.turbine_of[stops["job"]], self._case_of(stops)
        timed, days = Stop(turbine, start_h, end_h, case, None, stops["power_left"]), np.empty(0)
        if self.book.engine == "site" and len(stops):
            days = np.arange(start_h.min() // 24, end_h.max() / 24)
        solve = self.solve or self.losses.of_standstills
        return Downtime.of(timed, self.losses.turbines, 24 * days, solve)

    @cached_property
    def span_days(self) -> Ints:
        """Each span's day, from 1970. A campaign's night shift counts on its start day.

        Shape: (span,).
        """
        day_begins_h = self.fleet.campaign.shift_start_h if self.book.engine == "campaign" else 0
        days = ((self.downtime.spans.start_h - day_begins_h) / 24 + 1e-9) // 1
        return day_number(self.losses.weather.first_day) + days.astype(int)

    @cached_property
    def stop_loss(self) -> Loss:
        """The energy and revenue lost by each stop of a turbine in `stops`. Shape: (stop,)."""
        stops = self.stops
        is_same_stay = stops["cause"][1:] == WORKING
        for each in (stops["cause"], stops["start"], self.downtime.stops.turbine):
            is_same_stay &= each[1:] == each[:-1]
        is_same_stay &= np.diff(self.downtime.stops.case) == 0
        stay = np.append(0, np.cumsum(~is_same_stay))[: len(stops)]
        share = stops["minutes"] / np.bincount(stay, stops["minutes"])[stay]
        spans, timed = self.downtime.spans, self.downtime.stops
        parts = share_out(self.downtime.span_loss, spans, timed, stops["cause"])
        return Loss(*(np.bincount(stay, each)[stay] * share for each in parts))

    @cached_property
    def trip_costs(self) -> TripCost:
        """Each trip's charter, fuel and wages. A vessel's first trip on a date pays its day rate.

        Wages run from port to port. A crew that is not hired by the day gets at least a shift's
        pay.
        """
        fleet, trips = self.fleet, self.book.trips
        hours = (trips["returns"] - trips["departs"]) / 60
        if fleet.hire.crew_term != "day":
            hours = _at_least_a_shift(trips, hours, fleet.campaign.shift_hours)
        parts = np.zeros((len(TripCost._fields), len(trips)))
        for berth, vessel in enumerate(fleet.hire.vessels):
            own = trips["berth"] == berth
            km, technicians = trips["km"][own], trips["technicians"][own]
            cost = cost_of_trip(vessel, fleet.hire.crew, km, technicians, hours[own])
            cost = cost._replace(charter=cost.charter * (trips["trip"][own] == 0))
            parts[:, own] = np.broadcast_arrays(*cost)
        return TripCost(*parts)

    @cached_property
    def co2_tonnes(self) -> Floats:
        """The CO2 that each trip emits, in tonnes. Shape: (trip,).

        On a fixed day, the vessel burns fuel for its whole transit time, which is rounded up.
        """
        trips, tonnes = self.book.trips, np.zeros(len(self.book.trips))
        for berth, trip in enumerate(self.fleet.trips):
            own, hours = trips["berth"] == berth, 2 * trip.transit_hours
            if self.fleet.strategy.is_routed:
                hours = sailing_hours(1, trip.vessel.speed_knots) * trips["km"][own]
            tonnes[own] = co2_tonnes(trip.vessel, hours)
        stayed_in_port = trips["standby"] & (trips["km"] == 0)
        return tonnes * ~stayed_in_port

    def _case_of(self, stops: np.ndarray) -> Ints:
        return self.book.case_of(self.book.period_of[stops["job"]], stops["replication"])


def _at_least_a_shift(trips: np.ndarray, hours: Floats, shift_hours: float) -> Floats:
    """The hours for which each trip's crew is paid, when a shift is always paid in full.

    Hours short of a full shift are added to the shift's first trip. Shape: (trip,).
    """
    shift, people = shift_of_trips(trips), trips["technicians"]
    lacking = shift_hours * most_in_each(shift, people) - np.bincount(shift, people * hours)
    return hours + is_first_in_group(shift) * np.maximum(lacking, 0)[shift] / np.maximum(people, 1)


def shift_of_trips(trips: np.ndarray) -> Ints:
    """Number the trips from 0, so that one vessel's trips in one shift share a number.

    Shape: (trip,).
    """
    is_same_shift = (trips["trip"] > 0) & (np.diff(trips["shift"], prepend=-1) == 0)
    for name in ("day", "berth"):
        is_same_shift &= np.diff(trips[name], prepend=-1) == 0
    return np.cumsum(~is_same_shift) - 1


def is_first_in_group(groups: Ints) -> Bools:
    """Whether each entry is the first of its group. The groups' numbers rise from 0."""
    return np.diff(groups, prepend=-1) > 0


def most_in_each(group: Ints, values: Ints) -> Ints:
    """The largest of the `values` in each group. The groups' numbers rise from 0."""
    starts = np.flatnonzero(np.diff(group, prepend=-1))
    return np.maximum.reduceat(values, starts) if len(values) else values


def _stops(*fields: np.ndarray | int) -> np.ndarray:
    return np.rec.fromarrays(np.broadcast_arrays(*fields), dtype=JOB_STOP).view(np.ndarray)
