"""What a minute of routine work is worth today: what it should cost if it is left for later."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Floats, Ints
from wakeplan.campaign.rules.learned import MAX_WORK
from wakeplan.errors import InputError
from wakeplan.learning.look_ahead import prospect_after
from wakeplan.learning.value_function import Prospect, ValueTable, solve
from wakeplan.memo import Memo
from wakeplan.model.job import Job
from wakeplan.model.minutes import day_number
from wakeplan.model.open_jobs import OpenJob
from wakeplan.planner.forecast_days import EVEN_CHANCE
from wakeplan.planner.groups import Group, groups_of, rivalry
from wakeplan.planner.history import CALM, ON_SITE, PastSeason, SeasonContext
from wakeplan.planner.lateness import cost_of_a_day_behind, cost_of_a_miss

#: The most prospects in the cache. A search meets the same groups on the same days many times.
MOST_PROSPECTS_KEPT = 1000


class MinutePrice(NamedTuple):
    """What a minute of routine work should cost later, in the objective's unit."""

    cost: float = 0
    #: What the minute adds to the cost of lateness, if the work is behind schedule.
    risk: float = 0


class WorkPrices:
    """Prices routine work with a value function for each group of jobs.

    A group's function covers its own work, and the work of other groups that competes for its days.
    """

    def __init__(
        self, context: SeasonContext, seasons: Sequence[PastSeason], pool_days: int
    ) -> None:
        self.context, self.first_day = context, day_number(context.dates[0])
        self.chance = context.logistics.strategy.finish_probability
        self.groups = groups_of(context, seasons, looks_ahead=True)
        self.group_of = {job: at for at, group in enumerate(self.groups) for job in group.jobs}
        self.rivalry = rivalry(self.groups)
        self.work = self.rivalry @ np.array([each.work for each in self.groups])
        self.tables = [
            self._solve(group, work, pool_days)
            for group, work in zip(self.groups, self.work, strict=True)
        ]
        #: (turbine,): each turbine's loss as a multiple of the mean turbine's, in calm hours and in
        #: all hours on site.
        self.premium, self.premium_in_any_wind = (
            loss / loss.mean() if loss.min() > 0 else np.ones(len(loss))
            for loss in np.sum([each.turbine_losses for each in seasons], axis=0)[[CALM, ON_SITE]]
        )
        self._prospects: Memo[tuple[int, int], Prospect] = Memo(MOST_PROSPECTS_KEPT)

    def on(self, day: int, orders: Iterable[OpenJob]) -> dict[Job, MinutePrice]:
        """The expected cost of a minute of each job's work, if it is left until after `day`."""
        prices: dict[Job, MinutePrice] = {}
        for at, own, lengths, work in self._by_group(orders):
            each = map(MinutePrice, *self._of_group(at, day, own, lengths, work).tolist())
            prices |= zip((order.job for order in own), each, strict=True)
        return prices

    def cost(self, day: int, orders: Iterable[OpenJob]) -> float:
        """The expected cost of doing `orders` after `day`.

        Each group is costed together with the work that competes for its days, and bears a share in
        proportion to its own work. A job that lags adds days and their trips, but no team-days.
        """
        cost = 0.0
        for at, _, lengths, work in self._by_group(orders):
            group, by_work_left = self.groups[at], self._prospect(at, day).cost
            left = max(work, _work_left(group, lengths, work)[0].max())
            in_full = float(np.interp(left, range(len(by_work_left)), by_work_left))
            trips = min(math.ceil(left / group.teams) * group.trips.by_turbines[1], in_full)
            cost += (trips + (in_full - trips) * work / left) * lengths.sum() / work
        return float(cost)

    def cost_of_being_behind(self, day: int, orders: Iterable[OpenJob]) -> float:
        """The cost of `orders` being behind schedule after `day`, as a whole and job by job."""
        cost = 0.0
        for at, _, lengths, work in self._by_group(orders):
            group, risk = self.groups[at], self._cost_of_risk(at, self._prospect(at, day))
            cost += np.interp(work, range(len(risk)), risk.cumsum()) * lengths.sum() / work
            alone = _work_left(group, lengths, work)[0].clip(0, len(risk) - 1)
            cost += sum(risk[each :: -group.teams].sum() for each in alone)
        return float(cost)

    def chances(self, day: int, orders: Iterable[OpenJob]) -> dict[Job, float]:
        """Each open job's chance of being done in time, from the evening of that day."""
        chances: dict[Job, float] = {}
        for at, own, lengths, work in self._by_group(orders):
            group = self.groups[at]
            prospect = self._prospect(at, day)
            left = _work_left(group, lengths, work)[1].clip(1, len(prospect.cost) - 1)
            chances |= zip(
                (order.job for order in own), prospect.p_replayed[left].tolist(), strict=True
            )
        return chances

    def _by_group(
        self, orders: Iterable[OpenJob]
    ) -> Iterator[tuple[int, list[OpenJob], Floats, float]]:
        """Yield each group's index, jobs, their team-days, and team-days with competing work."""
        members: list[list[OpenJob]] = [[] for _ in self.groups]
        for order in orders:
            if order.job in self.group_of:
                members[self.group_of[order.job]].append(order)
        lengths = [
            np.minimum(np.array([order.minutes_left for order in own]) / group.team_day, group.days)
            for group, own in zip(self.groups, members, strict=True)
        ]
        work = self.rivalry @ np.array([each.sum() for each in lengths])
        return ((at, own, lengths[at], work[at]) for at, own in enumerate(members) if own)

    def _prospect(self, at: int, day: int) -> Prospect:
        """The group's prospect from the evening of that day, counted from 1970."""
        in_season = min(max(day - self.first_day, -1), self.groups[at].days - 1)
        return self._prospects.get((at, in_season), partial(self._after, at, in_season))

    def _after(self, at: int, day: int) -> Prospect:
        group = self.groups[at]
        return prospect_after(day, self.tables[at], group.samples, group.is_open, group.forecast)

    def best_start(self) -> int:
        """The cheapest day of the season to start on that gives the strategy's finish chance."""
        days = len(self.context.dates)
        cost = np.zeros(days)
        last = max(range(len(self.groups)), key=lambda at: self.work[at], default=None)
        for at, (group, table) in enumerate(zip(self.groups, self.tables, strict=True)):
            if group.supply.any():
                by_start = Prospect(*(each[:0:-1, -1] for each in table.prospects))
                own = np.where(by_start.reaches(self.chance), by_start.cost * (at == last), np.inf)
                cost += np.append(own, np.full(days - group.days, np.inf))
        return int(cost.argmin())

    def _of_group(
        self, at: int, day: int, orders: list[OpenJob], lengths: Floats, work: float
    ) -> Floats:
        """What a minute of work on each of a group's orders costs later, and risks in lateness.

        Shape: (2, order).
        """
        group, tomorrow = self.groups[at], self._prospect(at, day)
        risk = self._cost_of_risk(at, tomorrow)
        safe = int(np.append(risk == 0, False).argmin()) - 1
        alone, left = _work_left(group, lengths, work)
        left = left.clip(1, len(tomorrow.cost) - 1)
        step = np.minimum(left, group.teams)
        team_days = step if work >= group.teams else np.maximum(work, step * (left > step))
        prices = (tomorrow.cost[left] - tomorrow.cost[left - step]) / team_days
        if orders[0].job.stops != "never":
            prices *= self.premium[[order.job.turbine for order in orders]]
        # A job has one team a day, so one that lags will need days that the rest could do without.
        lag = (lengths / max(work / group.teams, lengths.max())) ** 2
        prices *= 1 + lag - lag.mean()
        longest_first, is_behind = np.argsort(-lengths, kind="stable"), alone > safe
        todays = np.minimum(lengths[longest_first], 1)
        is_behind[longest_first[todays.cumsum() - todays < work - safe - 1e-9]] = True
        return np.array([prices, is_behind * risk[left] / np.minimum(lengths, 1)]) / group.team_day

    def _cost_of_risk(self, at: int, prospect: Prospect) -> Floats:
        """The penalty on leaving one more team-day of work, once finishing is too uncertain.

        Work with a due date also risks missing it. That outweighs a fault, so it counts only once a
        miss is more likely than not. Shape: (work left,).
        """
        jobs = self.groups[at].jobs
        p_miss = 1 - np.minimum(prospect.p_independent, prospect.p_replayed)
        is_miss_likely = (p_miss > EVEN_CHANCE) & any(job.due is not None for job in jobs)
        missed = cost_of_a_miss(self.context) * p_miss * is_miss_likely
        is_too_low = np.logical_or.accumulate(~prospect.reaches(self.chance))
        return (cost_of_a_day_behind(self.context, jobs[0]) + missed) * is_too_low

    def _solve(self, group: Group, work: float, pool_days: int) -> ValueTable:
        longest = max(math.ceil(group.team_days(60 * job.hours)) for job in group.jobs)
        most = max(math.ceil(work), (longest - 1) * group.teams + 1)
        if most > MAX_WORK:
            raise InputError(
                f'Strategy "{self.context.logistics.strategy.name}": the routine work takes '
                f"{most:,} team-days, past the limit of {MAX_WORK:,} for this go rule. Give the "
                "work fewer hours, or use go: binary"
            )
        offered = group.samples.cost[group.samples.reach[0] > 0]
        undone = (
            np.abs(offered).sum() / max(len(offered), 1) + group.trips.by_turbines[-1] / group.teams
        )
        chances = np.array([self.chance])
        return solve(group.samples, group.trips, group.is_open, chances, most, undone, pool_days)


def _work_left(group: Group, lengths: Floats, work: float) -> tuple[Ints, Ints]:
    """The work left, in team-days, by two counts: each job's own, and that of its whole group.

    A job has only one team, so each further day that it needs counts as a day of all the teams. The
    second count is never below the first.
    """
    alone = (np.ceil(lengths - 1e-9).astype(int) - 1) * group.teams + 1
    return alone, np.maximum(alone, math.ceil(work - 1e-9))
