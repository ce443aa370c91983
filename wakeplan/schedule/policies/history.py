"""The record's years as one strategy would have met them, and the briefings made from them."""

import numpy as np

from wakeplan.arrays import Bools
from wakeplan.schedule.fleet import Fleet
from wakeplan.schedule.outlook import Outlook
from wakeplan.schedule.policies.briefing import Briefing
from wakeplan.schedule.policies.rules import Needs
from wakeplan.schedule.policies.table import GO_RULES, SET_RULES, needs_of
from wakeplan.schedule.scenario import Scenario
from wakeplan.schedule.strategy import Strategy


def fleet_of(scenario: Scenario, strategy: Strategy) -> Fleet:
    return Fleet(
        strategy,
        tuple(scenario.trips[name] for name in strategy.vessel),
        scenario.campaign,
        len(scenario.farm),
        in_money=(strategy.objective or scenario.objective) == "cost",
        sets_vary=Needs.LOSSES in SET_RULES[strategy.sets].needs,
    )


class History:
    def __init__(self, scenario: Scenario, strategy: Strategy) -> None:
        self.scenario, self.fleet = scenario, fleet_of(scenario, strategy)
        self.years = {year: scenario.true_outlook(self.fleet, year) for year in scenario.years}
        if Needs.LOSSES in needs_of(strategy):  # all at once, which fills the lanes and the cores
            seasons, campaign = scenario.seasons(self.fleet).values(), scenario.campaign
            dates = np.concatenate([each.dates[each.is_reachable] for each in seasons])
            scenario.losses.of_each_alone(dates, campaign.shift_start_h, campaign.shift_end_h)

    def briefing(
        self, year: int, forecast: Outlook | None = None, with_itself: bool = False
    ) -> Briefing:
        """For the season of `year`, which is left out of its own history unless `with_itself`."""
        scenario, strategy = self.scenario, self.fleet.strategy
        dates = scenario.campaign.season_days(year)
        is_open: Bools = forecast.season.is_open if forecast else scenario.campaign.is_open(dates)
        return Briefing(
            self.fleet,
            scenario.farm,
            scenario.currency,
            dates,
            is_open,
            scenario.campaign.backlog(scenario.farm, year, self.fleet.team),
            [outlook for other, outlook in self.years.items() if with_itself or other != year],
            scenario.ranking,
            GO_RULES[strategy.go].picks_days,
            self.years[year] if Needs.FORESIGHT in needs_of(strategy) else forecast,
        )
