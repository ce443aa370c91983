"""Running one life under each way of maintaining the farm."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from statistics import fmean
from typing import Any

import pandas as pd

from wakeplan.access.vessel import Vessel
from wakeplan.ledger.life_ledger import LifeLedger
from wakeplan.ledger.life_log import LifeLog
from wakeplan.ledger.losses import LossModel
from wakeplan.ledger.sampled import sampled_losses
from wakeplan.simulation.life.climate import Climate, Site
from wakeplan.simulation.life.life import live_components
from wakeplan.simulation.life.settings import LifetimeSettings, Replacement
from wakeplan.simulation.life.strategy_work import StrategyWork, WorkPlannedOnce, log_of_years


@dataclass(frozen=True, eq=False)
class Case:
    """Everything that a simulated life depends on, apart from its random draws."""

    site: Site
    settings: LifetimeSettings
    vessels: dict[str, Vessel]
    method: Replacement | None = None
    strategy: StrategyWork | WorkPlannedOnce | None = None


def live(cases: Sequence[Case], seed: int, replication: int) -> Iterator[LifeLedger]:
    """Simulate one life under each of `cases`, which differ only in their method and strategy.

    Without cycles, replacements do not affect the fleet's work, so that work is simulated once for
    all the cases.
    """
    site, settings = cases[0].site, cases[0].settings
    climate = site.climate(settings.years, settings.resample, seed, replication)

    def log_of(settings: LifetimeSettings, method: Replacement | None) -> LifeLog:
        return live_components(settings, cases[0].vessels, climate, method, f"{seed} {replication}")

    shared = []
    if not settings.cycles:
        replaced = tuple(c for c in settings.components if c.repairs[c.own_action].vessel is None)
        served = tuple(each for each in settings.components if each not in replaced)
        shared = [log_of(settings.model_copy(update={"components": served}), None)]
        idle: dict[str, Any] = {"fleet": {}, "staff": {}, "fixed_cost_per_year": 0}
        settings = settings.model_copy(update=idle | {"components": replaced})
    for case in cases:
        yield _with_strategy(case, climate, replication, [*shared, log_of(settings, case.method)])


def _with_strategy(case: Case, climate: Climate, life: int, logs: list[LifeLog]) -> LifeLedger:
    """The life's ledger, from the `logs` of its components and the work of its strategy, if any."""
    losses, routine_done = case.site.losses, None
    if case.strategy:
        outages = pd.concat([each.outages for each in logs])
        worked = case.strategy.years_of(climate.years, life, outages)
        logs, routine_done = [*logs, log_of_years(worked)], fmean(w.routine_done for w in worked)
    solve = sampled_losses if case.settings.losses == "sampled" else LossModel.of_standstills
    return LifeLedger(
        logs,
        losses.engine.model.farm,
        case.settings.years,
        partial(solve, losses, record_hours=climate.hours, solved=climate.solved),
        climate.possible_mwh,
        case.method is not None,
        routine_done,
    )
