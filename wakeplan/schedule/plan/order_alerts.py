"""Alerts on orders and kinds of work: turbines that are stopped, and dates that will be missed."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from wakeplan.arrays import Dates
from wakeplan.notes import counted
from wakeplan.schedule.operations.cautions import want_of_means
from wakeplan.schedule.operations.planner import Planner
from wakeplan.schedule.operations.tables import Voyage
from wakeplan.schedule.plan.alerts import Alert, in_words, percent
from wakeplan.schedule.policies.value_function import CHANCE_TOLERANCE
from wakeplan.work.job import Job
from wakeplan.work.orders import DAY, NO_DAY, Order, day_number


def stopped_alerts(jobs: pd.DataFrame, covered: Dates) -> Iterator[Alert]:
    for job in jobs[(jobs["power_left"] < 1) & ~(jobs["since"] >= covered[-1] + 1)].itertuples():
        state = f"is held to {job.power_left:.0%} of its power" if job.power_left else "is stopped"
        so_far = (
            ""
            if pd.isna(job.since)
            else f" since {in_words(job.since)} and has lost about {job.lost_so_far_mwh:,.0f} MWh"
        )
        outlook = (
            f"It is not mended within the forecast, in which it loses {job.lost_to_come_mwh:,.0f} "
            "MWh more."
            if pd.isna(job.finished_on)
            else f"It is mended on {in_words(job.finished_on)}, and loses "
            f"{job.lost_to_come_mwh:,.0f} MWh more until then."
        )
        yield Alert(
            "stopped", job.turbine, f"{job.turbine} {state} ({job.work}){so_far}. {outlook}"
        )


def due_alerts(
    planner: Planner,
    orders: Sequence[Order],
    voyages: Sequence[Voyage],
    left: Mapping[Job, Order],
    covered: Dates,
    chances: Mapping[Job, float],
) -> Iterator[Alert]:
    """`left` is what the plan leaves; `chances` are today's, of each job's being in time."""
    logistics, first, last = planner.logistics, day_number(covered[0]), day_number(covered[-1])
    last_visit = {order.job: day for day, route, _ in voyages for order, _ in route.work}
    in_doubt: dict[tuple[str, int], float] = {}
    for order in orders:
        job, name = order.job, logistics.farm.names[order.job.turbine]
        subject, due = f"{job.name} on {name}", left.get(job, order).deadline
        cause = want_of_means(logistics, job)
        if cause and not job.keeps_season:  # the study's own work is named among the warnings
            yield Alert("cannot-meet", name, f"{subject} can never be served: {cause}.")
        if due == NO_DAY:
            continue
        date = in_words(np.datetime64(due, "D"))
        if due < first:
            yield Alert(
                "overdue",
                name,
                f"{subject} was due on {date}, and has {order.minutes_left / 60:.3g} hours left.",
            )
        elif job not in left and last_visit[job] > due:
            done = in_words(np.datetime64(last_visit[job], "D"))
            yield Alert("cannot-meet", name, f"{subject} is due on {date}, and is done on {done}.")
        elif (
            job in left and not cause and (shortfall := _shortfall(planner, left[job], left, last))
        ):
            yield Alert("cannot-meet", name, f"{subject} can't be done by {date}: {shortfall}.")
        elif job.due is not None and job in chances and last_visit.get(job) != first:
            in_doubt[job.name, due] = min(chances[job], in_doubt.get((job.name, due), 1))
    asked = logistics.strategy.finish_probability
    for (work, due), chance in in_doubt.items():
        if chance < asked - CHANCE_TOLERANCE:
            date = in_words(np.datetime64(due, "D"))
            yield Alert(
                "behind",
                work,
                f"The chance that {work} is done by {date} is {percent(chance)}, under the "
                f"{100 * asked:g}% asked for.",
            )


def _shortfall(planner: Planner, order: Order, left: Mapping[Job, Order], last_planned: int) -> str:
    """Why not even calms on every day after the plan would do, if they would not."""
    logistics, due = planner.logistics, order.deadline
    first = max(last_planned + 1, order.opens // DAY)
    dates = np.arange(first, min(due + 1, first + 1000)).astype("datetime64[D]")
    had = int(logistics.is_open(dates)[logistics.means_for(order.job).berths].any(axis=0).sum())
    alone = math.ceil(order.minutes_left / logistics.means_for(order.job).full_stay)
    shared = sum(
        each.minutes_left / logistics.team_day(job) / logistics.means_for(job).teams
        for job, each in left.items()
        if each.deadline <= due and logistics.means_for(job).berths
    )
    if (needed := max(alone, math.ceil(shared - 1e-9))) <= had:
        return ""
    others = ", with the other work due by then," * (needed > alone)
    days = counted(needed, "more working day")
    return f"after the planned trips it{others} needs {days}, with {had or 'none'} to be had"
