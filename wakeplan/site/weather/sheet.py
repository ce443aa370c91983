"""What every format's reader gives: a table, and what the format itself settles."""

from dataclasses import dataclass

from wakeplan.site.tables.table import Table, Wanted, header_key, named
from wakeplan.site.weather import vocabulary
from wakeplan.site.weather.settings import ColumnNames, SiteSettings, WeatherSettings

_KNOWN = named(
    *vocabulary.TIME_NAMES,
    *vocabulary.DATE_NAMES,
    *vocabulary.CLOCK_NAMES,
    *vocabulary.MEMBER_NAMES,
    *vocabulary.ISSUE_NAMES,
    *vocabulary.PLACE_NAMES,
    *(name for names in vocabulary.PART_NAMES for name in names),
    "expver",
)


@dataclass(frozen=True, eq=False)
class Sheet:
    table: Table
    format_name: str
    timezone: str | None = None
    #: Why the default height would be a poor guess, in formats that do not give one.
    height_caution: str = ""
    longitude: float | None = None


@dataclass(frozen=True)
class Request:
    """What a reader needs to know of the study."""

    settings: WeatherSettings
    site: SiteSettings
    #: The weather models whose names end the file's headers.
    models: frozenset[str] = frozenset()

    @property
    def wanted(self) -> Wanted:
        chosen = chosen_headers(self.settings.columns).values()

        def is_wanted(header: str) -> bool:
            name, _ = vocabulary.split_member(header, self.models)
            return (
                vocabulary.meaning_of(name) is not None
                or _KNOWN(vocabulary.without_zone(header))
                or any(same_header(header, each) for each in chosen)
                or any(
                    name == vocabulary.split_member(each, self.models)[0] != "" for each in chosen
                )
            )

        return is_wanted


def chosen_headers(columns: ColumnNames) -> dict[str, str]:
    return {quantity: header for quantity, header in columns if header is not None}


def same_header(header: str, chosen: str) -> bool:
    return header.casefold() == chosen.casefold() or header_key(header) == header_key(chosen) != ""
