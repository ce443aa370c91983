"""From the totals of each year and replication to the tables of years and of strategies."""

import math
from collections.abc import Iterable
from functools import partial

import numpy as np
import pandas as pd

from wakeplan.ledger.availability import Warranty, availability_figures
from wakeplan.ledger.totals import STANDING_BY_TERM
from wakeplan.model.campaign import Campaign
from wakeplan.strategies.strategy import Strategy

LOSS = "lost_with_backlog_mwh"
#: The interval holds the middle 95% of the replications.
INTERVAL = {"lost_with_backlog_low_mwh": 0.025, "lost_with_backlog_high_mwh": 0.975}
NOT_COMPARABLE = "not comparable"
#: With under this share of its baseline's work done, a strategy's loss is mostly an estimate.
COMPARABLE_WORK = 0.9
#: The columns of hire.csv.
TOTAL_BY_TERM = {term: f"total_cost_{term}" for term in STANDING_BY_TERM}
#: The column that each objective minimises.
MEASURES = {"energy": LOSS, "cost": "total_cost"}
LOGISTICS = [
    "turbines_late",
    "lost_revenue",
    "total_cost",
    "trips",
    "failed_trips",
    "technician_days",
    "cost",
    "co2_t",
    "co2_failed_t",
]
ENERGY = ["aep_net_mwh", "aep_no_wakes_mwh", "lost_representative_mwh"]
OPERATIONS = [
    "lost_routine_mwh", "lost_fault_mwh", "time_availability", "energy_availability", "faults",
    "time_to_repair_h", "jobs_late", "jobs_overran", "spares_cost",
]  # fmt: skip
YEARS_COLUMNS = [
    "strategy", "year", "aep_mwh", "lost_mwh", "shifts_done", "shifts_required", "complete", LOSS,
    *ENERGY, "workable_days", "days_missing", "p_finish", *INTERVAL, *LOGISTICS,
    "started_on", "finished_on", "standing_cost", "campaign_days", "waiting_days", *OPERATIONS,
]  # fmt: skip
SUMMARY_COLUMNS = [
    "strategy", "years", "years_incomplete", "aep_mwh", "lost_mwh", LOSS, "saving_pct", "baseline",
    "ratio_to_foresight", "cost_saving_pct",
    *ENERGY, "p_finish", *INTERVAL, *LOGISTICS,
    "ranking", "shifts_done", "shifts_required", "does_less_work",
    "campaign_days", "standing_cost", "break_even_per_day", "waiting_days", *OPERATIONS,
]  # fmt: skip


def years_table(
    totals: pd.DataFrame, production: pd.DataFrame, day_counts: pd.DataFrame, campaign: Campaign
) -> pd.DataFrame:
    """A row for each strategy and year, with the means over its replications.

    A year is complete only if every replication completes it. Its finish date is the day by which
    half of the replications have finished.
    """
    keys = ["strategy", "year"]
    replications = totals.groupby(keys, sort=False)
    years = replications.mean().rename(columns={"complete": "p_finish"})
    years = years.assign(
        **{name: replications[LOSS].quantile(share) for name, share in INTERVAL.items()}
    )
    years["finish_day"] = replications["finish_day"].agg(day_by_which)
    years = years.reset_index().join(production, on="year").merge(day_counts, on=keys)
    years["complete"] = years["p_finish"] == 1
    years["aep_net_mwh"] = years["aep_mwh"] - years["lost_mwh"]
    years["lost_routine_mwh"] = years["lost_mwh"] - years["lost_fault_mwh"]
    years["energy_availability"] = years["aep_net_mwh"] / years["aep_mwh"].where(
        years["aep_mwh"] > 0
    )
    opens = pd.to_datetime([campaign.season_days(year)[0] for year in years["year"]])
    for name, days in (("started_on", "start_day"), ("finished_on", "finish_day")):
        years[name] = opens + pd.to_timedelta(years[days].replace(np.inf, np.nan).to_numpy(), "D")
    counts = [
        "shifts_required",
        "shifts_done",
        "trips",
        "failed_trips",
        "technician_days",
        "turbines_late",
        "campaign_days",
        "waiting_days",
        "faults",
        "jobs_late",
        "jobs_overran",
    ]
    whole = {name: int for name in counts if (years[name] % 1 == 0).all()}
    return years.astype(whole)[YEARS_COLUMNS]


def summary_table(
    strategies: tuple[Strategy, ...],
    benchmarks: dict[str, Strategy],
    objective: str,
    totals: pd.DataFrame,
    years: pd.DataFrame,
) -> pd.DataFrame:
    """A row for each strategy, in the study's order, with its means per year."""
    by_strategy = years.groupby("strategy", sort=False)
    summary = by_strategy.mean(numeric_only=True)
    summary["years"] = by_strategy.size()
    summary["years_incomplete"] = summary["years"] - by_strategy["complete"].sum()
    mean_of_each = (
        totals.groupby(["strategy", "replication"], sort=False)[LOSS].mean().groupby("strategy")
    )
    for name, share in INTERVAL.items():
        summary[name] = mean_of_each.quantile(share)

    baselines = baselines_of(strategies)
    done = summary["shifts_done"]
    summary["does_less_work"] = [
        done[name] < COMPARABLE_WORK * done[baseline or strategies[0].name]
        for name, baseline in baselines.items()
    ]
    baselines |= dict.fromkeys(summary.index[summary["does_less_work"]])
    summary["baseline"] = [name or NOT_COMPARABLE for name in baselines.values()]
    summary["saving_pct"] = 100 * (1 - _ratio(summary[LOSS], baselines))
    summary["cost_saving_pct"] = 100 * (1 - _ratio(summary["total_cost"], baselines))
    summary["break_even_per_day"] = _break_even(summary, baselines).where(summary["faults"] == 0)
    summary["ratio_to_foresight"] = np.nan
    for name, benchmark in benchmarks.items():
        values = summary[MEASURES[benchmark.objective or objective]]
        if values[benchmark.name] > 0 and done[name] >= COMPARABLE_WORK * done[benchmark.name]:
            summary.loc[name, "ratio_to_foresight"] = values[name] / values[benchmark.name]
    return summary.assign(ranking="").reset_index()[SUMMARY_COLUMNS]


def availability_table(totals: pd.DataFrame, warranty: Warranty | None) -> pd.DataFrame:
    """The spread of each strategy's availability over all its years and replications."""
    by_strategy = totals.groupby("strategy", sort=False)["time_availability"]
    rows = {
        name: availability_figures(own.to_numpy(), warranty) | {"years_simulated": len(own)}
        for name, own in by_strategy
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def hire_table(totals: pd.DataFrame) -> pd.DataFrame:
    """Each strategy's total cost a year, with the same trips and everything hired on one term."""
    without = totals["total_cost"] - totals["standing_cost"]
    costs = pd.DataFrame(
        {TOTAL_BY_TERM[term]: without + totals[name] for term, name in STANDING_BY_TERM.items()}
    )
    return costs.groupby(totals["strategy"], sort=False).mean().reset_index()


def work_table(work: pd.DataFrame) -> pd.DataFrame:
    """Means per year, by strategy and kind of work."""
    means = work.groupby(["strategy", "work", "is_fault"], sort=False).mean().reset_index()
    mended = means["jobs_done"].where(means["is_fault"] & (means["jobs_done"] > 0))
    return means.assign(time_to_repair_h=means.pop("hours_to_repair") / mended)


def day_by_which(days: Iterable[float], share: float = 0.5) -> float:
    """The first day by which `share` of the `days` have come. Infinity stands for never."""
    in_order = sorted(days)
    return in_order[math.ceil(share * len(in_order) - 1e-9) - 1]


def _break_even(summary: pd.DataFrame, baselines: dict[str, str | None]) -> pd.Series:
    """The cost per waiting day at which each strategy's saving over its baseline is gone.

    This is the saving if waiting is free, divided by the extra days waited. It is NaN unless both
    are above 0.
    """
    figures = pd.DataFrame(
        {"cost": summary["total_cost"] - summary["standing_cost"], "waits": summary["waiting_days"]}
    )
    more = figures - figures.reindex(list(baselines.values())).to_numpy()
    return (-more["cost"] / more["waits"]).where((more["cost"] < 0) & (more["waits"] > 0))


def _ratio(values: pd.Series, against: dict[str, str | None]) -> pd.Series:
    others = np.array([values[name] if name else np.nan for name in against.values()])
    return values / np.where(others > 0, others, np.nan)


def benchmarks_of(
    strategies: tuple[Strategy, ...], benchmarks: list[Strategy], objective: str
) -> dict[str, Strategy]:
    """The foresight benchmark that is most like each strategy, by the strategy's name."""

    def unlikeness(strategy: Strategy, benchmark: Strategy) -> list[bool]:
        return [(strategy.objective or objective) != (benchmark.objective or objective)] + [
            getattr(strategy, key) != getattr(benchmark, key)
            for key in ("day", "crew", "vessel", "set_size")
        ]

    return {
        each.name: min(benchmarks, key=partial(unlikeness, each))
        for each in strategies
        if benchmarks
    }


def baselines_of(strategies: tuple[Strategy, ...]) -> dict[str, str | None]:
    """The name of the baseline that each strategy's saving is measured against, or None.

    The baseline is the study's first strategy. For a strategy with another `crew`, it is a strategy
    with that `crew` which otherwise differs from the first only in name.
    """
    first = strategies[0]

    def baseline(crew: str) -> str | None:
        twins = (
            each.name
            for each in strategies
            if dict(each) == dict(first) | {"name": each.name, "crew": crew}
        )
        return next(twins, None)

    return {strategy.name: baseline(strategy.crew) for strategy in strategies}
