"""Timing a route's calls (its drop-offs and pick-ups), once their order is given."""

import math

from wakeplan.jit import Record, part, routine
from wakeplan.planner.routes.problem import ALL_DAY, RouteProblem
from wakeplan.planner.routes.worth import least_length, length_to_keep, route_worth

#: What a stay keeps when a call pushes it: its least length, its finished tasks, or all its work.
LOOSE, FIRM, RIGID = range(3)


@part
def sailing_minutes(boat: Record, km: float) -> int:
    return min(math.ceil(km * boat.minutes_per_km - 1e-9), ALL_DAY)


@part
def is_better(value: float, than: float) -> bool:
    return value > than + 1e-11 * abs(than) + 1e-12


@part
def minutes_home(day: RouteProblem, boat: Record, place: int) -> int:
    """The minutes from the start of a last call at `place` to the end of the trip."""
    km = 0.0 if boat.stays_out else day.km[place, len(day.km) - 1]
    return boat.transfer + sailing_minutes(boat, km)


@routine
def link(day: RouteProblem, boat: Record, route: Record) -> None:
    """Fill in a route's legs, technicians and time bounds, from the order of its calls."""
    route.km, route.teams, route.technicians, teams, ashore, place = 0.0, 0, 0, 0, 0, boat.start
    for call in range(route.calls):
        stay, is_drop_off = day.stays[route.stay[call]], route.other[call] > call
        teams += 1 if is_drop_off else -1
        ashore += stay.technicians if is_drop_off else -stay.technicians
        route.teams, route.technicians = max(route.teams, teams), max(route.technicians, ashore)
        route.earliest[call], route.latest[call] = stay.earliest - boat.transfer, stay.latest
        if is_drop_off:
            route.latest[call] = min(stay.latest, stay.latest_drop_off - boat.transfer)
            if stay.follows and _is_still_taken(day, boat, route, call):
                route.latest[call] = -ALL_DAY
        if call < boat.begun:
            route.gap[call] = 0
            continue
        km, place = day.km[place, stay.place], stay.place
        route.km += km
        if call > boat.begun:
            route.gap[call - 1] = boat.transfer + sailing_minutes(boat, km)
        else:
            route.out = sailing_minutes(boat, km)
            route.earliest[call] = max(route.earliest[call], boat.opens[route.spell] + route.out)
    _count_holders_out(day, route)
    if route.calls:
        last = route.calls - 1
        route.km += 0.0 if boat.stays_out else day.km[place, len(day.km) - 1]
        route.home = minutes_home(day, boat, place)
        route.latest[last] = min(route.latest[last], boat.closes[route.spell] - route.home)
        route.latest[last] = min(route.latest[last], boat.aboard_by[route.spell] - boat.transfer)


@part
def _is_still_taken(day: RouteProblem, boat: Record, route: Record, drop: int) -> bool:
    """Whether a team that was already at the place of call `drop` is still there by then."""
    place, is_taken = day.stays[route.stay[drop]].place, False
    for call in range(boat.begun):
        is_taken |= day.stays[route.stay[call]].place == place and route.other[call] > drop
    return is_taken


@part
def _count_holders_out(day: RouteProblem, route: Record) -> None:
    for group in range(len(day.holders)):
        out, most = 0, 0
        for call in range(route.calls):
            needed = day.stays[route.stay[call]].needs[group]
            out += needed if route.other[call] > call else -needed
            most = max(most, out)
        route.needs[group] = most


@routine
def settle(day: RouteProblem, boat: Record, route: Record) -> bool:
    """Time the calls near `route.wish`, with stays at least `route.keep` long; False if unable."""
    last, latest = route.calls - 1, route.trial
    for call in range(last, -1, -1):
        limit, other = route.latest[call], route.other[call]
        if call < last:
            limit = min(limit, latest[call + 1] - route.gap[call])
        if other > call:
            limit = min(limit, latest[other] - boat.transfer - route.keep[other])
        if limit < route.earliest[call]:
            return False
        latest[call] = limit
    for call in range(route.calls):
        time, other = route.wish[call], route.other[call]
        if other < call:
            time = route.time[other] + boat.transfer + max(time, route.keep[call])
        if call:
            time = max(time, route.time[call - 1] + route.gap[call - 1])
        route.time[call] = min(max(time, route.earliest[call]), latest[call])
    for call in range(last - 1, -1, -1):  # a team that would wait for its boat lands later instead
        other = route.other[call]
        if other > call:
            length = max(route.wish[other], route.keep[other])
            in_time = route.time[other] - boat.transfer - length
            time = min(in_time, route.time[call + 1] - route.gap[call], route.latest[call])
            route.time[call] = max(route.time[call], time)
    route.value = route_worth(day, boat, route, route.time)
    return True


@routine
def wish_for_present_times(day: RouteProblem, boat: Record, route: Record) -> None:
    """Set `route.wish` and `route.keep` from the present times, so that `settle` keeps them."""
    for call in range(route.calls):
        other, stay = route.other[call], day.stays[route.stay[call]]
        if other > call:
            route.wish[call] = route.time[call]
        else:
            length = route.time[call] - route.time[other] - boat.transfer
            route.wish[call] = min(length, stay.minutes)
            route.keep[call] = length_to_keep(day, boat, stay, length)


@part
def _minutes_kept(day: RouteProblem, boat: Record, route: Record, pick_up: int, grip: int) -> int:
    """The minutes that the stay ending at `pick_up` must keep: LOOSE, FIRM or RIGID by `grip`."""
    if grip == LOOSE:
        return least_length(day, boat, day.stays[route.stay[pick_up]])
    return route.keep[pick_up] if grip == FIRM else route.wish[pick_up]


@part
def _push(day: RouteProblem, boat: Record, route: Record, moved: int, by: int, grip: int) -> int:
    """Fill `route.trial` with one call moved `by` minutes, pushing the other calls along.

    Returns the most minutes by which any call then passes its bounds.
    """
    trial, past = route.trial, 0
    for call in range(route.calls):
        trial[call] = route.time[call]
    trial[moved] += by
    if by > 0:
        for call in range(moved, route.calls):
            if call > moved:
                trial[call] = max(trial[call], trial[call - 1] + route.gap[call - 1])
            if route.other[call] < call:
                kept = boat.transfer + _minutes_kept(day, boat, route, call, grip)
                trial[call] = max(trial[call], trial[route.other[call]] + kept)
            past = max(past, trial[call] - route.latest[call])
        return past
    for call in range(moved, -1, -1):
        if call < moved:
            trial[call] = min(trial[call], trial[call + 1] - route.gap[call])
        if route.other[call] > call:
            kept = boat.transfer + _minutes_kept(day, boat, route, route.other[call], grip)
            trial[call] = min(trial[call], trial[route.other[call]] - kept)
        past = max(past, route.earliest[call] - trial[call])
    return past


@routine
def _move(day: RouteProblem, boat: Record, route: Record, call: int, by: int, grip: int) -> bool:
    """Move a call `by` minutes, or as far as it goes, if that gains. Gives whether it moved."""
    if not by:
        return False
    past = _push(day, boat, route, call, by, grip)
    if past >= abs(by):
        return False
    if past:
        _push(day, boat, route, call, by - past if by > 0 else by + past, grip)
    value = route_worth(day, boat, route, route.trial)
    if not is_better(value, route.value):
        return False
    route.value = value
    for each in range(route.calls):
        route.time[each] = route.trial[each]
    wish_for_present_times(day, boat, route)
    return True


@routine
def _slide(day: RouteProblem, boat: Record, route: Record, call: int, step: int, grip: int) -> int:
    """Move a call earlier or later for as long as that gains. Returns the number of moves tried."""
    if not _move(day, boat, route, call, step, grip):
        return 1
    tried, size = 1, 128
    while size:
        tried += 1
        if not _move(day, boat, route, call, step * size, grip):
            size //= 2
    return tried


@routine
def _try_whole_hours(day: RouteProblem, boat: Record, route: Record, call: int) -> int:
    """Try a call at each whole hour, as a calm may lie beyond a windy spell. Gives moves tried."""
    transfer = boat.transfer if route.other[call] > call else 0
    first, last = boat.opens[route.spell] // 60 + 1, boat.closes[route.spell] // 60
    for hour in range(first, last + 1):
        for grip in (LOOSE, RIGID):
            _move(day, boat, route, call, 60 * hour - transfer - route.time[call], grip)
    return 2 * (last - first + 1)


@routine
def polish(day: RouteProblem, boat: Record, route: Record, jumps: bool) -> int:
    """Retime single calls until no move raises the route's value. Gives effort, in calls timed."""
    wish_for_present_times(day, boat, route)
    tried = 0
    for _ in range(8):
        before = route.value
        for call in range(boat.begun, route.calls):
            other, stay = route.other[call], day.stays[route.stay[call]]
            longer, finished = 1 if other < call else -1, 0
            for at in range(stay.first_task, stay.first_task + stay.tasks):
                finished += day.tasks[at].minutes
                length = abs(route.time[call] - route.time[other]) - boat.transfer
                for grip in (FIRM, RIGID, LOOSE):
                    _move(day, boat, route, call, longer * (finished - length), grip)
            for grip in (FIRM, RIGID):
                for step in (1, -1):
                    tried += _slide(day, boat, route, call, step, grip)
            tried += stay.tasks + (_try_whole_hours(day, boat, route, call) if jumps else 0)
        if not is_better(route.value, before):
            break
    return tried * route.calls
