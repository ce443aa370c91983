"""The `weather` and `site` sections of a study."""

from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field, PrivateAttr, field_validator, model_validator

from wakeplan.settings import Fraction, Settings, StudyPath, as_list
from wakeplan.site.calendar import TimeOfDay
from wakeplan.site.shifts import MAX_SHIFTS
from wakeplan.site.tables.settings import TimedTableSettings, ZoneName
from wakeplan.site.tables.units import UNITS, find_unit, squeezed
from wakeplan.site.weather.vocabulary import DIMENSION_OF

#: The unit of a direction that the wind blows to. Every other unit gives where it comes from.
TOWARDS = "degrees-towards"
_SPELLINGS_OF_TOWARDS = ("degreestowards", "degto", "degreesto", "towards", "to", "goingto")


Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=360)]
#: The greatest distance allowed between the port and the farm, in km.
FARTHEST_KM = 1000


class Position(Settings):
    """Where the port or a place of work is: in degrees, or in the metres of the layout."""

    latitude: Latitude | None = None
    longitude: Longitude | None = None
    x: float | None = None
    y: float | None = None

    @model_validator(mode="after")
    def _one_pair(self) -> "Position":
        if {key for key, value in self if value is not None} not in (
            {"latitude", "longitude"},
            {"x", "y"},
        ):
            raise ValueError("a position takes one pair. Give latitude and longitude, or x and y")
        return self


class SiteSettings(Settings):
    timezone: ZoneName | None = None
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    #: The distance from the port to every turbine, used unless `port` says where the port is.
    distance_km: Annotated[float, Field(ge=0, le=FARTHEST_KM)] = 40
    port: Position | None = None
    #: The start and the end of each shift, by its name. With no shifts, `campaign.window` is used.
    shifts: Annotated[dict[str, tuple[TimeOfDay, TimeOfDay]], Field(max_length=MAX_SHIFTS)] = Field(
        default={}
    )
    #: Whether faults are mended on days off and blackout dates.
    call_outs: bool = False


class TimeColumnNames(Settings):
    """The header of each column, where it is not one that wakeplan knows."""

    time: str | None = None
    date: str | None = None


class ColumnNames(TimeColumnNames):
    wind_speed: str | None = None
    wind_direction: str | None = None
    wind_u: str | None = None
    wind_v: str | None = None
    wave_height: str | None = None
    peak_period: str | None = None
    wave_direction: str | None = None
    visibility: str | None = None


class UnitNames(Settings):
    wind_speed: str | None = None
    wind_direction: str | None = None
    wave_height: str | None = None
    peak_period: str | None = None
    visibility: str | None = None

    @field_validator("*")
    @classmethod
    def _known(cls, unit: str, info: Any) -> str:
        dimension = DIMENSION_OF[info.field_name]
        if dimension == "angle" and squeezed(unit) in _SPELLINGS_OF_TOWARDS:
            return TOWARDS
        known = find_unit(dimension, unit)
        if known is None:
            raise ValueError(f'unknown unit "{unit}". Use one of: {", ".join(UNITS[dimension])}')
        return known.name


class SeriesSettings(TimedTableSettings):
    """How to read the times of a series, where its file does not say."""

    key: ClassVar[str] = "weather"

    columns: TimeColumnNames = TimeColumnNames()  # type: ignore[assignment]
    duplicates: Literal["refuse", "first", "last"] = "refuse"
    _entry: str = PrivateAttr("")

    @property
    def section(self) -> str:
        return self.key + self._entry


class FileSettings(SeriesSettings):
    """How to read a weather file, where the file itself does not say."""

    wind_height_m: Annotated[float, Field(ge=1, le=1000)] = 10
    columns: ColumnNames = ColumnNames()
    units: UnitNames = UnitNames()  # type: ignore[assignment]
    #: The value to take along each further dimension of a NetCDF file.
    select: dict[str, str] = Field(default={})

    @property
    def gives_wind_height(self) -> bool:
        return self.wind_height_m != FileSettings.model_fields["wind_height_m"].default


class WeatherFile(FileSettings):
    """One file, or glob, with settings of its own."""

    file: StudyPath


class Distribution(Settings):
    """A Weibull distribution, given by its shape and its scale."""

    shape: Annotated[float, Field(ge=0.5, le=100)]
    scale: Annotated[float, Field(gt=0, le=50)]


class DrawnSettings(Settings):
    """Weather that is drawn at random in place of a record. Wind is at `wind_height_m`."""

    wind_speed: Distribution
    wave_height: Distribution
    #: How long each draw holds.
    step_hours: Annotated[int, Field(ge=1, le=168)] = 1
    years: Annotated[int, Field(ge=1, le=100)] = 30


class WeatherSettings(FileSettings):
    #: The words with which messages tell the user how to add another file.
    more_files: ClassVar[str] = "under weather.file"

    file: tuple[WeatherFile, ...] = ()
    profile: Literal["log", "power"] = "log"
    roughness_m: Annotated[float, Field(gt=0, lt=1)] = 0.0002
    shear_exponent: Fraction = 0.12
    max_gap_hours: Annotated[int, Field(ge=0, le=24)] = 3
    min_coverage: Annotated[float, Field(gt=0, le=1)] = 0.9
    drawn: DrawnSettings | None = None
    _reads_visibility: bool = PrivateAttr(False)

    @model_validator(mode="after")
    def _has_one_source(self) -> "WeatherSettings":
        if self.drawn and self.file:
            raise ValueError("the section has both a file and drawn weather. Remove one")
        return self

    @field_validator("file", mode="before")
    @classmethod
    def _one_or_many(cls, given: Any) -> Any:
        return [{"file": each} if isinstance(each, str | Path) else each for each in as_list(given)]

    def reads(self, quantity: str) -> bool:
        return quantity != "visibility" or self._reads_visibility

    def with_visibility(self, is_needed: bool) -> "WeatherSettings":
        """A copy of these settings that reads visibility only if `is_needed`.

        A visibility column may be unreadable, which should not stop a study that does not need it.
        """
        settings = self.model_copy()
        settings._reads_visibility = is_needed
        return settings

    def for_file(self, at: int) -> "WeatherSettings":
        """The settings for entry `at` of `file`, whose own keys overrule the shared ones."""
        entry = self.file[at]
        own = {key: getattr(entry, key) for key in entry.model_fields_set - {"file"}}
        settings = self.model_copy(update=own)
        settings._entry = f".file[{at}]" if own else ""
        return settings


class ForecastSettings(WeatherSettings):
    """The study's `forecast` keys, with those that it shares with the history."""

    key: ClassVar[str] = "forecast"
    more_files: ClassVar[str] = "with another --forecast"
