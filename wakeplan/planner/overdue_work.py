"""The penalty that puts a repair before overdue work, which has a daily penalty of its own.

An overdue job's penalty is no real money, but it is as large as a stopped turbine's loss. So while
such work is open, each minute left of a repair is charged more a day than a minute of any overdue
job, and no exchange of the two can pay.
"""

from collections.abc import Iterable
from typing import NamedTuple

from wakeplan.model.open_jobs import OpenJob

#: How many times a repair outweighs overdue work. The excess covers the repair's own transfers, and
#: the trips and the energy that the overdue work would save.
REPAIR_WEIGHT = 2


class OverdueWork(NamedTuple):
    """The figures of the open overdue jobs from which the penalty on a repair is worked out."""

    #: The time that the shortest of those jobs takes with its transfers, up to a team's day.
    shortest_minutes: float
    #: An overdue job's penalty for each day, in the objective's unit.
    penalty_per_day: float
    #: The most days that any of those jobs is expected to wait if it is left; at least 1.
    days_waiting: float

    def daily_charge(self, orders: Iterable[OpenJob], now: int) -> float:
        """The penalty for leaving the repairs among `orders` unfinished for one more day.

        A repair that can't go on at the minute `now`, as while it awaits a part, is not charged.
        """
        # One job more than fits into the repair, since a team that is sent to it loses a visit.
        jobs_displaced = sum(
            1 + each.minutes_left / self.shortest_minutes
            for each in orders
            if is_repair(each) and each.minutes_left and each.opens <= now
        )
        return REPAIR_WEIGHT * jobs_displaced * self.penalty_per_day


def is_repair(order: OpenJob) -> bool:
    """Whether the job needs a team to mend a fault that stops or derates its turbine."""
    return order.needs_a_team and order.job.power_left is not None and order.job.power_left < 1


def is_overdue_work(order: OpenJob, day: int) -> bool:
    """Whether the job is overdue on `day`, and of the kind that a repair goes before.

    That leaves out repairs themselves, and jobs with a `late_cost_per_day`. Theirs is a real cost,
    and is weighed against a repair's loss like any other.
    """
    is_overdue = order.needs_a_team and order.deadline < day
    return is_overdue and order.job.late_cost_per_day is None and not is_repair(order)
