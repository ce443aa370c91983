"""A user's own past forecasts, as each day's decision would have had them."""

import math
from dataclasses import dataclass

import numpy as np

from wakeplan.arrays import Bools, Dates, Ints
from wakeplan.errors import InputError
from wakeplan.model.campaign import Campaign
from wakeplan.notes import counted, warn
from wakeplan.site.weather.record import Weather, at_hours
from wakeplan.strategies.forecast_error import MAX_DAYS_AHEAD, ForecastError
from wakeplan.work.kinds import Workload


@dataclass(frozen=True, eq=False)
class Archive:
    #: The times of issue, oldest first, on the site's clock; and each issue's ensemble members.
    issued: Dates
    runs: list[list[Weather]]
    error: ForecastError
    campaign: Campaign

    @property
    def days_ahead(self) -> int:
        longest = max(len(members[0].days) for members in self.runs)
        return self.error.days_ahead or min(longest, MAX_DAYS_AHEAD)

    def covers(self, dates: Dates) -> Bools:
        """Whether the issue that decides each date has wind and waves for some of its window."""
        (first, *_), hours = self.members(0, dates), self.campaign.window_h
        known = np.isfinite(first.wind_speed_hub + first.wave_height_m)
        return known[first.hour_indices(dates, *hours)].sum(axis=1) > 0

    def leads(self, step: int, dates: Dates) -> Ints:
        issued = self.issued[self._latest_issue(dates - step).clip(0)]
        return (dates - issued.astype("datetime64[D]")).astype(int).clip(0)

    def members(self, step: int, dates: Dates) -> list[Weather]:
        """Each date's weather as forecast `step` days before. Smaller ensembles repeat members."""
        latest = self._latest_issue(dates - step)
        count = max((len(self.runs[at]) for at in latest if at >= 0), default=1)
        names = list({name: 0 for runs in self.runs for name in runs[0].series})
        fields = np.full((count, len(names), len(dates) + 2, 24), np.nan)
        # A night's hours go with the day on which its window opens.
        shift = max(math.ceil(self.campaign.window_h[1]) - 24, 0)
        for day in np.flatnonzero(latest >= 0):
            runs = self.runs[latest[day]]
            for member in range(count):
                run = runs[member % len(runs)]
                hours = run.hour_indices(dates[[day]], shift, shift + 24)[0]
                for name, values in run.series.items():
                    fields[member, names.index(name), day] = at_hours(values, hours)
        hourly = np.roll(fields.reshape(count, len(names), -1), shift, axis=2)
        return [
            Weather(dates[0], **dict(zip(names, each, strict=True)), kind="forecast")
            for each in hourly
        ]

    def _latest_issue(self, dates: Dates) -> Ints:
        """The index of the newest forecast that is out when each date is decided; -1 if none is.

        Shape: (date,).
        """
        decided = dates + np.timedelta64(round(60 * self.error.decided_h(self.campaign)), "m")
        return self.issued.searchsorted(decided, side="right") - 1


def years_covered(
    archive: Archive, strategy: str, workload: Workload, years: list[int], min_coverage: float
) -> list[int]:
    """The years in which the archive covers enough of the season or, with faults, of the year."""
    days_of = workload.campaign.year_days if workload.has_faults else workload.campaign.season_days
    covered = {year: archive.covers(days_of(year)) for year in years}
    kept = [year for year in years if covered[year].mean() >= min_coverage]
    if not kept:
        first, last = archive.issued[[0, -1]].astype("datetime64[D]")
        raise InputError(
            f'Strategy "{strategy}": its forecast_archive, issued from {first} to {last}, covers '
            f"no {'year' if workload.has_faults else 'season'} of the weather. Give forecasts for "
            f"{min_coverage:.0%} of the days of one (weather.min_coverage), issued before each is "
            "decided"
        )
    if kept != years:
        warn(
            f"Every strategy is judged on the years that the forecast_archive of {strategy} "
            f"covers: {', '.join(map(str, kept))}. Rules still learn from all the others"
        )
    if missing := sum(int((~covered[year]).sum()) for year in kept):
        warn(
            f"{strategy} has no forecast for {counted(missing, 'day')}, and stays in port on those"
        )
    return kept
