"""The rules for standby trips: which strategies may hold one, for what work, and when it sails."""

import numpy as np

from wakeplan.arrays import Bools
from wakeplan.auditing.records import Breach, Breaches, Schedule
from wakeplan.auditing.voyages import outside_limits


def standby(schedule: Schedule) -> Breaches:
    trips, strategy, is_plan = schedule.trips, schedule.strategy, schedule.jobs is not None
    if not (is_held := trips["standby"]).any():
        return
    # A plan may have been made by the learned rule in place of its strategy's own.
    if not (is_plan or (strategy.go == "learned" and strategy.has_forecast)):
        yield Breach(
            "standby",
            "trips",
            is_held,
            "the trip is a standby, which needs a strategy with go: learned and a forecast",
        )
    # A vessel that has sailed may be given other work too, once its shift is planned again.
    has_cause = np.isin(schedule.trip, schedule.trip[_is_pressing(schedule)])
    is_for_nothing = np.append(is_held, False)[schedule.trip] & ~has_cause
    yield Breach(
        "standby",
        "visits",
        is_for_nothing,
        "the trip is a standby, but none of its turbines is stopped and no job has a due date",
    )
    if schedule.weather and not is_plan:
        for key, is_past in outside_limits(schedule, trips["departs"], trips["departs"]).items():
            yield Breach(
                "standby",
                "trips",
                is_held & is_past,
                f"the standby left in an hour outside the vessel's {key}",
            )


def _is_pressing(schedule: Schedule) -> Bools:
    """Whether each visit is urgent enough for a standby.

    It is if its turbine was stopped or derated that day, its job has a deadline, or another order
    must follow its job.
    """
    visits, stops, jobs = schedule.visits, schedule.stops, schedule.jobs
    kinds = schedule.study.work
    dated = {kind.name for kind in kinds if kind.due or kind.within_days is not None}
    if jobs is not None:
        dated |= set(jobs["work"][jobs["due"].notna()].astype(str))
        dated |= set(jobs["after"].astype(str))
    is_pressing = np.array([name in dated for name in visits["work"]], bool)
    is_pressing |= not kinds and bool(schedule.study.campaign.due_dates)
    stopped = schedule.turbines_of(stops)
    for row in np.flatnonzero(np.append(schedule.trips["standby"], False)[schedule.trip]):
        is_out = (stops["start"] < visits["drop_off"][row]) & (stops["end"] > visits["date"][row])
        is_pressing[row] |= (is_out & (stopped == schedule.turbine[row])).any()
    return is_pressing
