"""A hindcast's answer: the best strategy that can be followed, and what it saves."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.history import fleet_of
from wakeplan.campaign.rules.sets import Sequential, next_in_sequence, places_in_sequence
from wakeplan.campaign.rules.table import SET_RULES, go_rule, is_benchmark
from wakeplan.ledger.stops import stops_while_working
from wakeplan.ledger.summary import LOSS, MEASURES, benchmarks_of, day_by_which
from wakeplan.model.campaign import PLAIN_YEAR
from wakeplan.scenario.scenario import Scenario
from wakeplan.strategies.strategy import Objective, Strategy

#: The least chance of finishing the season's work, for a strategy that usually finishes it.
USUALLY = 0.5


@dataclass(frozen=True)
class Saving:
    """A yearly saving: its mean, and its 5th (`low`) and 95th (`high`) percentiles over years."""

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class Headline:
    best: str
    #: The names of the strategies that the best was chosen from.
    candidates: list[str]
    baseline: str
    saving_mwh: Saving
    saving_money: Saving
    #: The objective (energy or cost) by which the best strategy's `ratio_to_foresight` is measured.
    foresight_objective: Objective
    #: The MWh a year saved by the choice of turbines, and by the choice of days.
    from_wakes_mwh: float
    from_timing_mwh: float
    #: Whether the saving can be split into those two parts. It can't with routes or several kinds
    #: of work.
    is_split: bool
    #: The best strategy's median start, and the days by which it has finished in 50% and in 90% of
    #: years (None if it does not). All count from the season's first day.
    start: int
    usual_finish: int | None
    late_finish: int | None
    #: The best strategy's earliest and latest start. With `start: best` each year has its own.
    earliest_start: int
    latest_start: int
    break_even_per_day: float | None
    #: The cost of a working day in port for the best strategy's vessels and technicians, if they
    #: are hired for the season; and the same for the baseline's.
    day_in_port: float
    baseline_day_in_port: float


def headline_of(
    scenario: Scenario, strategies: tuple[Strategy, ...], tables: dict[str, pd.DataFrame]
) -> Headline:
    summary, baseline = tables["summary"].set_index("strategy"), strategies[0]
    rivals = [
        each
        for each in strategies
        if each.crew == baseline.crew
        and not (is_benchmark(each) or summary["does_less_work"][each.name])
    ] or [baseline]
    # One that never finishes has not done the job, however little it loses.
    rivals = [each for each in rivals if summary["p_finish"][each.name] >= USUALLY] or rivals
    best = min(rivals, key=lambda each: round(summary[MEASURES[scenario.objective]][each.name], 6))
    years = tables["years"].set_index(["strategy", "year"])

    def saving(column: str) -> Saving:
        saved = years[column][baseline.name] - years[column][best.name]
        return Saving(float(saved.mean()), *saved.quantile([0.05, 0.95]).tolist())

    from_sets = _gain_from_sets(scenario, best, tables) - _gain_from_sets(
        scenario, baseline, tables
    )
    foresight = list(filter(is_benchmark, strategies))
    benchmark = benchmarks_of(strategies, foresight, scenario.objective).get(best.name, best)
    own = years.loc[best.name]
    opens = pd.to_datetime([scenario.campaign.season_days(year)[0] for year in own.index])
    starts, finishes = (
        (own[name] - opens).dt.days.fillna(np.inf) for name in ("started_on", "finished_on")
    )
    usual, late = (day_by_which(finishes, share) for share in (0.5, 0.9))
    break_even = summary["break_even_per_day"][best.name]
    return Headline(
        best.name,
        [each.name for each in rivals],
        baseline.name,
        saving(LOSS),
        saving("total_cost"),
        benchmark.objective or scenario.objective,
        from_sets,
        saving(LOSS).mean - from_sets,
        scenario.is_campaign(best) and scenario.is_campaign(baseline),
        int(day_by_which(starts)),
        None if np.isinf(usual) else int(usual),
        None if np.isinf(late) else int(late),
        int(starts.min()),
        int(starts[np.isfinite(starts)].max()),
        None if np.isnan(break_even) else float(break_even),
        _day_in_port(scenario, best),
        _day_in_port(scenario, baseline),
    )


def _day_in_port(scenario: Scenario, strategy: Strategy) -> float:
    """The cost of a working day in port, if the strategy's vessels and technicians are held."""
    held = fleet_of(scenario, strategy).hire.all_by("season")
    return float(held.day_in_port("season", scenario.campaign.season_days(PLAIN_YEAR)).max())


def _gain_from_sets(
    scenario: Scenario, strategy: Strategy, tables: dict[str, pd.DataFrame]
) -> float:
    """The MWh a year that the strategy saves over taking the turbines in sequence on its trips."""
    is_in_sequence = SET_RULES[strategy.sets] is Sequential and not go_rule(strategy).chooses_sets
    if is_in_sequence or not scenario.is_campaign(strategy):
        return 0.0
    trips, schedule = (
        table[table["strategy"] == strategy.name] for table in (tables["trips"], tables["schedule"])
    )
    farm, campaign, losses = scenario.farm, scenario.campaign, scenario.losses
    capacity = fleet_of(scenario, strategy).capacity
    places, dates, hours = places_in_sequence(farm), [], []
    for year, of_year in trips.groupby("year"):
        backlog = Backlog.of(campaign, farm, year)
        for date, served in of_year.groupby("date")["served"].sum().items():
            shift = backlog.hours_on(
                next_in_sequence(places, backlog, capacity, np.array([served]))
            )
            backlog = backlog.after(shift)
            dates.append(date.date())
            hours.append(shift[0])
    start_h = losses.weather.hours_until(np.array(dates, "datetime64[D]")) + campaign.shift_start_h
    stops = stops_while_working(start_h, np.reshape(hours, (-1, len(farm))))
    in_sequence = losses.of_stops(stops, len(dates)).mwh.sum()
    return float(in_sequence - schedule["lost_mwh"].sum()) / len(scenario.years_judged)
