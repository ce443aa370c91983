"""GRIB 1 and 2, read with cfgrib one field at a time, keeping only the cells near the site."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from wakeplan.arrays import Floats, Ints
from wakeplan.errors import InputError, missing_extra
from wakeplan.site.sources import Publisher
from wakeplan.site.tables.table import refuse_too_large
from wakeplan.site.weather.formats import grid_north
from wakeplan.site.weather.formats.variables import (
    ISSUE,
    MEMBER,
    TIME,
    Variable,
    header_at,
    is_described_as_weather,
    variables_table,
)
from wakeplan.site.weather.grid import Cell, cells_with_data, cells_within_reach, nearest_cell
from wakeplan.site.weather.settings import SiteSettings
from wakeplan.site.weather.sheet import Request, Sheet

#: The first bytes of a GRIB file. The lines of a WMO bulletin may come before them.
SIGNATURE = re.compile(rb"(?:[\x01\x03\r\n*\w ]{0,100})GRIB...[\x01\x02]", re.DOTALL)
PUBLISHER = Publisher("GRIB", zone="UTC")
_HEIGHTS = ("heightAboveGround", "heightAboveSea")
_SURFACES = ("surface", "meanSea")
_GRID_KEYS = {
    key for _, own in grid_north.GRIB_GRIDS.values() for keys in own.values() for key in keys
}

#: A field's issue time and valid time, in seconds since 1970, and its ensemble member.
Row = tuple[int, int, float]


@dataclass(eq=False)
class GridNearSite:
    """The grid cells near the site in a GRIB file, with each field's values in those cells."""

    indices: Ints
    latitude: Floats
    longitude: Floats
    variables: dict[str, Variable] = field(default_factory=dict)
    #: The fields under each header: each one's `Row`, and its values in the cells near the site.
    fields: dict[str, list[tuple[Row, Floats]]] = field(default_factory=lambda: defaultdict(list))

    @classmethod
    def of(cls, message: Any, source: str, site: SiteSettings) -> "GridNearSite":
        latitude, longitude = (np.ravel(message[key]) for key in ("latitudes", "longitudes"))
        near = cells_within_reach(latitude, longitude, source, site)
        return cls(near, latitude[near], longitude[near])

    def sheets(self, source: str, site: SiteSettings) -> Iterator[Sheet]:
        """A sheet for each variable, at the nearest cell in which all of them have data."""
        by_header = {key: np.array([each for _, each in own]) for key, own in self.fields.items()}
        present = [np.isfinite(each).any(axis=0) for each in by_header.values()]
        has_data = cells_with_data(present, len(self.indices))
        at, cell = nearest_cell(self.latitude, self.longitude, has_data, source, site)
        for header, values in by_header.items():
            refuse_too_large(source, len(values), 1)
            frame = pd.DataFrame(
                [row for row, _ in self.fields[header]], columns=[ISSUE, TIME, MEMBER]
            )
            frame = frame.astype(dict.fromkeys((ISSUE, TIME), "datetime64[s]")).dropna(
                axis=1, how="all"
            )
            variable = _with_north(self.variables[header], cell)
            table = variables_table(
                frame.assign(**{header: values[:, at]}), {header: variable}, source
            )
            yield Sheet(table, PUBLISHER, cells=(cell,), is_part=True)


def sheets(path: Path, source: str, request: Request) -> list[Sheet]:
    try:
        import cfgrib
        from eccodes import CodesInternalError
    except ImportError:
        raise missing_extra(source, "GRIB", "grib", "cfgrib") from None

    grids, unused, left_out = dict[str, GridNearSite](), dict[str, None](), dict[str, None]()
    try:
        for _, message in cfgrib.FileStream(str(path), errors="raise").items():
            variable = _variable_of(message)
            if not _is_weather(variable, request):
                unused[variable.name] = None
            elif fault := _why_unusable(message, variable.name):
                left_out[fault] = None
            else:
                if (key := message["md5GridSection"]) not in grids:
                    grids[key] = GridNearSite.of(message, source, request.site)
                _keep_field(message, variable, grids[key])
    except InputError:
        raise
    except (CodesInternalError, EOFError, LookupError, ValueError, TypeError) as error:
        raise InputError(
            f"{source}: this GRIB file is damaged or cut short ({error}). Download it again"
        ) from None
    found = [sheet for each in grids.values() for sheet in each.sheets(source, request.site)]
    if not found:
        held = "; ".join(
            [*left_out, f"it has {', '.join([*unused][:30])}"][:4] if unused else left_out
        )
        raise InputError(
            f"{source}: no wind or waves that can be used: {held}. Download wind at a height "
            "above the ground, or the significant wave height"
        )
    found[0].table.headers.extend(unused)
    return [replace(found[0], left_out=list(left_out)), *found[1:]]


def _variable_of(message: Any) -> Variable:
    """A field's name and attributes, as cfgrib gives them to xarray."""
    attrs = {
        "long_name": message["name"],
        "units": message["units"],
        "standard_name": message["cfName"],
    }
    for key in ("uvRelativeToGrid", "gridType", *_GRID_KEYS):
        if (value := message.get(key)) is not None:
            attrs[f"GRIB_{key}"] = value
    is_at_height = message["typeOfLevel"] in _HEIGHTS and message["level"] >= 1
    return Variable(message["cfVarName"], attrs, float(message["level"]) if is_at_height else None)


def _is_weather(variable: Variable, request: Request) -> bool:
    """Whether a GRIB field holds weather that wakeplan reads.

    Some short names are ruled out, since GRIB's "tp" is the rain and its "d" the divergence.
    """
    is_named = variable.name in request.settings.chosen_headers.values()
    is_known = request.wanted(variable.name) and variable.name not in ("tp", "d", "w", "h", "hr")
    return is_named or is_known or is_described_as_weather(variable.attrs)


def _why_unusable(message: Any, name: str) -> str | None:
    if (level := message["typeOfLevel"]) not in (*_HEIGHTS, *_SURFACES):
        return f'"{name}" is on levels of the type {level}, which are not heights'
    if (step := message["stepType"]) != "instant":
        return f'"{name}" is the {step} over a period'
    if message.get("derivedForecast") is not None:
        return f'"{name}" is the mean or the spread of an ensemble'
    return None


def _keep_field(message: Any, variable: Variable, grid: GridNearSite) -> None:
    from cfgrib import COMPUTED_KEYS

    issued, valid = (COMPUTED_KEYS[key][0](message) for key in ("time", "valid_time"))
    values = np.ravel(message["values"])[grid.indices]
    header = header_at(variable.name, variable.height_m)
    grid.variables[header] = variable
    row = issued, valid, message.get("number", np.nan)
    grid.fields[header].append((row, np.where(values == message["missingValue"], np.nan, values)))


def _with_north(variable: Variable, cell: Cell) -> Variable:
    if not grid_north.follows_grid(variable.attrs):
        return variable
    crs = grid_north.crs_of(grid_north.grid_mapping_of_grib(variable.attrs))
    return replace(
        variable, grid_north_deg=grid_north.grid_north_deg(crs, cell.latitude, cell.longitude)
    )
