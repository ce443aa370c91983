"""The route search's input and output records.

A policy says what work is worth; the search knows nothing of faults, seasons or prices. It finds
the routes for which the stays are worth most, less what the trips cost.

Times are whole minutes from the start of the day's first hour. A *place* is a turbine that has work
on offer or a vessel beside it, and the port is the last place. Two `STAY`s at one place are
alternatives if they share one of its *lanes*, and can go on side by side if they do not.

A *boat* is a vessel in the shift that is planned. One that is under way starts where it is, and its
route begins with the drop-offs of the teams that it has out, as if they had all just landed.
"""

from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Floats, Ints

MOST_STAYS = 32
MOST_SPELLS = 8
#: The most hours of a shift that each have their own chance of work.
MOST_HOURS = 48
#: The most groups of skills whose holders the search counts.
MOST_SKILLS = 12
_BY_SKILL = ("i2", (MOST_SKILLS,))
#: A number of minutes that is longer than any day.
ALL_DAY = 10_000

#: A job as part of a stay. A stay's tasks are done in turn, and any idle time comes first.
TASK = np.dtype(
    [
        # The task's length in minutes, and the minutes of it that go on set-up and earn nothing.
        ("minutes", "i8"),
        ("setup", "i8"),
        # What each minute of work is worth, and what finishing adds.
        ("price", "f8"),
        ("bonus", "f8"),
        # Weights on the turbine's loss: while the task lasts; from its end on if it is finished;
        # and from the pick-up on if it is not.
        ("stops", "f8"),
        ("regains", "f8"),
        ("leaves_off", "f8"),
        # What it costs after the day to have begun the task and not finished it.
        ("cost_if_unfinished", "f8"),
    ]
)
#: A team's stay on a turbine, as it is offered.
STAY = np.dtype(
    [
        ("place", "i8"),
        ("technicians", "i8"),
        # One bit for each boat that may serve it.
        ("boats", "i8"),
        # The minutes between which the work must lie.
        ("earliest", "i8"),
        ("latest", "i8"),
        ("first_task", "i8"),
        ("tasks", "i8"),
        # The total length of the stay's tasks.
        ("minutes", "i8"),
        # One bit for each lane of its place that it takes.
        ("lanes", "i8"),
        # The fewest minutes that it may last, and the last minute at which its team may land.
        ("shortest", "i8"),
        ("latest_drop_off", "i8"),
        # What it is worth to make the stay at all.
        ("prize", "f8"),
        # Whether the stay's team is on the turbine already; and whether it must wait to land until
        # the teams that are there have been fetched.
        ("is_begun", "?"),
        ("follows", "?"),
        # By group of skills, how many of its team must hold one of them.
        ("needs", *_BY_SKILL),
    ],
    align=True,
)
#: A vessel's capacity, speed, costs and weather windows on the day that is routed.
BOAT = np.dtype(
    [
        ("teams", "i8"),
        ("seats", "i8"),
        ("transfer", "i8"),
        # The fewest minutes of a stay, unless its first task is finished sooner.
        ("least_stay", "i8"),
        ("minutes_per_km", "f8"),
        ("cost_per_trip", "f8"),
        ("cost_per_km", "f8"),
        ("cost_per_person_minute", "f8"),
        # The number of weather windows (spells), and their bounds. A trip keeps to one of them.
        ("spells", "i8"),
        ("opens", "i8", (MOST_SPELLS,)),
        ("closes", "i8", (MOST_SPELLS,)),
        # By spell, the minute by which its last team must be back aboard.
        ("aboard_by", "i8", (MOST_SPELLS,)),
        # The place that it starts from, and whether it ends at its last call and not in port.
        ("start", "i8"),
        ("stays_out", "?"),
        # The number of its teams that are on turbines already.
        ("begun", "i8"),
        # The technicians who are with the boat, in all and by group of skills; and whether it can
        # take on more.
        ("crew", "i8"),
        ("holders", *_BY_SKILL),
        ("takes_people_on", "?"),
        # By the start of each hour, the minutes so far in which the sea is expected to keep its
        # teams from working. All 0 if the weather is known.
        ("minutes_in_doubt", "f8", (MOST_HOURS + 1,)),
    ],
    align=True,
)
_BY_CALL = ("i4", (2 * MOST_STAYS,))
#: One boat's trip. It makes two calls for each stay: to drop the team off, and to pick it up.
ROUTE = np.dtype(
    [
        ("calls", "i8"),
        ("spell", "i8"),
        # The most teams, people and holders of each group of skills that are on turbines at once.
        ("teams", "i8"),
        ("technicians", "i8"),
        ("needs", *_BY_SKILL),
        ("km", "f8"),
        ("value", "f8"),
        # Minutes from its start to the first new call, and from the start of the last to its end.
        ("out", "i8"),
        ("home", "i8"),
        # By call: its stay, the stay's other call, and when its transfer begins.
        ("stay", *_BY_CALL),
        ("other", *_BY_CALL),
        ("time", *_BY_CALL),
        # The search's working fields, by call. `gap` is the fewest minutes to the next call, and
        # `earliest` and `latest` bound the call's time. `wish` is a drop-off's preferred time, or a
        # pick-up's preferred length of stay. `keep` is the length that the stay must keep.
        ("gap", *_BY_CALL),
        ("earliest", *_BY_CALL),
        ("latest", *_BY_CALL),
        ("wish", *_BY_CALL),
        ("keep", *_BY_CALL),
        ("trial", *_BY_CALL),
    ]
)


class RouteProblem(NamedTuple):
    """One shift's input to the route search: arrays of `STAY`, `TASK` and `BOAT` records."""

    stays: np.ndarray
    tasks: np.ndarray
    boats: np.ndarray
    #: (place, place): the km between the turbines and the port.
    km: Floats
    #: (place, hour): what a stopped turbine has lost by the start of each hour. The last column
    #: repeats the one before, so that the day's last minute can be interpolated too.
    loss: Floats
    #: The technicians that are on no boat yet: in all, and by group of skills.
    technicians: int
    holders: Ints
    #: By boat, a `ROUTE` that only fetches the teams that it has out.
    under_way: np.ndarray


def cumulative_loss(by_hour: Floats) -> Floats:
    """Build `RouteProblem.loss` from (place, hour) losses."""
    loss = np.zeros((len(by_hour), by_hour.shape[1] + 2))
    loss[:, 1:-1] = by_hour.cumsum(axis=1)
    loss[:, -1] = loss[:, -2]
    return loss
