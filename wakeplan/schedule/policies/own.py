"""`go:` a user's own rule. As under `non-binary`, due work goes whatever it says."""

from functools import cache

import numpy as np

from wakeplan.arrays import Ints
from wakeplan.schedule import own_rule
from wakeplan.schedule.outlook import Day
from wakeplan.schedule.policies.briefing import Briefing
from wakeplan.schedule.policies.rules import GoRule, Verdict, full_sets
from wakeplan.work.backlog import Backlog


class Own(GoRule):
    def __init__(self, briefing: Briefing) -> None:
        super().__init__(briefing)
        assert briefing.strategy.own_rule
        self.rule = briefing.strategy.own_rule
        self.required = max(briefing.backlog.shifts_required, 1)

    def decide(self, day: Day, backlog: Backlog, due: Ints) -> Verdict:
        weather = (day.wind_speed_10m, day.wind_speed_hub, day.direction_deg, day.wave_height)

        @cache  # replications that stand alike get one answer
        def sails(left: int, days_needed: int) -> bool:
            share_done = (self.required - left) / self.required
            seen = own_rule.Day(day.date, *weather, share_done, day.days_left, days_needed)
            return left > 0 and self.rule.sails(seen)

        needed = backlog.days_needed(self.briefing.fleet.capacity)
        goes = list(map(sails, backlog.total_left.tolist(), needed.tolist()))
        return Verdict(
            np.where(goes, full_sets(day, backlog), due),
            f'The rule "{self.rule.name}" says {"go" if goes[0] else "wait"}.',
        )
