"""What every format's reader gives: a table, and what the format itself settles."""

from dataclasses import dataclass, field

from wakeplan.site.sources import Publisher, has_facts_on
from wakeplan.site.tables.table import Table, Wanted, header_key, named, same_header
from wakeplan.site.weather import vocabulary
from wakeplan.site.weather.grid import Cell
from wakeplan.site.weather.settings import ColumnNames, SiteSettings, WeatherSettings
from wakeplan.site.weather.time_columns import is_time_header

_KNOWN = named(*vocabulary.MEMBER_NAMES, *vocabulary.PLACE_NAMES, "expver")


@dataclass(frozen=True, eq=False)
class Sheet:
    table: Table
    publisher: Publisher
    #: The time zone, if the format states it beyond doubt.
    timezone: str | None = None
    #: The longitude that a file states, if it is not a grid and so has no `cells`.
    longitude: float | None = None
    #: Weather that the reader could not use, and why.
    left_out: list[str] = field(default_factory=list)
    #: The grid cells at which the weather was read.
    cells: tuple[Cell, ...] = ()
    #: Whether the sheet is one step or one variable of a forecast, to be joined with the others.
    is_part: bool = False
    #: The numbers of a NetCDF file's ensemble members, so that files of other members can join it.
    members: tuple[float, ...] = ()


@dataclass(frozen=True)
class Request:
    """What a reader needs to know of the study."""

    settings: WeatherSettings
    site: SiteSettings
    #: The weather models whose names end the file's headers.
    models: frozenset[str] = frozenset()
    #: Headers that mean nothing by themselves, and that the file describes as weather.
    described: frozenset[str] = frozenset()

    @property
    def wanted(self) -> Wanted:
        chosen = self.settings.chosen_headers.values()

        def is_wanted(header: str) -> bool:
            name, _ = vocabulary.split_member(header, self.models)
            meaning = vocabulary.meaning_of(name)
            return (
                (meaning is not None and self.settings.reads(meaning.quantity))
                or _KNOWN(header)
                or is_time_header(header)
                or vocabulary.flagged_by(header) is not None
                or has_facts_on(header)
                or header in self.described
                or vocabulary.is_wave_direction(header)
                or any(same_header(header, each) for each in chosen)
                or any(
                    name == vocabulary.split_member(each, self.models)[0] != "" for each in chosen
                )
            )

        return is_wanted


def models_of(sheet: Sheet, columns: ColumnNames) -> frozenset[str]:
    """The weather models whose names end the sheet's headers.

    The headers of an ensemble's members show their model. Open-Meteo's reply for several single
    runs has no members, so the study picks a model by naming its wave height column. That model's
    wave period is then read too.
    """
    headers, prefix = sheet.table.headers, "wave_height_"
    named_height = header_key(columns.wave_height or "")
    picks_a_model = (
        sheet.publisher.means_by_model
        and named_height.startswith(prefix)
        and columns.peak_period is None
        and all(
            each.quantity == "visibility"
            for each in filter(None, map(vocabulary.meaning_of, headers))
        )
    )
    if picks_a_model:
        return frozenset({named_height.removeprefix(prefix)})
    return vocabulary.models_in(headers)
