"""A strategy: the vessel, and the rules for when to sail and what to stop."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, model_validator

from wakeplan.schedule.dates import MonthDay
from wakeplan.settings import Fraction, Positive, Settings, as_list


class WindLimit(Settings):
    """From a day on, sail only under this representative wind at 10 m, in m/s."""

    start: MonthDay
    max_wind_speed: Positive
    #: With this share of the work done or more, the limit of the period before applies.
    while_done_under: Fraction = 1


class Strategy(Settings):
    name: Annotated[str, Field(min_length=1, max_length=100)]
    #: One name, or a list of them for several vessels that each serve a set.
    vessel: Annotated[
        tuple[str, ...], BeforeValidator(as_list), Field(min_length=1, max_length=20)
    ] = ("regular",)
    set_size: Annotated[int, Field(ge=1)] = 5
    go: Literal["binary", "non-binary"] = "binary"
    sets: Literal["sequential", "optimized", "worst"] = "sequential"
    crew: Literal["ignore", "fixed", "cost-loss"] = "ignore"
    wind_limits: Annotated[tuple[WindLimit, ...], Field(min_length=1)] | None = None

    @model_validator(mode="after")
    def _limits_are_used(self) -> "Strategy":
        if self.wind_limits and self.go != "non-binary":
            raise ValueError("only go: non-binary uses wind_limits. Set it, or remove them")
        return self

    @property
    def capacity(self) -> int:
        """The most turbines that a day can serve."""
        return self.set_size * len(self.vessel)

    @property
    def uses_rankings(self) -> bool:
        return self.sets in ("optimized", "worst")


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
