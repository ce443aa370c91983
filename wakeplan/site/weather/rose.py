"""Where the wind comes from."""

import numpy as np
import pandas as pd

from wakeplan.site.weather.record import Weather

SECTORS = 24
#: The lower edge of each band, in m/s at the hub.
SPEEDS = (0, 5, 10, 15)


def wind_rose(weather: Weather) -> pd.DataFrame:
    """The percentage of hours by direction (rows) and band of hub wind speed (columns)."""
    known = ~np.isnan(weather.wind_direction_deg + weather.wind_speed_hub)
    width = 360 / SECTORS
    sector = ((weather.wind_direction_deg[known] + width / 2) // width).astype(int) % SECTORS
    band = np.searchsorted(SPEEDS, weather.wind_speed_hub[known], side="right") - 1
    counts = np.bincount(sector * len(SPEEDS) + band, minlength=SECTORS * len(SPEEDS))
    return pd.DataFrame(
        100 * counts.reshape(SECTORS, -1) / max(known.sum(), 1), width * np.arange(SECTORS), SPEEDS
    )
