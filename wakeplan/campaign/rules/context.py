"""What a policy knows when its season starts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wakeplan.arrays import Bools, Dates, Floats
from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.outlook import Outlook
from wakeplan.forecasts.ahead import Ahead
from wakeplan.ledger.fleet import Fleet
from wakeplan.ledger.guide import LossGuide
from wakeplan.notes import assume
from wakeplan.site.farm import Farm
from wakeplan.strategies.strategy import Strategy
from wakeplan.wakes.ranking import SetPicker


@dataclass(frozen=True, eq=False)
class CampaignContext:
    """What rules know as a season starts. Only `ahead` and `forecast` hold its own weather.

    A campaign has one job for each turbine, in the farm's order, so one index serves both.
    """

    fleet: Fleet
    farm: Farm
    dates: Dates
    #: (day,): whether a vessel is available, and the day is neither a day off nor blacked out.
    is_open: Bools
    #: All the work of the season.
    backlog: Backlog
    #: The other years of the record.
    history: Sequence[Outlook]
    ranking: Callable[[int], SetPicker]
    #: Whether the go rule skips workable days that are expensive.
    picks_days: bool
    #: The first day of hire and of work; None if the rule is to choose it.
    start: int | None
    #: Given the latest allowed start day, returns the best start day in the other years.
    start_by_trial: Callable[[int], int]
    guide: LossGuide
    #: The true season, for a rule that needs foresight.
    ahead: Outlook | None = None
    #: What each morning's forecast says of the days after it.
    forecast: Ahead | None = None

    @property
    def strategy(self) -> Strategy:
        return self.fleet.strategy

    @cached_property
    def premium_later(self) -> Floats:
        """Each turbine's loss in a shift above the farm's mean, in MWh or money. Shape: (turbine,).

        The losses are averaged over past days like those on which the rule would work.
        """
        if not any(year.season.is_workable.any() for year in self.history):
            assume(
                "The weather has no other year to learn from, so sets: hourly chooses turbines by "
                "each day's losses alone."
            )
            return np.zeros(len(self.farm))
        days = np.vstack([year.loss_alone[year.season.is_workable] for year in self.history])
        if self.picks_days:  # then only the cheapest days are worked
            needed = self.backlog.days_needed(self.fleet.capacity)[0]
            days = days[np.argsort(days.mean(axis=1))[: max(needed, 1) * len(self.history)]]
        return days.mean(axis=0) - days.mean()
