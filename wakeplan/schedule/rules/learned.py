"""`go: learned`: optimal stopping, learned from the other years of the record."""

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from wakeplan.arrays import Floats, Ints
from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.schedule.backlog import Backlog
from wakeplan.schedule.costs import costs_in, measure_the_record
from wakeplan.schedule.crewing import expected_reach
from wakeplan.schedule.rules.hourly import dearer_later, net_costs
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.setting import GoRule, Setting
from wakeplan.schedule.stopping import Offers, Terms, one_day_earlier, replay, solve
from wakeplan.schedule.strategy import Strategy

#: A date's weather is drawn from so many days either side of it.
POOL_DAYS = 15
#: Penalties for a turbine-shift left undone, in mean costs of doing one.
PENALTIES = np.array([1, 1.5, 2, 3, 5, 10, 30, 100, 1e3, 1e5, 1e8])
FEWEST_YEARS, ENOUGH_YEARS = 3, 10
#: A chance this near to the best that any penalty gives is as good as it.
NEAR_ENOUGH = 0.002


@dataclass(frozen=True, eq=False)
class Lessons:
    """The rule for one season, under each of `PENALTIES`."""

    offers: Offers
    terms: Terms
    #: (penalty, days left, work left): the cost to come.
    values: Floats
    #: Were days independent; and the share of the seasons learned from that it finishes.
    p_finish: Floats
    share_finished: Floats

    def penalty_for(self, chance: float) -> int:
        """The least that gives `chance` by both measures, or as much of it as can be had."""
        in_theory = self.p_finish >= min(chance, self.p_finish.max() - NEAR_ENOUGH)
        in_practice = self.share_finished >= min(chance, self.share_finished[-1])
        return int((in_theory & in_practice).argmax()) if (in_theory & in_practice).any() else -1


def learned(setting: Setting, strategy: Strategy, season: Season) -> GoRule:
    lessons = learn(setting, strategy, season.year)
    value = looking_ahead(setting, strategy, season, lessons)
    alone = costs_in(setting, strategy, season).alone
    later = dearer_later(setting, strategy, season.year)
    counts = np.arange(strategy.capacity + 1)

    def turbines_to_stop(day: Day, backlog: Backlog) -> Ints:
        most = np.minimum(backlog.unfinished_count, day.capacity)[:, None]
        if strategy.sets == "hourly":  # then the set size is a ceiling
            net = net_costs(alone[day.number], later, backlog)
            in_turn = np.lexsort((net, backlog.priority(strategy.capacity)))[:, : strategy.capacity]
            today = np.cumsum(np.take_along_axis(net, in_turn, axis=1), axis=1)
            today = np.pad(today, ((0, 0), (1, strategy.capacity - today.shape[1])))
            possible = counts <= most
        else:
            today = counts * _typical(alone[day.number], strategy)
            possible = (counts == most) | (counts < most) & (counts % strategy.set_size == 0)
        left = backlog.work_left_after(counts, strategy.capacity)
        to_come = value[len(season.dates) - 1 - day.number, left]
        total = np.where(possible, today + lessons.terms.trip_costs + to_come, np.inf)
        return strategy.capacity - total.round(9)[:, ::-1].argmin(
            axis=1
        )  # of equals, the most work

    return turbines_to_stop


def learn(setting: Setting, strategy: Strategy, year: int, from_all: bool = False) -> Lessons:
    """For the season of `year`, from every other year of the record, or `from_all`."""
    # Lessons are large, so only those of the seasons being worked are kept.
    recent = setting.once(
        ("lessons", strategy.name),
        lambda: lru_cache(setting.engine.cores + 1)(partial(_learn, setting, strategy)),
    )
    return recent(year, from_all)


def _learn(setting: Setting, strategy: Strategy, year: int, from_all: bool) -> Lessons:
    seasons = setting.other_seasons(strategy, None if from_all else year)
    if len(seasons) < FEWEST_YEARS:
        raise InputError(
            f'Strategy "{strategy.name}": too few years to learn from. go: learned needs '
            f"{FEWEST_YEARS} whole "
            f"years beside the one that it plans, and the weather has {len(seasons)}. Add years, "
            "or use go: non-binary"
        )
    if len(seasons) < ENOUGH_YEARS:
        warn(
            f"go: learned has few years to learn from; with under {ENOUGH_YEARS} its chance of "
            "finishing is rough"
        )
    measure_the_record(setting, strategy)
    dates = setting.campaign.season_days(year)
    offers = offers_of(setting, strategy, seasons, len(dates))
    terms = Terms(
        strategy.set_size, setting.trip_costs(strategy), setting.campaign.is_open(dates)[::-1]
    )
    backlog = setting.campaign.backlog(setting.farm)
    work = int(backlog.work_left_after(np.zeros(1, int), strategy.capacity)[0, 0])
    reachable = offers.cost[offers.reach[0] > 0]
    mean_cost = np.abs(reachable).mean() if reachable.any() else 1.0
    penalties = PENALTIES * (mean_cost + terms.trip_costs[-1] / strategy.capacity)
    values, p_finish = solve(offers, terms, penalties, work, POOL_DAYS)
    _, left = replay(values, offers, terms, len(dates), work)
    return Lessons(offers, terms, values, p_finish, (left == 0).mean(axis=1))


def offers_of(setting: Setting, strategy: Strategy, seasons: list[Season], days: int) -> Offers:
    """Seasons are lined up by their last day, since a leap year's may be a day longer."""

    def offer(season: Season) -> Floats:
        cost = _typical(costs_in(setting, strategy, season).alone, strategy)
        return np.vstack([cost, season.has_data, expected_reach(setting, strategy, season)])[
            :, ::-1
        ]

    rows = [setting.once(("offer", strategy.name, each), partial(offer, each)) for each in seasons]
    lined_up = np.stack([np.pad(row, ((0, 0), (0, 1)))[:, :days] for row in rows], axis=1)
    return Offers(lined_up[0], lined_up[2:], lined_up[1])


def looking_ahead(setting: Setting, strategy: Strategy, season: Season, lessons: Lessons) -> Floats:
    """(days left, work left) cost to come: from the forecast as far as it goes, then as learned."""
    value = lessons.values[lessons.penalty_for(strategy.finish_probability)].copy()
    if not season.ahead or not season.has_data.any():
        return value
    forecast = offers_of(setting, strategy, list(season.ahead), len(season.dates))
    known = np.flatnonzero(season.has_data[::-1])
    for day in range(known[0], known[-1] + 1):
        value[day + 1] = value[day]
        if season.is_open[::-1][day]:
            tomorrow = value[None, day]
            value[day + 1] = one_day_earlier(
                tomorrow, tomorrow, forecast, slice(day, day + 1), lessons.terms
            )[0][0]
    return value


def _typical(alone: Floats, strategy: Strategy) -> Floats:
    """A day's cost of one turbine-shift. Hourly sets mostly come from the cheaper half."""
    turbines = alone.shape[-1]
    among = max(turbines // 2, strategy.capacity) if strategy.sets == "hourly" else turbines
    return np.sort(alone, axis=-1)[..., :among].mean(axis=-1)
