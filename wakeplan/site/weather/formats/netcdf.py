"""NetCDF files and xarray Datasets: time series, grids such as ERA5's, and forecasts."""

import re
import warnings
from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from wakeplan.errors import InputError
from wakeplan.site.sources import Publisher, publisher_of
from wakeplan.site.tables.legend import with_legends
from wakeplan.site.tables.table import Table, named, refuse_too_large
from wakeplan.site.weather import vocabulary
from wakeplan.site.weather.formats.axes import Role, Roles, roles_in, times_of, with_role
from wakeplan.site.weather.formats.levels import Levels, selected
from wakeplan.site.weather.formats.missing import flags_in_words, without_invalid
from wakeplan.site.weather.formats.netcdf_grid import at_sea_cell, north_of_wind, with_places
from wakeplan.site.weather.formats.variables import (
    ISSUE,
    MEMBER,
    TIME,
    Variable,
    header_at,
    is_described_as_weather,
    meaning_of_variable,
    variables_table,
)
from wakeplan.site.weather.sheet import Request, Sheet
from wakeplan.site.weather.vocabulary import WIND, flagged_by, meaning_of

if TYPE_CHECKING:
    import xarray as xr

SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
#: A Dataset with one of these came from ECMWF or through cfgrib, and is in UTC.
ECMWF_NAMES = {"valid_time", "expver", "u10", "u100", "swh"}
#: What xarray and the NetCDF library raise on a damaged file.
DAMAGE = (OSError, RuntimeError, ValueError, LookupError, AttributeError, TypeError, OverflowError)

_TELLING_ATTRIBUTE = re.compile(r"zone|height|unit|comment", re.IGNORECASE)
_WITH_OFFSET = re.compile(r"\d:\d\d\S*\s*([-+]\d|Z|UTC)")
_NOT_A_MEAN = re.compile(r": *(maximum|minimum|standard_deviation|variance)")
#: The headers that mean something else in a table than a variable of that name may.
_IS_TAKEN = named(
    *vocabulary.TIME_NAMES,
    *vocabulary.MEMBER_NAMES,
    *vocabulary.ISSUE_NAMES,
    *vocabulary.ZONE_NAMES,
)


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
    """The sheet of a Dataset. One that is not `stored` in a file was made in Python."""
    roles, settings = roles_in(dataset), request.settings
    dataset = selected(dataset, settings, source)
    times, issued = times_of(dataset, roles, source)
    refuse_too_large(source, times.size, len(dataset.data_vars))
    placed = with_places(dataset, roles, times.dims)
    names = [name for name in placed.data_vars if _is_weather(placed[name], roles, times, request)]
    flags = {name: _flags_of(placed[name], placed) for name in names}
    all_flags = dict.fromkeys(flag for own in flags.values() for flag in own)
    names = [name for name in names if name not in all_flags]
    weather, cell = at_sea_cell(placed[[*names, *all_flags]], names, source, request.site)

    members = {dim for each in with_role(weather, roles, Role.MEMBER) for dim in each.dims}
    members |= {dim for dim in weather.dims if roles.get(dim) is Role.MEMBER}
    levels = Levels(roles, frozenset({*times.dims, *members}), source, settings)
    variables, values, left_out = dict[str, Variable](), dict[str, np.ndarray](), []
    for name in names:
        variable = without_invalid(weather[name])
        variable = variable if "expver" in roles else _final_data(variable)
        meaning = meaning_of_variable(str(name), variable.attrs)
        named_as = [key for key, header in settings.chosen_headers.items() if header == name]
        is_wind = bool({*named_as, meaning and meaning.quantity} & {*WIND})
        height_in_name = meaning.height_m if meaning else None
        fault = None if named_as else _why_no_mean(variable)
        if fault := fault or (levels.why_aloft(variable, height_in_name) if is_wind else None):
            left_out.append(fault)
            continue
        north_deg = north_of_wind(variable, dataset, roles, cell) if is_wind else 0
        for place, height_m in levels.places(variable, is_wind, height_in_name):
            header = header_at(_header_of(variable), height_m)
            variables[header] = Variable(str(name), variable.attrs, height_m, north_deg)
            values[header] = _by_run(variable.isel(place), times)
            for flag in (weather[each].isel(place, missing_dims="ignore") for each in flags[name]):
                header += "_qc"
                variables[header] = Variable(str(flag.name), {})
                values[header] = flags_in_words(_by_run(flag, times), flag)

    frame = _frame(values, times, issued, with_role(weather, roles, Role.MEMBER), source)
    table = _with_attributes(variables_table(frame, variables, source), dataset)
    table.headers.extend(
        str(name)
        for name in dataset.data_vars
        if name not in roles and all(name != each.name for each in variables.values())
    )
    publisher, zone = _publisher_and_zone(table, dataset, times, stored)
    longitude, cells = (cell.longitude, (cell,)) if cell else (None, ())
    return [Sheet(table, publisher, zone, longitude, left_out, cells, is_part=times.size == 1)]


def _is_weather(
    variable: "xr.DataArray", roles: Roles, times: "xr.Variable", request: Request
) -> bool:
    name = str(variable.name)
    varies_in_time = times.size == 1 or bool(set(times.dims) & set(variable.dims))
    if name in roles or variable.dtype.kind == "M" or not varies_in_time:
        return False
    if is_described_as_weather(variable.attrs):
        return True
    return request.wanted(name) and not (name == "expver" or _is_taken(name))


def _why_no_mean(variable: "xr.DataArray") -> str | None:
    """Why a variable can't be used, if it holds a period's extremes or spread."""
    method = _NOT_A_MEAN.search(str(variable.attrs.get("cell_methods")))
    return method and f'"{variable.name}" is a {method[1].replace("_", " ")}'


def _is_taken(name: str) -> bool:
    return _IS_TAKEN(name) or flagged_by(name) is not None


def _header_of(variable: "xr.DataArray") -> str:
    """The variable's name; or what it holds, if a table would take that name for something else."""
    name = str(variable.name)
    attrs = variable.attrs
    return str(attrs.get("standard_name", attrs.get("long_name"))) if _is_taken(name) else name


def _flags_of(variable: "xr.DataArray", dataset: "xr.Dataset") -> list[Hashable]:
    """The variables that flag its quality: those that it lists, and those that are named for it."""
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


def _final_data(variable: "xr.DataArray") -> "xr.DataArray":
    """ERA5 has final and preliminary data, each NaN where the other is not."""
    if "expver" not in variable.dims:
        return variable
    final, *later = (variable.sel(expver=each) for each in sorted(variable["expver"].values))
    for preliminary in later:
        final = final.fillna(preliminary)
    return final.assign_attrs(variable.attrs)


def _by_run(variable: "xr.DataArray", times: "xr.Variable") -> np.ndarray:
    """A variable's values by (member, time)."""
    whole = variable.variable.set_dims(dict(variable.sizes) | dict(times.sizes))
    return whole.transpose(..., *times.dims).to_numpy().reshape(-1, times.size)


def _frame(
    values: dict[str, np.ndarray],
    times: "xr.Variable",
    issued: "xr.Variable | None",
    members: list["xr.DataArray"],
    source: str,
) -> pd.DataFrame:
    """A row for each member and time. `members` are the coordinates that number the members."""
    runs = max(map(len, values.values()), default=1)
    refuse_too_large(source, runs * times.size, len(values))
    columns = {}
    if issued is not None:
        at = issued.squeeze().set_dims(dict(times.sizes)).transpose(*times.dims)
        columns[ISSUE] = np.tile(at.to_numpy().ravel(), runs)
    for header, by_run in values.items():
        columns[header] = np.broadcast_to(by_run, (runs, times.size)).ravel()
    columns[TIME] = np.tile(times.to_numpy().ravel(), runs)
    numbers = [
        each.to_numpy().ravel()
        for each in members
        if each.dtype.kind in "iuf" and len(np.unique(each)) == each.size == runs
    ]
    if runs > 1 or (numbers and times.size == 1):
        columns[MEMBER] = np.repeat(numbers[0] if numbers else np.arange(runs), times.size)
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
    """Who published the file, and the zone that its times state, if any."""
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
