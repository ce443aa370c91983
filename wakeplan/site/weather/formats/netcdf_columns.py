"""The columns that a NetCDF file's variables give at the site's cell: one for each height."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from wakeplan.site.tables.table import named
from wakeplan.site.weather import vocabulary
from wakeplan.site.weather.formats.levels import Levels
from wakeplan.site.weather.formats.missing import flags_in_words, without_invalid
from wakeplan.site.weather.formats.variables import Variable, header_at, meaning_of_variable
from wakeplan.site.weather.vocabulary import WIND, flagged_by

if TYPE_CHECKING:
    import xarray as xr

#: The headers that a table reserves for its times, members, issue times and time zones.
_IS_TAKEN = named(
    *vocabulary.TIME_NAMES,
    *vocabulary.MEMBER_NAMES,
    *vocabulary.ISSUE_NAMES,
    *vocabulary.ZONE_NAMES,
)


@dataclass(eq=False)
class CellColumns:
    """The table columns made so far from one NetCDF file's variables at the site's cell."""

    levels: Levels
    times: "xr.Variable"
    #: Each column's description and its values, shaped (member, time), by its header.
    variables: dict[str, Variable] = field(default_factory=dict)
    values: dict[str, np.ndarray] = field(default_factory=dict)
    #: The weather that can't be used, each with the reason.
    left_out: list[str] = field(default_factory=list)

    def add(
        self, variable: "xr.DataArray", flags: list["xr.DataArray"], north_deg: Callable[[], float]
    ) -> None:
        """Add a variable and its quality flags. `north_deg` gives a wind's `grid_north_deg`."""
        name, levels, variable = str(variable.name), self.levels, without_invalid(variable)
        if "expver" not in levels.roles:  # or it is an axis of that name, and not ERA5's versions
            variable = _final_data(variable)
        meaning = meaning_of_variable(name, variable.attrs)
        named_as = [key for key, header in levels.settings.chosen_headers.items() if header == name]
        is_wind = bool({*named_as, meaning and meaning.quantity} & {*WIND})
        height_in_name = meaning.height_m if meaning else None
        fault = None if named_as else self._why_no_mean(variable)
        if fault := fault or (levels.why_aloft(variable, height_in_name) if is_wind else None):
            self.left_out.append(fault)
            return
        grid_north_deg = north_deg() if is_wind else 0
        for indices, height_m in levels.with_data(variable, is_wind, height_in_name):
            header = header_at(_header_of(variable), height_m)
            self.variables[header] = Variable(name, variable.attrs, height_m, grid_north_deg)
            self.values[header] = _by_member(variable.isel(indices), self.times)
            for flag in (each.isel(indices, missing_dims="ignore") for each in flags):
                header += "_qc"  # a table knows a flag by that ending, however often it stands
                self.variables[header] = Variable(str(flag.name), {})
                self.values[header] = flags_in_words(_by_member(flag, self.times), flag)

    def _why_no_mean(self, variable: "xr.DataArray") -> str | None:
        """Why a variable can't be used, if it holds the extremes or the spread of each period."""
        axes = "|".join(re.escape(str(each)) for each in ("time", *self.times.dims))
        form = rf"\b(?:{axes}): *(?:\w+: *)*(maximum|minimum|standard_deviation|variance)"
        method = re.search(form, str(variable.attrs.get("cell_methods")))
        return method and f'"{variable.name}" is a {method[1].replace("_", " ")}'


def is_taken(name: str) -> bool:
    """Whether a table would take a column called `name` for its times, its members or a flag."""
    return _IS_TAKEN(name) or flagged_by(name) is not None


def _header_of(variable: "xr.DataArray") -> str:
    """A NetCDF variable's column header: its name, or its standard name if `is_taken` says so."""
    name = str(variable.name)
    attrs = variable.attrs
    return str(attrs.get("standard_name", attrs.get("long_name"))) if is_taken(name) else name


def _final_data(variable: "xr.DataArray") -> "xr.DataArray":
    """Merge ERA5's final and preliminary data, each of which is NaN where the other has values."""
    if "expver" not in variable.dims:
        return variable
    final, *later = (variable.sel(expver=each) for each in sorted(variable["expver"].values))
    for preliminary in later:
        final = final.fillna(preliminary)
    return final.assign_attrs(variable.attrs)


def _by_member(variable: "xr.DataArray", times: "xr.Variable") -> np.ndarray:
    """A variable's values by (member, time)."""
    whole = variable.variable.set_dims(dict(variable.sizes) | dict(times.sizes))
    return whole.transpose(..., *times.dims).to_numpy().reshape(-1, times.size)
