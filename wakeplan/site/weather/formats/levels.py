"""A NetCDF variable's further dimensions: heights, depths, pressure levels and stations."""

import re
from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from wakeplan.errors import InputError
from wakeplan.notes import assume, warn
from wakeplan.site.tables.units import find_unit
from wakeplan.site.weather.formats.axes import Role, Roles
from wakeplan.site.weather.settings import WeatherSettings
from wakeplan.site.weather.vocabulary import PRESSURE_LEVELS_HPA, height_in

if TYPE_CHECKING:
    import xarray as xr

_NO_HEIGHT = re.compile(
    r"pressure|plev|isobaric|hybrid|sigma|model.level|\b(h?pa|mb|mbar|millibars?)\b"
)
#: An index along each of a variable's further dimensions.
Indices = dict[Hashable, int]


def selected(dataset: "xr.Dataset", settings: WeatherSettings, source: str) -> "xr.Dataset":
    """Cut a Dataset down to the station, level or other value that the study's `select` names.

    A dimension with no labels is selected by index. It is kept, with its one value, so that it
    still shows whose height that is.
    """
    for name, wanted in settings.select.items():
        if name not in dataset.dims and (name not in dataset.variables or dataset[name].ndim != 1):
            assume(f'{source} does not vary along "{name}", which {settings.section}.select names.')
            continue
        names = (
            dataset[key]
            for key, own in dataset.variables.items()
            if own.dims == (name,) and "cf_role" in own.attrs
        )
        labels = next(
            (own for own in map(labels_of, names) if wanted in own), labels_of(dataset[name])
        )
        try:
            wanted = wanted if wanted in labels else f"{float(wanted):g}"
            at = labels.index(wanted)
        except ValueError:
            raise InputError(
                f'{source}: "{name}" has no value {wanted}. Set {settings.section}.select.{name} '
                f"to one of: {', '.join(labels[:16])}"
            ) from None
        dataset = dataset.isel({dataset[name].dims[0]: slice(at, at + 1)})
    return dataset


@dataclass(frozen=True, eq=False)
class Levels:
    """A reader of the dimensions other than time and member in one NetCDF file's variables."""

    roles: Roles
    #: The dimensions of the file's times and members, which make the rows of its table.
    row_dims: frozenset[Hashable]
    #: The coordinates that some variable lists as its own.
    listed: Collection[str]
    source: str
    settings: WeatherSettings

    def with_data(
        self, variable: "xr.DataArray", is_wind: bool, height_in_name: float | None
    ) -> Iterator[tuple[Indices, float | None]]:
        """The indices along a variable's further dimensions that have data, and a wind's height."""
        axes = self._vertical_axes(variable, height_in_name) if is_wind else []
        found: list[Indices] = [{}]
        for dim in (each for each in variable.dims if each not in self.row_dims):
            has_data = variable.notnull().any([each for each in variable.dims if each != dim])
            indices = np.flatnonzero(has_data).tolist() or [0]
            heights = {self._height_m(axes, {dim: at}) for at in indices} - {None}
            if len(indices) > 1 and len(heights) < len(indices):
                along = (each for each in variable.coords.values() if each.dims == (dim,))
                label = min(
                    [*along, variable[dim]],
                    key=lambda each: (
                        "cf_role" not in each.attrs,
                        each.name != dim or dim not in variable.coords,
                    ),
                )
                choices = np.array(labels_of(label))[indices[:16]]
                raise InputError(
                    f'{self.source}: "{variable.name}" varies along "{dim}" as well as time. Set '
                    f"{self.settings.section}.select.{label.name} to one of: {', '.join(choices)}"
                )
            found = [chosen | {dim: at} for chosen in found for at in indices]
        return ((chosen, self._height_m(axes, chosen)) for chosen in found)

    def why_aloft(self, wind: "xr.DataArray", height_in_name: float | None) -> str | None:
        """The reason to leave out a wind that is on pressure or model levels; None to use it.

        Such a wind is used only if the study's `select` chooses one level.
        """
        section, axes = self.settings.section, self._vertical_axes(wind, height_in_name)
        if not axes or not all(map(_is_no_height, axes)):
            return None
        name = axes[0].name
        if name not in self.settings.select:
            return (
                f'"{wind.name}" is on pressure or model levels, which are not heights (to use one, '
                f"set {section}.select.{name} and {section}.wind_height_m)"
            )
        if "wind_height_m" not in self.settings.model_fields_set:
            warn(f'{self.source}: "{name}" is not a height. Set {section}.wind_height_m')
        return None

    def _vertical_axes(
        self, wind: "xr.DataArray", height_in_name: float | None
    ) -> list["xr.DataArray"]:
        """The vertical coordinates that are the wind's own.

        A merge leaves every scalar coordinate on every variable. So scalars count only for a wind
        that has no vertical dimension and states no height, and not if only others list them.
        """
        vertical = [
            each
            for name, each in wind.coords.items()
            if self.roles.get(name) is Role.VERTICAL
            or (name not in self.roles and _is_no_height(each))
        ]
        if along := [each for each in vertical if set(each.dims) - self.row_dims]:
            return [each for each in along if "units" in each.attrs] or along
        if height_in_name or height_in(str(wind.attrs.get("long_name", ""))):
            return []
        own = [each for each in vertical if each.name in coordinates_listed_by(wind)]
        return own or [each for each in vertical if each.name not in self.listed]

    def _height_m(self, axes: list["xr.DataArray"], chosen: Indices) -> float | None:
        heights = {
            each.name: height_m
            for each in axes
            if (height_m := _as_height_m(each.isel(chosen, missing_dims="ignore")))
        }
        if len(set(heights.values())) > 1:
            told = " and ".join(f'"{name}" at {each:g} m' for name, each in heights.items())
            warn(
                f"{self.source}: the wind has several heights, {told}, so none is used. Set "
                f"{self.settings.section}.wind_height_m"
            )
            return None
        return next(iter(heights.values()), None)


def coordinates_listed_by(variable: "xr.DataArray") -> list[str]:
    return str(variable.encoding.get("coordinates") or "").split()


def _as_height_m(coordinate: "xr.DataArray") -> float | None:
    """A vertical coordinate's value, if it is a height of a metre or more above the sea."""
    attrs = coordinate.attrs
    unit = find_unit("distance", str(attrs.get("units", "m")))
    if coordinate.dtype.kind not in "iuf" or coordinate.isnull().all() or _is_no_height(coordinate):
        return None
    is_depth = re.fullmatch("dept?h", str(attrs.get("standard_name", coordinate.name)).lower())
    sign = -1 if str(attrs.get("positive", "down" if is_depth else "up")).lower() == "down" else 1
    height_m = sign * float(coordinate.median()) * unit.size if unit else 0
    return height_m if height_m >= 1 else None


def _is_no_height(coordinate: "xr.DataArray") -> bool:
    """Whether a coordinate holds pressure or model levels, and not heights."""
    keys = ("units", "long_name", "standard_name")
    said = " ".join(str(coordinate.attrs.get(key, "")) for key in keys).strip()
    name = "" if "standard_name" in coordinate.attrs else str(coordinate.name)
    is_bare = name in ("level", "lev") and not said and coordinate.dtype.kind in "iuf"
    return bool(_NO_HEIGHT.search(f"{name} {said}".lower())) or bool(
        is_bare and np.isin(coordinate, PRESSURE_LEVELS_HPA).all()
    )


def labels_of(coordinate: "xr.DataArray") -> list[str]:
    """A coordinate's values, as the study's `select` gives them."""
    values = coordinate.to_numpy()
    if values.dtype.kind == "m":
        values = values / np.timedelta64(1, "h")
    if values.dtype.kind in "iuf":
        return [f"{each:g}" if each % 1 else f"{each:.0f}" for each in values]
    return [(each.decode() if isinstance(each, bytes) else str(each)).strip() for each in values]
