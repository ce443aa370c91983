"""Running every rule of the audit over one strategy's schedule."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools
from wakeplan.auditing import crews, pins, standby, steps, voyages, work
from wakeplan.auditing.records import EARLIEST_MINUTE, Breaches, Schedule

Check = Callable[[Schedule], Breaches]
CHECKS = (
    voyages.fleet,
    voyages.calendar,
    voyages.nights,
    voyages.hours,
    voyages.people,
    voyages.way,
    standby.standby,
    work.jobs,
    work.standstills,
    steps.visit_rules,
    steps.side_by_side,
    steps.in_turn,
    crews.named_people,
    pins.pins,
)
#: The checks that do not depend on the jobs: the vessels' days, hours, weather and people.
VESSEL_CHECKS = (voyages.calendar, voyages.hours, voyages.people)
COLUMNS = ["strategy", "rule", "time", "subject", "message"]
#: The columns of each table that give a breach its time and its subject.
NAMED_BY = {
    "trips": ("departs", "vessel", "berth"),
    "visits": ("drop_off", "turbine", "work"),
    "stops": ("start", "turbine", "work"),
}
#: The only rules that are checked on trips, visits and stops begun before a plan's `now`.
RULES_FOR_WHAT_IS_BEGUN = ("fleet", "sailing", "people", "overwork")
#: The rules that are not checked for a team that is called back before it does any work.
RULES_OF_WORK_DONE = ("hours", "setup", "split", "stops")


def _is_called_back(schedule: Schedule) -> Bools:
    """Whether each visit's team was called back before it did any work.

    That happens only under `replan: live`, when the sea is worse than was forecast.
    """
    strategy = schedule.strategy
    return (schedule.visits["hours"] == 0) & (strategy.replan == "live" and strategy.has_forecast)


def _is_begun(schedule: Schedule, table: str) -> Bools:
    """Whether each trip, visit or stop in the `table` had begun by the plan's `now`.

    A trip that lands a further team after `now` does not count as begun.
    """
    transfer = np.append(np.ceil(schedule.of_vessel("transfer_minutes")), 0)[schedule.trip]
    has_landed = schedule.visits["drop_off"] - transfer * schedule.is_routed <= schedule.now
    has_left = schedule.trips["departs"] < schedule.now
    has_landed &= np.append(has_left, False)[schedule.trip]
    if table == "trips":
        return has_left & ~np.isin(np.arange(len(has_left)), schedule.trip[~has_landed])
    return has_landed if table == "visits" else schedule.stops["start"] < schedule.now


def breaches_of(schedule: Schedule, checks: Sequence[Check] = CHECKS) -> pd.DataFrame:
    found = []
    for rule, table, is_broken, message in (each for check in checks for each in check(schedule)):
        time, what, detail = (getattr(schedule, table)[column] for column in NAMED_BY[table])
        if table == "visits" and rule in RULES_OF_WORK_DONE:
            is_broken = is_broken & ~_is_called_back(schedule)
        if schedule.now > EARLIEST_MINUTE and rule not in RULES_FOR_WHAT_IS_BEGUN:
            is_broken = is_broken & ~_is_begun(schedule, table)
        for row in np.flatnonzero(is_broken):
            subject = f"{table}: {what[row]} ({detail[row]})"
            when = np.datetime64(int(time[row]), "m")
            found.append((schedule.strategy.name, rule, when, subject, message))
    return pd.DataFrame(found, columns=COLUMNS).sort_values("time", kind="stable")
