"""Any other table. ERA5's time series and WOMBAT's weather are tables that imply a little more."""

import numpy as np

from wakeplan.site.tables.numbers import numbers_of, required_numbers
from wakeplan.site.tables.table import Table
from wakeplan.site.weather.formats.grid import LATITUDE, LONGITUDE, nearest_cell
from wakeplan.site.weather.sheet import Request, Sheet
from wakeplan.site.weather.vocabulary import meaning_of

WOMBAT_HEADERS = {"datetime", "windspeed", "waveheight"}
WOMBAT_CAUTION = "WOMBAT's windspeed is usually that at the hub"


def sheet_of(table: Table, request: Request) -> Sheet:
    if table.find("valid_time"):
        return _era5(table, request)
    if set(table.headers) >= WOMBAT_HEADERS:
        return Sheet(table, "WOMBAT weather", height_caution=WOMBAT_CAUTION)
    return Sheet(table, "table")


def _era5(table: Table, request: Request) -> Sheet:
    north, east = table.find(*LATITUDE), table.find(*LONGITUDE)
    if not (north and east and len(table)):
        return Sheet(table, "ERA5 time series", "UTC")
    places = required_numbers(table, north) + 1j * required_numbers(table, east)
    cells, cell_of = np.unique(places, return_inverse=True)
    has_data = np.ones(len(cells), dtype=bool)
    for column in table.columns if len(cells) > 1 else []:
        if meaning_of(column.header):
            present = np.bincount(cell_of, ~np.isnan(numbers_of(table, column))) > 0
            has_data &= present | ~present.any()
    cell = nearest_cell(cells.real, cells.imag, has_data, table.source, request.site)
    return Sheet(table.rows(cell_of == cell), "ERA5 time series", "UTC", longitude=cells[cell].imag)
