"""Layouts as tables: plain files, spreadsheets and WOMBAT's."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.notes import assume, counted
from wakeplan.site.positions import Positions
from wakeplan.site.tables.numbers import numbers_of, required_numbers
from wakeplan.site.tables.read import read_table
from wakeplan.site.tables.table import Column, Table, header_key, named

NAME = ("name", "turbine", "turbine_name", "turbine_id", "id", "wtg", "wtg_id", "label")
METRES_PER = {"m": 1.0, "metres": 1.0, "meters": 1.0, "km": 1000.0, "ft": 0.3048}
X = tuple(name + unit for name in ("x", "easting", "east", "utm_x") for unit in ("", "_m", "_km"))
Y = tuple(name + unit for name in ("y", "northing", "north", "utm_y") for unit in ("", "_m", "_km"))
LATITUDE = ("latitude", "lat", "latitude_deg", "lat_deg")
LONGITUDE = ("longitude", "lon", "long", "lng", "longitude_deg", "lon_deg")
HUB = ("hub_height_m", "hub_height")
#: Values of a "type" column that mark something other than a turbine.
NOT_TURBINES = {"substation", "oss", "electrolyzer", "met mast", "mast", "port"}


@dataclass(frozen=True, eq=False)
class LayoutRows:
    positions: Positions
    #: Blank, and NaN, where the study's turbine applies as it is.
    type_names: list[str]
    hub_heights_m: Floats
    is_wombat: bool


def read_layout_table(path: Path) -> LayoutRows:
    table = read_table(
        path, named(*NAME, *X, *Y, *LATITUDE, *LONGITUDE, *HUB, "type", "turbine_type")
    )
    if kind := table.find("type"):
        is_turbine = np.array([text.lower() not in NOT_TURBINES for text in kind.texts()], bool)
        if not is_turbine.all():
            assume(f"{path}: {counted((~is_turbine).sum(), 'row')} left out as no turbine.")
        table = table.rows(is_turbine)
    types, hubs = table.find("turbine_type"), table.find(*HUB)
    return LayoutRows(
        _positions(table),
        types.texts() if types else [""] * len(table),
        numbers_of(table, hubs) if hubs else np.full(len(table), np.nan),
        is_wombat="subassembly" in table.headers,
    )


def _positions(table: Table) -> Positions:
    x, y = table.find(*X), table.find(*Y)
    longitude, latitude = table.find(*LONGITUDE), table.find(*LATITUDE)
    if not ((x and y) or (longitude and latitude)):
        raise InputError(
            f"{table.source}: no coordinates among the columns {table.listed_headers}. Give "
            "name,x,y in "
            "metres, or name,latitude,longitude"
        )
    names = _names(table)
    # Degrees are preferred: they say where the site is, and where true north is.
    if longitude and latitude and len({*longitude.texts(), *latitude.texts()}) > 2 * bool(x and y):
        east, north = required_numbers(table, longitude), required_numbers(table, latitude)
        return Positions(table.source, names, east, north, in_degrees=True)
    return Positions(
        table.source, names, _metres(table, table.require(*X)), _metres(table, table.require(*Y))
    )


def _names(table: Table) -> list[str]:
    column = table.find(*NAME)
    if column is None:
        assume(f"{table.source} has no name column, so its turbines are named 0, 1, 2, ...")
        return [str(index) for index in range(len(table))]
    names = column.texts()
    if "" in names:
        raise InputError(f"{table.place(names.index(''))}: the turbine has no name. Give it one")
    return names


def _metres(table: Table, column: Column) -> Floats:
    marks = [*map(str.lower, column.remarks), header_key(column.header).split("_")[-1]]
    factor = next((METRES_PER[mark] for mark in marks if mark in METRES_PER), 1.0)
    return required_numbers(table, column, large=factor != 1000) * factor
