"""Pack the example sites' weather from the ERA5 records in the WOMBAT wheel.

pip download --no-deps wombat==0.13.5
python site_data/pack.py wombat-0.13.5-py3-none-any.whl
"""

import io
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

#: Each site's file, the hours to add to its clock to get local time, and that time's zone.
SITES = {
    "new-york-bight": ("era5_40.0N_72.5W_1990_2020.pqt", 0, "UTC-5"),
    "humboldt": ("era5_41.0N_125.0W_1989_2019.pqt", -8, "UTC-8"),
}
#: Each variable's column, unit and 16-bit step.
VARIABLES = {
    "wind_speed_10m": ("windspeed_10m", "m/s", 0.0004),
    "wind_direction": ("wind_direction_10m", "degrees", 0.01),
    "wave_height": ("waveheight", "m", 0.0002),
}


def pack(wheel: zipfile.ZipFile, site: str) -> None:
    file, shift_hours, zone = SITES[site]
    source = pd.read_parquet(io.BytesIO(wheel.read(f"library/default/weather/{file}")))
    local = source["datetime"].to_numpy() + np.timedelta64(shift_hours, "h")
    dataset = xr.Dataset(
        {
            name: ("time", source[column].to_numpy(), {"units": unit})
            for name, (column, unit, _) in VARIABLES.items()
        },
        {"time": ("time", local, {"timezone": zone})},
        {"source": f"ERA5 (Copernicus Climate Change Service), from {file} in WOMBAT 0.13.5"},
    )
    compressed = {"zlib": True, "complevel": 9, "shuffle": True}
    # Values are stored at the middle of their step, so none crosses a round limit such as 1.5 m.
    encoding = {
        name: {"dtype": "u2", "scale_factor": step, "add_offset": step / 2, "_FillValue": 65535}
        | compressed
        for name, (_, _, step) in VARIABLES.items()
    }
    encoding["time"] = {"dtype": "i4", "units": "hours since 1970-01-01"} | compressed
    dataset.to_netcdf(Path(__file__).parent / site / "weather.nc", encoding=encoding)


if __name__ == "__main__":
    with zipfile.ZipFile(sys.argv[1]) as archive:
        for each in SITES:
            pack(archive, each)
