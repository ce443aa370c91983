"""A strategy's `forecast_error`: how wrong its forecasts are, how far they reach, and when."""

from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Discriminator, Field, Tag, model_validator

from wakeplan.arrays import Floats, Ints
from wakeplan.model.campaign import Campaign
from wakeplan.settings import Settings

MAX_DAYS_AHEAD = 16
#: Errors stop growing at this lead, in days. Beyond it, a rule leans ever more on the other years.
SATURATION_DAYS = 8
#: How much an error grows with each day of lead, where a study does not say: a round figure.
DEFAULT_GROWTH_PCT = 20
#: Fitted to a floating lidar's record against weather models off New York, from the data of
#: Papadopoulos, Coit and Ezzat 2023, "STOCHOS: Stochastic Opportunistic Maintenance Scheduling".
MEASURED = {
    "wind_speed_pct": 13,
    "wind_speed_ms": 1.6,
    "wind_correlation_hours": 3.7,
    "wave_height_pct": 13,
    "wave_height_m": 0.17,
    "wave_correlation_hours": 10,
    "wrong_go": "costs-trip",
    # benchmarks/forecast_growth.py fits these to published errors by lead.
    "growth_pct_per_day": {"wind_speed": 12, "wave_height": 9, "wind_direction": 34},
}

Hours = Annotated[float, Field(gt=0, le=1000)]
GrowthPct = Annotated[float, Field(ge=0, le=200)]


class GrowthByQuantity(Settings):
    """How much each quantity's forecast error grows with a day of lead, in per cent."""

    wind_speed: GrowthPct = DEFAULT_GROWTH_PCT
    wave_height: GrowthPct = DEFAULT_GROWTH_PCT
    wind_direction: GrowthPct = DEFAULT_GROWTH_PCT


def _number_or_by_quantity(given: Any) -> str:
    return "<by quantity>" if isinstance(given, dict | GrowthByQuantity) else "<number>"


def _filled_in(given: Any, preset: Any) -> Any:
    """A study's keys, with the preset's values for those that it leaves out.

    A key that the study sets to null stays null, and so takes its default and not the preset's.
    """
    if not (isinstance(given, dict) and isinstance(preset, dict)):
        return given
    return preset | {key: _filled_in(value, preset.get(key)) for key, value in given.items()}


class ForecastError(Settings):
    """Standard deviations on the day of issue. The defaults are round figures, not measurements."""

    wind_speed_pct: Annotated[float, Field(ge=0, le=200)] = 15
    wave_height_pct: Annotated[float, Field(ge=0, le=200)] = 10
    wind_direction_deg: Annotated[float, Field(ge=0, le=180)] = 20
    #: Errors that do not vanish in a calm, added to those in per cent. The wind's is at the hub.
    wind_speed_ms: Annotated[float, Field(ge=0, le=20)] = 0
    wave_height_m: Annotated[float, Field(ge=0, le=5)] = 0
    #: The hours in which an error's correlation falls to 1/e.
    #: Left out, one error holds all day.
    wind_correlation_hours: Hours | None = None
    wave_correlation_hours: Hours | None = None
    #: How much the errors grow with each day of lead: one number for all, or one for each.
    growth_pct_per_day: Annotated[
        Annotated[GrowthPct, Tag("<number>")] | Annotated[GrowthByQuantity, Tag("<by quantity>")],
        Discriminator(_number_or_by_quantity),
    ] = DEFAULT_GROWTH_PCT
    #: The days that a rule sees, with the one it decides. Left out: 1, or all of an archive's.
    days_ahead: Annotated[int, Field(ge=1, le=MAX_DAYS_AHEAD)] | None = None
    decided: Literal["morning", "evening-before"] = "morning"
    wrong_go: Literal["called-off", "costs-trip"] | None = None
    #: A named set of errors, which gives its values to the keys that are left out.
    preset: Literal["measured"] | None = None

    @model_validator(mode="before")
    @classmethod
    def _with_preset(cls, given: Any) -> Any:
        given = {"preset": given.strip()} if isinstance(given, str) else given
        has_preset = isinstance(given, dict) and given.get("preset")
        return _filled_in(given, MEASURED) if has_preset else given

    @property
    def first_lead(self) -> int:
        """The days from a forecast's issue to the day that is decided on it."""
        return int(self.decided == "evening-before")

    @property
    def costs_trip(self) -> bool:
        return self.wrong_go == "costs-trip" if self.wrong_go else bool(self.first_lead)

    @property
    def is_exact(self) -> bool:
        """Whether the forecasts of wind speed and of waves have no error."""
        sizes = self.wind_speed_pct, self.wave_height_pct, self.wind_speed_ms, self.wave_height_m
        return not any(sizes)

    def growth(self, lead_days: Ints) -> Floats:
        """How many times the errors of wind speed, waves and direction have grown.

        Shape: (3, lead).
        """
        pct = self.growth_pct_per_day
        by_quantity = (
            [pct.wind_speed, pct.wave_height, pct.wind_direction]
            if isinstance(pct, GrowthByQuantity)
            else [pct] * 3
        )
        return 1 + np.array(by_quantity)[:, None] / 100 * np.minimum(lead_days, SATURATION_DAYS)

    def decided_h(self, campaign: Campaign) -> float:
        """The hour at which a day is decided, from its midnight; negative on the evening before."""
        opens, closes = campaign.window_h
        return closes - 24 if self.first_lead else opens
