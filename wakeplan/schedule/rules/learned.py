"""`go: learned`: optimal stopping, learned from the other years of the record."""

from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.schedule.backlog import Backlog
from wakeplan.schedule.costs import costs_in, measure_the_record
from wakeplan.schedule.crewing import expected_reach
from wakeplan.schedule.rules.hourly import dearer_later, net_costs
from wakeplan.schedule.season import Day, Season
from wakeplan.schedule.setting import GoRule, Setting
from wakeplan.schedule.stopping import (
    DaySamples,
    Prospect,
    TripCosts,
    ValueTable,
    one_day_earlier,
    solve,
    sorties,
)
from wakeplan.schedule.strategy import Strategy

#: A date's weather is drawn from so many days either side of it.
POOL_DAYS = 15
#: The chances of finishing that are priced beside the one asked for.
OTHER_CHANCES = (0.5, 0.8, 0.9, 0.95, 0.99, 0.999)
FEWEST_YEARS, ENOUGH_YEARS = 3, 10
#: Turbine-shifts. The table of values takes up to 60 kB for each.
MAX_WORK = 30_000


@dataclass(frozen=True, eq=False)
class Lessons:
    """The rule for one season. Its table's first chance is the strategy's own."""

    samples: DaySamples
    trips: TripCosts
    #: By day, counted back from the season's last.
    is_open: Bools
    table: ValueTable


def learned(setting: Setting, strategy: Strategy, season: Season) -> GoRule:
    lessons = learn(setting, strategy, season.year)
    prospects = looking_ahead(setting, strategy, season, lessons)
    is_safe = prospects.reaches(strategy.finish_probability)
    alone = costs_in(setting, strategy, season).alone
    later = dearer_later(setting, strategy, season.year)
    counts = np.arange(min(strategy.capacity, len(setting.farm)) + 1)

    def turbines_to_stop(day: Day, backlog: Backlog, due: Ints) -> Ints:
        most = np.minimum(backlog.unfinished_count, day.capacity)[:, None]
        possible = (counts >= due[:, None]) & (counts <= most)
        if strategy.sets == "hourly":  # then the set size is a ceiling
            net = net_costs(alone[day.number], later, backlog)
            in_turn = np.lexsort((net, backlog.priority(strategy.capacity)))[:, : counts[-1]]
            today = np.cumsum(np.take_along_axis(net, in_turn, axis=1), axis=1)
            today = np.pad(today, ((0, 0), (1, 0)))
        else:
            today = counts * _typical(alone[day.number], strategy)
            possible &= (
                (counts == most) | (counts == due[:, None]) | (counts % strategy.set_size == 0)
            )
        tomorrow = (
            len(season.dates) - 1 - day.number,
            backlog.work_left_after(counts, strategy.capacity),
        )
        possible &= is_safe[tomorrow] | (counts == most)
        total = today + lessons.trips.by_turbines[counts] + prospects.cost[tomorrow]
        # Of equals, the most work.
        return counts[-1] - np.where(possible, total, np.inf).round(9)[:, ::-1].argmin(axis=1)

    return turbines_to_stop


def work_to_learn(backlog: Backlog, strategy: Strategy) -> int:
    """The turbine-shifts that the table of values must span. Too many are refused."""
    work = int(backlog.work_left_after(np.zeros(1, int), strategy.capacity)[0, 0])
    if work > MAX_WORK:
        raise InputError(
            f'Strategy "{strategy.name}": the campaign fills {work:,} turbine-shifts of its sets, '
            f"past the limit of {MAX_WORK:,} for go: learned and plan. Give longer shift_hours, "
            "fewer hours_per_turbine or a smaller set_size"
        )
    return work


def learn(setting: Setting, strategy: Strategy, year: int, from_all: bool = False) -> Lessons:
    """For the season of `year`, from every other year of the record, or `from_all`."""
    # Lessons are large, so only those of the seasons being worked are kept.
    recent = setting.once(
        ("lessons", strategy.name),
        lambda: lru_cache(setting.engine.cores + 1)(partial(_learn, setting, strategy)),
    )
    return recent(year, from_all)


def _learn(setting: Setting, strategy: Strategy, year: int, from_all: bool) -> Lessons:
    work = work_to_learn(setting.campaign.backlog(setting.farm), strategy)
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
    samples = samples_of(setting, strategy, seasons, len(dates))
    trips = TripCosts(strategy.set_size, setting.trip_costs(strategy))
    is_open = setting.campaign.is_open(dates)[::-1]
    reachable = samples.cost[samples.reach[0] > 0]
    mean_cost = np.abs(reachable).mean() if reachable.any() else 1.0
    undone_cost = mean_cost + trips.by_turbines[-1] / strategy.capacity
    chances = np.array(list(dict.fromkeys([strategy.finish_probability, *OTHER_CHANCES])))
    table = solve(samples, trips, is_open, chances, work, undone_cost, POOL_DAYS)
    return Lessons(samples, trips, is_open, table)


def samples_of(
    setting: Setting, strategy: Strategy, seasons: list[Season], days: int
) -> DaySamples:
    """Seasons are lined up by their last day, since a leap year's may be a day longer."""

    def offer(season: Season) -> Floats:
        cost = _typical(costs_in(setting, strategy, season).alone, strategy)
        return np.vstack([cost, season.has_data, expected_reach(setting, strategy, season)])[
            :, ::-1
        ]

    rows = [setting.once(("offer", strategy.name, each), partial(offer, each)) for each in seasons]
    lined_up = np.stack([np.pad(row, ((0, 0), (0, 1)))[:, :days] for row in rows], axis=1)
    return DaySamples(lined_up[0], lined_up[2:], lined_up[1])


def looking_ahead(
    setting: Setting, strategy: Strategy, season: Season, lessons: Lessons
) -> Prospect:
    """By (days left, work left): from the forecast as far as it goes, and then as learned."""
    prospects = Prospect(*(each[0].copy() for each in lessons.table.prospects))
    if not season.ahead or not season.has_data.any():
        return prospects
    forecast = samples_of(setting, strategy, list(season.ahead), len(season.dates))
    for day in range(int(season.has_data[::-1].argmax()), len(season.dates)):
        prospect = Prospect(*(each[None, day] for each in prospects))
        if (season.is_open & season.has_data)[::-1][day]:
            choices = list(sorties(prospect, lessons.table.chances[:1], lessons.trips))
            prospect = one_day_earlier(prospect, choices, forecast, slice(day, day + 1))
        for column, values in zip(prospects, prospect, strict=True):
            column[day + 1] = values[0]
    return prospects


def _typical(alone: Floats, strategy: Strategy) -> Floats:
    """A day's cost of one turbine-shift. Hourly sets mostly come from the cheaper half."""
    turbines = alone.shape[-1]
    among = max(turbines // 2, strategy.capacity) if strategy.sets == "hourly" else turbines
    return np.sort(alone, axis=-1)[..., :among].mean(axis=-1)
