"""The cell of a weather grid that stands for the site."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from wakeplan.arrays import Bools, Floats, Ints
from wakeplan.errors import InputError
from wakeplan.notes import assume, warn
from wakeplan.site.weather.settings import SiteSettings

EARTH_RADIUS_KM = 6371.0
#: A cell further than FAR_KM from the site gets a warning; one further than TOO_FAR_KM is refused.
FAR_KM, TOO_FAR_KM = 50, 150


class Cell(NamedTuple):
    """The place that a file's weather is read at."""

    latitude: float
    longitude: float
    #: The cell's distance from the site; None if the study does not say where the site is.
    distance_km: float | None

    @classmethod
    def at(cls, latitude: float, longitude: float, site: SiteSettings) -> "Cell":
        distance_km = _distances_km(np.array(latitude), np.array(longitude), site)
        return cls(latitude, longitude, None if distance_km is None else float(distance_km))

    def __str__(self) -> str:
        return (
            f"the nearest cell with data is at {self.latitude:g} north, {self.longitude:g} east, "
            f"{self.distance_km:.0f} km from the site"
        )

    def note(self, source: str) -> None:
        """Tell the user where the cell is, with a warning if it is far from the site."""
        if self.distance_km is not None:
            (warn if self.distance_km > FAR_KM else assume)(f"{source}: {self}.")


def cells_with_data(present: Iterable[Bools], cell_count: int) -> Bools:
    """Which cells have data for every variable, given where each variable is `present`.

    Wave models leave land empty. A variable that is empty in every cell rules out none.
    """
    has_data = np.ones(cell_count, bool)
    for own in present:
        has_data &= own | ~own.any()
    return has_data


def nearest_cell(
    latitude: Floats, longitude: Floats, has_data: Bools, source: str, site: SiteSettings
) -> tuple[int, Cell]:
    """The index and the position of the cell nearest to the site, among those that have data."""
    distance_km = _distances_km(latitude, longitude, site)
    if distance_km is None and has_data.sum() > 1:
        raise InputError(
            f"{source}: this is a grid from {latitude.min():g} to {latitude.max():g} north and "
            f"{longitude.min():g} to {longitude.max():g} east. Say where the farm is with "
            "site.latitude and site.longitude"
        )
    if distance_km is None:
        at = int(has_data.argmax())
    else:
        at = int(np.where(has_data & ~np.isnan(distance_km), distance_km, np.inf).argmin())
    cell = Cell.at(float(latitude[at]), float(longitude[at]), site)
    if cell.distance_km is not None and not (has_data[at] and cell.distance_km <= TOO_FAR_KM):
        fault = cell if has_data[at] else "no cell near the site has all its weather"
        raise InputError(
            f"{source}: {fault}. Check site.latitude and site.longitude, or the area downloaded"
        )
    return at, cell


def cells_within_reach(
    latitude: Floats, longitude: Floats, source: str, site: SiteSettings
) -> Ints:
    """The indices of the cells that are near enough to stand for the site; refused if none is."""
    distance_km = _distances_km(latitude, longitude, site)
    if distance_km is None or not (distance_km <= TOO_FAR_KM).any():
        every = np.ones(len(latitude), bool)
        return np.array([nearest_cell(latitude, longitude, every, source, site)[0]])
    return np.flatnonzero(distance_km <= TOO_FAR_KM)


def _distances_km(latitude: Floats, longitude: Floats, site: SiteSettings) -> Floats | None:
    if site.latitude is None or site.longitude is None:
        return None
    return great_circle_km(latitude, longitude, site.latitude, site.longitude)


def great_circle_km(
    latitude: Floats, longitude: Floats, to_latitude: float, to_longitude: float
) -> Floats:
    north, to_north = np.radians(latitude), np.radians(to_latitude)
    east_apart = np.radians(longitude - to_longitude)
    haversine = (
        np.sin((north - to_north) / 2) ** 2
        + np.cos(north) * np.cos(to_north) * np.sin(east_apart / 2) ** 2
    )
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))
