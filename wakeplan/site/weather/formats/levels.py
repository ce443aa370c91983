"""A NetCDF variable's further dimensions: heights, depths, pressure levels and stations."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from wakeplan.errors import InputError
from wakeplan.notes import assume, warn
from wakeplan.site.tables.table import Column
from wakeplan.site.tables.units import find_unit
from wakeplan.site.weather.settings import WeatherSettings
from wakeplan.site.weather.vocabulary import (
    MEMBER_NAMES,
    PRESSURE_LEVELS_HPA,
    WIND,
    flagged_by,
    meaning_of,
)

if TYPE_CHECKING:
    import xarray as xr

_UPWARD = re.compile(r"(height|level|lev|z|alt|altitude|heightaboveground)_?\d?")
_DOWNWARD = re.compile(r"depth|deph")
_NO_HEIGHT = re.compile(
    r"pressure|plev|isobaric|hybrid|sigma|model.level|\b(h?pa|mb|mbar|millibars?)\b"
)
_LEGEND_KEYS = ("long_name", "description", "comment")
_HEIGHT_KEYS = ("height", "sensor_height", "measurement_height", "height_above_sea_level")


@dataclass(frozen=True, eq=False)
class Series:
    variable: str
    header: str
    #: (run, time)
    values: np.ndarray
    attrs: dict[Any, Any]

    def described(self, column: Column) -> Column:
        attrs = self.attrs
        words = [str(attrs[key]) for key in _LEGEND_KEYS if key in attrs]
        heights = [str(attrs[key]).strip() for key in _HEIGHT_KEYS if key in attrs]
        words += [f"at {each}{' m' * each[-1:].isdigit()}" for each in heights]
        name = str(attrs.get("standard_name", "")).strip()
        return replace(
            column,
            stated_unit=str(attrs.get("units", attrs.get("unit", ""))),
            legend=". ".join(words),
            standard_name="" if name in ("unknown", "-") else name,
        )


def is_vertical(name: str) -> bool:
    return bool(_UPWARD.fullmatch(name.lower()) or _DOWNWARD.fullmatch(name.lower()))


def selected(dataset: "xr.Dataset", settings: WeatherSettings, source: str) -> "xr.Dataset":
    """At the values that `select` names; at that index, along a dimension that has none."""
    for name, wanted in settings.select.items():
        if name not in dataset.dims and (name not in dataset.variables or dataset[name].ndim != 1):
            assume(f'{source} does not vary along "{name}", which {settings.section}.select names.')
            continue
        labels = _labels(dataset[name])
        try:
            wanted = wanted if wanted in labels else f"{float(wanted):g}"
            dataset = dataset.isel({dataset[name].dims[0]: labels.index(wanted)})
        except ValueError:
            raise InputError(
                f'{source}: "{name}" has no value {wanted}. Set {settings.section}.select.{name} '
                f"to one of: {', '.join(labels[:16])}"
            ) from None
    return dataset


def series_of(
    weather: "xr.Dataset", times: "xr.DataArray", source: str, settings: WeatherSettings
) -> tuple[list[Series], list[str]]:
    """Each variable, wind once for each height; and what can't be used, with the reason."""
    found, left_out = [], []
    flags = {flagged_by(str(name)): name for name in weather.data_vars}
    for name, variable in weather.data_vars.items():
        if flagged_by(str(name)):
            continue
        variable = _final_data(variable)
        names = (variable.attrs.get("standard_name", ""), name, variable.attrs.get("long_name", ""))
        meaning = next(filter(None, (meaning_of(str(each)) for each in names)), None)
        is_wind = bool(meaning and meaning.quantity in WIND) or name in (
            getattr(settings.columns, each) for each in WIND
        )
        aloft = _pressure_coordinate(variable) if is_wind else None
        if aloft and aloft not in settings.select:
            left_out.append(
                f'"{name}" is on pressure or model levels, which are not heights (to use one, set '
                f"{settings.section}.select.{aloft} and {settings.section}.wind_height_m)"
            )
            continue
        if aloft and "wind_height_m" not in settings.model_fields_set:
            warn(f'{source}: "{aloft}" is no height. Set {settings.section}.wind_height_m')
        has_heights = is_wind and not aloft and not (meaning and meaning.height_m)
        for place, height_m in _places(variable, weather, times, has_heights, source, settings):
            header = f"{name}_{height_m:g}m" if height_m else str(name)
            found.append(
                Series(str(name), header, _runs(variable.isel(place), times), variable.attrs)
            )
            if (own := flags.get(re.sub(r"[\W_]", "", str(name).lower()))) is not None:
                flag = weather[own].isel(place, missing_dims="ignore")
                found.append(Series(str(own), f"{header}_qc", _meanings(flag, times), {}))
    return found, left_out


def _places(
    variable: "xr.DataArray",
    weather: "xr.Dataset",
    times: "xr.DataArray",
    has_heights: bool,
    source: str,
    settings: WeatherSettings,
) -> Iterator[tuple[dict[Hashable, int], float | None]]:
    """Where along its further dimensions it has data, and the height there."""
    further = [dim for dim in variable.dims if dim not in times.dims and dim not in MEMBER_NAMES]
    places: list[dict[Hashable, int]] = [{}]
    for dim in further:
        has_data = variable.notnull().any([each for each in variable.dims if each != dim])
        indices = np.flatnonzero(has_data).tolist() or [0]
        heights = [_height_m(variable.isel({dim: at})) if has_heights else None for at in indices]
        if len(indices) > 1 and len(set(filter(None, heights))) < len(indices):
            labelled = (each for each in weather.coords.values() if each.dims == (dim,))
            label = weather[dim] if dim in weather.coords else next(labelled, weather[dim])
            choices = np.array(_labels(label))[indices[:16]]
            raise InputError(
                f'{source}: "{variable.name}" varies along "{dim}" as well as time. Set '
                f"{settings.section}.select.{label.name} to one of: {', '.join(choices)}"
            )
        places = [place | {dim: at} for place in places for at in indices]
    for place in places:
        yield place, _height_m(variable.isel(place)) if has_heights else None


def _height_m(variable: "xr.DataArray") -> float | None:
    # xarray hands every scalar coordinate to every variable, so the file's own list decides.
    own = str(variable.encoding.get("coordinates") or "").split()
    vertical = [each for name, each in variable.coords.items() if is_vertical(str(name))]
    for each in sorted(vertical, key=lambda each: (each.name not in own, each.name == "DEPTH")):
        if each.dtype.kind not in "iuf" or each.isnull().all():
            continue
        unit = find_unit("distance", str(each.attrs.get("units", "m")))
        usual = "down" if _DOWNWARD.fullmatch(str(each.name).lower()) else "up"
        sign = -1 if each.attrs.get("positive", usual) == "down" else 1
        height_m = sign * float(each.median()) * unit.size if unit else 0
        return height_m if height_m >= 1 else None
    return None


def _pressure_coordinate(variable: "xr.DataArray") -> str | None:
    for name, each in variable.coords.items():
        said = " ".join(
            str(each.attrs.get(key, "")) for key in ("units", "long_name", "standard_name")
        )
        is_bare = str(name) in ("level", "lev") and not said.strip() and each.dtype.kind in "iuf"
        if _NO_HEIGHT.search(f"{name} {said}".lower()) or (
            is_bare and np.isin(each, PRESSURE_LEVELS_HPA).all()
        ):
            return str(name)
    return None


def _final_data(variable: "xr.DataArray") -> "xr.DataArray":
    """ERA5 has final and preliminary data, each NaN where the other is not."""
    if "expver" not in variable.dims:
        return variable
    final, *later = (variable.sel(expver=each) for each in sorted(variable["expver"].values))
    for preliminary in later:
        final = final.fillna(preliminary)
    return final.assign_attrs(variable.attrs)


def _runs(variable: "xr.DataArray", times: "xr.DataArray") -> np.ndarray:
    whole = variable.variable.set_dims(dict(variable.sizes) | dict(times.sizes))
    return whole.transpose(..., *times.dims).to_numpy().reshape(-1, times.size)


def _meanings(flag: "xr.DataArray", times: "xr.DataArray") -> np.ndarray:
    """A flag's values, as the words that its attributes give them."""
    values = _runs(flag, times)
    words = values.astype(object)
    meanings = str(flag.attrs.get("flag_meanings", "")).split()
    for value, meaning in zip(np.ravel(flag.attrs.get("flag_values", [])), meanings, strict=False):
        words[values == value] = meaning
    return words


def _labels(coordinate: "xr.DataArray") -> list[str]:
    values = coordinate.to_numpy()
    if values.dtype.kind == "m":
        values = values / np.timedelta64(1, "h")
    if values.dtype.kind in "iuf":
        return [f"{each:g}" if each % 1 else f"{each:.0f}" for each in values]
    return [(each.decode() if isinstance(each, bytes) else str(each)).strip() for each in values]
