"""NetCDF files and xarray Datasets: time series, or grids such as ERA5's."""

import re
import warnings
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wakeplan.errors import InputError
from wakeplan.site.sources import Publisher, publisher_of
from wakeplan.site.tables.legend import with_legends
from wakeplan.site.tables.table import Table, frame_table, quoted, refuse_too_large
from wakeplan.site.weather.formats.grid import LATITUDE, LONGITUDE, sea_cell
from wakeplan.site.weather.formats.levels import Series, is_vertical, selected, series_of
from wakeplan.site.weather.sheet import Request, Sheet
from wakeplan.site.weather.vocabulary import ISSUE_NAMES, flagged_by, meaning_of

if TYPE_CHECKING:
    import xarray as xr

SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
TIME = ("valid_time", "time")
LEAD = ("step", "lead_time", "leadtime", "forecast_period", "prediction_timedelta")
#: A Dataset with one of these came from ECMWF, and is in UTC.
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
    names = [str(name) for name in dataset.data_vars]
    is_from_ecmwf = bool(ECMWF_NAMES & set(dataset.variables))
    dataset = selected(_with_valid_times(dataset, source), request.settings, source)
    times = dataset[_time_axis(dataset, source)]
    refuse_too_large(source, times.size, len(names))
    weather = _weather_variables(dataset, times, request)
    longitude = None
    if weather.data_vars:
        weather = sea_cell(weather, source, request.site)
        longitude = next((float(weather[n].mean()) for n in LONGITUDE if n in weather.coords), None)
    series, left_out = series_of(weather, times, source, request.settings)
    table = _table(series, dataset, times, source)
    table.headers.extend(name for name in names if all(name != each.variable for each in series))

    publisher = publisher_of(replace(table, headers=[*map(str, dataset.variables)]))
    is_from_ecmwf |= publisher.name.startswith("ERA5")
    kind = "NetCDF" if stored else "Dataset"
    # CF times are in UTC unless the file says otherwise; a Dataset's are whatever its maker meant.
    publisher = replace(
        publisher if publisher.name == "ERA5" else Publisher(),
        name="ERA5 NetCDF" if is_from_ecmwf else kind,
        zone="UTC" if stored or is_from_ecmwf else None,
    )
    zone = times.attrs.get("timezone", times.attrs.get("time_zone"))
    if zone == "local":
        publisher, zone = replace(publisher, zone=None), None
    elif zone is None and _WITH_OFFSET.search(times.encoding.get("units", "")):
        zone = "UTC"
    return [Sheet(table, publisher, zone and str(zone), longitude, left_out)]


def _with_valid_times(dataset: "xr.Dataset", source: str) -> "xr.Dataset":
    """A forecast may give only when it began, and the lead of each step."""
    lead = next((dataset[name] for name in LEAD if name in dataset.dims), None)
    starts = [
        n for n in ("time", *ISSUE_NAMES) if n in dataset.coords and dataset[n].dtype.kind == "M"
    ]
    if lead is None or "valid_time" in dataset.variables or not starts:
        return dataset
    if lead.dims[0] in dataset[starts[0]].dims:
        return dataset
    if lead.dtype.kind != "m":
        unit = {"hour": "h", "minute": "m", "second": "s", "day": "D", "h": "h"}.get(
            str(lead.attrs.get("units", "")).rstrip("s")
        )
        if unit is None:
            return dataset  # then it is a dimension like any other
        lead = lead.copy(data=pd.to_timedelta(lead.to_numpy(), unit).to_numpy())
    return dataset.assign_coords(valid_time=dataset[starts[0]].variable + lead.variable)


def _time_axis(dataset: "xr.Dataset", source: str) -> str:
    axes = [
        str(name)
        for name, each in dataset.variables.items()
        if each.dtype.kind == "M" and (each.ndim == 1 or (each.ndim == 2 and name in TIME))
    ]
    if not axes:
        raise InputError(
            f"{source}: no axis of times among {quoted(map(str, dataset.variables))}. Give an "
            "hourly series with a standard calendar"
        )
    return next((name for name in TIME if name in axes), axes[0])


def _weather_variables(
    dataset: "xr.Dataset", times: "xr.DataArray", request: Request
) -> "xr.Dataset":
    """With their flags, and with places and heights as coordinates."""
    for name in map(str, list(dataset.variables)):
        each = dataset[name]
        if name.lower() in (*LATITUDE, *LONGITUDE) and set(each.dims) - set(times.dims):
            place = each.variable.isel(dict.fromkeys(times.dims, 0), missing_dims="ignore")
            if name not in dataset.dims:
                dataset = dataset.drop_vars(name).assign_coords({name.lower(): place})
        elif name in dataset.data_vars and is_vertical(name):
            dataset = dataset.set_coords(name)

    def is_weather(name: str, attrs: dict[Any, Any]) -> bool:
        described = (meaning_of(str(attrs.get(key, ""))) for key in ("standard_name", "long_name"))
        return request.wanted(name) or any(described) or flagged_by(name) is not None

    return dataset[
        [
            name
            for name, each in dataset.data_vars.items()
            if set(times.dims) & set(each.dims)
            and str(name).lower() not in (*LATITUDE, *LONGITUDE, *TIME, "expver")
            and is_weather(str(name), each.attrs)
        ]
    ]


def _table(
    series: list[Series], dataset: "xr.Dataset", times: "xr.DataArray", source: str
) -> Table:
    runs = max((len(each.values) for each in series), default=1)
    refuse_too_large(source, runs * times.size, len(series))
    columns = {
        each.header: np.broadcast_to(each.values, (runs, times.size)).ravel() for each in series
    }
    columns["time"] = np.tile(times.to_numpy().ravel(), runs)
    if runs > 1:
        columns["member"] = np.repeat(np.arange(runs), times.size)
    for name in (*ISSUE_NAMES, "time"):
        issued = dataset.variables.get(name)
        is_start = issued is not None and issued.dtype.kind == "M" and name != times.name
        if is_start and issued is not None and (issued.size == 1 or issued.ndim < times.ndim):
            at = issued.squeeze().set_dims(dict(times.sizes)).transpose(*times.dims)
            columns = {"issue_time": np.tile(at.to_numpy().ravel(), runs)} | columns
            break
    table = frame_table(pd.DataFrame(columns), source, lambda header: True)
    told = [
        f"{str(key).replace('_', ' ')}: {value}"
        for key, value in dataset.attrs.items()
        if _TELLING_ATTRIBUTE.search(str(key))
    ]
    table = with_legends(replace(table, title_lines=told))
    by_header = {each.header: each for each in series}
    described = [
        by_header[c.header].described(c) if c.header in by_header else c for c in table.columns
    ]
    return replace(table, columns=described, title_lines=[str(dataset.attrs)])
