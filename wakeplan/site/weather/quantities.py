"""From a sheet's columns to the five quantities of the weather record."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.notes import assume, warn
from wakeplan.site.weather.columns import Measured, only_one, values_of
from wakeplan.site.weather.profile import height_factor
from wakeplan.site.weather.settings import WeatherSettings
from wakeplan.site.weather.sheet import Sheet

#: Peak period over each other period, in a JONSWAP sea with a peak enhancement of 3.3.
PEAK_PERIOD_RATIO = {
    "peak_period": 1.0,
    "energy_period": 1.107,
    "mean_period": 1.199,
    "zero_crossing_period": 1.286,
}


@dataclass(frozen=True, eq=False)
class Quantity:
    """One field of `Weather` for each row of a sheet, and how it was come by."""

    name: str
    values: Floats
    origin: str


@dataclass(frozen=True, eq=False)
class _Level:
    """Wind speed, or direction, at one height."""

    height_m: float
    columns: tuple[Measured, ...]  # the quantity itself, or u and v


def quantities_of(
    sheet: Sheet, columns: list[Measured], settings: WeatherSettings, hub_height_m: float
) -> Iterator[Quantity]:
    read: dict[Measured, tuple[Floats, str]] = {}

    def values(measured: Measured) -> Floats:
        if measured not in read:
            read[measured] = values_of(measured, sheet.table, settings)
        return read[measured][0]

    def origin(*used: Measured) -> str:
        return " and ".join(f'"{each.column.header}"' for each in used) + f" in {read[used[0]][1]}"

    def nearest(quantity: str, height_m: float) -> _Level | None:
        levels = _levels(sheet, columns, quantity, settings, hub_height_m)
        levels.sort(key=lambda level: abs(math.log(level.height_m / height_m)))
        # Forecast models leave the heights that they lack as empty columns.
        return next((each for each in levels if not np.isnan(values(each.columns[0])).all()), None)

    for name, height_m in (("wind_speed_10m", 10.0), ("wind_speed_hub", hub_height_m)):
        if level := nearest("wind_speed", height_m):
            speed = np.hypot.reduce([values(each) for each in level.columns], initial=0.0)
            factor = height_factor(level.height_m, height_m, settings)
            scaled = f", times {factor:.4f} ({settings.profile} law)" if factor != 1 else ""
            told = f"{origin(*level.columns)} at {level.height_m:g} m{scaled}"
            yield Quantity(name, speed.round(5) * factor, told)

    if level := nearest("wind_direction", hub_height_m):
        first, *north = (values(each) for each in level.columns)
        direction = np.degrees(np.arctan2(-first, -north[0])) if north else first
        yield Quantity("wind_direction_deg", direction.round(4) % 360, origin(*level.columns))

    for quantity, ratio in {"wave_height": 1.0, **PEAK_PERIOD_RATIO}.items():
        candidates = [each for each in columns if each.quantity == quantity]
        if not candidates:
            continue
        measured = only_one(candidates, sheet.table, settings.section)
        known = values(measured).round(5)
        if np.isnan(known).all():
            continue
        if quantity == "wave_height":
            yield Quantity("wave_height_m", known, origin(measured))
            continue
        scaled = f", a {quantity.replace('_', ' ')}, times {ratio}" if ratio != 1 else ""
        yield Quantity("peak_period_s", known * ratio, origin(measured) + scaled)
        break


def _levels(
    sheet: Sheet, columns: list[Measured], quantity: str, settings: WeatherSettings, hub_m: float
) -> list[_Level]:
    def by_height(wanted: str) -> dict[float | None, Measured]:
        found: dict[float | None, list[Measured]] = {}
        for each in columns:
            if each.quantity == wanted:
                found.setdefault(each.height_m or (hub_m if each.at_hub else None), []).append(each)
        return {
            height: only_one(alike, sheet.table, settings.section)
            for height, alike in found.items()
        }

    direct, east, north = by_height(quantity), by_height("wind_u"), by_height("wind_v")
    levels: dict[float | None, tuple[Measured, ...]] = {h: (each,) for h, each in direct.items()}
    if getattr(settings.columns, quantity) is None or not direct:
        levels = {h: (east[h], north[h]) for h in east if h in north} | levels

    unstated = levels.pop(None, None)
    stated = {height: used for height, used in levels.items() if height is not None}
    is_given = settings.wind_height_m != WeatherSettings.model_fields["wind_height_m"].default
    if unstated and (is_given or not stated):
        stated = {settings.wind_height_m: unstated} | stated
        if quantity == "wind_speed":
            _note_unstated_height(sheet, settings)
    elif stated and quantity == "wind_speed" and is_given and settings.wind_height_m not in stated:
        warn(
            f"{sheet.table.source}: the file gives its wind's height, so "
            f"{settings.section}.wind_height_m is not used"
        )
    return [_Level(height, used) for height, used in stated.items()]


def _note_unstated_height(sheet: Sheet, settings: WeatherSettings) -> None:
    taken = f"wind is taken to be at {settings.wind_height_m:g} m"
    if sheet.height_caution and "wind_height_m" not in settings.model_fields_set:
        warn(
            f"{sheet.table.source}: {taken}, but {sheet.height_caution}. Set "
            f"{settings.section}.wind_height_m"
        )
    else:
        assume(f"Where a file gives no height, {taken} ({settings.section}.wind_height_m).")
