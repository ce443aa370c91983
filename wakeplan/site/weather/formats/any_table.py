"""Weather tables with no reader of their own, read with what is known of their publisher."""

import re

import numpy as np

from wakeplan.site.sources import publisher_of
from wakeplan.site.tables.numbers import numbers_of, required_numbers
from wakeplan.site.tables.table import Table
from wakeplan.site.weather.formats import open_meteo
from wakeplan.site.weather.grid import cells_with_data, nearest_cell
from wakeplan.site.weather.sheet import Request, Sheet
from wakeplan.site.weather.vocabulary import meaning_of


def sheet_of(table: Table, request: Request) -> Sheet:
    publisher = publisher_of(table)
    if publisher.name == open_meteo.NAME:
        return open_meteo.workbook_sheet(table)
    table = publisher.tidied(table)
    north, east = table.find("latitude", "lat"), table.find("longitude", "lon")
    if not (north and east and len(table) and table.find("valid_time")):
        stated = re.search(r"LONGITUDE:\s*(-?\d+\.?\d*)", "\n".join(table.title_lines))
        return Sheet(table, publisher, longitude=float(stated[1]) if stated else None)
    places = required_numbers(table, north) + 1j * required_numbers(table, east)
    cells, cell_of = np.unique(places, return_inverse=True)
    present = [
        np.bincount(cell_of, ~np.isnan(numbers_of(table, column))) > 0
        for column in table.columns
        if len(cells) > 1 and meaning_of(column.header)
    ]
    has_data = cells_with_data(present, len(cells))
    at, cell = nearest_cell(cells.real, cells.imag, has_data, table.source, request.site)
    return Sheet(table.rows(cell_of == at), publisher, cells=(cell,))
