"""`go:` with a user's own rule. Work that is urgently due goes ahead whatever the rule says."""

from functools import cache

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.mornings import CampaignDay
from wakeplan.campaign.rules.context import CampaignContext
from wakeplan.campaign.rules.interface import GoRule, Needs, Verdict, full_sets
from wakeplan.strategies.day_rules import Day


class DayRuleGo(GoRule):
    needs = Needs.WHOLE_DAY

    def __init__(self, context: CampaignContext) -> None:
        super().__init__(context)
        assert context.strategy.own_rule
        self.rule = context.strategy.own_rule
        self.required = max(context.backlog.shifts_required, 1)

    def decide(self, day: CampaignDay, backlog: Backlog, due: Ints) -> Verdict:
        wind_speed_10m, direction_deg = float(day.wind_speed_10m[0]), float(day.direction_deg[0])
        weather = (wind_speed_10m, day.wind_speed_hub, direction_deg, day.wave_height)

        @cache  # cases that stand alike get one answer
        def sails(left: int, days_needed: int) -> bool:
            share_done = (self.required - left) / self.required
            seen = Day(day.date, *weather, share_done, day.days_left, days_needed)
            return left > 0 and self.rule.sails(seen)

        needed = backlog.days_needed(self.context.fleet.capacity)
        goes = list(map(sails, backlog.total_left.tolist(), needed.tolist()))
        return Verdict(
            np.where(goes, full_sets(day, backlog), due),
            f'The rule "{self.rule.name}" says {"go" if goes[0] else "wait"}.',
        )
