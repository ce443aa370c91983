"""`go: binary`: sail on every workable day."""

from wakeplan.arrays import Ints
from wakeplan.schedule.outlook import Day
from wakeplan.schedule.policies.rules import GoRule, Verdict, full_sets
from wakeplan.work.backlog import Backlog


class Binary(GoRule):
    picks_days = False
    description = "on every workable day"

    def decide(self, day: Day, backlog: Backlog, due: Ints) -> Verdict:
        return Verdict(full_sets(day, backlog), "The weather is inside the vessel's limits.")
