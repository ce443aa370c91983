"""The energy that stopping turbines costs, hour by hour from the wake model."""

from dataclasses import dataclass

import numpy as np

from wakeplan.arrays import Bools, Dates, Floats, Ints
from wakeplan.site.weather.record import Weather
from wakeplan.wakes.engine import Engine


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


def lost_mwh(engine: Engine, weather: Weather, dates: Dates, stops: Stops) -> Floats:
    """Each stop's loss. `dates` has one entry per stop."""
    if not len(dates):
        return np.empty(0)
    first_h, last_h = stops.start_h.min(), stops.end_h.max()
    hours = weather.hour_indices(dates, first_h, last_h)
    opens = np.floor(first_h) + np.arange(hours.shape[1])
    share = np.minimum(stops.end_h[:, None], opens + 1) - np.maximum(stops.start_h[:, None], opens)
    lost = lost_mw(engine, weather.wind_direction_deg, weather.wind_speed_hub, hours, stops.stopped)
    return (lost * share.clip(0)).sum(axis=1)


def lost_mw(
    engine: Engine, direction_deg: Floats, speed: Floats, winds: Ints, stopped: Bools
) -> Floats:
    """(stop, hour) power lost. Each row of `winds` indexes a run of hours of the wind series.

    Replications often stop the same set on the same day, so each such pair is computed once.
    """
    keys = np.column_stack(
        [winds[:, :1].astype(">i8").view(np.uint8), np.packbits(stopped, axis=1)]
    )
    _, distinct, copy_of = np.unique(
        keys.view(f"V{keys.shape[1]}").ravel(), return_index=True, return_inverse=True
    )
    wind = winds[distinct]
    each_wind, wind_of = np.unique(wind, return_inverse=True)
    all_running = engine.power_mw(direction_deg[each_wind], speed[each_wind])
    sets = np.repeat(stopped[distinct], winds.shape[1], axis=0)
    with_set = engine.power_mw(direction_deg[wind.ravel()], speed[wind.ravel()], sets)
    return (all_running[wind_of.ravel()] - with_set).reshape(wind.shape)[copy_of]
