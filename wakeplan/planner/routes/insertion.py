"""Putting a stay into a route, and taking one out."""

import math

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.jit import Record, part, routine
from wakeplan.planner.routes.problem import ALL_DAY, MOST_STAYS, RouteProblem
from wakeplan.planner.routes.timing import link, minutes_home, sailing_minutes, settle
from wakeplan.planner.routes.worth import expected_worth, least_length, length_to_keep

#: A stay's best worth, drop-off minute and length in minutes, if its boat served no other stay.
ALONE = np.dtype([("worth", "f8"), ("drop_off", "i8"), ("length", "i8")])
#: The ways to time a new stay: at its best time alone, allowing it to be shortened; at that time
#: and uncut; as early as possible; or as late as possible.
AS_ALONE, UNCUT, EARLY, LATE = range(4)


@part
def _try_alone(
    day: RouteProblem, boat: Record, stay: Record, alone: Record, drop_off: int, length: int
) -> None:
    wages = boat.cost_per_person_minute * stay.technicians * length
    worth = expected_worth(day, boat, stay, drop_off, drop_off + length) - wages
    if worth > alone.worth and drop_off <= stay.latest_drop_off:
        alone.worth, alone.drop_off, alone.length = worth, drop_off, length


@routine
def time_alone(day: RouteProblem, boat: Record, spell: int, stay: Record, alone: Record) -> None:
    """Write to `alone` the stay's best timing if the boat served no other stay.

    Drop-offs and pick-ups are tried at the time bounds, at whole hours, and whole tasks away from
    those.
    """
    leg = sailing_minutes(boat, day.km[boat.start, stay.place]) + boat.transfer
    first = max(boat.opens[spell] + leg, stay.earliest)
    last = min(boat.closes[spell] - minutes_home(day, boat, stay.place), stay.latest)
    last = min(last, boat.aboard_by[spell] - boat.transfer)
    least = least_length(day, boat, stay)
    if last - first < least:
        return
    for hour in range(first // 60, last // 60 + 2):
        time, finished = min(max(60 * hour, first), last), 0
        for later in range(hour + 1, last // 60 + 2):
            length = min(60 * later, last) - time
            if least <= length <= stay.minutes:
                _try_alone(day, boat, stay, alone, time, length)
        for task in range(stay.tasks + 1):
            length = max(finished, least)
            if time + length <= last:
                _try_alone(day, boat, stay, alone, time, length)
            if time - length >= first:
                _try_alone(day, boat, stay, alone, time - length, length)
            if task < stay.tasks:
                finished += day.tasks[stay.first_task + task].minutes


@part
def _copy_call(source: Record, old: int, target: Record, new: int, other: int) -> None:
    target.stay[new], target.other[new] = source.stay[old], other
    target.wish[new], target.keep[new] = source.wish[old], source.keep[old]


@routine
def _copy_with_stay(route: Record, stay: int, drop: int, pick: int, trial: Record) -> None:
    """Copy `route` to `trial`, with the two calls of `stay` before its calls `drop` and `pick`."""
    for call in range(route.calls):
        other = route.other[call]
        new = call + (call >= drop) + (call >= pick)
        _copy_call(route, call, trial, new, other + (other >= drop) + (other >= pick))
    trial.calls = route.calls + 2
    trial.stay[drop] = trial.stay[pick + 1] = stay
    trial.other[drop], trial.other[pick + 1] = pick + 1, drop


@part
def has_people(day: RouteProblem, route: Record, free: Ints) -> bool:
    """Whether the route has enough technicians. `free` counts them by skill group, then in all."""
    has_enough = route.technicians <= free[len(day.holders)]
    for group in range(len(day.holders)):
        has_enough &= route.needs[group] <= free[group]
    return has_enough


@routine
def insert(
    day: RouteProblem,
    boat: Record,
    route: Record,
    index: int,
    spell: int,
    alone: Record,
    free: Ints,
    at: int,
    spare: np.ndarray,
) -> int:
    """Write to `spare[1]` the best route with stay `index` added, if it beats the route there.

    The drop-off goes before call `at`, or anywhere if `at` is -1. `free` counts the technicians
    available to the boat, as in `has_people`. Returns the effort, in calls timed.
    """
    stay, trial = day.stays[index], spare[0]
    if route.calls == 2 * MOST_STAYS:
        return 0
    least = least_length(day, boat, stay)
    whole, tried, teams_before = length_to_keep(day, boat, stay, alone.length), 0, boat.begun
    trial.spell = spell
    for drop in range(boat.begun, route.calls + 1):
        teams = teams_before
        for pick in range(drop, route.calls + 1 if at < 0 or at == drop else 0):
            if teams >= boat.teams:
                break
            _copy_with_stay(route, index, drop, pick, trial)
            link(day, boat, trial)
            tried += 1
            if not has_people(day, trial, free):
                break
            was_moved = False
            for way in range(4):
                if (way == UNCUT and whole == least) or (way == LATE and not was_moved):
                    continue
                wish = alone.drop_off - boat.transfer
                trial.wish[drop] = -ALL_DAY if way == EARLY else ALL_DAY if way == LATE else wish
                trial.wish[pick + 1] = alone.length
                trial.keep[pick + 1] = whole if way in (UNCUT, LATE) else least
                tried += 1
                if settle(day, boat, trial):
                    was_moved |= trial.time[drop] > wish and day.tasks[stay.first_task].stops > 0
                    if trial.value > spare[1].value:
                        spare[1] = trial
                elif way == AS_ALONE:
                    break
            if pick < route.calls:
                teams += 1 if route.other[pick] > pick else -1
        if drop < route.calls:
            teams_before += 1 if route.other[drop] > drop else -1
    return tried * (route.calls + 2)


@routine
def remove(day: RouteProblem, boat: Record, route: Record, call: int) -> bool:
    """Take out the stay that `call` belongs to, and keep the others near their times.

    False if they no longer fit, as can happen with a port that is equally far from every place.
    """
    drop, pick = min(call, route.other[call]), max(call, route.other[call])
    for old in range(route.calls):
        if old != drop and old != pick:
            new, other = old - (old > drop) - (old > pick), route.other[old]
            route.time[new] = route.time[old]
            _copy_call(route, old, route, new, other - (other > drop) - (other > pick))
    route.calls -= 2
    link(day, boat, route)
    return settle(day, boat, route)


@part
def _index_after_move(call: int, moved: int, to: int) -> int:
    return to if call == moved else call - (moved < call <= to) + (to <= call < moved)


@routine
def move_pick_up(
    day: RouteProblem, boat: Record, route: Record, pick: int, to: int, cuts: bool, trial: Record
) -> bool:
    """Try a route with one pick-up moved from call `pick` to call `to`; True if it is feasible.

    The new route is written to `trial`. If the move `cuts` the stay, that team is fetched as soon
    as it can be, whatever it has done by then.
    """
    trial.calls, trial.spell = route.calls, route.spell
    for call in range(route.calls):
        new, other = _index_after_move(call, pick, to), route.other[call]
        _copy_call(route, call, trial, new, _index_after_move(other, pick, to))
    stay = day.stays[route.stay[pick]]
    trial.keep[to] = least_length(day, boat, stay)
    trial.wish[to] = trial.keep[to] if cuts else stay.minutes
    link(day, boat, trial)
    return trial.teams <= max(boat.teams, boat.begun) and settle(day, boat, trial)


@routine
def replace(day: RouteProblem, boat: Record, route: Record, drop: int, index: int) -> None:
    """Swap the stay at call `drop` for stay `index`. The route's value is -inf if it can't fit."""
    pick = route.other[drop]
    route.stay[drop] = route.stay[pick] = index
    route.keep[pick] = least_length(day, boat, day.stays[index])
    link(day, boat, route)
    if not settle(day, boat, route):
        route.value = -math.inf
