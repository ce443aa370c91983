"""Writers of the same weather in each supported format. `utc` is a plain table in UTC."""

import gzip
import json
import zipfile

import numpy as np
import pandas as pd
import xarray as xr

AT_100M = np.log(100 / 0.0002) / np.log(10 / 0.0002)
LATITUDES, LONGITUDES = [40.25, 40.0], [287.25, 287.5]


def components(utc, factor=1.0):
    towards = np.radians(utc.wind_direction + 180)
    return factor * utc.wind_speed * np.sin(towards), factor * utc.wind_speed * np.cos(towards)


def on_grid(utc, time_name, land=False, **variables):
    """The true values are at 40.0 N, 287.5 E or, if that is `land`, in the cell north of it."""

    def field(values):
        grid = np.asarray(values)[:, None, None] * np.array(
            [[0.7, 1 if land else 0.8], [0.9, np.nan if land else 1]]
        )
        return (time_name, "latitude", "longitude"), grid

    coordinates = {time_name: utc.time.to_numpy(), "latitude": LATITUDES, "longitude": LONGITUDES}
    return xr.Dataset({name: field(values) for name, values in variables.items()}, coordinates)


def era5_new_zip(utc, folder):
    u, v = components(utc)
    wind = on_grid(utc, "valid_time", u10=u, v10=v).assign_coords(
        expver=("valid_time", ["0001"] * len(utc)), number=0
    )
    wind.u10.attrs["units"] = "m s**-1"
    with zipfile.ZipFile(folder / "download.zip", "w") as archive:
        for stream, dataset in {
            "oper": wind,
            "wave": on_grid(utc, "valid_time", land=True, swh=utc.wave_height),
        }.items():
            dataset.astype("float32").to_netcdf(folder / "part.nc")
            archive.write(folder / "part.nc", f"data_stream-{stream}_stepType-instant.nc")
    return {"file": "download.zip"}


def era5_old_at_100m(utc, folder):
    u, v = components(utc, AT_100M)
    whole = on_grid(utc, "time", u100=u, v100=v, swh=utc.wave_height)
    is_final = xr.DataArray(np.arange(len(utc)) < 5000, dims="time")
    both = xr.concat(
        [whole.where(is_final), whole.where(~is_final)], pd.Index([1, 5], name="expver")
    )
    both.to_netcdf(folder / "adaptor.mars.nc", format="NETCDF3_64BIT")
    return {"file": "adaptor.mars.nc"}


def era5_series(utc, folder):
    u, v = components(utc)
    table = pd.DataFrame(
        {"swh": utc.wave_height, "valid_time": utc.time, "v10": v, "u10": u, "mwd": 10.0}
    )
    table.assign(latitude=40.0, longitude=-72.5).to_csv(folder / "series.csv", index=False)
    return {"file": "series.csv"}


def ndbc(utc, folder):
    lines = [
        f"{row.time:%Y %m %d %H} {minute:02} {row.wind_direction} {row.wind_speed} 99.0 "
        f"{row.wave_height if minute == 10 else '99.00'} MM"
        for row in utc.itertuples()
        for minute in range(0, 60, 10)
    ]
    head = (
        "#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD\n#yr  mo dy hr mn degT m/s  m/s     m   sec\n"
    )
    (folder / "buoy.txt.gz").write_bytes(
        gzip.compress((head + "\n".join(reversed(lines))).encode(), 1)
    )
    return {"file": "buoy.txt.gz", "wind_height_m": 10}


def open_meteo(utc, folder):
    local = (utc.time + pd.Timedelta(hours=2)).dt.strftime("%Y-%m-%dT%H:%M")
    place = (
        "latitude,longitude,elevation,utc_offset_seconds,timezone\n40,-72.5,0,7200,Europe/Oslo\n\n"
    )
    wind = {
        "time": local,
        "wind_speed_10m (km/h)": utc.wind_speed * 3.6,
        "wind_direction_10m (°)": utc.wind_direction,
    }
    daily = "\ntime,wind_speed_10m_max (km/h)\n2001-01-01,50\n"
    (folder / "archive.csv").write_text(
        place + pd.DataFrame(wind).to_csv(index=False) + daily, encoding="utf-8"
    )
    marine = {
        "longitude": -72.5,
        "utc_offset_seconds": 7200,
        "hourly_units": {"time": "iso8601", "wave_height": "ft"},
        "hourly": {"time": local.tolist(), "wave_height": (utc.wave_height / 0.3048).tolist()},
    }
    (folder / "marine.json").write_text(json.dumps(marine))
    return {"file": ["archive.csv", "marine.json"]}


def nora3(utc, folder):
    head = "#NORA3_wave_sub;LONGITUDE:-72.5;LATITUDE:40\n"
    head += "#dd;wind_to_direction;-;degree\n#ff;wind_speed;-;m/s\n"
    table = {
        "time": utc.time,
        "ff": utc.wind_speed,
        "dd": (utc.wind_direction + 180) % 360,
        "hs": utc.wave_height,
    }
    (folder / "nora3.csv").write_text(head + pd.DataFrame(table).to_csv(index=False))
    return {"file": "nora3.csv"}


def nora10(utc, folder):
    lines = [
        f"{r.time:%Y %m %d %H} {r.wind_speed} {r.wind_direction} {r.wave_height} 0.1"
        for r in utc.itertuples()
    ]
    (folder / "nora10.txt").write_text(
        " NORA10 DATA\n TOTAL SEA  SWELL\nYEAR  M  D  H  W10 D10 HS HS\n" + "\n".join(lines)
    )
    return {"file": "nora10.txt"}


def wombat(utc, folder):
    table = {"datetime": utc.time, "windspeed": 9.0, "waveheight": utc.wave_height}
    table |= {"wind_direction_10m": utc.wind_direction, "windspeed_10m": utc.wind_speed}
    pd.DataFrame(table).to_parquet(folder / "weather.pqt")
    return {"file": "weather.pqt", "timezone": "UTC"}


def workbook_in_knots(utc, folder):
    table = {
        "Date": utc.time.dt.date,
        "Time (UTC)": utc.time.dt.time,
        "Mast top [kn]": utc.wind_speed * 3600 / 1852,
    }
    table |= {"Wind Dir": utc.wind_direction, "Hs (m)": utc.wave_height}
    with pd.ExcelWriter(folder / "metocean.xlsx", engine="xlsxwriter") as book:
        pd.DataFrame({"About": ["Site study"]}).to_excel(book, sheet_name="Notes")
        pd.DataFrame(table).to_excel(book, sheet_name="Data", startrow=3, startcol=1, index=False)
    return {"file": "metocean.xlsx", "columns": {"wind_speed": "Mast top"}}


def yearly_files_with_summer_time(utc, folder):
    local = utc.assign(
        time=utc.time.dt.tz_localize("UTC").dt.tz_convert("Europe/Berlin").dt.tz_localize(None)
    )
    for year, rows in local.groupby(local.time.dt.year):
        rows.to_csv(
            folder / f"year-{year}.csv",
            sep=";",
            decimal=",",
            date_format="%d.%m.%Y %H:%M",
            index=False,
            encoding="utf-16",
        )
    return {"file": "year-*.csv", "timezone": "Europe/Berlin"}


WRITERS = [
    era5_new_zip, era5_old_at_100m, era5_series, ndbc, open_meteo, nora3, nora10, wombat,
    workbook_in_knots, yearly_files_with_summer_time,
]  # fmt: skip
