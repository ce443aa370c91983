"""What has happened by the time that a plan begins, by an earlier plan and by the log.

A row of the log for a turbine and a date replaces the earlier plan's visits there on that date.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools
from wakeplan.ledger.timetable import BETWEEN_NAMES, DONE, times_of
from wakeplan.model.minutes import DAY, day_number
from wakeplan.model.past_trips import PastTrips
from wakeplan.notes import assume, counted, warn
from wakeplan.planner.logistics import Logistics
from wakeplan.simulation.morning.known_trips import (
    KnownTrip,
    KnownVisit,
    logged_trips,
    logged_visits,
)
from wakeplan.simulation.morning.standby import those_that_sailed
from wakeplan.work.booking import LoggedWork
from wakeplan.work.work_log import WorkLog


@dataclass(frozen=True, eq=False)
class SoFar:
    #: `log` is the log without the rows of trips under way. `busy` has those of its rows that
    #: belong to no known trip, and so only show that a vessel and a turbine are busy.
    log: WorkLog
    busy: WorkLog
    #: The earlier plan's trips that are over, with the visits that the log does not overrule.
    earlier: list[KnownTrip]
    under_way: list[KnownTrip]
    past: PastTrips

    @property
    def planned_work(self) -> list[LoggedWork]:
        return [visit.work for trip in self.earlier for visit in trip.visits]


def so_far(
    planned: Sequence[KnownTrip], log: WorkLog, begins: int, is_now: bool, logistics: Logistics
) -> SoFar:
    """The trips that are over or under way at minute `begins`, by an earlier plan and the log.

    A logged trip can be redirected only if `is_now`, which means that the user gave the time.
    """
    left, is_busy = log.copy(), np.ones(len(log.dates), bool)
    earlier, under_way = list[KnownTrip](), list[KnownTrip]()
    due_out = (each for each in planned if each.voyage.departs < begins)
    begun = list(those_that_sailed(due_out, log, begins, logistics))
    for trip in _as_logged(begun, log, begins, is_busy, logistics):
        voyage, visits = trip.voyage, trip.visits
        if voyage.over_at <= begins:
            earlier.append(trip._replace(visits=[each for each in visits if each.log_row is None]))
            continue
        under_way.append(trip)
        for each in (each for each in visits if each.log_row is not None):
            left.forget([each.log_row or 0], each.work.turbine)
    if count := sum(len(each.visits) for each in earlier):
        assume(
            f"This plan counts {counted(count, 'visit')} of the earlier plan as done, in addition "
            "to the work in the log."
        )

    over = [each.voyage for each in earlier]
    known = [*over, *(each.voyage for each in under_way)]
    remembers = is_now or logistics.roster or any(logistics.stays_offshore)
    for trip in logged_trips(left, logistics) if remembers and logistics.is_routed else ():
        voyage, rows = (
            trip.voyage,
            [each.log_row for each in trip.visits if each.log_row is not None],
        )
        same = (each for each in known if each.key == voyage.key and voyage.departs < each.over_at)
        if any(same) or not is_busy[rows].all():
            continue
        if voyage.returns <= begins and (is_now or voyage.day < begins // DAY):
            over.append(voyage)
        elif is_now and _can_be_redirected(trip, begins, logistics):
            under_way.append(trip)
            left.forget(rows)
        else:
            continue
        is_busy[rows] = False
    past = reduce(PastTrips.after, sorted(over, key=lambda each: each.departs), PastTrips())
    return SoFar(left, left.rows(is_busy), earlier, under_way, past)


def _as_logged(
    trips: Sequence[KnownTrip], log: WorkLog, begins: int, is_unmatched: Bools, logistics: Logistics
) -> list[KnownTrip]:
    """The planned trips, with the log's rows in place of the stays on their turbines and dates.

    Each row is matched to the stay that began nearest to it, or else to the first. A matched row is
    set to False in `is_unmatched`.
    """
    stays_at = defaultdict[tuple[int, int], list[KnownVisit]](list)
    for visit in sorted((v for trip in trips for v in trip.visits), key=lambda v: v.drop_off):
        stays_at[visit.work.day, visit.work.turbine].append(visit)
    logged = defaultdict[tuple[int, int], list[KnownVisit]](list)
    for row, turbine in np.argwhere(log.turbines).tolist() if trips else ():
        day = day_number(log.dates[row])
        if landed := [each for each in stays_at[day, turbine] if each.drop_off <= begins]:
            start = DAY * day + 60 * np.nan_to_num(log.ends_h[row] - log.hours[row, turbine])
            stay = min(landed, key=lambda each: abs(each.drop_off - start))
            logged[turbine, stay.drop_off] += logged_visits(log, row, logistics, stay)
            is_unmatched[row] = False
    elsewhere = [visit for own in logged.values() for visit in own]
    dates_logged = {
        (day_number(log.dates[row]), at) for row, at in np.argwhere(log.turbines).tolist()
    }

    def corrected(trip: KnownTrip) -> KnownTrip:
        voyage, visits, approach = trip.voyage, [], logistics.approach[trip.voyage.berth]
        for visit in trip.visits:
            key, is_over = (visit.work.turbine, visit.drop_off), voyage.over_at <= begins
            if key in logged:
                visits += logged[key]
                logged[key] = []
            elif not (is_over and (visit.work.day, visit.work.turbine) in dates_logged):
                visits.append(visit)
        own = [each for each in visits if each.log_row is not None]
        others = (
            v
            for v in elsewhere
            if v not in own and v.drop_off < voyage.returns and voyage.departs < v.pick_up
        )
        gone = {name for each in others for name in each.people}
        people = {*voyage.people} - gone | {name for each in own for name in each.people}
        returns = max([voyage.returns, *(v.pick_up + approach[v.work.turbine] for v in own)])
        visits = [v._replace(people=tuple(p for p in v.people if p in people)) for v in visits]
        voyage = voyage._replace(people=tuple(sorted(people)), returns=returns)
        return trip._replace(voyage=voyage, visits=visits)

    return list(map(corrected, trips))


def _can_be_redirected(trip: KnownTrip, now: int, logistics: Logistics) -> bool:
    """Whether all the teams of a trip in the log have landed, in a shift that is still going on."""
    voyage = trip.voyage
    closes = DAY * voyage.day + logistics.shifts[voyage.shift].closes
    if now >= closes or any(each.drop_off > now for each in trip.visits):
        return False
    if logistics.roster and not all(each.people for each in trip.visits):
        warn(
            f"The log does not say who is out on {logistics.strategy.vessel[voyage.berth]}, so its "
            "teams are not moved, and its people may be planned for another vessel. Name them in a "
            "column people, or give --previous"
        )
        return False
    return True


def earlier_tables(trips: Sequence[KnownTrip], logistics: Logistics) -> dict[str, pd.DataFrame]:
    """The tables earlier_trips.csv and earlier_visits.csv, which the next plan reads."""
    names, vessels = dict(enumerate(logistics.places.names)), logistics.strategy.vessel
    trip_rows = [
        (
            *(DAY * each.day, vessels[each.berth], each.berth, each.trip, each.technicians),
            *(each.departs, each.returns, each.km, names.get(each.starts_at, "")),  # type: ignore[arg-type]
            *(names.get(each.ends_at, ""), BETWEEN_NAMES.join(each.people)),  # type: ignore[arg-type]
        )
        for each, *_ in trips
    ]
    visit_rows = [
        (
            *(DAY * voyage.day, vessels[voyage.berth], voyage.berth, voyage.trip, technicians),
            *(drop_off, pick_up, names[work.turbine], work.name, work.hours),
            *(DONE * work.is_done, BETWEEN_NAMES.join(people)),
        )
        for voyage, visits, _ in trips
        for work, drop_off, pick_up, technicians, people, *_ in visits
    ]
    shared = ["date", "vessel", "berth", "trip", "technicians"]
    own = {
        "earlier_trips": ["departs", "returns", "distance_km", "starts_at", "ends_at", "people"],
        "earlier_visits": ["drop_off", "pick_up", "turbine", "work", "hours", "status", "people"],
    }
    tables = {}
    for (name, columns), rows in zip(own.items(), (trip_rows, visit_rows), strict=True):
        table = pd.DataFrame(rows, columns=[*shared, *columns])
        times = {each: times_of(table[each].to_numpy(float)) for each in ("date", *columns[:2])}
        tables[name] = table.assign(**times)
    return tables
