"""The cell of a weather grid that stands for the site."""

from typing import TYPE_CHECKING

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.errors import InputError
from wakeplan.notes import assume, warn
from wakeplan.site.weather.settings import SiteSettings

if TYPE_CHECKING:
    import xarray as xr

LATITUDE = ("latitude", "lat")
LONGITUDE = ("longitude", "lon")
EARTH_RADIUS_KM = 6371.0
#: A cell further than the first from the site gets a warning; further than the second, a refusal.
FAR_KM, TOO_FAR_KM = 50, 150


def sea_cell(weather: "xr.Dataset", source: str, site: SiteSettings) -> "xr.Dataset":
    """`weather` at the nearest cell that has data. Wave models leave land cells empty."""
    import xarray as xr

    north = next((name for name in LATITUDE if name in weather.coords), None)
    east = next((name for name in LONGITUDE if name in weather.coords), None)
    if not (north and east):
        return weather
    latitude, longitude = xr.broadcast(weather[north], weather[east])
    if any(weather[dim].dtype.kind == "M" for dim in latitude.dims if dim in weather.coords):
        return weather
    has_data = xr.ones_like(latitude, dtype=bool)
    for variable in weather.data_vars.values():
        others = [dim for dim in variable.dims if dim not in latitude.dims]
        # A few times are enough to tell land from sea, and spare reading the whole grid.
        some = {dim: slice(None, None, max(variable.sizes[dim] // 8, 1)) for dim in others}
        present = variable.isel(some).notnull().any(others)
        has_data = has_data & (present | ~present.any())
    at_sea = has_data.transpose(*latitude.dims).to_numpy().ravel()
    cell = nearest_cell(
        latitude.to_numpy().ravel(), longitude.to_numpy().ravel(), at_sea, source, site
    )
    return weather.isel(
        dict(zip(latitude.dims, np.unravel_index(cell, latitude.shape), strict=True))
    )


def nearest_cell(
    latitude: Floats, longitude: Floats, has_data: Bools, source: str, site: SiteSettings
) -> int:
    if site.latitude is None or site.longitude is None:
        if has_data.sum() > 1:
            raise InputError(
                f"{source}: this is a grid from {latitude.min():g} to {latitude.max():g} north and "
                f"{longitude.min():g} to {longitude.max():g} east. Say where the farm is with "
                "site.latitude and site.longitude"
            )
        return int(has_data.argmax())
    distance_km = np.where(
        has_data, great_circle_km(latitude, longitude, site.latitude, site.longitude), np.inf
    )
    cell = int(distance_km.argmin())
    taken = (
        f"the nearest cell with data is at {latitude[cell]:g} north, {longitude[cell]:g} east, "
        f"{distance_km[cell]:.0f} km from the site"
    )
    if not distance_km[cell] <= TOO_FAR_KM:
        raise InputError(
            f"{source}: {taken}. Check site.latitude and site.longitude, or the area downloaded"
        )
    (warn if distance_km[cell] > FAR_KM else assume)(f"{source}: {taken}.")
    return cell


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
