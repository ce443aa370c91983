"""The years that a record covers, and what the farm makes in each."""

import calendar

import numpy as np
import pandas as pd

from wakeplan.arrays import Bools
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted, warn
from wakeplan.progress import track
from wakeplan.schedule.campaign import Campaign
from wakeplan.site.weather.record import Weather, at_hours
from wakeplan.wakes.engine import Engine

#: A record in UTC misses some hours of its first or last local day, and still covers the year.
END_SLACK_HOURS = 24
HOURS_AT_ONCE = 96_000


def covered_years(weather: Weather, campaign: Campaign, min_coverage: float) -> list[int]:
    """The years that the record holds whole, with their seasons. The others are named."""
    known = hours_with_data(weather)
    first, last = np.flatnonzero(known)[[0, -1]]
    times = weather.times
    whole, partial = [], []
    for year in range(times[first].item().year, times[last].item().year + 1):
        start = np.datetime64(f"{year}-01-01")
        end = max(np.datetime64(f"{year}-12-31"), campaign.season_days(year)[-1])
        hours = weather.hour_indices(np.arange(start, end + 1), 0, 24).ravel()
        present = at_hours(known, hours) == 1
        reaches_ends = first - hours[0] < END_SLACK_HOURS and hours[-1] - last < END_SLACK_HOURS
        if reaches_ends and present.mean() >= min_coverage:
            whole.append(year)
        elif reaches_ends or present[: 366 * 24].sum() >= END_SLACK_HOURS:
            partial.append(f"{year} ({np.floor(100 * present.mean()):.0f}% of its hours)")
    if not whole:
        raise InputError(
            f"The weather runs from {times[first].item():%Y-%m-%d} to "
            f"{times[last].item():%Y-%m-%d} "
            f"and covers no year whole{': ' if partial else ''}{', '.join(partial)}. Give at least "
            "one year from January to December; weather.min_coverage sets how much of it may "
            "be gaps"
        )
    if partial:
        warn(f"Left out, since the record covers them only in part: {', '.join(partial)}")
    return whole


def hours_with_data(weather: Weather) -> Bools:
    return ~np.isnan(weather.wind_speed_hub + weather.wind_direction_deg + weather.wave_height_m)


def yearly_production(weather: Weather, engine: Engine, years: list[int]) -> pd.DataFrame:
    """Each year's energy with every turbine running, with and without wakes, hour by hour."""
    year_of = weather.times.astype("datetime64[Y]").astype(int) + 1970
    known = ~np.isnan(weather.wind_direction_deg + weather.wind_speed_hub) & np.isin(year_of, years)
    direction, speed = weather.wind_direction_deg[known], weather.wind_speed_hub[known]
    parts = [slice(start, start + HOURS_AT_ONCE) for start in range(0, len(speed), HOURS_AT_ONCE)]
    with_wakes = np.concatenate(
        [
            engine.power_mw(direction[part], speed[part])
            for part in track(parts, "Annual energy", len(parts))
        ]
    )
    power_mw = pd.DataFrame(
        {"aep_mwh": with_wakes, "aep_no_wakes_mwh": engine.model.power_without_wakes_mw(speed)}
    )
    hours = np.array([8784 if calendar.isleap(year) else 8760 for year in years])
    if missing := hours.sum() - len(speed):
        assume(
            f"In the AEP, {counted(missing, 'hour')} without wind data count as their year's mean."
        )
    return power_mw.groupby(year_of[known]).mean().mul(hours, axis=0)
