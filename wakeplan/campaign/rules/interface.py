"""The two kinds of rule: a go rule says how many turbines to stop today, and a set rule which."""

from abc import ABC, abstractmethod
from enum import Flag, auto
from typing import ClassVar, NamedTuple

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools, Ints
from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.day_loop import Reason
from wakeplan.campaign.mornings import CampaignDay
from wakeplan.campaign.outlook import Outlook
from wakeplan.campaign.rules.context import CampaignContext
from wakeplan.campaign.rules.due import latest_start
from wakeplan.strategies.strategy import Strategy


class Needs(Flag):
    """What a rule needs to know, beyond the day's wind at 10 m and the vessels that can sail.

    A rule that needs neither `LOSSES` nor the `WHOLE_DAY` decides many seasons side by side, and
    may take only the month and day from its context's dates.
    """

    NOTHING = 0
    #: The wake model's losses on each day. Asking for them solves all years at once.
    LOSSES = auto()
    #: Everything in a `Day`, which adds the date with its year, the waves and the wind at the hub.
    WHOLE_DAY = auto()
    #: The cached rankings of sets.
    RANKINGS = auto()
    #: The whole season's true weather. No one can follow such a rule, so it is a benchmark.
    FORESIGHT = auto()


class Verdict(NamedTuple):
    """A go rule's decision for one day."""

    #: (case,): how many turbines to stop; 0 is to wait.
    turbines: Ints
    #: The reason for the first case's decision.
    reason: Reason


class SetRule(ABC):
    """Chooses which turbines to stop today. One is made for each run of seasons."""

    needs: ClassVar[Needs] = Needs.NOTHING
    #: Which turbines the rule chooses, in words that follow "5 turbines a day,".
    description: ClassVar[str] = ""

    def __init__(self, context: CampaignContext) -> None:
        self.context, self.capacity = context, context.fleet.capacity

    @abstractmethod
    def choose(self, day: CampaignDay, backlog: Backlog, count: Ints) -> Bools:
        """Which `count` turbines to stop. Shape: (case, turbine)."""


class GoRule(ABC):
    """Says how many turbines to stop, on each workable day while work is left."""

    needs: ClassVar[Needs] = Needs.NOTHING
    #: Which days the rule sails on, in words that follow "one vessel".
    description: ClassVar[str] = ""
    #: Whether the rule counts the cost of waiting. If so, and if hire is by the campaign, the rule
    #: chooses its own start day.
    weighs_waiting: ClassVar[bool] = False
    default_sets: ClassVar[str] = "sequential"
    #: Whether the rule skips expensive days, and whether it may leave some vessels in port.
    picks_days: ClassVar[bool] = True
    splits_fleet: ClassVar[bool] = False
    #: A rule that chooses its days and its turbines together sets this, and gives `own_sets`.
    chooses_sets: ClassVar[bool] = False
    own_sets: SetRule | None = None

    def __init__(self, context: CampaignContext) -> None:
        self.context = context

    @abstractmethod
    def decide(self, day: CampaignDay, backlog: Backlog, due: Ints) -> Verdict:
        """Decide how many turbines to stop. `due` is the (case,) number that can't wait."""

    def start(self) -> int:
        """The first day of hire and of work."""
        return self.best_start() if self.context.start is None else self.context.start

    def best_start(self) -> int:
        return self.context.start_by_trial(latest_start(self.context))

    @classmethod  # noqa: B027
    def check(cls, strategy: Strategy, backlog: Backlog, capacity: int) -> None:
        """Refuse, before any work, a campaign that the rule can't take on."""

    def review(self, truth: Outlook) -> pd.DataFrame:
        """The rows that a finished season contributes to `tables`. By default there are none."""
        return pd.DataFrame()

    @classmethod
    def tables(cls, context: CampaignContext, reviews: pd.DataFrame) -> dict[str, pd.DataFrame]:
        """The rule's extra tables for a hindcast. Here `context.history` holds every year."""
        return {}


def full_sets(day: CampaignDay, backlog: Backlog) -> Ints:
    """How many turbines are served if every vessel that can sail does. Shape: (case,)."""
    return np.minimum(backlog.unfinished_count, day.capacity)
