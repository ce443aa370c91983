"""The whole study: each layer's section, and the checks that span them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path
from typing import Annotated, Any

from pydantic import (
    BeforeValidator,
    Discriminator,
    Field,
    PrivateAttr,
    Tag,
    field_validator,
    model_validator,
)

from wakeplan.access.roster_file import RosterSettings
from wakeplan.access.vessel import BUILT_IN_VESSELS, Crew, Vessel
from wakeplan.campaign.dispatch.settings import DispatchSettings
from wakeplan.campaign.rules.table import CheckedStrategy
from wakeplan.errors import nearest_hint
from wakeplan.ledger.hire import HireSettings
from wakeplan.model.campaign import Campaign
from wakeplan.names import known_name
from wakeplan.settings import KeyFault, Settings, StudyPath, as_list, number_or_file
from wakeplan.simulation.life.settings import LifetimeSettings
from wakeplan.simulation.morning.pin_file import PinSettings
from wakeplan.site.export_limit import LimitSettings
from wakeplan.site.layout import FarmSettings
from wakeplan.site.layout_table import LayoutSettings
from wakeplan.site.price_file import PriceSettings
from wakeplan.site.shifts import shifts_of
from wakeplan.site.tables.dates import DateOrder
from wakeplan.site.weather.settings import FileSettings, SiteSettings, WeatherSettings
from wakeplan.sizing.settings import SizingSettings
from wakeplan.strategies.strategy import BEST, REFERENCE_CASES, Objective, Strategy
from wakeplan.wakes.model import WakeSettings
from wakeplan.work.kinds import MAX_KINDS, WorkKind
from wakeplan.work.order_list import OrderSettings, TaskSettings
from wakeplan.work.work_log import LogSettings


@dataclass(frozen=True)
class Origin:
    """Where a study came from."""

    #: The study's keys as they were written.
    given: dict[str, Any] = field(default_factory=dict)
    #: The folder that the study's paths are relative to.
    folder: Path = field(default_factory=Path.cwd)
    file: Path | None = None
    is_example: bool = False
    #: The rules that the user wrote in Python, by name.
    rules: Mapping[str, Any] = field(default_factory=dict)


class TablesSettings(Settings):
    """The `tables` section: how to read the tables that have no section of their own."""

    layout: LayoutSettings = LayoutSettings()
    log: LogSettings = LogSettings()
    tasks: TaskSettings = TaskSettings()
    roster: RosterSettings = RosterSettings()
    pins: PinSettings = PinSettings()


class Study(Settings):
    """A study as `load_study` gives it. Its attributes are the study file's keys."""

    name: str = "Study"
    site: SiteSettings = SiteSettings()
    farm: FarmSettings = FarmSettings()
    wakes: WakeSettings = WakeSettings()
    weather: WeatherSettings = WeatherSettings()
    #: How to read the forecast of a plan.
    forecast: FileSettings = FileSettings()
    orders: OrderSettings = OrderSettings()
    campaign: Campaign = Campaign()
    work: Annotated[
        tuple[WorkKind, ...], BeforeValidator(as_list), Field(max_length=MAX_KINDS)
    ] = ()
    crew: Crew = Crew()
    hire: HireSettings = HireSettings()
    vessels: dict[str, Vessel] = Field(default={}, validate_default=True)
    strategies: Annotated[tuple[CheckedStrategy, ...], Field(min_length=1, max_length=200)] = (
        REFERENCE_CASES
    )
    tasks: StudyPath | None = None
    dispatch: DispatchSettings = DispatchSettings()
    lifetime: LifetimeSettings = LifetimeSettings()
    sizing: SizingSettings = SizingSettings()
    #: The price of energy per MWh: one number, or a file of hourly prices.
    price: Annotated[
        Annotated[float, Tag("<number>")] | Annotated[StudyPath, Tag("<file>")],
        Discriminator(number_or_file),
    ] = 100.0
    #: How to read the file of hourly prices that `price` names.
    prices: PriceSettings = PriceSettings()
    #: How to read the file of export limits that `farm.export_limit_mw` names.
    export_limits: LimitSettings = LimitSettings()
    tables: TablesSettings = TablesSettings()
    #: Whether dates are day-first or month-first, in every file whose own section does not say.
    date_order: DateOrder | None = None
    objective: Objective = "energy"
    currency: Annotated[str, Field(min_length=1, max_length=10)] = "USD"
    seed: Annotated[int, Field(ge=0)] = 0
    replications: Annotated[int, Field(ge=1, le=10_000)] = 20

    _origin: Origin = PrivateAttr(default_factory=Origin)

    @field_validator("vessels", mode="before")
    @classmethod
    def _beside_built_in(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        vessels: dict[str, Any] = dict(BUILT_IN_VESSELS)
        for name, keys in given.items():
            is_keys = isinstance(keys, dict | None)
            vessels[str(name)] = BUILT_IN_VESSELS.get(name, {}) | (keys or {}) if is_keys else keys
        return vessels

    @model_validator(mode="after")
    def _strategies_fit(self) -> "Study":
        names = [strategy.name for strategy in self.strategies]
        for index, strategy in enumerate(self.strategies):
            if strategy.name in names[:index]:
                raise KeyFault(
                    f'two strategies are called "{strategy.name}". Rename one',
                    "strategies",
                    index,
                    "name",
                )
            if (
                strategy.start not in (None, BEST)
                and self.campaign.day_of(str(strategy.start)) is None
            ):
                raise KeyFault(
                    f"{strategy.start} is outside the season. Give a day within it, or {BEST}",
                    *("strategies", index, "start"),
                )
            for name in strategy.vessel:
                seats = self._vessel(name, "strategies", index, "vessel").seats
                needed = (
                    min(strategy.set_size, strategy.capacity(self.crew))
                    * self.crew.technicians_per_turbine
                )
                fills_sets = strategy.day == "fixed" and not self.work
                if strategy.has_crew_risk and fills_sets and needed > seats:
                    raise KeyFault(
                        f"a set of {strategy.set_size} needs {needed} technicians, and {name} has "
                        f"{seats} seats. Lower set_size, or raise vessels.{name}.seats",
                        *("strategies", index, "set_size"),
                    )
        return self

    @model_validator(mode="after")
    def _work_fits(self) -> "Study":
        for key in ("hours_per_turbine", "turbine_hours", "due_dates") if self.work else ():
            if getattr(self.campaign, key) != Campaign.model_fields[key].default:
                raise KeyFault(
                    "work replaces this key. Give the hours and due dates under work, and remove "
                    "this key",
                    *("campaign", key),
                )
        for index, kind in enumerate(self.work):
            if kind.name in (each.name for each in self.work[:index]):
                raise KeyFault(
                    f'two kinds of work are called "{kind.name}". Rename one', "work", index, "name"
                )
            kind.check_dates(self.campaign, "work", index)
            for name in kind.vessels or ():
                self._vessel(name, "work", index, "vessels")
        return self

    @model_validator(mode="after")
    def _shifts_fit(self) -> "Study":
        for name, vessel in self.vessels.items():
            self._check_shifts(
                vessel, "vessels", name, "shifts" if vessel.shifts else "round_the_clock"
            )
        for at, names in enumerate(self.sizing.options.shifts if self.sizing.options else ()):
            self._check_shifts(Vessel(shifts=names), "sizing", "options", "shifts", at)
        return self

    def _check_shifts(self, vessel: Vessel, *place: str | int) -> None:
        """Refuse shifts that the site lacks, or that one vessel can't all work."""
        shifts = shifts_of(self.site.shifts)
        for written in (each for each in vessel.shifts if not known_name(each, self.site.shifts)):
            hint = nearest_hint(written, self.site.shifts) if shifts else "Add site.shifts"
            raise KeyFault(f'the site has no shift "{written}". {hint}', *place)
        worked = [shifts[at] for at in vessel.shifts_worked(shifts)] if shifts else []
        for one, other in combinations(worked, 2):
            if one.overlaps(other):
                raise KeyFault(
                    f"its shifts {one.in_words} and {other.in_words} overlap, and one vessel "
                    "can't work both. Change their times, or list only one",
                    *place,
                )

    @model_validator(mode="after")
    def _dispatch_fits(self) -> "Study":
        vessel = self._vessel(self.dispatch.vessel, "dispatch", "vessel")
        team = self.crew.technicians_per_turbine
        if self.tasks and team > vessel.seats:
            raise KeyFault(
                f"the vessel's {vessel.seats} seats can't take a team of {team}. Give it more "
                "seats",
                "dispatch",
                "vessel",
            )
        return self

    @model_validator(mode="after")
    def _names_are_known(self) -> "Study":
        for name in self.lifetime.vessel_names:
            self._vessel(name, "lifetime")
        names = [strategy.name for strategy in self.strategies]
        for name in (name for name in self.lifetime.strategies if name not in names):
            raise KeyFault(
                f'no strategy is called "{name}". {nearest_hint(name, names)}',
                "lifetime",
                "strategies",
            )
        for name in self.sizing.vessels:
            self._vessel(name, "sizing", "vessels", name)
        for name in self.sizing.options.vessels if self.sizing.options else ():
            self._vessel(name, "sizing", "options", "vessels", name)
        return self

    def _vessel(self, name: str, *place: str | int) -> Vessel:
        if name not in self.vessels:
            raise KeyFault(
                f'no vessel is called "{name}". {nearest_hint(name, self.vessels)}', *place
            )
        return self.vessels[name]


def strategy_called(study: Study, name: str) -> Strategy:
    """The study's strategy with that name, which must be one of them."""
    return next(each for each in study.strategies if each.name == name)


def origin_of(study: Study) -> Origin:
    return study._origin
