"""Day rules, such as a user's own: the `Day` that a rule is shown, and how it is called."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from wakeplan.errors import InputError


@dataclass(frozen=True, slots=True)
class Day:
    """One workable day, as a rule of your own sees it. The rule sees no later weather.

    Winds are the day's representative ones. Under a `forecast_error`, they are the forecast's.

    - `date`: a `datetime.date`
    - `wind_speed_10m`, `wind_speed_hub`: m/s
    - `direction_deg`: where the wind comes from
    - `wave_height`: m, the highest in `campaign.window`
    - `share_done`: the share of the season's routine turbine-shifts that are done, from 0 to 1
    - `days_left`: the days of the season after this one
    - `days_needed`: the fewest working days that could finish the routine work
    """

    date: datetime.date
    wind_speed_10m: float
    wind_speed_hub: float
    direction_deg: float
    wave_height: float
    share_done: float
    days_left: int
    days_needed: int


@dataclass(frozen=True)
class DayRule:
    name: str
    function: Callable[[Day], object]

    def sails(self, day: Day) -> bool:
        try:
            answer = self.function(day)
        except Exception as error:
            raise InputError(
                f'The rule "{self.name}" failed on {day.date} with {type(error).__name__}: '
                f"{error}. Correct the rule. It was called with {day}"
            ) from error
        if not (isinstance(answer, int | np.bool_ | np.integer) and answer in (0, 1)):
            raise InputError(
                f'The rule "{self.name}" gave {answer!r:.60} on {day.date}. Return True to sail, '
                "or False to wait"
            )
        return bool(answer)


#: Built-in day rules, by the name that a strategy's `go` gives. Both engines run them.
DAY_RULES: dict[str, DayRule] = {}
