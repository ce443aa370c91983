"""The variables of a NetCDF or GRIB file at the site's cell, as the columns of a table."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from wakeplan.site.tables.table import Column, Table, any_header, frame_table
from wakeplan.site.weather.vocabulary import Meaning, is_wave_direction, meaning_of

#: The columns that say which time, member and run a row is for.
TIME, MEMBER, ISSUE = "time", "member", "issue_time"
_LEGEND_KEYS = ("long_name", "description", "comment")
_HEIGHT_KEYS = ("height", "sensor_height", "measurement_height", "height_above_sea_level")


@dataclass(frozen=True, eq=False)
class Variable:
    """What a file says of one variable at one height."""

    name: str
    attrs: Mapping[Any, Any]
    height_m: float | None = None
    grid_north_deg: float = 0

    def describe(self, column: Column) -> Column:
        attrs = self.attrs
        words = [str(attrs[key]) for key in _LEGEND_KEYS if key in attrs]
        heights = [str(attrs[key]).strip() for key in _HEIGHT_KEYS if key in attrs]
        words += [f"at {each}{' m' * each[-1:].isdigit()}" for each in heights]
        standard_name = str(attrs.get("standard_name", "")).strip()
        return replace(
            column,
            stated_unit=str(attrs.get("units", attrs.get("unit", ""))),
            legend=". ".join(words),
            standard_name="" if standard_name in ("unknown", "-") else standard_name,
            variable=self.name,
            height_m=self.height_m,
            grid_north_deg=self.grid_north_deg,
        )


def header_at(name: str, height_m: float | None) -> str:
    """The header of a variable's column at `height_m`, as in wind_speed_100m."""
    return f"{name}_{height_m:g}m" if height_m else name


def meaning_of_variable(name: str, attrs: Mapping[Any, Any]) -> Meaning | None:
    names = (attrs.get("standard_name", ""), name, attrs.get("long_name", ""))
    return next(filter(None, (meaning_of(str(each)) for each in names)), None)


def is_described_as_weather(attrs: Mapping[Any, Any]) -> bool:
    said = (str(attrs.get(key, "")) for key in ("standard_name", "long_name"))
    return any(meaning_of(each) or is_wave_direction(each) for each in said)


def variables_table(frame: pd.DataFrame, variables: Mapping[str, Variable], source: str) -> Table:
    """The table of `frame`, whose columns are described by the `variables` of their headers."""
    table = frame_table(frame, source, any_header)
    columns = [
        variables[each.header].describe(each) if each.header in variables else each
        for each in table.columns
    ]
    return replace(table, columns=columns)
