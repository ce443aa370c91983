"""A strategy: the vessel, and the rules for when to sail and what to stop."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, field_validator, model_validator

from wakeplan.schedule.dates import MonthDay
from wakeplan.settings import Fraction, Positive, Settings, as_list

Objective = Literal["energy", "cost"]
MAX_SET_SIZE = 10_000


class WindLimit(Settings):
    """From a day on, sail only under this representative wind at 10 m, in m/s."""

    start: MonthDay
    max_wind_speed: Positive
    #: With this share of the work done or more, the limit of the period before applies.
    while_done_under: Fraction = 1


class ForecastError(Settings):
    """Standard deviations of a day's errors. The defaults are round figures, not measurements."""

    wind_speed_pct: Annotated[float, Field(ge=0, le=200)] = 15
    wave_height_pct: Annotated[float, Field(ge=0, le=200)] = 10
    wind_direction_deg: Annotated[float, Field(ge=0, le=180)] = 20


class Strategy(Settings):
    name: Annotated[str, Field(min_length=1, max_length=100)]
    #: One name, or a list of them for several vessels that each serve a set.
    vessel: Annotated[
        tuple[str, ...], BeforeValidator(as_list), Field(min_length=1, max_length=20)
    ] = ("regular",)
    set_size: Annotated[int, Field(ge=1)] = 5
    go: Literal["binary", "non-binary", "learned", "foresight"] = "binary"
    sets: Literal["sequential", "optimized", "worst", "hourly"] = "sequential"
    crew: Literal["ignore", "fixed", "cost-loss"] = "ignore"
    #: Replaces the study's.
    objective: Objective | None = None
    #: For go: learned.
    finish_probability: Annotated[float, Field(gt=0, le=1)] = 0.99
    forecast_error: ForecastError | None = None
    wind_limits: Annotated[tuple[WindLimit, ...], Field(min_length=1)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _default_sets(cls, given: Any) -> Any:
        weighs_losses = isinstance(given, dict) and given.get("go") in ("learned", "foresight")
        return {"sets": "hourly"} | given if weighs_losses else given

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
    def _keys_are_used(self) -> "Strategy":
        if self.wind_limits and self.go != "non-binary":
            raise ValueError("only go: non-binary uses wind_limits. Set it, or remove them")
        if self.forecast_error and self.go == "foresight":
            raise ValueError("foresight knows the true weather. Remove forecast_error")
        return self

    @property
    def capacity(self) -> int:
        """The most turbines that a day can serve."""
        return self.set_size * len(self.vessel)

    @property
    def uses_rankings(self) -> bool:
        return self.set_rule in ("optimized", "worst")

    @property
    def weighs_losses(self) -> bool:
        """Whether its rules ask the wake model about each day."""
        return self.sets == "hourly" or self.go in ("learned", "foresight")

    @property
    def set_rule(self) -> str:
        """Foresight chooses its days and its sets together."""
        return "planned" if self.go == "foresight" else self.sets


def reference_wind_limits(set_size: int) -> tuple[WindLimit, ...]:
    """Bussolati 2023 gives one table for sets of five and one for sets of six."""
    lower = 0.5 if set_size >= 6 else 0
    return (
        WindLimit(start="04-01", max_wind_speed=3),
        WindLimit(start="06-01", max_wind_speed=4.5 - lower, while_done_under=1 / 3),
        WindLimit(start="08-01", max_wind_speed=5.5 - lower, while_done_under=2 / 3),
        WindLimit(start="09-01", max_wind_speed=7 - lower),
    )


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
