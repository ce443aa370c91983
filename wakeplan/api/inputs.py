"""A study's inputs, each read once and only if a command needs it."""

import os
import platform
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from wakeplan.access.roster import Roster
from wakeplan.access.roster_file import read_roster
from wakeplan.access.trip import Trip
from wakeplan.api import prepared
from wakeplan.arrays import Dates, Floats
from wakeplan.campaign.backlog import Backlog
from wakeplan.campaign.rules.table import go_rule, ranked_sizes, require_rule
from wakeplan.errors import InputError
from wakeplan.files import sha256_of
from wakeplan.forecasts.ahead import Forecasts
from wakeplan.forecasts.archive import Archive, years_covered
from wakeplan.forecasts.made_up import MadeUpForecasts
from wakeplan.ledger.guide import LossGuide
from wakeplan.ledger.logbook import SchedulingEngine
from wakeplan.ledger.losses import LossModel
from wakeplan.model.job import Job
from wakeplan.notes import Notes, assume, warn
from wakeplan.parallel import core_count
from wakeplan.planner.history import SiteHistory
from wakeplan.scenario.engines import scheduling_engine
from wakeplan.scenario.scenario import Scenario
from wakeplan.simulation.cautions import (
    warn_of_backward_blackouts,
    warn_of_doubtful_campaigns,
    warn_of_site_work,
    warn_of_unweighed_hire,
)
from wakeplan.site.export_limit import ExportLimit, read_export_limit
from wakeplan.site.farm import Farm
from wakeplan.site.layout import is_floris_file, load_farm
from wakeplan.site.port import Port, port_of, with_other_places
from wakeplan.site.price_file import read_prices
from wakeplan.site.prices import Prices
from wakeplan.site.shifts import shifts_of
from wakeplan.site.site_clock import SiteClock
from wakeplan.site.tables.fields import Conventions
from wakeplan.site.weather.coverage import covered_years
from wakeplan.site.weather.drawn import drawn_weather
from wakeplan.site.weather.issues import read_archive, read_latest
from wakeplan.site.weather.record import Weather
from wakeplan.site.weather.settings import (
    ForecastSettings,
    SeriesSettings,
    SiteSettings,
    WeatherFile,
    WeatherSettings,
)
from wakeplan.site.weather.source import Source
from wakeplan.site.weather.wave_direction import read_wave_direction
from wakeplan.strategies.strategy import Strategy
from wakeplan.study.model import Study, origin_of
from wakeplan.study.record import named_files, recorded_keys
from wakeplan.study.unused_keys import uses_of_strategies, warn_of_unused_keys
from wakeplan.study.working_day import check_day
from wakeplan.versions import version
from wakeplan.wakes.cache import RankingCache
from wakeplan.wakes.choice import choose_engine
from wakeplan.wakes.engine import Engine
from wakeplan.wakes.extremes import ExtremeSets, best_and_worst
from wakeplan.wakes.model import WakeModel, wake_model
from wakeplan.wakes.uncertainty import direction_in_words
from wakeplan.work.kinds import Workload
from wakeplan.work.order_list import read_tasks

Folder = str | os.PathLike[str]
Series = TypeVar("Series", bound=SeriesSettings)
#: The limit on replications times turbines, for a strategy with crew risk.
MAX_REPLICATED = 1_000_000
RECORDED_PACKAGES = ("wakeplan", "floris", "numpy", "numba", "pandas", "scipy")


class Inputs:
    """A study's farm, weather, prices and other inputs, each read on first use and then kept."""

    def __init__(
        self,
        study: Study,
        weather: Any = None,
        cache: Folder | None = None,
        jobs: int | None = None,
    ) -> None:
        self.study = study
        self.cores = core_count(jobs)
        self._weather_data = weather
        origin = origin_of(study)
        beside = Path() if origin.is_example else origin.folder
        self.cache_folder = Path(
            cache or os.environ.get("WAKEPLAN_CACHE") or beside / "rankings_cache"
        ).expanduser()

    @cached_property
    def farm(self) -> Farm:
        farm = load_farm(self.study.farm, self.study.tables.layout)
        return with_other_places(farm, self.study.farm.places, _placed(self.study.site, farm))

    @cached_property
    def conventions(self) -> Conventions:
        return Conventions(self.study.date_order, self.study.site.timezone, self.study.currency)

    @cached_property
    def wake_model(self) -> WakeModel:
        layout, wakes = self.study.farm.layout, self.study.wakes
        if wakes.model != layout and is_floris_file(layout):
            assume(
                f"{layout} gives only the layout and the turbines. To use its wake model and "
                "turbulence too, name it in wakes.model."
            )
        assume(direction_in_words(wakes.direction_std_deg))
        return wake_model(self.farm, wakes)

    @cached_property
    def engine(self) -> Engine:
        return choose_engine(self.wake_model, self.study.wakes.engine, self.cores)

    @cached_property
    def rankings(self) -> RankingCache:
        wakes = self.study.wakes
        speed = wakes.ranking_wind_speed or self.farm.commonest_type.rated_wind_speed
        return RankingCache(self.cache_folder, self.engine, float(speed), wakes.directions_deg)

    @cached_property
    def site(self) -> SiteSettings:
        return _placed(self.study.site, self.farm)

    @cached_property
    def sources(self) -> list[Source]:
        return [] if self.is_drawn else self._weather_files.sources

    @property
    def is_drawn(self) -> bool:
        """Whether the weather is drawn at random (`weather.drawn`) instead of being read."""
        return self.study.weather.drawn is not None and self._weather_data is None

    @cached_property
    def weather(self) -> Weather:
        settings = self.study.weather
        if self.is_drawn and settings.drawn:
            return drawn_weather(settings.drawn, settings, self.farm.hub_height_m, self.study.seed)
        return self._weather_files.record()

    @cached_property
    def wave_direction_deg(self) -> Floats:
        if self.is_drawn:
            return np.full(len(self.weather), np.nan)
        settings = self._with_date_order(self.study.weather)
        return read_wave_direction(self.weather, settings, self.site, self._weather_data)

    def with_keys(self, **keys: Any) -> "Inputs":
        """Inputs with the same farm and weather, but with these sections of the study replaced."""
        other = Inputs(
            self.study.model_copy(update=keys), self._weather_data, self.cache_folder, self.cores
        )
        vars(other).update(farm=self.farm, engine=self.engine, weather=self.weather)
        return other

    @cached_property
    def _weather_files(self) -> prepared.WeatherFiles:
        settings = self._with_date_order(self.study.weather).with_visibility(self.minds_fog)
        return prepared.weather_files(
            settings, self.site, self.farm.hub_height_m, self._weather_data
        )

    @cached_property
    def losses(self) -> LossModel:
        if self.export_limit:
            self.export_limit.warn_if_idle(self.weather)
        return prepared.loss_model(
            self.engine, self.weather, self.prices, self.export_limit, self.cache_folder
        )

    @cached_property
    def export_limit(self) -> ExportLimit | None:
        limit = self.study.farm.export_limit_mw
        if limit is None:
            return None
        assume(
            "The AEP and all losses count only the power that farm.export_limit_mw lets through."
        )
        if not isinstance(limit, Path):
            return ExportLimit.flat(limit)
        settings = self._with_date_order(self.study.export_limits)
        return read_export_limit(limit, settings, self.site, self.farm.rated_mw.sum())

    @cached_property
    def port(self) -> Port:
        return port_of(self.site, self.farm)

    @cached_property
    def trips(self) -> dict[str, Trip]:
        """A day trip with each vessel, by its name."""
        crew = self.study.crew
        return {
            name: Trip(crew.aboard(vessel), crew, self.port.mean_km)
            for name, vessel in self.study.vessels.items()
        }

    @cached_property
    def workload(self) -> Workload:
        study, site = self.study, self.site
        return Workload(
            study.work,
            study.campaign.with_shifts(shifts_of(site.shifts)),
            self.farm,
            study.crew.technicians_per_turbine,
            skills=self.roster.skills if self.roster else None,
            clock=self.site_clock,
            teams_per_turbine=study.farm.teams_per_turbine,
            has_call_outs=site.call_outs,
        )

    @cached_property
    def site_clock(self) -> SiteClock:
        return SiteClock(self.site.timezone, self.site.latitude, self.site.longitude)

    @cached_property
    def roster(self) -> Roster | None:
        file, settings = self.study.crew.roster, self.study.tables.roster
        return (
            read_roster(file, settings, self.study.site.shifts, self.conventions) if file else None
        )

    @cached_property
    def years(self) -> list[int]:
        study = self.study
        return covered_years(self.weather, study.weather.min_coverage, study.campaign.season_days)

    def jobs(self, days: Dates | None = None) -> list[Job]:
        """Read the jobs of the study's task list."""
        study = self.study
        if study.tasks is None:
            raise InputError("tasks: the study has no task list. Add: tasks: tasks.csv")
        team = study.crew.technicians_per_turbine
        return read_tasks(study.tasks, study.tables.tasks, self.farm, self.conventions, team, days)

    def check_strategies(self, strategies: Sequence[Strategy]) -> None:
        """Refuse strategies that exceed a limit, and warn of doubtful ones, before any is run."""
        crew, trips, turbines = self.study.crew, self.trips, len(self.farm)
        for strategy in strategies:
            require_rule(strategy)
            check_day(self.study, strategy, trips)
        campaign = self.workload.as_campaign or self.workload.campaign
        campaigns = [each for each in strategies if self.is_campaign(each)]
        for strategy in campaigns:
            go_rule(strategy).check(
                strategy, Backlog.of(campaign, self.farm), strategy.capacity(crew)
            )
            if strategy.has_crew_risk and self.study.replications * turbines > MAX_REPLICATED:
                raise InputError(
                    f"replications: {self.study.replications:,} of {turbines:,} turbines is past "
                    f"the limit of {MAX_REPLICATED:,} in all. Give {MAX_REPLICATED // turbines:,} "
                    "or fewer"
                )
        warn_of_unused_keys(self.study, uses_of_strategies(strategies))
        warn_of_backward_blackouts(campaign)
        warn_of_doubtful_campaigns(campaigns, self.workload, trips, crew)
        warn_of_unweighed_hire(strategies, trips, self.study.hire, self.study.objective)
        for strategy in (each for each in strategies if each not in campaigns):
            warn_of_site_work(SiteHistory(self.scenario, strategy))

    @cached_property
    def prices(self) -> Prices:
        price = self.study.price
        if not isinstance(price, Path):
            assume(f"Energy is worth {price:g} {self.study.currency} per MWh (price).")
            return Prices.flat(price)
        settings = self._with_date_order(self.study.prices)
        hourly = read_prices(price, settings, self.site, self.study.currency)
        return Prices(str(price), hourly.hours, hourly.values)

    def losses_at_prices(self, file: Path, forecast: Weather) -> LossModel:
        """The loss model with the prices of `file` where it has any, and the study's elsewhere."""
        settings = self._with_date_order(self.study.prices)
        hourly = read_prices(file, settings, self.site, self.study.currency)
        if not (covered := int(np.isin(forecast.times.astype(int), hourly.hours).sum())):
            first, last = hourly.hours[[0, -1]].astype("datetime64[h]").astype("datetime64[D]")
            raise InputError(
                f"{file}: its prices run from {first} to {last}, and cover no hour of the "
                "forecast. Give the next days' prices, or leave out --prices"
            )
        assume(
            f"{file} prices {covered:,} hours of the forecast, and the study's price applies to "
            "the rest."
        )
        return LossModel(
            self.losses.production, Prices(str(file), hourly.hours, hourly.values, self.prices)
        )

    def read_forecast(self, given: list[Any]) -> tuple[list[Source], np.datetime64 | None]:
        """Read a forecast from files, DataFrames or Datasets.

        Returns its sources, and its time of issue if they state one.
        """
        are_files = all(isinstance(each, str | os.PathLike) for each in given)
        settings = self._forecast_settings(given if are_files else [])
        sources, issued = read_latest(
            settings, self.site, self.farm.hub_height_m, None if are_files else given
        )
        weather = self.study.weather
        has_table = any(each.format_name == "table" for each in sources)
        keys = weather.model_fields_set & {"wind_height_m", "timezone", "units"}
        for key in sorted(keys - self.study.forecast.model_fields_set):
            if has_table and getattr(weather, key) != getattr(settings, key):
                warn(
                    f"weather.{key} is for the history, and is not applied to the forecast. If it "
                    f"should be, set forecast.{key}"
                )
        return sources, issued

    def _forecast_settings(self, files: Sequence[Folder]) -> WeatherSettings:
        """The settings for reading a forecast, which has its own keys as its source differs."""
        study = self.study
        own = {key: getattr(study.forecast, key) for key in study.forecast.model_fields_set}
        shared = study.weather.model_dump(
            include={"profile", "roughness_m", "shear_exponent", "max_gap_hours"}
        )
        entries = tuple(WeatherFile(file=Path(each)) for each in files)
        settings = self._with_date_order(ForecastSettings(file=entries, **shared, **own))
        return settings.with_visibility(self.minds_fog)

    @property
    def minds_fog(self) -> bool:
        """Whether any vessel has a limit on visibility."""
        return any(each.min_visibility_m for each in self.study.vessels.values())

    def forecasts_of(self, strategy: Strategy) -> Forecasts:
        if strategy.forecast_archive is None:
            return MadeUpForecasts(self.weather, strategy.errors, self.study.seed)
        settings = self._forecast_settings([strategy.forecast_archive])
        issues = read_archive(settings, self.site, self.farm.hub_height_m)
        return Archive(*issues, strategy.errors, self.workload.campaign)

    @cached_property
    def hindcast_scenario(self) -> Scenario:
        """The scenario with each strategy's forecasts, in the years that every archive covers."""
        strategies = (each for each in self.study.strategies if each.has_forecast)
        forecasts = {each.name: self.forecasts_of(each) for each in strategies}
        years = self.years
        for name, each in forecasts.items():
            if isinstance(each, Archive):
                years = years_covered(
                    each, name, self.workload, years, self.study.weather.min_coverage
                )
        return replace(self.scenario, years_judged=years, forecasts=forecasts)

    def _with_date_order(self, settings: Series) -> Series:
        if settings.date_order is None and self.study.date_order:
            return settings.model_copy(update={"date_order": self.study.date_order})
        return settings

    def is_campaign(self, strategy: Strategy) -> bool:
        """Whether the strategy is simulated by the campaign engine, and not the site engine."""
        return scheduling_engine(strategy, self.workload, self.trips) == "campaign"

    @property
    def scheduling_engines(self) -> dict[str, SchedulingEngine]:
        """The engine of each strategy in a hindcast, by the strategy's name."""
        strategies, workload = self.study.strategies, self.workload
        return {each.name: scheduling_engine(each, workload, self.trips) for each in strategies}

    def sizes_ranked_by(self, strategy: Strategy) -> set[int]:
        return ranked_sizes(strategy, self.study.crew) if self.is_campaign(strategy) else set()

    def ranked_sizes(self) -> list[int]:
        """The sizes of the turbine sets that the strategies choose from a ranking.

        A size that is too large to rank is refused.
        """
        sizes = {size for each in self.study.strategies for size in self.sizes_ranked_by(each)}
        return [
            size for size in sorted(sizes) if size < len(self.farm) and self.rankings.method(size)
        ]

    def extreme_sets(self, sizes: list[int]) -> ExtremeSets:
        """The best and worst sets of turbines to stop, for the smallest of the ranked `sizes`.

        If `sizes` is empty, no ranking is built: the sets are chosen by single-turbine losses.
        """
        rankings = self.rankings
        size = min(sizes or [len(self.farm), self.study.strategies[0].capacity(self.study.crew)])
        ranking = rankings.ranking(size) if sizes else None
        sets = best_and_worst(self.engine, ranking, size, rankings.speed, rankings.directions_deg)
        return ExtremeSets(sets, rankings.speed, ranking.method if ranking else None)

    @cached_property
    def scenario(self) -> Scenario:
        study = self.study
        return Scenario(
            self.losses,
            LossGuide(self.engine, self.losses.production.store),
            self.rankings.ranking,
            self.workload,
            self.port,
            self.trips,
            study.hire,
            self.years,
            self.years,
            study.objective,
            study.currency,
            study.seed,
            study.replications,
            {},
            self.roster,
        )

    def _farm_facts(self) -> dict[str, Any]:
        farm = self.farm
        types = [turbine.name for turbine in farm.turbines]
        facts: dict[str, Any] = {
            "name": farm.names,
            "x": farm.x_m.tolist(),
            "y": farm.y_m.tolist(),
            "turbine": types,
            "rotor_diameter_m": farm.rotor_diameters_m.tolist(),
        }
        if self.study.site.port:
            facts["port"] = self.port.position_m
        if farm.other_places:
            facts["places"] = {name: list(at) for name, at in farm.other_places.items()}
        if farm.centre:
            facts["centre"] = farm.centre
        return facts

    def record(self, command: str, notes: Notes, **facts: Any) -> dict[str, Any]:
        """The content of run.json."""
        file = origin_of(self.study).file
        paths = dict.fromkeys([*([file.absolute()] if file else []), *notes.files_read])
        return {
            "command": command,
            "versions": {"python": platform.python_version()}
            | {name: version(name) for name in RECORDED_PACKAGES},
            "inputs": {str(path): f"sha256:{sha256_of(path)}" for path in paths if path.is_file()},
            "study_files": [str(path) for path in named_files(self.study)],
            "study": recorded_keys(self.study),
            "farm": self._farm_facts(),
            "seed": self.study.seed,
            **facts,
            "assumptions": notes.assumptions,
            "warnings": notes.warnings,
            "credits": notes.credits,
        }


def _placed(site: SiteSettings, farm: Farm) -> SiteSettings:
    """The study's site, placed where the layout is unless it says otherwise."""
    if farm.centre is None or site.latitude is not None:
        return site
    return site.model_copy(update={"latitude": farm.centre[0], "longitude": farm.centre[1]})
