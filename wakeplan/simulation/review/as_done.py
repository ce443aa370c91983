"""Rebuilding a site's voyages from its log. Times are minutes from 1970.

A log has visits, and no trips. Each vessel is taken to have sailed straight from port to its first
drop-off, by its calls in their order, and straight back from its last pick-up.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from wakeplan.model.minutes import DAY
from wakeplan.model.open_jobs import OpenJob
from wakeplan.model.past_trips import PastTrips
from wakeplan.model.voyage import Stay, Voyage, busiest_teams
from wakeplan.planner.logistics import Logistics
from wakeplan.planner.vessel_start import place_at_farm
from wakeplan.simulation.morning.known_trips import shift_at
from wakeplan.simulation.review.logged_visits import LoggedVisit


def voyages_as_done(visits: Mapping[LoggedVisit, OpenJob], logistics: Logistics) -> list[Voyage]:
    """The voyages that made the logged `visits`. Each visit has its times, and maps to its job."""
    by_day = defaultdict[int, list[LoggedVisit]](list)
    for visit in sorted(visits, key=lambda each: (each.work.day, each.times)):
        by_day[visit.work.day].append(visit)
    voyages, past = [], PastTrips()
    for day, own in by_day.items():
        for berth, stays in sorted(_by_berth(_stays(own, visits), logistics).items()):
            for shift, trip in _trips(stays, day, berth, logistics):
                voyages.append(_voyage(trip, day, shift, berth, past, logistics))
                past = past.after(voyages[-1])
    return voyages


def _stays(
    visits: Sequence[LoggedVisit], jobs: Mapping[LoggedVisit, OpenJob]
) -> list[tuple[LoggedVisit, Stay]]:
    """Group a day's logged visits into teams' stays, and give each stay with its first visit.

    Visits with the same turbine and times are one team's, if their hours fit between those times.
    """
    stays: list[tuple[LoggedVisit, Stay]] = []
    for visit in visits:
        assert visit.times
        (drop_off, pick_up), work = visit.times, (jobs[visit], visit.minutes)
        for at, (first, stay) in enumerate(stays):
            is_same = (stay.turbine, first.times) == (visit.work.turbine, visit.times)
            is_same &= (first.vessel, first.berth) == (visit.vessel, visit.berth)
            if is_same and sum(m for _, m in (*stay.work, work)) <= pick_up - drop_off + 1:
                stays[at] = first, stay._replace(work=(*stay.work, work))
                break
        else:
            stays.append(
                (visit, Stay(visit.work.turbine, drop_off, pick_up, (work,), visit.people))
            )
    return stays


def _by_berth(stays: list[tuple[LoggedVisit, Stay]], logistics: Logistics) -> dict[int, list[Stay]]:
    """A day's stays by berth. Where the log gives none, each goes to the first vessel with room.

    Vessels with different names in the log get different berths, while there are berths to spare.
    """
    names, by_berth = logistics.strategy.vessel, defaultdict[int, list[Stay]](list)
    called: dict[int, str] = {}

    def has_room(berth: int, stay: Stay) -> bool:
        teams = busiest_teams((*by_berth.get(berth, ()), stay))
        return len(teams) <= logistics.most_out[berth] and sum(teams) <= logistics.seats[berth]

    for visit, stay in sorted(stays, key=lambda each: each[0].vessel not in names):
        berth = visit.berth
        if berth is None:
            allowed = [visit.vessel] if visit.vessel in names else stay.work[0][0].job.vessels
            own = [at for at in logistics.berths if names[at] in allowed] or [*logistics.berths]
            own = [at for at in own if visit.vessel in ("", called.get(at, visit.vessel))] or own
            is_one_boat = visit.vessel not in ("", *names)
            with_room = (at for at in own if is_one_boat or has_room(at, stay))
            berth = next(with_room, min(own, key=lambda at: len(by_berth.get(at, ()))))
        called.setdefault(berth, visit.vessel)
        by_berth[berth].append(stay)
    return by_berth


def _trips(
    stays: list[Stay], day: int, berth: int, logistics: Logistics
) -> Iterator[tuple[int, list[Stay]]]:
    """Split a vessel's stays on one date into trips, and yield each as (shift, stays).

    A vessel that may make several trips in a shift is taken to have gone back to port whenever it
    had time to.
    """
    approach, most = logistics.approach[berth], logistics.vessels[berth].trips_per_shift
    stays = sorted(stays, key=lambda each: each.drop_off)
    for shift, own in groupby(stays, lambda s: shift_at(logistics, berth, s.drop_off - DAY * day)):
        trips: list[list[Stay]] = [[]]
        for stay in own:
            back = max((s.pick_up + approach[s.turbine] for s in trips[-1]), default=None)
            has_time = back is not None and back <= stay.drop_off - approach[stay.turbine]
            if has_time and len(trips) < most and not logistics.stays_offshore[berth]:
                trips.append([])
            trips[-1].append(stay)
        yield from ((shift, each) for each in trips)


def _voyage(
    stays: list[Stay], day: int, shift: int, berth: int, past: PastTrips, logistics: Logistics
) -> Voyage:
    first, last = stays[0], max(stays, key=lambda each: each.pick_up)
    people = tuple(sorted({name for each in stays for name in each.people}))
    aboard = max(sum(busiest_teams(tuple(stays))), len(people))
    voyage = Voyage(berth, day, 0, 0, 0, aboard, tuple(stays), shift, people=people)
    voyage = voyage._replace(trip=len(past.on_day(berth, day)), latest_pick_up=last.pick_up)
    if not logistics.is_routed:  # a fixed day is paid for a whole shift at the mean distance
        trip = logistics.fleet.trips[berth]
        transit, ends = round(60 * trip.transit_hours), first.drop_off + logistics.fixed_minutes
        returns = max(ends, last.pick_up) + transit
        return voyage._replace(
            departs=first.drop_off - transit, returns=returns, km=2 * trip.distance_km
        )
    starts_at, transfer = place_at_farm(logistics, past, day, berth), logistics.transfers[berth]
    ends_at = last.turbine if logistics.stays_offshore[berth] else None
    voyage = voyage._replace(
        departs=first.drop_off - transfer - logistics.leg(berth, starts_at, first.turbine),
        returns=last.pick_up + transfer + logistics.leg(berth, last.turbine, ends_at),
        starts_at=starts_at,
        ends_at=ends_at,
    )
    left_at = past.latest[berth][-1].ends_at if berth in past.latest else None
    to_port_call = logistics.km(left_at, None) if starts_at is None else 0
    return voyage._replace(km=logistics.km_of_calls(voyage) + to_port_call)
