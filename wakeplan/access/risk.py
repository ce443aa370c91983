"""The chances that a trip is wasted: no transfer, or too few technicians fit (Kontos 2025)."""

from itertools import pairwise
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import AfterValidator, BeforeValidator, field_validator

from wakeplan.arrays import Floats, Ints
from wakeplan.settings import Settings

Points = tuple[tuple[float, float], ...]


def _as_points(given: Any) -> Any:
    return list(given.items()) if isinstance(given, dict) else given


def _possible(points: Points) -> Points:
    if not points or points[0][0] != 0:
        raise ValueError("the table must start at 0. Add a first entry for 0")
    for (before, _), (edge, _) in pairwise(points):
        if edge <= before:
            raise ValueError(f"{edge:g} comes after {before:g}. List the entries in rising order")
    for edge, chance in points:
        if not 0 <= chance <= 1:
            raise ValueError(
                f"{chance:g} at {edge:g} is no probability. Give 0 to 1, so 0.75 for 75%"
            )
    return points


#: Chances against a rising value, written as {0: 1, 1.6: 0.75} or as [[0, 1], [1.6, 0.75]].
ChanceTable = Annotated[Points, BeforeValidator(_as_points), AfterValidator(_possible)]


class TransferTables(Settings):
    """The chance that a crew can step across to a turbine, as the product of three tables.

    Each entry gives the chance from its value up to the next entry's.
    """

    #: The chance of a transfer against significant wave height in m.
    wave_height: ChanceTable = ((0, 1), (1.6, 0.75), (1.8, 0.5), (2.0, 0.25), (2.2, 0))
    #: The chance of a transfer against the peak wave period in s.
    peak_period: ChanceTable = ((0, 0), (2, 0.25), (4, 0.5), (5, 0.75), (6, 1))
    #: The chance of a transfer against wind speed at 10 m, in m/s.
    wind_speed: ChanceTable = ((0, 1), (8, 0.8), (10, 0.6), (12, 0.25), (14, 0))


class RiskTables(Settings):
    transfer: TransferTables = TransferTables()
    #: The share of technicians who arrive seasick, against significant wave height in m.
    seasickness: ChanceTable = ((0, 0), (0.5, 0.02), (1, 0.14), (1.5, 0.2), (2, 0.25))

    @field_validator("seasickness")
    @classmethod
    def _never_falls(cls, points: Points) -> Points:
        if (np.diff([chance for _, chance in points]) < 0).any():
            raise ValueError(
                "seasickness falls as the waves rise. Give the share who are sick, not fit"
            )
        return points


class CrewChances(NamedTuple):
    wave_height_m: Floats
    technicians: Ints
    #: The expected share of a set's turbines that get a fit team, as (wave height, technicians).
    share_served: Floats


def chance_of_transfer(
    wave_height_m: Floats, peak_period_s: Floats, wind_speed: Floats, tables: TransferTables
) -> Floats:
    """The chance that the crew can step across in the worst of its hours on site.

    The hours are the last axis of each array. Wind is at 10 m, in m/s.
    """
    hourly = (
        _band(tables.wave_height, wave_height_m)
        * _band(tables.peak_period, peak_period_s)
        * _band(tables.wind_speed, wind_speed)
    )
    return hourly.min(axis=-1)


def chance_of_seasickness(wave_height_m: Floats, table: Points) -> Floats:
    """The chance that a technician arrives seasick, at each significant wave height.

    The table is interpolated linearly, and extended along its last slope.
    """
    heights, chances = np.array(table).T
    slope = (chances[-1] - chances[-2]) / (heights[-1] - heights[-2]) if len(table) > 1 else 0
    beyond = np.maximum(wave_height_m - heights[-1], 0)
    return np.minimum(np.interp(wave_height_m, heights, chances) + slope * beyond, 1)


def chance_enough_fit(seats: int, p_seasick: Floats) -> Floats:
    """The binomial chance that at least `needed` of `crew` arrive fit, at [..., crew, needed]."""
    sick = np.asarray(p_seasick)[..., None]
    chance = np.zeros((*sick.shape[:-1], seats + 1, seats + 1))
    chance[..., 0] = 1
    for crew in range(1, seats + 1):  # the newest aboard is sick, or is fit
        fewer = chance[..., crew - 1, :]
        chance[..., crew, 1:] = sick * fewer[..., 1:] + (1 - sick) * fewer[..., :-1]
    return chance


def expected_share_served(enough_fit: Floats, turbines: int, team: int) -> Floats:
    """The expected share of a set's turbines that get a team, at [..., crew].

    The technicians who arrive fit regroup into as many whole teams as they can.
    """
    return enough_fit[..., team : team * turbines + 1 : team].sum(axis=-1) / turbines


def crew_chances(seasickness: Points, seats: int, team: int, turbines: int) -> CrewChances:
    """The share of a set of `turbines` that gets a fit team, by wave height and crew size.

    Crew sizes run from the least that the set needs to a full vessel.
    """
    waves, least = np.array([0.5, 1.0, 1.5, 2.0]), team * turbines
    enough = chance_enough_fit(max(seats, least), chance_of_seasickness(waves, seasickness))
    shares = expected_share_served(enough, turbines, team)[:, least:]
    return CrewChances(waves, least + np.arange(shares.shape[1]), shares)


def _band(table: Points, values: Floats) -> Floats:
    edges, chances = np.array(table).T
    return np.where(
        np.isnan(values), np.nan, chances[np.searchsorted(edges, values, side="right") - 1]
    )
