"""From the totals of each year and replication to the tables of years and of strategies."""

from functools import partial

import numpy as np
import pandas as pd

from wakeplan.schedule.policies.table import is_benchmark
from wakeplan.schedule.strategy import Strategy

LOSS = "lost_with_backlog_mwh"
#: The interval holds the middle 95% of the replications.
INTERVAL = {"lost_with_backlog_low_mwh": 0.025, "lost_with_backlog_high_mwh": 0.975}
NOT_COMPARABLE = "not comparable"
#: With under this share of its baseline's work done, a strategy's loss is mostly an estimate.
COMPARABLE_WORK = 0.9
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
YEARS_COLUMNS = [
    "strategy", "year", "aep_mwh", "lost_mwh", "shifts_done", "shifts_required", "complete", LOSS,
    *ENERGY, "workable_days", "days_missing", "p_finish", *INTERVAL, *LOGISTICS,
]  # fmt: skip
SUMMARY_COLUMNS = [
    "strategy", "years", "years_incomplete", "aep_mwh", "lost_mwh", LOSS, "saving_pct", "baseline",
    "ratio_to_foresight", "cost_saving_pct",
    *ENERGY, "p_finish", *INTERVAL, *LOGISTICS,
    "ranking", "shifts_done", "shifts_required", "does_less_work",
]  # fmt: skip


def years_table(
    totals: pd.DataFrame, production: pd.DataFrame, day_counts: pd.DataFrame
) -> pd.DataFrame:
    """Means over the replications. A year is complete only if it is in all of them."""
    keys = ["strategy", "year"]
    replications = totals.groupby(keys, sort=False)
    years = replications.mean().rename(columns={"complete": "p_finish"})
    years = years.assign(
        **{name: replications[LOSS].quantile(share) for name, share in INTERVAL.items()}
    )
    years = years.reset_index().join(production, on="year").merge(day_counts, on=keys)
    years["complete"] = years["p_finish"] == 1
    years["aep_net_mwh"] = years["aep_mwh"] - years["lost_mwh"]
    counts = [
        "shifts_required",
        "shifts_done",
        "trips",
        "failed_trips",
        "technician_days",
        "turbines_late",
    ]
    whole = {name: int for name in counts if (years[name] % 1 == 0).all()}
    return years.astype(whole)[YEARS_COLUMNS]


def summary_table(
    strategies: tuple[Strategy, ...], objective: str, totals: pd.DataFrame, years: pd.DataFrame
) -> pd.DataFrame:
    """Means per year, in the study's order."""
    by_strategy = years.groupby("strategy", sort=False)
    summary = by_strategy.mean()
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
    summary["ratio_to_foresight"] = np.nan
    for name, benchmark in benchmarks_of(strategies, objective).items():
        values = summary[MEASURES[benchmark.objective or objective]]
        if values[benchmark.name] > 0 and done[name] >= COMPARABLE_WORK * done[benchmark.name]:
            summary.loc[name, "ratio_to_foresight"] = values[name] / values[benchmark.name]
    return summary.assign(ranking="").reset_index()[SUMMARY_COLUMNS]


def _ratio(values: pd.Series, against: dict[str, str | None]) -> pd.Series:
    others = np.array([values[name] if name else np.nan for name in against.values()])
    return values / np.where(others > 0, others, np.nan)


def benchmarks_of(strategies: tuple[Strategy, ...], objective: str) -> dict[str, Strategy]:
    """Each strategy's foresight, if any: the one that is most like it, and else the first."""

    def unlikeness(strategy: Strategy, benchmark: Strategy) -> list[bool]:
        return [(strategy.objective or objective) != (benchmark.objective or objective)] + [
            getattr(strategy, key) != getattr(benchmark, key)
            for key in ("crew", "vessel", "set_size")
        ]

    benchmarks = [each for each in strategies if is_benchmark(each)]
    return {
        each.name: min(benchmarks, key=partial(unlikeness, each))
        for each in strategies
        if benchmarks
    }


def baselines_of(strategies: tuple[Strategy, ...]) -> dict[str, str | None]:
    """What each strategy's saving is against: the first strategy, under the same `crew` key.

    That is the first itself, or a later one that differs from it in name and crew alone.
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
