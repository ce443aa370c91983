"""What stopping turbines loses, hour by hour from the wake model."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Bools, Dates, Floats, Ints
from wakeplan.schedule.campaign import Campaign
from wakeplan.schedule.prices import Prices
from wakeplan.site.weather.record import Weather
from wakeplan.wakes.engine import Engine


class Loss(NamedTuple):
    mwh: Floats
    revenue: Floats


@dataclass(frozen=True, eq=False)
class Stops:
    """Spans of a day in which the same turbines stand still. One entry per span."""

    #: Which of the shifts that they were made from each belongs to.
    shift: Ints
    #: In hours after midnight.
    start_h: Floats
    end_h: Floats
    stopped: Bools


def stops_of(hours: Floats, start_h: float) -> Stops:
    """Split shifts, given as (shift, turbine) hours, where a turbine finishes before the others."""
    spans = [(np.empty(0, int), np.empty(0), np.empty(0), np.empty((0, hours.shape[1]), bool))]
    shift, elapsed = np.arange(len(hours)), np.zeros(len(hours))
    while (going := (hours > elapsed[:, None]).any(axis=1)).any():
        shift, hours, elapsed = shift[going], hours[going], elapsed[going]
        stopped = hours > elapsed[:, None]
        until = np.where(stopped, hours, np.inf).min(axis=1)
        spans.append((shift, start_h + elapsed, start_h + until, stopped))
        elapsed = until
    columns = [np.concatenate(column) for column in zip(*spans, strict=True)]
    in_order = np.argsort(columns[0], kind="stable")
    return Stops(*(column[in_order] for column in columns))


class Meter:
    """Losses during a campaign's shifts, in one weather record."""

    def __init__(
        self, engine: Engine, weather: Weather, campaign: Campaign, prices: Prices
    ) -> None:
        self.engine, self.weather, self.prices = engine, weather, prices
        self.start_h, self.end_h = campaign.shift_start_h, campaign.shift_end_h
        self._all_running_mw = np.full(len(weather), np.nan)
        self._alone: dict[np.datetime64, Floats] = {}

    def of_stops(self, dates: Dates, stops: Stops) -> Loss:
        """`dates` has one entry per stop."""
        hours = self.weather.hour_indices(dates, self.start_h, self.end_h)
        distinct, copy_of = distinct_rows(hours[:, 0], stops.stopped)
        each = hours[distinct].ravel()
        stopped = np.repeat(stops.stopped[distinct], hours.shape[1], axis=0)
        lost_mw = self._running(each) - self.engine.power_mw(*self._wind(each), stopped)
        mwh = lost_mw.reshape(-1, hours.shape[1])[copy_of] * self._shares(
            stops.start_h[:, None], stops.end_h[:, None]
        )
        return Loss(mwh.sum(axis=1), (mwh * self.prices.during(self.weather, hours)).sum(axis=1))

    def of_shifts(self, dates: Dates, hours: Floats) -> Loss:
        """For shifts given as (shift, turbine) hours."""
        stops = stops_of(hours, self.start_h)
        loss = self.of_stops(dates[stops.shift], stops)
        return Loss(*(np.bincount(stops.shift, each, len(hours)).astype(float) for each in loss))

    def of_each_alone(self, dates: Dates) -> Loss:
        """(day, turbine): with that turbine alone stopped for the whole shift."""
        turbines = len(self.engine.model.farm)
        new = np.array([date for date in dates if date not in self._alone], dtype=dates.dtype)
        if len(new):
            hours = self.weather.hour_indices(new, self.start_h, self.end_h)
            power_mw = self.engine.power_with_each_alone(*self._wind(hours.ravel()))
            lost_mw = (self._running(hours.ravel())[:, None] - power_mw).reshape(
                *hours.shape, turbines
            )
            mwh = lost_mw * self._shares(self.start_h, self.end_h)[:, None]
            revenue = mwh * self.prices.during(self.weather, hours)[..., None]
            self._alone |= zip(
                new, np.stack([mwh.sum(axis=1), revenue.sum(axis=1)], axis=1), strict=True
            )
        both = np.reshape([self._alone[date] for date in dates], (len(dates), 2, turbines))
        return Loss(both[:, 0], both[:, 1])

    def _wind(self, hours: Ints) -> tuple[Floats, Floats]:
        return self.weather.wind_direction_deg[hours], self.weather.wind_speed_hub[hours]

    def _running(self, hours: Ints) -> Floats:
        new = np.unique(hours[np.isnan(self._all_running_mw[hours])])
        if len(new):
            self._all_running_mw[new] = self.engine.power_mw(*self._wind(new))
        return self._all_running_mw[hours]

    def _shares(self, start_h: Floats | float, end_h: Floats | float) -> Floats:
        """How much of each of the shift's hourly samples lies between the two times."""
        opens = np.arange(np.floor(self.start_h), np.ceil(self.end_h))
        return (np.minimum(end_h, opens + 1) - np.maximum(start_h, opens)).clip(0)


def distinct_rows(labels: Ints, flags: Bools) -> tuple[Ints, Ints]:
    """One row of each kind, and which of those every row is.

    Replications often stop the same set on the same day, and that need be computed only once.
    """
    keys = np.column_stack(
        [labels[:, None].astype(">i8").view(np.uint8), np.packbits(flags, axis=1)]
    )
    _, first, copy_of = np.unique(
        keys.view(f"V{keys.shape[1]}").ravel(), return_index=True, return_inverse=True
    )
    return first, copy_of
