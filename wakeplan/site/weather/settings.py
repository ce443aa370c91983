"""The `weather` and `site` sections of a study."""

import re
import zoneinfo
from datetime import timedelta, timezone, tzinfo
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, Field, field_validator, model_validator

from wakeplan.errors import nearest_hint
from wakeplan.settings import Fraction, Settings, StudyPath, as_list
from wakeplan.site.tables.dates import DateOrder
from wakeplan.site.weather.units import DIMENSION_OF, UNITS, find_unit

_OFFSET = re.compile(r"(?:utc|gmt|z)?\s*(?:([-+]?)(\d\d?)(?::?(\d\d))?)?", re.IGNORECASE)


def zone_of(name: str) -> tzinfo:
    """The zone of a name such as Europe/Oslo, UTC or UTC-5."""
    offset = _OFFSET.fullmatch(name.replace("\u2212", "-"))
    if name and offset and int(offset[2] or 0) <= 14 and int(offset[3] or 0) < 60:
        ahead = timedelta(hours=int(offset[2] or 0), minutes=int(offset[3] or 0))
        return timezone(-ahead if offset[1] == "-" else ahead)
    known = {zone.lower(): zone for zone in sorted(zoneinfo.available_timezones())}
    if (key := name.lower().replace(" ", "_")) in known:
        return zoneinfo.ZoneInfo(known[key])
    hint = nearest_hint(name, known.values())
    remedy = hint if hint.startswith("Did") else "Give a name like Europe/Oslo, or UTC, or UTC-5"
    raise ValueError(f'"{name}" is not a time zone. {remedy}')


def _checked_zone(name: str) -> str:
    zone_of(name)
    return name


ZoneName = Annotated[str, AfterValidator(_checked_zone)]


Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=360)]
#: The longest way from the port, in km.
FARTHEST_KM = 1000


class PortSettings(Settings):
    """In degrees, or in the metres of the layout."""

    latitude: Latitude | None = None
    longitude: Longitude | None = None
    x: float | None = None
    y: float | None = None

    @model_validator(mode="after")
    def _one_pair(self) -> "PortSettings":
        if {key for key, value in self if value is not None} not in (
            {"latitude", "longitude"},
            {"x", "y"},
        ):
            raise ValueError("the port takes one pair. Give latitude and longitude, or x and y")
        return self


class SiteSettings(Settings):
    timezone: ZoneName | None = None
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    #: From the port to every turbine, unless `port` says where it is.
    distance_km: Annotated[float, Field(ge=0, le=FARTHEST_KM)] = 40
    port: PortSettings | None = None


class ColumnNames(Settings):
    """The header of each column, where it is not one that wakeplan knows."""

    time: str | None = None
    date: str | None = None
    wind_speed: str | None = None
    wind_direction: str | None = None
    wind_u: str | None = None
    wind_v: str | None = None
    wave_height: str | None = None
    peak_period: str | None = None


class UnitNames(Settings):
    wind_speed: str | None = None
    wind_direction: str | None = None
    wave_height: str | None = None
    peak_period: str | None = None

    @field_validator("*")
    @classmethod
    def _known(cls, unit: str, info: Any) -> str:
        dimension = DIMENSION_OF[info.field_name]
        known = find_unit(dimension, unit)
        if known is None:
            raise ValueError(f'unknown unit "{unit}". Use one of: {", ".join(UNITS[dimension])}')
        return known


class FileSettings(Settings):
    """How to read a file, where the file itself does not say."""

    wind_height_m: Annotated[float, Field(ge=1, le=1000)] = 10
    timezone: ZoneName | None = None
    columns: ColumnNames = ColumnNames()
    units: UnitNames = UnitNames()
    date_order: DateOrder | None = None
    sheet: str | None = None
    duplicates: Literal["refuse", "first", "last"] = "refuse"


class WeatherFile(FileSettings):
    """One file, or glob, with settings of its own."""

    file: StudyPath


class WeatherSettings(FileSettings):
    #: For messages: the section that holds its keys, and how another file is given.
    section: ClassVar[str] = "weather"
    more_files: ClassVar[str] = "under weather.file"

    file: tuple[WeatherFile, ...] = ()
    profile: Literal["log", "power"] = "log"
    roughness_m: Annotated[float, Field(gt=0, lt=1)] = 0.0002
    shear_exponent: Fraction = 0.12
    max_gap_hours: Annotated[int, Field(ge=0, le=24)] = 3
    min_coverage: Annotated[float, Field(gt=0, le=1)] = 0.9

    @field_validator("file", mode="before")
    @classmethod
    def _one_or_many(cls, given: Any) -> Any:
        return [{"file": each} if isinstance(each, str | Path) else each for each in as_list(given)]

    def for_file(self, entry: WeatherFile) -> "WeatherSettings":
        own = {key: getattr(entry, key) for key in entry.model_fields_set - {"file"}}
        return self.model_copy(update=own)


class ForecastSettings(WeatherSettings):
    """The study's `forecast` keys, with those that it shares with the history."""

    section: ClassVar[str] = "forecast"
    more_files: ClassVar[str] = "with another --forecast"
