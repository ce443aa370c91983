"""NetCDF files and xarray Datasets: time series, grids such as ERA5's, and forecasts."""

import re
import warnings
from collections.abc import Hashable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from wakeplan.errors import InputError
from wakeplan.site.sources import Publisher, publisher_of
from wakeplan.site.tables.legend import with_legends
from wakeplan.site.tables.table import Table, refuse_too_large
from wakeplan.site.weather.formats.axes import Role, Roles, roles_in, times_of, with_role
from wakeplan.site.weather.formats.levels import Levels, coordinates_listed_by, selected
from wakeplan.site.weather.formats.netcdf_columns import CellColumns, is_taken
from wakeplan.site.weather.formats.netcdf_grid import (
    at_sea_cell,
    north_of_wind,
    with_cell_positions,
)
from wakeplan.site.weather.formats.variables import (
    ISSUE,
    MEMBER,
    TIME,
    is_described_as_weather,
    variables_table,
)
from wakeplan.site.weather.sheet import Request, Sheet
from wakeplan.site.weather.vocabulary import flagged_by, meaning_of

if TYPE_CHECKING:
    import xarray as xr

SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
#: Variable names that show that a Dataset came from ECMWF or through cfgrib, and so is in UTC.
ECMWF_NAMES = {"valid_time", "expver", "u10", "u100", "swh"}
#: What xarray and the NetCDF library raise on a damaged file.
DAMAGE = (OSError, RuntimeError, ValueError, LookupError, AttributeError, TypeError, OverflowError)

_TELLING_ATTRIBUTE = re.compile(r"zone|height|unit|comment", re.IGNORECASE)
_WITH_OFFSET = re.compile(r"\d:\d\d\S*\s*([-+]\d|Z|UTC)")


def file_sheets(data: bytes, source: str, request: Request) -> list[Sheet]:
    import netCDF4
    import xarray as xr

    try:
        store = xr.backends.NetCDF4DataStore(netCDF4.Dataset("weather", memory=data))
        # Nanoseconds span only 292 years, and past that xarray decodes one time after another.
        times = xr.coders.CFDatetimeCoder(time_unit="us")
        with (
            warnings.catch_warnings(action="ignore", category=xr.SerializationWarning),
            xr.open_dataset(
                store, engine="store", decode_times=times, decode_timedelta=False
            ) as dataset,
        ):
            return dataset_sheets(dataset, source, request, stored=True)
    except InputError:
        raise
    except DAMAGE as error:
        raise InputError(
            f"{source}: this NetCDF file is damaged or cut short ({error}). Download it again"
        ) from None


def dataset_sheets(
    dataset: "xr.Dataset", source: str, request: Request, stored: bool = False
) -> list[Sheet]:
    """Read a Dataset's weather at the site. `stored` says that it came from a NetCDF file."""
    roles = roles_in(dataset)
    dataset = selected(dataset, request.settings, source)
    times, issued = times_of(dataset, roles, source)
    refuse_too_large(source, times.size, len(dataset.data_vars))
    placed = with_cell_positions(dataset, roles, times.dims)
    names = [name for name in placed.data_vars if _is_weather(placed[name], roles, times, request)]
    flags = {name: _flags_of(placed[name], placed) for name in names}
    all_flags = dict.fromkeys(flag for own in flags.values() for flag in own)
    names = [name for name in names if name not in all_flags]
    weather, cell = at_sea_cell(placed[[*names, *all_flags]], names, source, request.site)

    members = with_role(weather, roles, Role.MEMBER)
    member_dims = {dim for each in members for dim in each.dims}
    member_dims |= {dim for dim in weather.dims if roles.get(dim) is Role.MEMBER}
    listed = {name for each in dataset.data_vars.values() for name in coordinates_listed_by(each)}
    levels = Levels(roles, frozenset({*times.dims, *member_dims}), listed, source, request.settings)
    columns = CellColumns(levels, times)
    for name in names:
        north_deg = partial(north_of_wind, weather[name], dataset, roles, cell)
        columns.add(weather[name], [weather[each] for each in flags[name]], north_deg)

    numbered = (each.to_numpy().ravel() for each in members if each.dtype.kind in "iuf")
    numbers = next((tuple(each.tolist()) for each in numbered if len(set(each)) == len(each)), ())
    frame = _frame(columns.values, times, issued, numbers, source)
    table = _with_attributes(variables_table(frame, columns.variables, source), dataset)
    read = {each.name for each in columns.variables.values()}
    table.headers.extend(str(n) for n in dataset.data_vars if n not in roles and n not in read)
    publisher, zone = _publisher_and_zone(table, dataset, times, stored)
    return [
        Sheet(
            table,
            publisher,
            zone,
            left_out=columns.left_out,
            cells=(cell,) if cell else (),
            is_part=times.size == 1,
            members=numbers,
        )
    ]


def _is_weather(
    variable: "xr.DataArray", roles: Roles, times: "xr.Variable", request: Request
) -> bool:
    name = str(variable.name)
    varies_in_time = times.size == 1 or bool(set(times.dims) & set(variable.dims))
    if name in roles or variable.dtype.kind == "M" or not varies_in_time:
        return False
    if is_described_as_weather(variable.attrs):
        return True
    return request.wanted(name) and not (name == "expver" or is_taken(name))


def _flags_of(variable: "xr.DataArray", dataset: "xr.Dataset") -> list[Hashable]:
    """The names of a variable's quality flags: those that it lists, and those named after it."""
    listed = str(variable.attrs.get("ancillary_variables", "")).split()
    own_name = re.sub(r"[\W_]", "", str(variable.name).lower())
    return [
        name
        for name, each in dataset.data_vars.items()
        if (name in listed and "flag_meanings" in each.attrs)
        or (
            flagged_by(str(name)) == own_name
            and not meaning_of(str(each.attrs.get("standard_name")))
        )
    ]


def _frame(
    values: dict[str, np.ndarray],
    times: "xr.Variable",
    issued: "xr.Variable | None",
    members: tuple[float, ...],
    source: str,
) -> pd.DataFrame:
    """Make a DataFrame with a row for each member and time.

    `members` are the members' numbers, if the file gives them.
    """
    runs = max(map(len, values.values()), default=1)
    refuse_too_large(source, runs * times.size, len(values))
    columns = {}
    if issued is not None:
        at = issued.squeeze().set_dims(dict(times.sizes)).transpose(*times.dims)
        columns[ISSUE] = np.tile(at.to_numpy().ravel(), runs)
    for header, by_member in values.items():
        columns[header] = np.broadcast_to(by_member, (runs, times.size)).ravel()
    columns[TIME] = np.tile(times.to_numpy().ravel(), runs)
    if runs > 1:
        columns[MEMBER] = np.repeat(members if len(members) == runs else range(runs), times.size)
    return pd.DataFrame(columns)


def _with_attributes(table: Table, dataset: "xr.Dataset") -> Table:
    """The table with the file's own attributes, as if they were the lines above it."""
    told = [
        f"{str(key).replace('_', ' ')}: {value}"
        for key, value in dataset.attrs.items()
        if _TELLING_ATTRIBUTE.search(str(key))
    ]
    clauses = with_legends(replace(table, title_lines=told)).clauses
    return replace(table, title_lines=[str(dataset.attrs)], clauses=clauses)


def _publisher_and_zone(
    table: Table, dataset: "xr.Dataset", times: "xr.Variable", stored: bool
) -> tuple[Publisher, str | None]:
    """A NetCDF file's `Publisher`, such as ERA5; and the time zone that it states, if any."""
    names = [*map(str, dataset.variables)]
    known = publisher_of(replace(table, headers=names))
    is_era5 = "expver" in names or re.search("era-?5|grib_to_netcdf", str(dataset.attrs), re.I)
    # CF times are in UTC unless the file says otherwise; a Dataset's are whatever its maker meant.
    is_in_utc = stored or known.name.startswith("ERA5") or ECMWF_NAMES & set(names)
    publisher = replace(
        known if known.name == "ERA5" else Publisher(),
        name="ERA5 NetCDF" if is_era5 else "NetCDF" if stored else "Dataset",
        zone="UTC" if is_in_utc else None,
    )
    zone = times.attrs.get("timezone", times.attrs.get("time_zone"))
    if zone == "local":
        return replace(publisher, zone=None), None
    if zone is None and _WITH_OFFSET.search(times.encoding.get("units", "")):
        return publisher, "UTC"
    return publisher, zone and str(zone)
