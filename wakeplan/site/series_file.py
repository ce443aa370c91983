"""A file of one value for each period of time: prices, or an export limit."""

from pathlib import Path

from wakeplan.arrays import Bools
from wakeplan.errors import InputError
from wakeplan.files import MB
from wakeplan.notes import warn
from wakeplan.site.sources import has_facts_on, publisher_of
from wakeplan.site.tables.fields import note_unused
from wakeplan.site.tables.read import read_one_file, table_of
from wakeplan.site.tables.table import Column, Table, Wanted, named, named_column, same_header
from wakeplan.site.tables.zones import without_zone
from wakeplan.site.weather.clock import LOCAL, Instants, instants_of
from wakeplan.site.weather.settings import SeriesSettings, SiteSettings
from wakeplan.site.weather.time_columns import is_time_header
from wakeplan.site.weather.vocabulary import PERIOD_NAMES

MAX_BYTES = 100 * MB


def read_series(path: Path, settings: SeriesSettings, is_value: Wanted) -> Table:
    chosen = {key: header for key, header in settings.columns if header}
    is_period = named(*PERIOD_NAMES)

    def is_wanted(header: str) -> bool:
        return (
            any(same_header(header, each) for each in chosen.values())
            or any(test(header) for test in (is_value, is_time_header, has_facts_on))
            or is_period(without_zone(header))
        )

    data, source = read_one_file(path, MAX_BYTES)
    table = table_of(data, source, is_wanted, settings.sheet, settings.section)
    for key, header in chosen.items():
        if named_column(table, header, settings.section) is None:
            raise InputError(
                f'{source}: no column "{header}", which {settings.section}.columns.{key} names. '
                f"Give one of {table.listed_headers}"
            )
    return publisher_of(table).tidied(table)


def periods_of(
    table: Table, used: list[Column], has_value: Bools, settings: SeriesSettings, site: SiteSettings
) -> Instants:
    """When each row's period starts. `used` are the other columns that were read."""
    instants = instants_of(table, settings, site, publisher_of(table), periods=has_value)
    if instants.zone != LOCAL and not site.timezone:
        warn(
            f"{table.source}: its times state their zone ({instants.zone}), but the site has none, "
            "so they are taken as written. Set site.timezone"
        )
    headers = {column.header for column in (*used, *instants.columns)}
    note_unused(table.source, [each for each in table.headers if each and each not in headers])
    return instants
