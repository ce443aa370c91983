"""The study keys that say how to read a table: its columns, units, sheet, rows and clock."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from pydantic import AfterValidator, BeforeValidator, Field, field_validator

from wakeplan.errors import nearest_hint
from wakeplan.settings import KeyFault, Settings, as_list
from wakeplan.site.tables.dates import DateOrder
from wakeplan.site.tables.headings import TIME, Heading
from wakeplan.site.tables.units import UNITS, Unit, find_unit
from wakeplan.site.tables.zones import zone_of


def _checked_zone(name: str) -> str:
    zone_of(name)
    return name


def _as_cell(given: Any) -> Any:
    if isinstance(given, bool):
        raise ValueError("YAML reads this as a truth value. Put it in quotes, as the file has it")
    return "" if given is None else given


ZoneName = Annotated[str, AfterValidator(_checked_zone)]
_Text = Annotated[str, BeforeValidator(_as_cell)]
Cells = Annotated[tuple[_Text, ...], BeforeValidator(as_list), Field(min_length=1)]


class TableSettings(Settings):
    """How to read one kind of table. A subclass says which kind, by its class variables."""

    #: The part of the study that holds these keys; blank for a table that has none.
    key: ClassVar[str] = ""
    headings: ClassVar[Mapping[str, Heading]] = {}
    #: Whether a table with no rows makes sense, as an empty list of orders does.
    may_be_empty: ClassVar[bool] = False
    #: Whether the table's rows may hold only words and no number, as in a roster.
    is_of_words: ClassVar[bool] = False

    #: The header of each column, where it is not one that wakeplan knows; and each column's unit.
    #: In weather, prices, export limits and orders `columns` is a model, as its attributes are
    #: public.
    columns: dict[str, str | None] = Field(default={})
    units: dict[str, str | None] = Field(default={})
    sheet: str | None = None
    #: A filter on rows: under each of these headers, a row must have one of the listed values.
    where: dict[str, Cells] = Field(default={})

    @field_validator("columns")
    @classmethod
    def _of_known_headings(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if key not in cls.headings:
                raise KeyFault(f"unknown key. {nearest_hint(key, cls.headings)}", key)
        return given

    @field_validator("units")
    @classmethod
    def _of_known_units(cls, given: Any) -> Any:
        dimensions = {
            key: each.dimension
            for key, each in cls.headings.items()
            if each.dimension not in ("", TIME)
        }
        for key, unit in given.items() if isinstance(given, dict) else ():
            if key not in dimensions:
                hint = nearest_hint(key, dimensions) if dimensions else "Remove it"
                raise KeyFault(f"no such column has a unit. {hint}", key)
            if unit and find_unit(dimensions[key], unit) is None:
                examples = {"price": ["EUR/MWh", "ct/kWh"], "money": ["EUR", "kEUR"]} | UNITS
                known = ", ".join(examples[dimensions[key]])
                raise KeyFault(f'unknown unit "{unit}". Write it as one of: {known}', key)
        return given

    @property
    def section(self) -> str:
        """The section of the study that holds this file's keys, as messages name it."""
        return self.key

    @property
    def chosen_headers(self) -> dict[str, str]:
        """The headers that the study names, by what each column holds."""
        return {key: header for key, header in dict(self.columns).items() if header is not None}

    def unit_of(self, key: str) -> Unit | None:
        """The unit that the study gives the column for `key`, if any."""
        unit = self.units.get(key)
        return find_unit(self.headings[key].dimension, unit) if unit else None


class TimedTableSettings(TableSettings):
    """How to read a kind of table that has dates or times."""

    timezone: ZoneName | None = None
    date_order: DateOrder | None = None


#: The settings of a table that a study has no keys for, such as a turbine's curves.
NO_KEYS = TableSettings()
