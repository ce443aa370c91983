"""The cases that `lifetime` and `charter` simulate: each strategy with each replacement method."""

from dataclasses import replace

import numpy as np

from wakeplan.api.hindcast import note_strategy_conventions
from wakeplan.api.inputs import Inputs
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, some_of, warn
from wakeplan.planner.history import SiteHistory
from wakeplan.simulation.life.climate import Site
from wakeplan.simulation.life.network import NetworkSettings
from wakeplan.simulation.life.settings import LifetimeSettings, StaffType
from wakeplan.simulation.life.simulate import Case
from wakeplan.simulation.life.strategy_work import StrategyWork, WorkPlannedOnce, split_work
from wakeplan.site.calendar import has_year
from wakeplan.site.shifts import shifts_of
from wakeplan.site.tables.table import quoted
from wakeplan.site.weather.coverage import covered_years


def cases_of(inputs: Inputs, plans_once: bool = False) -> dict[str, Case]:
    """Build a case to simulate for each strategy and each way of replacing a major component.

    With `plans_once`, a strategy's work is planned once, and reused in every simulated life.
    """
    study, settings = inputs.study, inputs.study.lifetime
    names = settings.strategies
    if not (names or settings.components):
        if not study.work:
            raise InputError(
                "lifetime.components: the study has none, and no work. List what fails, as in "
                "docs/lifetime.md"
            )
        names = tuple(each.name for each in study.strategies)
    if study.work and not names:
        warn(
            "The simulated life has only lifetime.components, and leaves out the study's work. To "
            "add that work, set lifetime.strategies"
        )
    if study.crew.technicians and not settings.staff:
        staff = {"technicians": StaffType(count=study.crew.technicians)}
        settings = settings.model_copy(update={"staff": staff})
    years = covered_years(inputs.weather, study.weather.min_coverage)
    strategies: dict[str, StrategyWork | WorkPlannedOnce | None] = {"": None}
    if names:
        works, settings, years = _strategies_of(inputs, names, settings, plans_once)
        strategies = {
            name: WorkPlannedOnce.of(work, years) if plans_once else work
            for name, work in works.items()
        }
    site = Site(inputs.losses, years, inputs.port.mean_km, shifts=shifts_of(study.site.shifts))
    if any(hull.bow_deg is not None for hull in settings.motions.values()):
        site = replace(site, wave_direction_deg=inputs.wave_direction_deg)
    _note_conventions(inputs, site, settings)
    return {
        ", ".join(filter(None, [name, method.name if method else ""])) or "base": Case(
            site, settings, study.vessels, method, work
        )
        for name, work in strategies.items()
        for method in settings.replacements or [None]
    }


def _strategies_of(
    inputs: Inputs, names: tuple[str, ...], settings: LifetimeSettings, plans_once: bool
) -> tuple[dict[str, StrategyWork], LifetimeSettings, list[int]]:
    """Split a life's work between the named strategies and the lifetime simulation.

    Returns each strategy's work, the lifetime settings without that work, and the years of weather
    whose seasons are covered.
    """
    study, (kinds, left) = inputs.study, split_work(settings)
    for name in {each.name for each in study.work} & {each.name for each in settings.components}:
        raise InputError(
            f'"{name}" is both in work and in lifetime.components. Remove or rename one'
        )
    by_name = {each.name: each for each in study.strategies}
    strategies = tuple(by_name[name] for name in dict.fromkeys(names))
    own = inputs.with_keys(work=study.work + kinds, strategies=strategies, replications=1)
    own.workload = replace(own.workload, is_part_of_life=True)
    own.check_strategies(strategies)
    scenario, seasons = own.hindcast_scenario, own.hindcast_scenario.years_judged
    note_strategy_conventions(own)
    years = [year for year in seasons if year - 1 in seasons or not study.campaign.spans_new_year]
    if not years:
        raise InputError(
            "campaign.season spans the new year, so a life needs two seasons in a row. Give more "
            "weather"
        )
    if study.campaign.spans_new_year:
        drawn = some_of(list(map(str, years)))
        assume(f"A life draws only the years whose two seasons the weather covers: {drawn}.")
    taken = f" They also do the work of {quoted(each.name for each in kinds)}." * bool(kinds)
    assume(
        f"A strategy's own vessels and crew do its work, as in a hindcast.{taken} "
        + (
            "That work is planned once for each year of the weather, and serves every life."
            if plans_once
            else "Each morning its planner sees which turbines are stopped by lifetime.components."
        )
    )
    works = {each.name: StrategyWork(SiteHistory(scenario, each)) for each in strategies}
    return works, left, years


def _note_conventions(inputs: Inputs, site: Site, settings: LifetimeSettings) -> None:
    study = inputs.study
    assume(
        f"Money and counts are means per year over {study.replications} lives of {settings.years} "
        "years. A margin is half the 95% confidence interval of its mean."
    )
    if missing := int((site.hours != site.own_hours).sum()):
        say = warn if missing >= 48 else assume  # a record in UTC lacks some hours of its ends
        say(
            f"The weather has no data in {counted(missing, 'hour')}. For both access and lost "
            "energy, a life takes them from the same date in another year, or from the nearest day"
        )
    for name in settings.vessel_names:
        spans = study.vessels[name].unavailable
        if any(map(has_year, spans)):
            warn(
                f"A life has no dates, so the periods in vessels.{name}.unavailable count only if "
                "they have no year"
            )
        if spans and any(
            name in step.vessels for each in settings.replacements for step in each.steps
        ):
            warn(f"vessels.{name}.unavailable does not hold up the steps of a replacement")
    hulls = settings.motions.values()
    if any(hull.rao is None for hull in hulls):
        assume(
            "Motion limits with no rao table use wakeplan's closed-form hull, which is only a "
            "rough guide."
        )
    if site.wave_direction_deg is not None and np.isnan(site.wave_direction_deg).all():
        warn(
            "The weather has no wave direction, so bow_deg is not used and each motion is taken "
            "at its worst heading. If the weather has such a column, name it in "
            "weather.columns.wave_direction"
        )
    elif any(hull.bow_deg is None for hull in hulls):
        assume("A hull with no bow_deg meets the waves at its worst heading.")
    if (
        any(each.unit == "cable" for each in settings.components)
        and settings.network == NetworkSettings()
    ):
        assume("With no lifetime.network, a cable stops only its own turbine.")
