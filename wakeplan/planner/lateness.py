"""The price of lateness, in the objective's unit."""

from wakeplan.learning.job_recursion import LatePrice
from wakeplan.model.job import Job
from wakeplan.planner.history import SeasonContext
from wakeplan.planner.trip_prices import dearest_trip

#: The cost of missing a due date that has no stated price, in days of the largest turbine at rated
#: power with a trip on each day. No forecast offers a saving that large.
DAYS_FOR_A_MISS = 100
#: Work that is behind is worth beginning even if its turbine may then stay off this many days.
DAYS_OF_A_STORM = 7


def dearest_day(context: SeasonContext) -> float:
    """The most that a day's work on one turbine can cost: a shift at rated power, and a trip."""
    return context.rated_loss * len(context.logistics.hours) + dearest_trip(context.logistics)


def cost_of_a_day_behind(context: SeasonContext, job: Job) -> float:
    """The cost of being one team-day behind with routine work. It is at least `dearest_day`.

    A job that keeps its turbine off adds the loss of a storm that may interrupt the work.
    """
    stays_off = (job.stops == "until-done") * DAYS_OF_A_STORM * 24 * context.rated_loss
    return dearest_day(context) + stays_off


def cost_of_a_miss(context: SeasonContext) -> float:
    """What it costs to miss the due date of a job that states no price of its own."""
    return DAYS_FOR_A_MISS * (24 * context.rated_loss + dearest_trip(context.logistics))


def late_price(context: SeasonContext, job: Job) -> LatePrice:
    """The price of the job's lateness: its `late_cost_per_day`, if it has one.

    Otherwise the price is so high that any due date that can be met is met. Once the date has
    passed, each further day costs enough that the job is done at the first chance.
    """
    if job.late_cost_per_day is not None:
        return LatePrice(float(job.late_cost_per_day), 0.0, 0.0)
    return LatePrice(dearest_day(context), cost_of_a_miss(context), risk_allowed(context))


def risk_allowed(context: SeasonContext) -> float:
    """The chance of finishing late that is accepted at no cost: 1 - `finish_probability`."""
    return 1 - context.logistics.strategy.finish_probability + 1e-9
