"""`go: binary`: sail on every workable day."""

from wakeplan.arrays import Ints
from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.mornings import CampaignDay
from wakeplan.campaign.rules.interface import GoRule, Verdict, full_sets


class Binary(GoRule):
    picks_days = False
    description = "on every day that the weather allows"

    def decide(self, day: CampaignDay, backlog: Backlog, due: Ints) -> Verdict:
        return Verdict(full_sets(day, backlog), "The weather is inside the vessel's limits.")
