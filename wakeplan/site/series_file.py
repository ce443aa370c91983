"""A file of one value for each period of time: prices, or an export limit."""

from pathlib import Path

from wakeplan.arrays import Bools
from wakeplan.errors import InputError
from wakeplan.files import MB
from wakeplan.notes import warn
from wakeplan.site.sources import has_facts_on, publisher_of
from wakeplan.site.tables.fields import note_unused
from wakeplan.site.tables.read import read_table
from wakeplan.site.tables.table import Column, Table, Wanted, named, named_column, same_header
from wakeplan.site.tables.zones import without_zone
from wakeplan.site.weather.clock import LOCAL, Instants, instants_of
from wakeplan.site.weather.settings import SeriesSettings, SiteSettings
from wakeplan.site.weather.time_columns import is_time_header
from wakeplan.site.weather.vocabulary import PERIOD_NAMES

MAX_BYTES = 100 * MB


def read_series(path: Path, settings: SeriesSettings, is_value: Wanted) -> Table:
    chosen = settings.chosen_headers
    is_period = named(*PERIOD_NAMES)

    def is_wanted(header: str) -> bool:
        return (
            any(same_header(header, each) for each in chosen.values())
            or any(test(header) for test in (is_value, is_time_header, has_facts_on))
            or is_period(without_zone(header))
        )

    table = read_table(path, is_wanted, settings, MAX_BYTES)
    for key, header in chosen.items():
        if named_column(table, header, f"{settings.section}.columns") is None:
            raise InputError(
                f'{table.source}: no column "{header}", which {settings.section}.columns.{key} '
                f"names. Give one of {table.listed_headers}"
            )
    return publisher_of(table).tidied(table)


def periods_of(
    table: Table, used: list[Column], has_value: Bools, settings: SeriesSettings, site: SiteSettings
) -> Instants:
    """Read when each row's period starts. `used` are the other columns that were read."""
    instants = instants_of(table, settings, site, publisher_of(table), periods=has_value)
    if instants.zone != LOCAL and not site.timezone:
        warn(
            f"{table.source}: its times state their zone ({instants.zone}), but the site has none, "
            "so they are taken as written. Set site.timezone"
        )
    note_unused(table.source, table.headers_beside([*used, *instants.columns]))
    return instants
