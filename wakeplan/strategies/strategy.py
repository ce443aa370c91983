"""A strategy: the vessel, and the rules for when to sail and what to stop."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PrivateAttr, field_validator, model_validator

from wakeplan.access.vessel import Crew
from wakeplan.errors import nearest_hint
from wakeplan.settings import Fraction, KeyFault, Positive, Settings, StudyPath, as_list
from wakeplan.site.calendar import MonthDay, month_day
from wakeplan.strategies.day_rules import DAY_RULES, DayRule
from wakeplan.strategies.forecast_error import ForecastError

Objective = Literal["energy", "cost"]
Effort = Literal["quick", "thorough"]
MAX_SET_SIZE, MAX_VESSELS = 10_000, 20
#: The margin for comparing chances. They are sums of rounded terms, which may fall just short of 1.
CHANCE_TOLERANCE = 1e-6
#: The value of `start` that chooses the start day from the record's other years.
BEST = "best"


def _day_or_best(given: Any) -> str:
    try:
        return BEST if str(given).strip().lower() == BEST else month_day(given)
    except ValueError as fault:
        raise ValueError(f"{fault}, or write {BEST}") from None


class WindLimit(Settings):
    """A limit on the representative wind at 10 m, in m/s, for sailing from `start` on."""

    start: MonthDay
    max_wind_speed: Positive
    #: With this share of the work done or more, the limit of the period before applies.
    while_done_under: Fraction = 1


class Strategy(Settings):
    name: Annotated[str, Field(min_length=1, max_length=100)]
    #: The name of a vessel, or a list of names for several vessels that each serve a set.
    vessel: Annotated[
        tuple[str, ...], BeforeValidator(as_list), Field(min_length=1, max_length=MAX_VESSELS)
    ] = ("regular",)
    set_size: Annotated[int, Field(ge=1)] = 5
    #: The most teams out at once, by vessel name, for vessels that take fewer than `set_size`.
    teams: dict[str, Annotated[int, Field(ge=1)]] = Field(default={})
    #: When to sail: a built-in rule, or one of your own from Python.
    go: str = "binary"
    #: Which turbines to stop.
    sets: str = "sequential"
    crew: Literal["ignore", "fixed", "cost-loss"] = "ignore"
    day: Literal["fixed", "routed"] = "fixed"
    #: Whether a shift is planned once, or again at each new fault or unexpected sea state.
    replan: Literal["daily", "live"] = "daily"
    #: How long the site engine searches. The default is quick in a hindcast and thorough in a plan.
    effort: Effort | None = None
    #: The strategy's own objective, which replaces the study's.
    objective: Objective | None = None
    #: The first day of hire and of work.
    start: Annotated[str, BeforeValidator(_day_or_best)] | None = None
    #: The required chance of finishing the season's work, used by go: learned and start: best.
    finish_probability: Annotated[float, Field(gt=0, le=1)] = 0.99
    forecast_error: ForecastError | None = None
    #: An archive of past forecasts, used instead of simulated forecast errors.
    forecast_archive: StudyPath | None = None
    wind_limits: Annotated[tuple[WindLimit, ...], Field(min_length=1)] | None = None

    _own_rule: DayRule | None = PrivateAttr(None)

    @field_validator("set_size")
    @classmethod
    def _within_limit(cls, set_size: int) -> int:
        if set_size > MAX_SET_SIZE:
            raise ValueError(
                f"{set_size:,} is past the limit of {MAX_SET_SIZE:,}. Give the turbines that one "
                "vessel serves in a day"
            )
        return set_size

    @model_validator(mode="after")
    def _teams_fit(self) -> "Strategy":
        for name, teams in self.teams.items():
            if name not in self.vessel:
                hint = nearest_hint(name, dict.fromkeys(self.vessel))
                raise KeyFault(f'the strategy has no vessel "{name}". {hint}', "teams", name)
            if teams > self.set_size:
                raise KeyFault(
                    f"{teams} is more than set_size, the most teams that any vessel has out at "
                    "once. Raise set_size",
                    *("teams", name),
                )
        return self

    def teams_on(self, vessel: str) -> int:
        """The most teams that one vessel of that name has out at once."""
        return self.teams.get(vessel, self.set_size)

    @property
    def is_routed(self) -> bool:
        """Whether each trip has a route that is timed to the minute, and not one fixed shift."""
        return self.day == "routed"

    @property
    def teams_by_berth(self) -> list[int]:
        return list(map(self.teams_on, self.vessel))

    def capacity(self, crew: Crew) -> int:
        """The most turbines that the strategy's vessels and `crew` can serve in a day."""
        sets = sum(self.teams_by_berth)
        return (
            min(sets, crew.technicians // crew.technicians_per_turbine)
            if crew.technicians
            else sets
        )

    @property
    def own_rule(self) -> DayRule | None:
        """The day rule that `go` names: a built-in one, or a user's once it has been given."""
        return self._own_rule or DAY_RULES.get(self.go)

    @property
    def has_forecast(self) -> bool:
        """Whether a hindcast decides on forecasts. If not, it knows each day's true weather."""
        return bool(self.forecast_error or self.forecast_archive)

    @property
    def errors(self) -> ForecastError:
        """The forecast errors that the strategy assumes: its own, or else the measured preset."""
        return self.forecast_error or ForecastError(preset="measured")

    @property
    def has_crew_risk(self) -> bool:
        """Whether seasickness or a failed transfer can spoil a trip.

        If not, every trip succeeds, and all replications are alike.
        """
        return self.crew != "ignore"


#: The cases of Bussolati 2023.
REFERENCE_CASES = (
    Strategy(name="case0", vessel=("regular",), go="binary", sets="sequential"),
    Strategy(name="case1", vessel=("regular",), go="binary", sets="optimized"),
    Strategy(name="case2", vessel=("regular",), go="binary", sets="worst"),
    Strategy(name="case3", vessel=("novel",), go="binary", sets="sequential"),
    Strategy(name="case4", vessel=("novel",), go="binary", sets="optimized"),
    Strategy(name="case5", vessel=("novel",), go="non-binary", sets="sequential"),
    Strategy(name="case6", vessel=("novel",), go="non-binary", sets="optimized"),
    Strategy(name="case7", vessel=("novel",), go="non-binary", sets="optimized", set_size=6),
)
