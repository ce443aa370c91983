"""Builds the route search's input arrays from the stays on offer."""

from collections.abc import Collection, Mapping
from itertools import combinations, islice

import numpy as np

from wakeplan.access.trip import sailing_hours
from wakeplan.arrays import Floats
from wakeplan.model.people import Technician
from wakeplan.model.voyage import skills_for
from wakeplan.planner.offers import Offer, TripRates
from wakeplan.planner.routes.problem import (
    BOAT,
    MOST_HOURS,
    MOST_SKILLS,
    ROUTE,
    STAY,
    TASK,
    RouteProblem,
    cumulative_loss,
)
from wakeplan.planner.sailing_windows import Window
from wakeplan.planner.shift_access import ShiftAccess

#: Urgent work weighs this many times as much as other work, which must fit around it.
URGENCY = 1000
_WORTH = ("price", "bonus", "stops", "regains", "leaves_off")
_COSTS = ("cost_per_trip", "cost_per_km", "cost_per_person_minute")


def places_of(access: ShiftAccess, offers: list[Offer]) -> list[int]:
    """The turbines that are the problem's places: those on offer, and those beside a vessel."""
    beside = (each.place for each in access.starts.values() if each.place is not None)
    return list(dict.fromkeys([*(each.turbine for each in offers), *beside]))


def route_problem(
    access: ShiftAccess,
    offers: list[Offer],
    costs: Mapping[int, TripRates],
    by_hour: Floats,
    urgency: float,
    urgent_boats: int | None,
) -> RouteProblem:
    """Build the route search's input for the urgent work or, with `urgent_boats`, for all work.

    `urgent_boats` is a bit mask of the berths that keep the urgent work. Urgent work always weighs
    `urgency` times as much as the rest. `costs` is by berth, and `by_hour` is the (place, hour)
    loss of the turbines in `places_of`.
    """
    places, origin = places_of(access, offers), 60 * access.today.hours.start
    groups = _skill_groups(offers, access)
    stays = _stay_records(offers, places, origin, groups)
    is_urgent = np.array([task.is_urgent for each in offers for task in each.tasks])
    tasks = np.array([task[:-1] for each in offers for task in each.tasks], TASK)
    boats, under_way = (
        _boat_records(access, costs, places, groups),
        np.zeros(len(access.logistics.berths), ROUTE),
    )
    for berth, start in access.starts.items():
        if own := [
            at for stay in start.out for at, each in enumerate(offers) if each.begun is stay
        ]:
            _fetch_teams(access, berth, stays, own, boats[berth], under_way[berth])
    if urgent_boats is None:
        is_under_way = [at in access.people.crew_back_by for at in access.logistics.berths]
        for name in _WORTH:
            tasks[name][~is_urgent] /= urgency
        for name in _COSTS:
            boats[name][is_under_way] /= urgency
    else:
        stays["boats"][is_urgent[stays["first_task"]]] &= urgent_boats
        stays["prize"] *= urgency
        for name in _WORTH:
            tasks[name][is_urgent] *= urgency
    overtime = max(int(boats["closes"].max()) // 60 + 1 - by_hour.shape[1] - 1, 0)
    if overtime:  # a vessel that has been overtaken by events may be out past the shift's end
        by_hour = np.pad(by_hour, ((0, 0), (0, overtime)), mode="edge")
    ashore = access.people.of_vessel(None)
    return RouteProblem(
        stays,
        tasks,
        boats,
        access.logistics.km_between(places),
        cumulative_loss(by_hour),
        access.people.ashore
        if access.people.named is None
        else min(access.people.ashore, len(ashore)),
        np.array(_holders(ashore, groups), np.int64),
        under_way,
    )


def _skill_groups(offers: list[Offer], access: ShiftAccess) -> list[frozenset[str]]:
    """Each skill that a job needs, and each set of those skills in which someone holds several.

    No one can be in two teams at once, so the holders of such a set limit its teams together.
    """
    skills = sorted({skill for each in offers for o, _ in each.work for skill, _ in o.job.skills})
    held = {each.technician.skills for each in access.people.named or ()} if skills else set()
    sets = (frozenset(each) for size in (1, 2, 3) for each in combinations(skills, size))
    shared = (each for each in sets if len(each) == 1 or any(len(each & own) > 1 for own in held))
    return list(islice(shared, MOST_SKILLS))


def _holders(people: Collection[Technician], groups: list[frozenset[str]]) -> list[int]:
    return [sum(not group.isdisjoint(each.skills) for each in people) for group in groups]


def _stay_records(
    offers: list[Offer], places: list[int], origin: int, groups: list[frozenset[str]]
) -> np.ndarray:
    rows, first_task, place_of = [], 0, {turbine: at for at, turbine in enumerate(places)}
    for each in offers:
        earliest, latest = (time - origin for time in each.times)
        latest_drop_off = earliest if each.begun else each.latest_drop_off - origin
        rows.append(
            (
                *(place_of[each.turbine], each.technicians, each.boats, earliest, latest),
                *(first_task, len(each.tasks), each.minutes, each.lanes, each.shortest),
                *(latest_drop_off, each.prize, each.begun is not None, each.follows, 0),
            )
        )
        first_task += len(each.tasks)
    stays = np.array(rows, STAY)
    for at, each in enumerate(offers if groups else ()):
        needs = dict(skills_for(order for order, _ in each.work))
        stays["needs"][at, : len(groups)] = [max(needs.get(s, 0) for s in own) for own in groups]
    return stays


def _boat_records(
    access: ShiftAccess,
    costs: Mapping[int, TripRates],
    places: list[int],
    groups: list[frozenset[str]],
) -> np.ndarray:
    """The `BOAT` record of each berth. A vessel that can't be planned has no spells at sea."""
    logistics, boats = access.logistics, np.zeros(len(access.logistics.berths), BOAT)
    boats["start"] = len(places)
    for berth, spells in access.spells.items():
        boat, start = boats[berth], access.starts[berth]
        per_trip, per_km, per_person_minute = _expected_rates(access, berth, costs[berth])
        boat["teams"], boat["seats"] = logistics.most_out[berth], logistics.seats[berth]
        boat["transfer"], boat["least_stay"] = (
            logistics.transfers[berth],
            logistics.least_stays[berth],
        )
        boat["minutes_per_km"] = 60 * sailing_hours(1, logistics.vessels[berth].speed_knots)
        fixed_km = 0 if logistics.is_routed else 2 * logistics.port.mean_km
        boat["cost_per_trip"] = 0 if start.voyage else per_trip + per_km * fixed_km
        boat["cost_per_km"], boat["cost_per_person_minute"] = per_km, per_person_minute
        _set_spells(boat, spells, 60 * access.today.hours.start)
        if access.today.is_in_doubt:
            lost = access.today.minutes_in_doubt[berth]
            boat["minutes_in_doubt"] = lost.take(np.arange(MOST_HOURS + 1), mode="clip")
        if start.place is not None:
            boat["start"] = places.index(start.place)
        boat["stays_out"] = logistics.stays_offshore[berth]
        boat["takes_people_on"] = access.takes_people_on(berth)
        crew = access.people.of_vessel(berth)
        boat["crew"] = max(len(crew), start.voyage.technicians if start.voyage else 0)
        boat["holders"][: len(groups)] = _holders(crew, groups)
    return boats


def _expected_rates(access: ShiftAccess, berth: int, rates: TripRates) -> TripRates:
    """A trip's rates, each multiplied by the chance that it has to be paid."""
    today, spells = access.today, access.spells[berth]
    if not (today.is_in_doubt and spells) or access.starts[berth].voyage:
        return rates
    start, end = min(each.opens for each in spells), max(each.closes for each in spells)
    hire, fuel = today.shares_paid(
        berth, today.midnight + start, today.midnight + end, berth in access.on_standby
    )
    return TripRates(hire * rates.per_trip, fuel * rates.per_km, hire * rates.per_person_minute)


def _set_spells(boat: np.void, spells: list[Window], origin: int) -> None:
    boat["spells"] = len(spells)
    for at, spell in enumerate(spells):
        boat["opens"][at], boat["closes"][at], boat["aboard_by"][at] = (t - origin for t in spell)


def _fetch_teams(
    access: ShiftAccess,
    berth: int,
    stays: np.ndarray,
    own: list[int],
    boat: np.void,
    route: np.void,
) -> None:
    """Make `route` fetch the teams of the stays `own` in turn, and make that route feasible.

    If the weather, a pin or duty no longer leaves the time, the teams are fetched at once, and the
    limits give way as far as they must. A vessel that is then overdue takes no new work.
    """
    logistics, start, origin = access.logistics, access.starts[berth], 60 * access.today.hours.start
    transfer, begins = logistics.transfers[berth], start.time - access.today.midnight
    way_back = logistics.approach[berth][start.out[-1].turbine]

    def quickest(shortest: list[int]) -> np.ndarray:
        times, place, free = [], start.place, begins
        for stay, least in zip(start.out, shortest, strict=True):
            times.append(max(free + logistics.leg(berth, place, stay.turbine), begins + least))
            place, free = stay.turbine, times[-1] + transfer
        return np.array(times)

    def in_time_for(times: np.ndarray) -> Window:
        closes, aboard_by = (
            max(spell.closes, times[-1] + way_back),
            max(spell.aboard_by, times[-1] + transfer),
        )
        return Window(begins, closes, aboard_by)

    spell = next(iter(access.spells[berth]), Window(begins, begins, begins))
    times = quickest(stays["shortest"][own].tolist())
    if in_time_for(times) != spell or (times - origin > stays["latest"][own]).any():
        stays["shortest"][own], times = 0, quickest([0] * len(own))
        stays["latest"][own] = np.maximum(stays["latest"][own], times - origin)
        if in_time_for(times) != spell:
            boat["teams"] = 0
        _set_spells(boat, [in_time_for(times)], origin)
    count = boat["begun"] = len(own)
    route["calls"] = 2 * count
    route["stay"][: 2 * count] = own * 2
    route["other"][: 2 * count] = np.roll(np.arange(2 * count), count)
    route["wish"][: 2 * count] = [*[begins - origin - transfer] * count, *stays["minutes"][own]]
    route["keep"][count : 2 * count] = stays["shortest"][own]
