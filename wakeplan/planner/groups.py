"""Groups of routine jobs with like needs, and the time that past seasons left them beside faults.

Work is counted in team-days, so that the value function of the fixed day serves here too.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from wakeplan.access.windows import allows_work
from wakeplan.arrays import Bools, Dates, Floats, Ints, any_along
from wakeplan.errors import InputError
from wakeplan.learning.value_function import DaySamples, TripCosts
from wakeplan.model.job import Job
from wakeplan.model.minutes import DAY, whole_minutes
from wakeplan.planner.history import CALM_BY_RANK, PastSeason, SeasonContext
from wakeplan.planner.logistics import Logistics

#: The most groups of jobs in a season, since each needs a value function of its own.
MAX_GROUPS = 500


@dataclass(frozen=True, eq=False)
class Group:
    """Routine jobs with the same needs, length and dates, which share one value function."""

    jobs: list[Job]
    #: The minutes of work in a team-day, and the most teams at once.
    team_day: float
    teams: int
    #: Past seasons' days up to the group's due day. Here and in `is_open`, days count back from the
    #: due day.
    samples: DaySamples
    is_open: Bools
    trips: TripCosts
    #: By forecast step: the samples of its members, and the (day,) chance that no member is right.
    forecast: list[tuple[DaySamples, Floats]]

    @property
    def days(self) -> int:
        return len(self.is_open)

    @property
    def supply(self) -> Floats:
        """The teams that this group of jobs could get on each day of past seasons.

        The figure allows for the weather and for the teams that faults take. Days count back from
        the last. Shape: (season, day).
        """
        teams = self.samples.reach.sum(axis=0) * self.trips.set_size
        return np.minimum(teams, self.teams) * self.is_open

    def team_days(self, minutes: float) -> float:
        """The team-days in a job of `minutes`. A job has one team, so this is at most `days`."""
        return min(minutes / self.team_day, self.days)

    @property
    def work(self) -> float:
        return sum(self.team_days(whole_minutes(job.hours)) for job in self.jobs)


def groups_of(
    context: SeasonContext, seasons: Sequence[PastSeason], looks_ahead: bool = False
) -> list[Group]:
    """Group the season's jobs by needs, length and dates, omitting any that no vessel can take."""
    logistics, alike = context.logistics, dict[tuple[object, ...], list[Job]]()
    for job in context.jobs:
        if logistics.resources_for(job).berths:
            length, days = round(logistics.team_day(job) / 60), _days_until(context, job)
            opens = job.not_before if job.keeps_season else None  # an order is priced once open
            alike.setdefault(
                (job.requirements, length, job.stops, job.may_split, opens, days), []
            ).append(job)
    if len(alike) > MAX_GROUPS:
        raise InputError(
            f"The routine work and orders have {len(alike):,} different combinations of due date, "
            "team and length, "
            f"past the limit of {MAX_GROUPS}. Leave out the orders that are due last"
        )
    past = lined_up(seasons, len(context.dates))
    free = _share_left_by_faults(context, past)
    steps = context.forecast(context.dates) if looks_ahead else []
    seen = {id(members): lined_up(members, len(context.dates)) for members, _ in steps}
    # The faults of the coming days are unknown, so they take what they do on a mean day.
    on_site = past.on_site.sum(axis=(2, 3))
    usually_free = np.asarray((free * on_site).sum() / max(on_site.sum(), 1))
    groups = []
    for jobs in alike.values():
        job = jobs[0]
        days = _days_until(context, job)
        chosen = _loss_of_those_chosen(logistics, jobs, past)
        ahead = {key: _samples(context, job, s, usually_free, chosen) for key, s in seen.items()}
        is_open = any_along(context.is_open[logistics.resources_for(job).vessel_shifts], 0)
        if job.keeps_season and job.not_before is not None:
            is_open &= context.dates >= job.not_before.astype("datetime64[D]")
        groups.append(
            Group(
                jobs,
                logistics.team_day(job),
                logistics.resources_for(job).teams,
                _samples(context, job, past, free, chosen),
                is_open[days - 1 :: -1],
                _trip_costs(context, job, int(_teams_by_vessel(logistics, job).max()), days),
                [(ahead[id(members)], doubt) for members, doubt in steps],
            )
        )
    return groups


def rivalry(groups: Sequence[Group]) -> Floats:
    """How far each group of routine jobs competes with each other group for working days.

    Each value is the share of the other group's work that falls on this group's days. Shape:
    (group, other).
    """
    supply = np.array([each.supply.sum() for each in groups])
    days = np.array([each.days for each in groups])
    shares = np.minimum(supply[:, None] / np.maximum(supply, 1e-9), 1) * (supply > 0)
    return np.maximum(shares * (days <= days[:, None]), np.eye(len(groups)))


def lined_up(seasons: Sequence[PastSeason], days: int) -> PastSeason:
    """Stack each season's last `days` days on a new first axis: a leap year's may be longer."""
    rows = [np.arange(len(each.loss) - days, len(each.loss)).clip(0) for each in seasons]
    by_day = (
        np.array([each[field][own] for each, own in zip(seasons, rows, strict=True)])
        for field in range(len(PastSeason._fields) - 1)
    )
    return PastSeason(*by_day, np.array([each.turbine_losses for each in seasons]))  # type: ignore[call-arg]


def _days_until(context: SeasonContext, job: Job) -> int:
    """The number of the season's days up to and including the job's due day; at least 1."""
    days = len(context.dates)
    return days if job.due is None else min(max(int((context.dates <= job.due).sum()), 1), days)


def _teams_by_vessel(logistics: Logistics, job: Job) -> Ints:
    """The teams that each vessel-shift able to do the job can carry for it."""
    _, able, teams, _ = logistics.resources_for(job)
    berths = (logistics.vessel_shifts[at].berth for at in able)
    return np.array([min(logistics.teams(berth, job.technicians), teams) for berth in berths])


def _loss_of_those_chosen(logistics: Logistics, jobs: list[Job], past: PastSeason) -> float:
    """The loss of the turbines that teams choose on a day, as a multiple of the mean turbine's.

    Half of the jobs are open on a mean day, and the teams take those that lose least.
    """
    cheapest_first = past.turbine_losses[:, CALM_BY_RANK].sum(axis=0)
    if not logistics.fleet.sets_vary or cheapest_first.min() <= 0:
        return 1.0
    share = max(logistics.resources_for(jobs[0]).teams / len(jobs), 0.5)
    chosen = cheapest_first[: math.ceil(share * len(cheapest_first))]
    return float(chosen.mean() / cheapest_first.mean())


def _samples(
    context: SeasonContext, job: Job, past: PastSeason, free: Floats, loss_factor: float
) -> DaySamples:
    """The cost of a team-day and each vessel's usable share, by past day, for jobs like `job`."""
    logistics, back = context.logistics, slice(_days_until(context, job) - 1, None, -1)
    (_, able, teams, _), sets = logistics.resources_for(job), _teams_by_vessel(logistics, job)
    share, loss = day_shares(context, job, past)
    # A day on which no vessel may sail is closed anyway, and still teaches its weather.
    is_open = context.is_open[able] | ~any_along(context.is_open[able], 0)
    reach = share * free[..., None] * is_open.T * sets / sets.max()
    reach = -np.sort(-reach, axis=2)[..., : math.ceil(teams / sets.max())]
    team_day = logistics.team_day(job)
    stopped = team_day + job.setup_minutes * max(team_day / whole_minutes(job.hours), 1)
    cost = loss_factor * loss * stopped / 60 * (job.stops != "never")
    if job.stops == "until-done":
        cost += _loss_between_visits(job, past, share.max(axis=2), cost, team_day)
    return DaySamples(
        cost[:, back], np.moveaxis(reach[:, back], 2, 0), 1.0 * past.has_data[:, back]
    )


def _loss_between_visits(
    job: Job, past: PastSeason, share: Floats, working: Floats, team_day: float
) -> Floats:
    """The loss between visits per team-day, for a job that keeps a turbine off.

    This is in addition to `working`, the loss during the visits. Each visit but the last is
    followed by a night, and by any days on which no team can come. Shape: (season, day).
    """
    all_day, visits = past.loss_all_day.sum(axis=2), math.ceil(60 * job.hours / team_day - 1e-9)
    ashore = (all_day * (1 - share))[past.has_data].sum() / max(share[past.has_data].sum(), 1)
    return (np.maximum(all_day - working, 0) + ashore) * (visits - 1) / max(visits, 1)


def day_shares(context: SeasonContext, job: Job, past: PastSeason) -> tuple[Floats, Floats]:
    """The share of a good day's work that each of the job's vessels allows, and the hourly loss.

    Shapes are (season, day, vessel-shift) and (season, day).
    """
    logistics, dates = context.logistics, context.dates
    able, team = logistics.resources_for(job).vessel_shifts, job.technicians
    vessel_shifts = [logistics.vessel_shifts[at] for at in able]
    berths = [each.berth for each in vessel_shifts]
    on_site = past.on_site[:, :, able].astype(float)
    if not logistics.is_routed:  # the stay starts with the shift, and lasts as long as the work
        before = on_site.cumsum(axis=3) - on_site
        on_site = np.clip(whole_minutes(job.hours) + job.setup_minutes - before, 0, on_site)
    usable = on_site * allows_work(job, past.hub_wind)[:, :, None]
    if job.needs_daylight:
        usable = usable * share_of_daylight(logistics, dates)[:, None]
    minutes = usable.sum(axis=3)
    if logistics.is_routed:
        overhead = np.array([logistics.overhead(berth, team) for berth in berths])
        full = np.array([logistics.full_stay(each, team) for each in vessel_shifts])
        share = np.minimum(np.maximum(minutes - overhead, minutes / 2) / full, 1)
        least = (
            np.take(logistics.least_stays, berths) if job.may_split else whole_minutes(job.hours)
        )
        share *= minutes >= np.minimum(least + job.setup_minutes, full)
    else:
        share = 1.0 * ((minutes > 0) & (minutes == on_site.sum(axis=3)))
    loss = (usable.sum(axis=2) * past.loss).sum(axis=2) / np.maximum(minutes.sum(axis=2), 1)
    return share * past.success[:, :, able], loss


def share_of_daylight(logistics: Logistics, dates: Dates) -> Floats:
    """The share of each of `Logistics.hours` in which the sun is up. Shape: (day, hour)."""
    days, starts = dates.astype(int), 60 * np.array(logistics.hours)
    light = np.array([logistics.workload.clock.daylight(day) for day in days.tolist()])
    sunrise, sunset = (light - DAY * days[:, None]).T[..., None]
    return (np.minimum(sunset, starts % DAY + 60) - np.maximum(sunrise, starts % DAY)).clip(0) / 60


def _share_left_by_faults(context: SeasonContext, past: PastSeason) -> Floats:
    """The share of the teams that is free, if faults came at their mean rate. Shape: (season, day).

    Faults queue up in bad weather, and take the first days after it.
    """
    logistics = context.logistics
    served = [
        (job, rate) for job, rate in context.fault_rates if logistics.resources_for(job).berths
    ]
    if not served:
        return np.ones(past.has_data.shape)
    fleet_days = sum(
        rate
        * whole_minutes(job.hours)
        / logistics.team_day(job)
        / logistics.resources_for(job).teams
        for job, rate in served
    )
    each_day = fleet_days / 365.25 / max(context.is_open.mean(), 1e-9)
    commonest, _ = max(served, key=lambda each: each[1])
    supply = day_shares(context, replace(commonest, max_hub_wind=math.inf), past)[0].mean(axis=2)
    taken, queue = np.zeros(supply.shape), np.zeros(len(supply))
    for day, today in enumerate(supply.T):
        taken[:, day] = np.minimum(queue + each_day, today)
        queue += each_day - taken[:, day]
    return 1 - taken / np.maximum(supply, 1e-9)


def _trip_costs(context: SeasonContext, job: Job, set_size: int, days: int) -> TripCosts:
    logistics, fleet = context.logistics, context.logistics.fleet
    _, able, most_teams, _ = logistics.resources_for(job)
    counts = np.arange(most_teams + 1)
    costs = np.zeros(len(counts))
    for turn, at in enumerate(able if fleet.in_money else []):
        teams = np.clip(counts - turn * set_size, 0, set_size).tolist()
        held = ("campaign", "season", "year")
        costs += [
            each and logistics.added_cost(logistics.vessel_shifts[at], each * job.technicians, held)
            for each in teams
        ]
    waiting = fleet.waiting_costs(context.dates) * (days == len(context.dates))
    return TripCosts(set_size, costs, waiting[days - 1 :: -1])
