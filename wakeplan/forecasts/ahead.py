"""What a forecast says of the days after the one that is decided."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from wakeplan.arrays import Dates, Floats, Ints
from wakeplan.forecasts.errors import WIDTH, single_run_days, widened
from wakeplan.ledger.losses import LossModel
from wakeplan.site.weather.record import Weather
from wakeplan.strategies.forecast_error import ForecastError

#: The lead in days at which a single run says no more than past years do. A round figure.
USEFUL_DAYS = 12

Seen = TypeVar("Seen")


class Forecasts(Protocol):
    """A hindcast's forecasts. A *step* is the number of days from the decision to a later day."""

    @property
    def error(self) -> ForecastError: ...
    @property
    def days_ahead(self) -> int: ...

    def members(self, step: int, dates: Dates) -> list[Weather]:
        """The ensemble's weather on each date, as it was forecast `step` days before that date."""

    def leads(self, step: int, dates: Dates) -> Ints:
        """How many days ahead each date is forecast, in the weather that `members` gives.

        Shape: (date,).
        """


class ForecastStep(NamedTuple):
    #: One loss model per equally likely member, each in that member's weather for the season.
    members: list[LossModel]
    #: (day,): the chance that the forecast says nothing, so that the day goes as in any other year.
    doubt: Floats


def step_of(
    losses: LossModel,
    runs: list[Weather],
    dates: Dates,
    leads: Ints,
    error: ForecastError,
    width: int = WIDTH,
) -> ForecastStep:
    """A forecast step from `runs`, which all span the same days.

    Wind or waves with a single run are spread into members by the error for each day's lead.
    """
    is_single = np.logical_or(*single_run_days(runs))
    if error.is_exact or not is_single.any():
        return ForecastStep(list(map(losses.in_weather, runs)), np.zeros(len(dates)))
    day = (runs[0].days - dates[0]).astype(int).clip(0, len(dates) - 1)
    members = widened(runs, error, error.growth(leads)[:, day].repeat(24, axis=1), width)
    doubt = np.minimum(leads / USEFUL_DAYS, 1) ** 2 * np.isin(dates, runs[0].days[is_single])
    return ForecastStep(list(map(losses.in_weather, members)), doubt)


@dataclass(frozen=True, eq=False)
class Ahead:
    """A season's forecasts: each day as it is seen from 1, 2, ... days before.

    A plan has one forecast, so its steps are all the same.
    """

    steps: Sequence[ForecastStep]

    @classmethod
    def of(cls, forecasts: Forecasts | None, losses: LossModel, dates: Dates) -> "Ahead | None":
        if forecasts is None or forecasts.days_ahead == 1:
            return None
        return cls(
            [
                step_of(
                    losses,
                    forecasts.members(at, dates),
                    dates,
                    forecasts.leads(at, dates),
                    forecasts.error,
                )
                for at in range(1, forecasts.days_ahead)
            ]
        )

    def seen_as(self, see: Callable[[list[LossModel]], Seen]) -> list[tuple[Seen, Floats]]:
        """By step: `see(members)`, worked out once for steps that repeat, and its `doubt`."""
        distinct_steps = {id(step): step for step in self.steps}
        made = {key: see(step.members) for key, step in distinct_steps.items()}
        return [(made[id(step)], step.doubt) for step in self.steps]
