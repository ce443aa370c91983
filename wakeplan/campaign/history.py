"""The weather record's years as one strategy sees them, and the context that its rules get."""

from dataclasses import replace
from functools import partial
from itertools import compress

import numpy as np

from wakeplan.access.roster import Roster
from wakeplan.access.trip import Trip
from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.outlook import MemberSeason, Outlook, outlook_of
from wakeplan.campaign.rules.context import CampaignContext
from wakeplan.campaign.rules.interface import Needs
from wakeplan.campaign.rules.start import Trial, cheapest_start, require_other_years, trial_of
from wakeplan.campaign.rules.table import SET_RULES, go_rule, needs_of
from wakeplan.forecasts.ahead import Ahead
from wakeplan.ledger.fleet import Fleet
from wakeplan.ledger.hire import Hire
from wakeplan.memo import Memo
from wakeplan.scenario.scenario import Scenario
from wakeplan.strategies.strategy import BEST, Strategy


def fleet_of(scenario: Scenario, strategy: Strategy) -> Fleet:
    trips = tuple(scenario.trips[name] for name in strategy.vessel)
    team = scenario.workload.largest_team
    full_sets = [strategy.set_size * team for _ in trips]
    if not scenario.is_campaign(strategy):
        full_sets = [
            min(teams * team, trip.vessel.seats)
            for teams, trip in zip(strategy.teams_by_berth, trips, strict=True)
        ]
    crew, vessels = trips[0].crew, tuple(trip.vessel for trip in trips)
    terms, payroll = (
        tuple(map(scenario.hire.term_of, vessels)),
        _payroll(scenario, trips, full_sets),
    )
    return Fleet(
        strategy,
        trips,
        Hire(scenario.campaign, vessels, terms, crew, scenario.hire.crew, payroll),
        scenario.campaign,
        len(scenario.farm),
        in_money=(strategy.objective or scenario.objective) == "cost",
        sets_vary=Needs.LOSSES in SET_RULES[strategy.sets].needs,
        currency=scenario.currency,
    )


def _payroll(scenario: Scenario, trips: tuple[Trip, ...], full_sets: list[int]) -> int | Roster:
    """The technicians who are paid: the roster of the fleet's shifts, or else their number.

    Each shift that the fleet works has its own people.
    """
    shifts, roster = scenario.campaign.shifts, scenario.roster
    by_berth = [trip.vessel.shifts_worked(shifts) for trip in trips]
    worked = {shifts[at].name for own in by_berth for at in own}
    if roster:
        return replace(roster, people=tuple(compress(roster.people, roster.works(*worked))))
    if in_each_shift := trips[0].crew.technicians:
        return in_each_shift * len(worked)
    return sum(people * len(own) for people, own in zip(full_sets, by_berth, strict=True))


def given_start(fleet: Fleet, year: int) -> int | None:
    """The day of that year's season on which the strategy starts; None if its rule chooses."""
    start = fleet.strategy.start
    if start is None:
        chooses = go_rule(fleet.strategy).weighs_waiting and "campaign" in fleet.hire.terms
        return None if chooses else 0
    return None if start == BEST else fleet.campaign.day_of(start, year)


class CampaignHistory:
    def __init__(self, scenario: Scenario, strategy: Strategy) -> None:
        self.scenario, self.fleet = scenario, fleet_of(scenario, strategy)
        self.years = {year: self._past_outlook(year) for year in scenario.years}
        self._trials: Memo[int, Trial] = Memo()
        if Needs.LOSSES in needs_of(strategy):  # all at once, which fills the lanes and the cores
            seasons, campaign = scenario.seasons(self.fleet).values(), scenario.campaign
            dates = np.concatenate([each.dates[each.is_reachable] for each in seasons])
            scenario.losses.of_each_alone(dates, campaign.shift_start_h, campaign.shift_end_h)

    def context(
        self, year: int, forecast: Ahead | None = None, with_itself: bool = False
    ) -> CampaignContext:
        """What rules know as `year` starts. The history includes `year` only if `with_itself`."""
        scenario, strategy = self.scenario, self.fleet.strategy
        dates = scenario.campaign.season_days(year)
        others = [other for other in self.years if with_itself or other != year]
        return CampaignContext(
            self.fleet,
            scenario.farm,
            dates,
            self.fleet.is_open(dates),
            Backlog.of(scenario.campaign, scenario.farm, year, self.fleet.team),
            [self.years[other] for other in others],
            scenario.ranking,
            go_rule(strategy).picks_days,
            given_start(self.fleet, year),
            partial(self._start_by_trial, others),
            scenario.guide,
            self.years[year] if Needs.FORESIGHT in needs_of(strategy) else None,
            forecast,
        )

    def true_outlook(self, year: int) -> Outlook:
        season = self.scenario.seasons(self.fleet)[year]
        return Outlook(self.fleet, season, [MemberSeason(season, self.scenario.losses)])

    def _past_outlook(self, year: int) -> Outlook:
        losses = self.scenario.as_met(self.fleet.strategy, self.scenario.campaign.season_days(year))
        if losses is self.scenario.losses:
            return self.true_outlook(year)
        return outlook_of(self.fleet, self.scenario.campaign.season_days(year), [losses])

    def _start_by_trial(self, years: list[int], latest: int) -> int:
        strategy = self.fleet.strategy
        require_other_years(strategy.name, len(years))
        trials = [self._trials.get(year, partial(self._trial, year)) for year in years]
        return cheapest_start(trials, strategy.finish_probability, latest)

    def _trial(self, year: int) -> Trial:
        """Try every start in `year`. The rule gets no history, which would hold the year judged."""
        rule = go_rule(self.fleet.strategy)(replace(self.context(year), history=[]))
        return trial_of(rule, self.years[year])
