"""NetCDF files and xarray Datasets: time series, or grids such as ERA5's."""

import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from wakeplan.errors import InputError
from wakeplan.site.tables.table import frame_table, quoted, refuse_too_large
from wakeplan.site.weather.formats.grid import LATITUDE, LONGITUDE, sea_cell
from wakeplan.site.weather.sheet import Request, Sheet
from wakeplan.site.weather.units import TOWARDS
from wakeplan.site.weather.vocabulary import MEMBER_NAMES, meaning_of

if TYPE_CHECKING:
    import xarray as xr

SIGNATURES = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
TIME = ("valid_time", "time")
HEIGHT = ("height", "level", "z")
#: What xarray and the NetCDF library raise on a damaged file.
DAMAGE = (OSError, RuntimeError, ValueError, LookupError, AttributeError, TypeError, OverflowError)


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
    time = _time_axis(dataset, source)
    refuse_too_large(source, dataset[time].size, len(dataset.data_vars))
    is_era5 = _is_era5(dataset)
    names = [str(name) for name in dataset.data_vars]
    on_time = [name for name in names if dataset[time].dims[0] in dataset[name].dims]
    weather = dataset[[name for name in on_time if request.wanted(name)]]

    columns: dict[str, Any] = {}
    longitude = None
    if weather.data_vars:
        weather = sea_cell(weather.assign_coords({time: dataset[time]}), source, request.site)
        longitude = next((float(weather[n].mean()) for n in LONGITUDE if n in weather.coords), None)
        columns = _columns(weather, dataset[time].dims[0], source)
    runs = max((len(values) for values, _ in columns.values()), default=1)
    frame = pd.DataFrame(
        {name: np.broadcast_to(v, (runs, v.shape[1])).ravel() for name, (v, _) in columns.items()}
        | {"time": np.tile(dataset[time].to_numpy(), runs)}
    )
    if runs > 1:
        frame["member"] = np.repeat(np.arange(runs), dataset[time].size)
    frame.attrs["units"] = {name: unit for name, (_, unit) in columns.items()}
    table = frame_table(frame, source, lambda header: True)
    table.headers.extend(name for name in names if name not in table.headers)

    # CF times are in UTC unless the file says otherwise; a Dataset's are whatever its maker meant.
    zone = dataset[time].attrs.get("timezone", "UTC" if stored or is_era5 else "local")
    format_name = "ERA5 NetCDF" if is_era5 else "NetCDF" if stored else "Dataset"
    return [Sheet(table, format_name, None if zone == "local" else str(zone), longitude=longitude)]


def _time_axis(dataset: "xr.Dataset", source: str) -> str:
    axes = [str(n) for n, v in dataset.variables.items() if v.dtype.kind == "M" and v.ndim == 1]
    if not axes:
        raise InputError(
            f"{source}: no axis of times among {quoted(map(str, dataset.variables))}. Give an "
            "hourly series with a standard calendar"
        )
    return next((name for name in TIME if name in axes), axes[0])


def _is_era5(dataset: "xr.Dataset") -> bool:
    by_ecmwf = "ecm" in str(dataset.attrs).lower() or "grib_to_netcdf" in str(dataset.attrs)
    return by_ecmwf or bool({"valid_time", "expver", "u10", "u100", "swh"} & set(dataset.variables))


def _columns(weather: "xr.Dataset", time: Any, source: str) -> dict[str, tuple[Any, str]]:
    """Each variable as (run, time) values with its unit; one per height if it has several."""
    columns = {}
    for name, variable in weather.data_vars.items():
        if str(name) in (*LATITUDE, *LONGITUDE, *TIME, "expver"):
            continue
        unit = str(variable.attrs.get("units", "")).split(" clockwise")[0]
        if variable.attrs.get("standard_name") == "wind_to_direction":
            unit = TOWARDS
        if "expver" in variable.dims:  # final and preliminary data, each NaN where the other is not
            final, *later = (
                variable.sel(expver=each) for each in sorted(variable["expver"].values)
            )
            for preliminary in later:
                final = final.fillna(preliminary)
            variable = final
        height = next((n for n in HEIGHT if n in variable.coords and variable[n].ndim <= 1), None)
        meaning = meaning_of(str(name))
        levels = {str(name): variable}
        if height and meaning and meaning.quantity.startswith("wind") and not meaning.height_m:
            variable = variable if height in variable.dims else variable.expand_dims(height)
            levels = {f"{name}_{h:g}m": variable.sel({height: h}) for h in variable[height].values}
        for header, level in levels.items():
            others = [dim for dim in level.dims if dim != time and level.sizes[dim] > 1]
            if len(others) > 1 or (others and others[0] not in MEMBER_NAMES):
                raise InputError(
                    f'{source}: "{name}" varies along {quoted(map(str, others))} as well as time. '
                    "Select one place and level"
                )
            values = level.transpose(..., time).to_numpy().reshape(-1, level.sizes[time])
            columns[header] = (values, unit)
    return columns
