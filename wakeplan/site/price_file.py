"""An hourly price file: `time,price`."""

from pathlib import Path

import numpy as np

from wakeplan.errors import InputError
from wakeplan.files import MB
from wakeplan.site.tables.dates import DateOrder
from wakeplan.site.tables.numbers import numbers_of
from wakeplan.site.tables.read import read_table
from wakeplan.site.tables.table import header_key
from wakeplan.site.weather.clock import instants_of
from wakeplan.site.weather.hourly import HOUR_S, Hourly, to_hourly, usual_step_s
from wakeplan.site.weather.rows import ordered_rows
from wakeplan.site.weather.settings import SiteSettings, WeatherSettings
from wakeplan.site.weather.sheet import Request, Sheet


def read_prices(path: Path, site: SiteSettings, date_order: DateOrder | None) -> Hourly:
    """Prices per MWh, on the site's clock. Times are read as those of weather files are."""
    settings = WeatherSettings(date_order=date_order)
    is_time = Request(settings, site).wanted
    table = read_table(path, lambda header: is_time(header) or _is_price(header), 100 * MB)
    columns = [column for column in table.columns if _is_price(column.header)]
    if len(columns) != 1:
        raise InputError(
            f'{path}: one column must be called "price", among {table.listed_headers}. Give '
            "time,price"
        )
    per_kwh = "kwh" in (columns[0].header + columns[0].stated_unit).lower()
    if per_kwh:
        raise InputError(f'{path}: column "{columns[0].header}" is per kWh. Give prices per MWh')
    values = numbers_of(table, columns[0])
    if np.isnan(values).all():
        raise InputError(
            f"{path}: there are no prices under the header. Check that the file is whole"
        )
    instants = instants_of(Sheet(table, "table"), settings, site)
    rows = ordered_rows(table, instants.times, values, settings)
    step_s = min(usual_step_s(instants.times[rows]), HOUR_S)
    return to_hourly(
        instants.times[rows],
        values[rows],
        instants.site_zone,
        step_s,
        max_gap_hours=1,
        on_circle=False,
    )


def _is_price(header: str) -> bool:
    return "price" in header_key(header).split("_")
