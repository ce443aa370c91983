"""How a site's availability varies from year to year, and whether that meets a warranty."""

from typing import Annotated

import numpy as np
from pydantic import Field

from wakeplan.arrays import Floats
from wakeplan.settings import Settings

#: The share of years that fall short of each figure. Nine years in ten reach the P90.
QUANTILES = {"availability_p50": 0.5, "availability_p90": 0.1}
AVAILABILITY_COLUMNS = [*QUANTILES, "availability_chance"]


class Warranty(Settings):
    """`sizing.availability`: the time availability that a share of the years must reach."""

    at_least: Annotated[float, Field(gt=0, le=1)]
    in_years: Annotated[float, Field(gt=0, le=1)] = 0.9

    def chance(self, yearly: Floats) -> float:
        """The chance that a year reaches `at_least`, interpolated between the `yearly` values."""
        if self.at_least <= yearly.min():
            return 1.0
        share_below = np.linspace(0, 1, len(yearly))
        return 1 - float(np.interp(self.at_least, np.sort(yearly), share_below, right=1))

    def shortfall(self, yearly: Floats) -> float:
        """How much every year's availability must rise to meet the warranty; 0 if it is met."""
        return max(self.at_least - float(np.quantile(yearly, 1 - self.in_years)), 0)


def availability_figures(yearly: Floats, warranty: Warranty | None) -> dict[str, float]:
    """The `AVAILABILITY_COLUMNS`, from each simulated year's time availability."""
    figures = {name: float(np.quantile(yearly, share)) for name, share in QUANTILES.items()}
    return figures | {"availability_chance": warranty.chance(yearly) if warranty else np.nan}
