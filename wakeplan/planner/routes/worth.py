"""The worth of a team's stay on a turbine and of a whole route, in the objective's unit."""

from wakeplan.arrays import Floats, Ints
from wakeplan.jit import Record, part
from wakeplan.planner.routes.problem import MOST_HOURS, RouteProblem


@part
def loss_until(loss: Floats, place: int, minute: int) -> float:
    """What the turbine at `place` loses if it is stopped from the day's start until `minute`."""
    hour = max(minute, 0) // 60  # which divides faster for being known not to be negative
    before = loss[place, hour]
    return before + (loss[place, hour + 1] - before) * ((minute - 60 * hour) * (1 / 60))


@part
def stay_worth(day: RouteProblem, stay: Record, drop_off: int, pick_up: int) -> float:
    """The worth of the work done between two minutes, net of the energy that it loses or saves."""
    work = min(pick_up - drop_off, stay.minutes)
    ends, whole = pick_up - work, day.loss[stay.place, day.loss.shape[1] - 1]
    worth, before = stay.prize, loss_until(day.loss, stay.place, drop_off)
    for at in range(stay.first_task, stay.first_task + stay.tasks):
        task = day.tasks[at]
        done = min(task.minutes, work)
        work, ends = work - done, ends + done
        lost = loss_until(day.loss, stay.place, ends)
        worth += task.price * max(done - task.setup, 0) - task.stops * (lost - before)
        if done == task.minutes:
            worth += task.bonus + task.regains * (whole - lost)
        else:
            worth -= task.leaves_off * (whole - lost) + task.cost_if_unfinished
        if not work:
            break
        before = lost
    return worth


@part
def _minutes_in_doubt_until(boat: Record, minute: int) -> float:
    hour = min(minute // 60, MOST_HOURS - 1)
    before, after = boat.minutes_in_doubt[hour], boat.minutes_in_doubt[hour + 1]
    return before + (after - before) * ((minute - 60 * hour) * (1 / 60))


@part
def expected_worth(
    day: RouteProblem, boat: Record, stay: Record, drop_off: int, pick_up: int
) -> float:
    """A stay's worth times the share of its minutes in which the sea is expected to allow it."""
    worth = stay_worth(day, stay, drop_off, pick_up)
    if not boat.minutes_in_doubt[MOST_HOURS] or stay.is_begun:
        return worth
    lost = _minutes_in_doubt_until(boat, pick_up) - _minutes_in_doubt_until(boat, drop_off)
    return worth * (1 - lost / max(pick_up - drop_off, 1))


@part
def route_worth(day: RouteProblem, boat: Record, route: Record, times: Ints) -> float:
    """The worth of a route's stays less the cost of its trip, with its calls at minutes `times`."""
    if not route.calls:
        return 0.0
    away = times[route.calls - 1] + route.home - times[0] + route.out * (not boat.begun)
    worth = -boat.cost_per_trip - boat.cost_per_km * route.km
    worth -= boat.cost_per_person_minute * max(route.technicians, boat.crew) * away
    for call in range(route.calls):
        if route.other[call] < call:
            drop_off = times[route.other[call]] + boat.transfer
            worth += expected_worth(day, boat, day.stays[route.stay[call]], drop_off, times[call])
    return worth


@part
def least_length(day: RouteProblem, boat: Record, stay: Record) -> int:
    """The fewest minutes that the stay may last when this boat serves it."""
    task = day.tasks[stay.first_task]
    usual = 0 if stay.is_begun else min(boat.least_stay + task.setup, task.minutes)
    return max(usual, stay.shortest)


@part
def length_to_keep(day: RouteProblem, boat: Record, stay: Record, length: int) -> int:
    """The fewest minutes in which a stay finishes the same tasks as it does in `length` minutes."""
    finished = 0
    for at in range(stay.first_task, stay.first_task + stay.tasks):
        # A team that is out may have been planned for only a part of its job, which has no bonus.
        if finished + day.tasks[at].minutes > length or (stay.is_begun and not day.tasks[at].bonus):
            break
        finished += day.tasks[at].minutes
    return max(finished, least_length(day, boat, stay))
