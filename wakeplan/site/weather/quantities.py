"""Deriving the quantities of the weather record from a sheet's columns."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.site.tables.table import Column, quoted
from wakeplan.site.weather.columns import NAMED, Measured, only_one
from wakeplan.site.weather.heights import height_of_rest
from wakeplan.site.weather.profile import height_factor
from wakeplan.site.weather.sense import flags_of
from wakeplan.site.weather.settings import WeatherSettings
from wakeplan.site.weather.sheet import Sheet
from wakeplan.site.weather.values import values_of

#: The ratio of the peak period to each kind of period, in a JONSWAP sea with a peak enhancement of
#: 3.3.
PEAK_PERIOD_RATIO = {
    "peak_period": 1.0,
    "primary_wave_period": 1.0,
    "energy_period": 1.107,
    "mean_period": 1.199,
    "zero_crossing_period": 1.286,
}
#: A direction contradicts u and v if it is further than this from them in most hours with wind.
MOST_VEER_DEG = 30
#: The columns that give a wind's speed or direction: one that holds it, or the two of u and v.
Wind = tuple[Measured, ...]


@dataclass(frozen=True, eq=False)
class Quantity:
    """The values of one field of `Weather` in each row of a sheet, and how they were derived."""

    values: Floats
    origin: str
    columns: list[Column]
    #: What to tell the user if these values are used.
    assumption: str = ""


@dataclass(eq=False)
class Quantities:
    sheet: Sheet
    columns: list[Measured]
    settings: WeatherSettings
    hub_m: float
    _read: dict[Measured, tuple[Floats, str]] = field(default_factory=dict)

    def by_field(self) -> dict[str, Iterator[Quantity]]:
        """The candidates for each field of `Weather`: the best first, then those to fill gaps."""
        return {
            "wind_speed_10m": self._speeds(10.0),
            "wind_speed_hub": self._speeds(self.hub_m),
            "wind_direction_deg": self._directions(),
            "wave_height_m": self._scaled({"wave_height": 1.0}),
            "peak_period_s": self._scaled(PEAK_PERIOD_RATIO),
            "visibility_m": self._scaled({"visibility": 1.0}),
        }

    def _values(self, measured: Measured) -> Floats:
        if measured not in self._read:
            self._read[measured] = values_of(measured, self.sheet.table, self.settings)
        return self._read[measured][0]

    def _quantity(self, values: Floats, used: Wind, how: str = "") -> Quantity:
        names = " and ".join(f'"{each.column.header}"' for each in used)
        flags = [flag for each in used for flag in flags_of(self.sheet.table, each)]
        origin = f"{names} in {self._read[used[0]][1]}{how}"
        return Quantity(values, origin, [each.column for each in used] + flags)

    def _speeds(self, to_m: float) -> Iterator[Quantity]:
        settings, sheet = self.settings, self.sheet
        for height_m, used in self._levels("wind_speed", to_m):
            # Forecast models leave the heights that they lack as empty columns.
            if np.isnan(speed := self._speed(used)).all():
                continue
            caution = sheet.publisher.height_caution
            from_m = height_m or height_of_rest(
                sheet.table, used[0].column.header, settings, caution
            )
            factor = height_factor(from_m, to_m, settings)
            scaled = f", times {factor:.4f} ({settings.profile} law)" if factor != 1 else ""
            yield self._quantity(speed.round(5) * factor, used, f" at {from_m:g} m{scaled}")

    def _directions(self) -> Iterator[Quantity]:
        levels = [used for _, used in self._levels("wind_direction", self.hub_m)]
        for spare in levels[1:]:  # one that is never needed may still cast doubt on u and v
            with suppress(InputError):
                self._uncontradicted(spare)
        for used in map(self._uncontradicted, levels):
            turn_deg = self._grid_north_deg(used[0]) if len(used) == 2 else 0
            turned = f", turned {turn_deg:.1f} degrees to true north" * (abs(turn_deg) >= 0.05)
            yield self._quantity(self._direction(used).round(4) % 360, used, turned)

    def _scaled(self, ratios: dict[str, float]) -> Iterator[Quantity]:
        """Each quantity in `ratios` that the sheet has, times its ratio to the quantity wanted."""
        for quantity, ratio in ratios.items():
            if candidates := [each for each in self.columns if each.quantity == quantity]:
                measured = only_one(candidates, self.sheet, self.settings.section)
                scaled = f", the {quantity.replace('_', ' ')}, times {ratio}" if ratio != 1 else ""
                found = self._quantity(self._values(measured).round(5) * ratio, (measured,), scaled)
                yield replace(found, assumption=self._model_assumption(measured))

    def _model_assumption(self, measured: Measured) -> str:
        """The assumption to report if a period's kind depends on a wave model that is not named."""
        models = self.sheet.publisher.models_that_redefine(measured.name)
        if not models or measured.member.model or measured.known_by == NAMED:
            return ""
        return (
            f'{self.sheet.table.source} does not name its wave model, so "{measured.name}" is '
            f"taken to be the {measured.quantity.replace('_', ' ')}, and the peak period to be "
            f"{PEAK_PERIOD_RATIO[measured.quantity]} times that. In {', '.join(models)} it is the "
            f"peak period already: for those, set {self.settings.section}.columns.peak_period: "
            f"{measured.name}."
        )

    def _speed(self, used: Wind) -> Floats:
        return np.hypot.reduce([self._values(each) for each in used], initial=0.0)

    def _direction(self, used: Wind) -> Floats:
        first, *north = map(self._values, used)
        if not north:
            return first
        return np.degrees(np.arctan2(-first, -north[0])) + self._grid_north_deg(used[0])

    def _grid_north_deg(self, east: Measured) -> float:
        """The angle in degrees that turns a wind from its grid's north to true north.

        Gives 0, with a warning, if the wind may follow a grid that the file does not describe.
        """
        column = east.column
        names_its_grid = not column.variable and re.match(
            "x_wind(?!v)", column.standard_name or east.name
        )
        if not (names_its_grid or math.isnan(column.grid_north_deg)):
            return column.grid_north_deg
        warn(
            f'{self.sheet.table.source}: "{column.variable or column.header}" is taken to point '
            "true east, but may follow the model's grid, and the file does not say how to turn it. "
            "Give a file with the wind's direction, or with x_wind and its grid mapping"
        )
        return 0

    def _levels(self, quantity: str, near_m: float) -> list[tuple[float | None, Wind]]:
        """The heights and columns that give a wind `quantity`, the nearest to `near_m` first.

        The height is None where the columns state none.
        """
        direct = [(height, (each,)) for height, each in self._by_height(quantity).items()]
        is_named = any(used[0].known_by == NAMED for _, used in direct)
        levels: list[tuple[float | None, Wind]] = [
            *direct,
            *([] if is_named else self._components().items()),
        ]
        settings, stated = self.settings, {height for height, _ in levels}
        is_overruled = settings.gives_wind_height and not stated & {None, settings.wind_height_m}
        if stated and is_overruled and quantity == "wind_speed":
            warn(
                f"{self.sheet.table.source}: the file gives its wind's height, so "
                f"{settings.section}.wind_height_m is not used"
            )

        def distance(level: tuple[float | None, Wind]) -> tuple[float, bool]:
            height_m = level[0] or (settings.gives_wind_height and settings.wind_height_m)
            return abs(math.log(height_m / near_m)) if height_m else math.inf, level[0] is None

        return sorted(levels, key=distance)

    def _by_height(self, quantity: str) -> dict[float | None, Measured]:
        found: dict[float | None, list[Measured]] = {}
        for each in (each for each in self.columns if each.quantity == quantity):
            found.setdefault(each.height_m or (self.hub_m if each.at_hub else None), []).append(
                each
            )
        section = self.settings.section
        return {height: only_one(alike, self.sheet, section) for height, alike in found.items()}

    def _components(self) -> dict[float | None, Wind]:
        east, north = self._by_height("wind_u"), self._by_height("wind_v")
        return {height: (east[height], north[height]) for height in east if height in north}

    def _uncontradicted(self, used: Wind) -> Wind:
        """The columns to take the wind direction from: `used`, or u and v if they contradict it.

        A direction column that the study names is kept even then.
        """
        components = self._components()
        pair = components.get(used[0].height_m) or next(iter(components.values()), None)
        if len(used) == 2 or pair is None:
            return used
        apart = np.abs((self._direction(used) - self._direction(pair) + 180) % 360 - 180)
        apart = apart[(self._speed(pair) > 2) & ~np.isnan(apart)]  # slower ones may be currents
        if not len(apart) or np.median(apart) <= MOST_VEER_DEG:
            return used
        is_named = used[0].known_by == NAMED
        key = f"{self.settings.section}.columns.wind_direction"
        warn(
            f'{self.sheet.table.source}: column "{used[0].column.header}" is '
            f"{np.median(apart):.0f} "
            f"degrees from the wind that {quoted(each.column.header for each in pair)} give. "
            + (
                f"It is used because of {key}"
                if is_named
                else f"The u and v columns are used. To use the direction column, name it in {key}"
            )
        )
        return used if is_named else pair
