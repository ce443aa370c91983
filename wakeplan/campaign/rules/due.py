"""Due dates, which overrule a go rule that would wait too long."""

from dataclasses import replace
from functools import partial

import numpy as np

from wakeplan.arrays import Bools, Ints
from wakeplan.campaign.backlog import NEVER, Backlog
from wakeplan.campaign.rules.context import CampaignContext
from wakeplan.ledger.losses import LossModel


class DueDates:
    """Finds due work that can't wait, judged by other years and by a forecast's reliable days."""

    def __init__(self, context: CampaignContext) -> None:
        due_day, days = context.backlog.due_day, len(context.dates)
        self.days = np.unique(due_day[due_day < NEVER]).tolist()
        self.set_size = min(context.strategy.set_size, context.fleet.capacity)
        if not self.days:
            return
        years = [np.resize(year.season.is_reachable, days) for year in context.history]
        reachable = np.array(years or [np.zeros(days, bool)])
        if ahead := context.ahead:
            reachable = np.where(ahead.season.has_data, ahead.season.is_reachable, reachable)
        #: (year, day): whether the day is open and that year's weather would let a vessel sail.
        self.workable = reachable & context.is_open
        self.workable_so_far = np.cumsum(self.workable, axis=1, dtype=np.int64)
        self.is_open, self.most_doubt = context.is_open, 1 - context.strategy.finish_probability
        self.forecast = (
            context.forecast.seen_as(partial(_sure_days, context)) if context.forecast else []
        )

    def urgent(self, day: int, backlog: Backlog) -> Ints:
        """How many turbines must be served on `day`, or would be late in some past year's weather.

        Shape: (case,).
        """
        count = np.zeros(len(backlog.hours_left), int)
        so_far = self._running_workable_days(day) if self.days else np.empty(0, int)
        for due_day in self.days:
            shifts = backlog.shifts_left * (backlog.due_day <= due_day)
            days_needed = np.maximum(shifts.max(axis=1), -(-shifts.sum(axis=1) // self.set_size))
            days_sure = (so_far[:, due_day] - so_far[:, day]).min()
            is_urgent = days_needed >= days_sure  # with one day to spare
            count = np.maximum(count, is_urgent * (shifts > 0).sum(axis=1))
        return count

    def _running_workable_days(self, day: int) -> Ints:
        """The running count of workable days, as known on `day`. Shape: (year, day).

        A forecast that is too doubtful can remove workable days, but never add them.
        """
        if not self.forecast:
            return self.workable_so_far
        workable = self.workable.copy()
        for later, ((has_data, is_sure), doubt) in zip(
            range(day + 1, len(self.is_open)), self.forecast, strict=False
        ):
            if has_data[later]:
                is_trusted = doubt[later] <= self.most_doubt and self.is_open[later]
                workable[:, later] = (workable[:, later] | is_trusted) & is_sure[later]
        return np.cumsum(workable, axis=1, dtype=np.int64)


def _sure_days(context: CampaignContext, members: list[LossModel]) -> tuple[Bools, Bools]:
    """Two (day,) masks: the forecast has data, and nine in ten of its members allow a trip."""
    seasons = [context.fleet.days(context.dates, each.weather) for each in members]
    known = np.sum([each.has_data for each in seasons], axis=0)
    return known > 0, np.sum([each.is_reachable for each in seasons], axis=0) >= 0.9 * known


def latest_start(context: CampaignContext) -> int:
    """The first day of the season on which due work can't wait, judged by the other years alone."""
    due_dates, days = DueDates(replace(context, ahead=None, forecast=None)), len(context.dates)
    urgent = (day for day in range(days) if due_dates.urgent(day, context.backlog)[0])
    return next(urgent, days - 1) if due_dates.days else days - 1
