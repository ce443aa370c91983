"""What a rule knows when its year starts, and the record's seasons that it may learn from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from wakeplan.access.risk import chance_of_seasickness
from wakeplan.arrays import Bools, Dates, Floats, any_along
from wakeplan.campaign.history import fleet_of, given_start
from wakeplan.campaign.rules.table import is_benchmark
from wakeplan.forecasts.ahead import Ahead
from wakeplan.ledger.losses import LossModel
from wakeplan.memo import Memo
from wakeplan.model.job import Job
from wakeplan.model.minutes import NO_DAY
from wakeplan.planner.forecast_days import EVEN_CHANCE, ForecastDays
from wakeplan.planner.logistics import Logistics
from wakeplan.scenario.scenario import Scenario
from wakeplan.strategies.strategy import Strategy

#: A job that is due more than this many days after the last planned date is valued as if it had no
#: due date.
MOST_DAYS_AHEAD = 400
#: The rows of `PastSeason.turbine_losses`. `CALM` is each turbine's loss over the cheaper half of
#: the hours on site, and `ON_SITE` its loss over all those hours. `CALM_BY_RANK` is the loss over
#: the cheaper half of each day's cheapest turbine, of its second cheapest, and so on.
CALM, ON_SITE, CALM_BY_RANK = range(3)


class PastSeason(NamedTuple):
    """A compact summary of one season's `ForecastDays`, for rules to learn from."""

    #: (day, vessel-shift, hour): the minutes for which that vessel's teams can be on a turbine.
    on_site: Floats
    #: (day, vessel-shift): the share of that vessel's teams that can expect to work.
    success: Floats
    #: (day, hour): the hub wind in m/s, and the mean turbine's loss if stopped, in MWh or money.
    hub_wind: Floats
    loss: Floats
    #: (day, 24): the mean turbine's loss in each hour since the previous day's last shift closed.
    loss_all_day: Floats
    has_data: Bools
    #: (3, turbine): sums of the loss, in the rows `CALM`, `ON_SITE` and `CALM_BY_RANK`.
    turbine_losses: Floats

    @classmethod
    def of(cls, days: ForecastDays) -> "PastSeason":
        loss, is_on_site = days.loss.mean(axis=2), days.on_site > 0
        usable = any_along(is_on_site, 0)
        is_calm = usable & (loss <= (np.median(loss[usable]) if usable.any() else 0))
        calm = np.einsum("dht,dh->dt", days.loss, is_calm)
        sums = calm, days.loss[usable], np.sort(calm)
        return cls(
            days.on_site.swapaxes(0, 1).astype(np.float32),
            _team_success(days, is_on_site).T,
            days.hub_wind,
            loss,
            _loss_all_day(days),
            days.has_data.all(axis=1) | any_along(usable, 1),
            np.array([each.sum(axis=0) for each in sums]),
        )


def _loss_all_day(days: ForecastDays) -> Floats:
    logistics, (losses,) = days.logistics, days.members
    hours = losses.weather.hour_indices(days.dates, logistics.last_hour - 24, logistics.last_hour)
    in_money = logistics.fleet.in_money
    return days.guide.by_hour(losses, hours.ravel(), 1, in_money, False).reshape(hours.shape)


def _team_success(days: ForecastDays, is_on_site: Bools) -> Floats:
    """The chance that a team gets onto its turbine and is not too seasick to work.

    No one from another team is taken to stand in. Shape: (vessel-shift, day).
    """
    logistics = days.logistics
    if not logistics.strategy.has_crew_risk:
        return np.ones(is_on_site.shape[:2])
    waves = np.where(is_on_site, days.waves, 0).max(axis=2)
    berths = [each.berth for each in logistics.vessel_shifts]
    seasick = [
        chance_of_seasickness(own, logistics.vessels[berth].seasickness)
        for own, berth in zip(waves, berths, strict=True)
    ]
    p_transfer = np.where(is_on_site, days.p_transfer[berths], 1).min(axis=2)
    if logistics.strategy.crew == "cost-loss":
        p_transfer *= p_transfer > EVEN_CHANCE
    return p_transfer * (1 - np.array(seasick)) ** logistics.fleet.team


@dataclass(frozen=True, eq=False)
class SeasonContext:
    """What a rule knows as its year starts: no faults, and no weather unless it has foresight."""

    logistics: Logistics
    #: The mean absolute price of energy, in money per MWh.
    price: float
    #: The season's dates; and (vessel-shift, day), whether that vessel may sail for routine work.
    dates: Dates
    is_open: Bools
    #: The season's routine work; and a fault of each kind on each turbine, with its yearly rate.
    jobs: list[Job]
    fault_rates: list[tuple[Job, float]]
    #: The day of the season on which routine work starts; None if the rule is to choose it.
    start: int | None
    #: Gives the other years' seasons; or this season itself, for a rule with foresight.
    seasons: Callable[[], list[PastSeason]]
    #: The dates that are planned; and the same dates followed by the later ones on which their jobs
    #: may still be done.
    forecast_dates: Dates
    all_dates: Dates
    #: Gives the dates and the weather summary of the years in `seasons`, as whole years joined end
    #: to end.
    whole_years: Callable[[], tuple[Dates, PastSeason]]
    #: Gives, for each forecast step on the given dates, each member's weather summary and the
    #: chance that no member is right.
    forecast: Callable[[Dates], list[tuple[list[PastSeason], Floats]]]
    #: The day of the season on which routine work began according to the log. The rule's own start
    #: is never later than this.
    started_by: int = NO_DAY

    @cached_property
    def rated_loss(self) -> float:
        """The largest turbine's loss in an hour at rated power, in the objective's unit."""
        in_money = self.logistics.fleet.in_money
        return float(self.logistics.farm.rated_mw.max()) * (self.price if in_money else 1)

    @cached_property
    def fault_work(self) -> float:
        """The team-days that an average day's new faults take, counting at most one per fault."""
        return sum(
            rate / 365.25 * min(60 * job.hours / self.logistics.team_day(job), 1)
            for job, rate in self.fault_rates
        )


class SiteHistory:
    """The record's seasons as one strategy's fleet would have met them, each worked out once."""

    def __init__(self, scenario: Scenario, strategy: Strategy) -> None:
        self.scenario = scenario
        self.logistics = Logistics(
            fleet_of(scenario, strategy), scenario.workload, scenario.port, scenario.roster
        )
        self._seasons: Memo[int, PastSeason] = Memo()
        self._years: Memo[int, PastSeason] = Memo()

    def days(
        self, dates: Dates, members: list[LossModel] | None = None, keeps_calendar: bool = True
    ) -> ForecastDays:
        """Access and losses on `dates`, in the weather of `members` or else of the record."""
        members = members or [self.scenario.losses]
        return ForecastDays(self.logistics, self.scenario.guide, dates, members, keeps_calendar)

    def context(
        self,
        year: int,
        planned: Dates | None = None,
        ahead: Callable[[Dates], Ahead | None] = lambda dates: None,
    ) -> SeasonContext:
        """What a rule knows when it plans the `planned` dates of `year`, by default all of them.

        `ahead` gives the forecasts of any dates.
        """
        scenario, logistics = self.scenario, self.logistics
        dates = scenario.campaign.season_days(year)
        planned = scenario.workload.campaign.year_days(year) if planned is None else planned
        years = [each for each in scenario.years if each != year]
        years = [year] if is_benchmark(logistics.strategy) else years

        def forecast(dates: Dates) -> list[tuple[list[PastSeason], Floats]]:
            steps = ahead(dates)
            return steps.seen_as(partial(self._forecast_seasons, dates)) if steps else []

        return SeasonContext(
            logistics,
            float(np.abs(scenario.losses.prices.per_mwh).mean()) or 1.0,
            dates,
            logistics.is_open(dates),
            scenario.workload.routine(year),
            scenario.workload.fault_rates,
            given_start(logistics.fleet, year),
            partial(self.past, years),
            planned,
            np.arange(planned[0], planned[-1] + MOST_DAYS_AHEAD),
            partial(self.whole_years, years),
            forecast,
        )

    def whole_years(self, years: list[int]) -> tuple[Dates, PastSeason]:
        dates = list(map(self.scenario.workload.campaign.year_days, years))
        days = [
            self._years.get(year, partial(self._as_met, own))
            for year, own in zip(years, dates, strict=True)
        ]
        return np.concatenate(dates), PastSeason(*map(np.concatenate, zip(*days, strict=True)))

    def past(self, years: list[int]) -> list[PastSeason]:
        dates = self.scenario.campaign.season_days
        return [self._seasons.get(year, partial(self._as_met, dates(year))) for year in years]

    def _forecast_seasons(self, dates: Dates, members: list[LossModel]) -> list[PastSeason]:
        """The season in each forecast member. A day covered only in part counts as without data."""
        guide = self.scenario.guide
        seen = (
            ForecastDays(self.logistics, guide, dates, [each], False, by_turbine=False)
            for each in members
        )
        return [
            PastSeason.of(days)._replace(has_data=~any_along(~days.has_data, 1)) for days in seen
        ]

    def _as_met(self, dates: Dates) -> PastSeason:
        """Summarise past dates to learn from.

        Their days off and vessel outages are ignored, since those of the planned year apply.
        """
        met = self.scenario.as_met(self.logistics.strategy, dates)
        return PastSeason.of(self.days(dates, [met], keeps_calendar=False))
