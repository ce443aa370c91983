"""The grid of a NetCDF file: where its cells are, which one is the site's, and its north."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from wakeplan.site.weather.formats import grid_north
from wakeplan.site.weather.formats.axes import Role, Roles, with_role
from wakeplan.site.weather.formats.missing import without_invalid
from wakeplan.site.weather.grid import Cell, cells_with_data, nearest_cell
from wakeplan.site.weather.settings import SiteSettings

if TYPE_CHECKING:
    import xarray as xr
    from pyproj import CRS

#: The coordinates that `with_cell_positions` adds. No NetCDF name holds a slash.
_LATITUDE, _LONGITUDE = "cell/latitude", "cell/longitude"


def with_cell_positions(
    dataset: "xr.Dataset", roles: Roles, time_dims: Sequence[Hashable]
) -> "xr.Dataset":
    """The Dataset with its heights, its stations' names and its cells' positions as coordinates."""
    import xarray as xr

    def fixed(role: Role) -> "xr.Variable | None":
        """The grid's coordinate for `role`, at its first time; None if it is a moving buoy's."""
        for each in with_role(dataset, roles, role):
            if set(each.dims) - set(time_dims) or (not each.ndim and each.name in dataset.coords):
                return each.variable.isel(dict.fromkeys(time_dims, 0), missing_dims="ignore")
        return None

    dataset = dataset.set_coords(
        [
            name
            for name, each in dataset.variables.items()
            if roles.get(name) is Role.VERTICAL or "cf_role" in each.attrs
        ]
    )
    latitude, longitude, x, y = map(fixed, (Role.LATITUDE, Role.LONGITUDE, Role.X, Role.Y))
    if latitude is not None and longitude is not None:
        return dataset.assign_coords({_LATITUDE: latitude, _LONGITUDE: longitude})
    mapped = (_grid_of(each, dataset) for each in dataset.data_vars.values())
    if x is None or y is None or (crs := next(filter(None, mapped), None)) is None:
        return dataset
    size = 1000 if x.attrs.get("units") == "km" else 1
    across, along = xr.broadcast(xr.DataArray(x * size), xr.DataArray(y * size))
    east, north = grid_north.degrees_on_grid(crs, across.to_numpy(), along.to_numpy())
    return dataset.assign_coords({_LATITUDE: (across.dims, north), _LONGITUDE: (across.dims, east)})


def at_sea_cell(
    weather: "xr.Dataset", names: Sequence[Hashable], source: str, site: SiteSettings
) -> tuple["xr.Dataset", Cell | None]:
    """Cut `weather` down to the nearest cell in which the variables of `names` have data."""
    import xarray as xr

    if not (names and _LATITUDE in weather.coords and _LONGITUDE in weather.coords):
        return weather, None
    latitude, longitude = xr.broadcast(weather[_LATITUDE], weather[_LONGITUDE])
    present = []
    for variable in (weather[name] for name in names):
        others = [dim for dim in variable.dims if dim not in latitude.dims]
        # A few times are enough to tell land from sea, and spare reading the whole grid.
        some = {dim: slice(None, None, max(variable.sizes[dim] // 8, 1)) for dim in others}
        own = without_invalid(variable.isel(some)).notnull().any(others).variable
        present.append(own.set_dims(dict(latitude.sizes)).to_numpy().ravel())
    at_sea = cells_with_data(present, latitude.size)
    at, cell = nearest_cell(
        latitude.to_numpy().ravel(), longitude.to_numpy().ravel(), at_sea, source, site
    )
    place = dict(zip(latitude.dims, np.unravel_index(at, latitude.shape), strict=True))
    return weather.isel(place), cell


def north_of_wind(
    wind: "xr.DataArray", dataset: "xr.Dataset", roles: Roles, cell: Cell | None
) -> float:
    """The bearing in degrees of the y axis that a wind component follows; NaN if unknown."""
    places = [
        each for role in (Role.LATITUDE, Role.LONGITUDE) for each in with_role(dataset, roles, role)
    ]
    crs = _grid_of(wind, dataset)
    if crs is None and len({each.dims for each in places if each.ndim == 1}) == 2:
        return 0  # the grid's own axes are latitude and longitude
    if grid_north.follows_grid(wind.attrs):
        return grid_north.grid_north_deg(crs, cell.latitude, cell.longitude) if cell else np.nan
    says_its_north = {"standard_name", "GRIB_uvRelativeToGrid"} & set(wind.attrs)
    return np.nan if crs and crs.source_crs and not says_its_north else 0


def _grid_of(variable: "xr.DataArray", dataset: "xr.Dataset") -> "CRS | None":
    """The projection of a variable's grid, by its CF grid mapping or by its GRIB keys."""
    name = str((variable.encoding | variable.attrs).get("grid_mapping")).split(":")[0]
    if name in dataset.variables:
        return grid_north.crs_of(dataset[name].attrs)
    mapping = grid_north.grid_mapping_of_grib(variable.attrs)
    return grid_north.crs_of(mapping) if mapping else None
