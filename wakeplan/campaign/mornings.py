"""What a rule is shown of each day, for several seasons and replications side by side.

As in the logbook, a *case* is one replication of one season. A season's cases stand together.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from wakeplan.arrays import Floats, Ints
from wakeplan.campaign.outlook import Outlook


class Mornings:
    """Iterates over the days of several seasons of equal length, side by side."""

    def __init__(self, outlooks: Sequence[Outlook], replications: int = 1) -> None:
        self.outlooks = outlooks
        #: (case,): the index of each case's season in `outlooks`.
        self.season_of: Ints = np.arange(len(outlooks)).repeat(replications)

    def __iter__(self) -> Iterator["CampaignDay"]:
        seasons = [each.season for each in self.outlooks]
        columns = (
            self.by_case([each.capacity for each in self.outlooks]),
            self.by_case([each.direction_deg for each in seasons]),
            self.by_case([each.wind_speed_10m for each in seasons]),
        )
        dates = seasons[0].dates.tolist()
        for number, values in enumerate(zip(dates, *columns, strict=True)):
            yield CampaignDay(self, self.outlooks[0], number, len(dates) - 1 - number, *values)

    def by_case(self, by_season: Sequence[np.ndarray]) -> np.ndarray:
        """Repeat each season's daily values for every replication of that season.

        A case is one replication of one season. Shape: (day, case).
        """
        return np.transpose(by_season).take(self.season_of, axis=1)

    @cached_property
    def crews(self) -> list[Ints]:
        """A (season, day, turbine count) array of crew sizes per berth; 0 if it can't sail."""
        return [
            np.array(
                [
                    each.crewings[berth].technicians * each.season.can_sail[berth, :, None]
                    for each in self.outlooks
                ]
            )
            for berth in range(len(self.outlooks[0].fleet.trips))
        ]


@dataclass(eq=False, slots=True)
class CampaignDay:
    """What a rule knows on one morning. Winds are the day's representative ones.

    Values that are not given by case belong to the first season. A rule that uses any of them
    declares that in its `needs`, and is then shown one season at a time.
    """

    _mornings: Mornings
    _outlook: Outlook
    #: The day's index in the season, from 0.
    number: int
    #: How many days of the season come after this one.
    days_left: int
    date: date
    #: (case,): the most turbines that the vessels able to sail today can serve; and the wind.
    capacity: Ints
    direction_deg: Floats
    wind_speed_10m: Floats

    @property
    def loss_alone(self) -> Floats:
        """Each turbine's loss if stopped alone for today's shift, in MWh or money.

        Shape: (turbine,).
        """
        return self._outlook.loss_alone[self.number]

    @property
    def typical_loss(self) -> float:
        """The mean loss of stopping one turbine for today's shift, in MWh or money."""
        return self._outlook.typical_loss[self.number]

    @property
    def wind_speed_hub(self) -> float:
        return float(self._outlook.season.wind_speed_hub[self.number])

    @property
    def wave_height(self) -> float:
        """The highest wave height in today's weather window, in m."""
        return float(self._outlook.wave_height[self.number])

    @property
    def p_transfer(self) -> float:
        """The chance that a crew can step onto a turbine today, from the best vessel for it."""
        return max(each.p_transfer[self.number] for each in self._outlook.crewings)

    def loss_of(self, hours: Floats) -> Floats:
        """Today's loss in MWh or money, for each of several choices of turbines to stop.

        `hours` has the (alternative, turbine) hours of work. Shape: (alternative,).
        """
        return self._outlook.loss_of(np.full(len(hours), self.number), hours)

    def crew_for(self, berth: int, turbines: Ints) -> Ints:
        """The technicians that vessel `berth` takes for its `turbines`; 0 if in port.

        Shape: (case,).
        """
        return self._mornings.crews[berth][self._mornings.season_of, self.number, turbines]

    def obstacle(self) -> str:
        """A sentence that says why no vessel can sail today."""
        return self._outlook.obstacle(self.number)
