"""Working some seasons of a hindcast under one strategy, years and replications side by side."""

from dataclasses import replace
from functools import partial
from itertools import groupby

import numpy as np
import pandas as pd

from wakeplan.campaign.day_loop import CampaignState, day_by_day
from wakeplan.campaign.fixed_day import FixedDay
from wakeplan.campaign.history import CampaignHistory, given_start
from wakeplan.campaign.logbook import campaign_logbook
from wakeplan.campaign.mornings import Mornings
from wakeplan.campaign.outlook import Outlook, outlook_of
from wakeplan.campaign.rules.interface import Needs
from wakeplan.campaign.rules.table import needs_of
from wakeplan.campaign.sea import CampaignSea
from wakeplan.forecasts.ahead import Ahead, Forecasts
from wakeplan.ledger.ledger import Ledger
from wakeplan.ledger.logbook import Logbook, Period
from wakeplan.ledger.losses import LossModel
from wakeplan.ledger.totals import Totals, totals_of
from wakeplan.model.open_jobs import OpenJob


def work_seasons(history: CampaignHistory, years: list[int]) -> Totals:
    """Simulate the seasons of `years`, and return their totals.

    The ledger gets all the years at once, since the wake model is quickest that way.
    """
    scenario = history.scenario
    alike = (list(own) for _, own in groupby(years, partial(_policy_key, history)))
    books, reviews = zip(*(_work_side_by_side(history, each) for each in alike), strict=True)
    ledger = Ledger(Logbook.joined(books), history.fleet, scenario.losses)
    return replace(totals_of(ledger, scenario.workload), reviews=pd.concat(reviews))


def _policy_key(history: CampaignHistory, year: int) -> object:
    """A key that years share if one `FixedDay` serves them all.

    Losses, due dates and a best start are judged by the other years, which differ for each.
    """
    fleet, start = history.fleet, given_start(history.fleet, year)
    has_due_dates = any(job.due is not None for job in history.scenario.workload.routine(year))
    if (
        needs_of(fleet.strategy) & (Needs.LOSSES | Needs.WHOLE_DAY)
        or has_due_dates
        or start is None
    ):
        return year
    return len(fleet.campaign.season_days(year)), start


def _work_side_by_side(history: CampaignHistory, years: list[int]) -> tuple[Logbook, pd.DataFrame]:
    """The logbook of years that share a policy; and the go rule's review, if it gives one."""
    scenario, strategy, losses = history.scenario, history.fleet.strategy, history.scenario.losses
    forecasts, replications = (
        scenario.forecasts.get(strategy.name),
        scenario.replications_of(strategy),
    )
    truths = list(map(history.true_outlook, years))
    seen = [_as_forecast(each, forecasts, losses) for each in truths] if forecasts else truths
    context = history.context(years[0], Ahead.of(forecasts, losses, truths[0].season.dates))
    policy, backlog = FixedDay(context), context.backlog.replicated(len(years) * replications)
    mornings, entries = Mornings(seen, replications), []
    carry_out = CampaignSea(truths, years, replications, scenario.seed).carry_out
    for entry in day_by_day(mornings, {}, CampaignState(backlog), policy.decide, carry_out):
        entries.append(entry)
        if entry.state.backlog.is_done:
            break
    periods = [
        Period.of(
            year, scenario.workload.campaign.year_days(year), season.dates, policy.start
        )._replace(
            representative_wind=np.column_stack(
                [season.direction_deg, season.wind_speed_10m, season.wind_speed_hub]
            )
        )
        for year, season in zip(years, (each.season for each in truths), strict=True)
    ]
    jobs = [OpenJob.of(job) for year in years for job in scenario.workload.routine(year)]
    return campaign_logbook(periods, truths, jobs, backlog, entries), policy.go.review(truths[0])


def _as_forecast(truth: Outlook, forecasts: Forecasts, losses: LossModel) -> Outlook:
    """The season as its forecasts show it to the rules.

    If calling off a trip costs nothing, a vessel that the true weather keeps in port is shown as
    unable to sail, so that other vessels take its turbines.
    """
    dates = truth.season.dates
    seen = outlook_of(truth.fleet, dates, list(map(losses.in_weather, forecasts.members(0, dates))))
    if forecasts.error.costs_trip:
        return seen
    season = replace(seen.season, can_sail=seen.season.can_sail & truth.season.can_sail)
    return Outlook(truth.fleet, season, seen.members)
