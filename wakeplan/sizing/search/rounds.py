"""The rounds of a sizing search: how many options each round compares, and on which years."""

import math
from itertools import count, islice, pairwise
from typing import Literal, NamedTuple

import numpy as np

from wakeplan.scenario.scenario import Scenario
from wakeplan.sizing.search.simulator import Batch, as_first_come
from wakeplan.strategies.strategy import Strategy

Stage = Literal["screened", "finalist", "judged"]

#: The number of faults that the first round aims to meet. It simulates one year, or more on a small
#: farm.
FIRST_FAULTS = 500
#: The limits on the first round's years: a share of the study's years times its replications, and a
#: number of years.
FIRST_SHARE, MOST_FIRST_YEARS = 0.1, 3
#: The later rounds of screening, each as (its years as a multiple of the first round's, the most
#: options that enter it).
SCREENING = ((3, 12), (6, 6))
#: How many options are run under the study's own strategy, and how many of those are then judged.
FINALISTS, JUDGED_AT_ONCE = 4, 3
#: The fewest years that the judging aims for. A shorter record is repeated with further draws of
#: faults, as far as `replications` allows.
LEAST_JUDGED_YEARS = 20
#: The approximate number of years in one task of the judging. A rival may drop out after the first
#: such stretch.
YEARS_OF_A_STRETCH = 8


class Round(NamedTuple):
    stage: Stage
    #: All the years on which the round compares its options, with those of earlier rounds.
    batches: tuple[Batch, ...]
    #: The most options that enter the round.
    places: int

    @property
    def years(self) -> int:
        return sum(len(each.years) for each in self.batches)


def rounds_of(scenario: Scenario, strategy: Strategy) -> list[Round]:
    """The search's rounds in order. Judging uses even-numbered draws of faults, the others odd."""
    draws, has_stand_in = scenario.replications_of(strategy), as_first_come(strategy) != strategy
    available = draws * len(scenario.years_judged)
    faults = sum(rate for _, rate in scenario.workload.fault_rates)
    for_faults = math.ceil(FIRST_FAULTS / max(faults, 1))
    first = max(min(for_faults, int(FIRST_SHARE * available), MOST_FIRST_YEARS), 1)
    typical = _typical_years_first(scenario)

    def each_alone(years: int, is_stand_in: bool) -> tuple[Batch, ...]:
        every = (Batch(is_stand_in, draw, (year,)) for draw in count(1, 2) for year in typical)
        return tuple(islice(every, min(years, available)))

    rounds = [Round("screened", each_alone(first, has_stand_in), 0)]
    for times, places in SCREENING:
        rounds.append(Round("screened", each_alone(times * first, has_stand_in), places))
    if has_stand_in:
        # One task, so that the strategy learns from the record only once for each finalist.
        alone = each_alone(rounds[-1].years, False)
        by_draw = dict.fromkeys(each.draw for each in alone)
        joined = (
            Batch(False, draw, tuple(each.years[0] for each in alone if each.draw == draw))
            for draw in by_draw
        )
        rounds.append(Round("finalist", tuple(joined), FINALISTS))
    judging = _judging_batches(scenario.years_judged, draws)
    steps = dict.fromkeys([judging[:1], judging])
    return rounds + [Round("judged", batches, JUDGED_AT_ONCE) for batches in steps]


def _judging_batches(years: list[int], most_draws: int) -> tuple[Batch, ...]:
    """The batches for judging: every year of the record, with faults that no other round had."""
    draws = min(most_draws, math.ceil(LEAST_JUDGED_YEARS / len(years)))
    stretches = math.ceil(len(years) / YEARS_OF_A_STRETCH)
    edges = list(pairwise(len(years) * at // stretches for at in range(stretches + 1)))
    return tuple(
        Batch(False, 2 * draw, tuple(years[first:last]))
        for draw in range(1, draws + 1)
        for first, last in edges
    )


def _typical_years_first(scenario: Scenario) -> list[int]:
    """The years in an order whose first few have about the record's mean wave height."""
    weather, days_of = scenario.losses.weather, scenario.workload.campaign.year_days
    waves = {
        year: np.nanmean(weather.between(*days_of(year)[[0, -1]]).wave_height_m)
        for year in scenario.years_judged
    }
    # The middle year comes first, and then the others in pairs of a calmer and a rougher one.
    by_waves = sorted(waves, key=waves.__getitem__)
    calmer, rougher = by_waves[: len(by_waves) // 2], by_waves[len(by_waves) // 2 :]
    order = [rougher.pop(0)]
    while calmer:
        at = len(calmer) // 2
        order.append(calmer.pop(at))
        order += [rougher.pop(max(len(rougher) - 1 - at, 0))] if rougher else []
    return order
