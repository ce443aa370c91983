"""Checks that a weather column's values are plausible for its quantity, even in a short file."""

import re

import numpy as np

from wakeplan.arrays import Bools, Floats
from wakeplan.errors import InputError
from wakeplan.notes import counted, warn
from wakeplan.site.tables.table import Column, Table
from wakeplan.site.tables.units import find_unit, usual_unit
from wakeplan.site.weather.columns import Measured
from wakeplan.site.weather.vocabulary import DIMENSION_OF, flagged_by

SHORTEST_PERIOD_S = 1.0
#: Each quantity's usual mean, and its highest possible mean over a storm, a month and a year.
MEANS = {"wind_speed": (7.5, 45, 17, 13), "wave_height": (1.5, 20, 6.5, 4.2)}
#: A short record with a mean above this is more likely in another unit than a storm.
DOUBTFUL_MEAN = {"wind_speed": 25, "wave_height": 9}
OTHER_UNITS = {"wind_speed": ("km/h", "knots", "0.1 m/s"), "wave_height": ("ft", "0.1 m", "cm")}
#: A spike is a value over SPIKE_TIMES times both its neighbours, and over SPIKE_RISE above them in
#: SI units.
SPIKE_TIMES = 3
SPIKE_RISE = {"speed": 15, "length": 3, "period": 8}

_BAD = re.compile(
    r"(?<!no[_ -])(?<!not[_ -])(bad|fail|suspect|invalid|reject|erro|question|spike|missing)|"
    r"not[_ -](good|ok|valid)",
    re.IGNORECASE,
)


def check_unit(measured: Measured, values: Floats, source: str, key: str) -> None:
    """Warn or raise if a column that states no unit has values that suggest an unusual one."""
    known, quantity = values[~np.isnan(values)], measured.quantity
    start, is_long = f'{source}: column "{measured.column.header}"', len(known) >= 24 * 28
    if not len(known):
        return
    if quantity == "wind_direction":
        _check_angles(known, start, key, is_long)
        return
    if quantity == "visibility" and 0 < known.max() < 100:
        raise InputError(
            f"{start} never passes {known.max():g}, too little for metres. Set {key}: km (or "
            "nautical miles, miles or m)"
        )
    if quantity in ("wind_u", "wind_v"):  # a component holds half the wind's square
        known, quantity = np.sqrt(2) * np.abs(known), "wind_speed"
    if quantity not in MEANS:
        return
    usual, in_storm, in_month, in_year = MEANS[quantity]
    dimension, mean = DIMENSION_OF[quantity], known.mean()
    sizes = {
        name: unit.size for name in OTHER_UNITS[quantity] if (unit := find_unit(dimension, name))
    }
    likeliest, *others = sorted(
        sizes, key=lambda name: abs(np.log(max(mean, 1) * sizes[name] / usual))
    )
    said = f"{start} averages {mean:.0f}"
    remedy = f"If it is in {likeliest} (or {' or '.join(others)}), set {key}: {likeliest}"
    is_varied = is_long and known.std() > 0.1 * mean and quantity == measured.quantity
    highest = (in_year if len(known) >= 24 * 360 else in_month) if is_varied else in_storm
    if mean > highest and len(known) > 1:
        raise InputError(f"{said}, too high for {usual_unit(dimension).name}. {remedy}")
    if mean > DOUBTFUL_MEAN[quantity]:
        warn(f"{said} {usual_unit(dimension).name}, as only a storm does. {remedy}")


def without_tiny_periods(periods: Floats, table: Table, column: Column) -> Floats:
    """Read wave periods under `SHORTEST_PERIOD_S` as missing, or the whole column if most are.

    Buoys write 0 in a calm, and ERA5's rain is called tp, like the peak period.
    """
    is_tiny = (periods >= 0) & (periods < SHORTEST_PERIOD_S)
    if not is_tiny.any():
        return periods
    is_other = is_tiny.sum() > np.isfinite(periods).sum() / 2
    warn(
        f'{table.source}: column "{column.header}" is under {SHORTEST_PERIOD_S:g} s in '
        f"{counted(is_tiny.sum(), 'row')}, which is too short for a wave period; "
        + ("the column is not used" if is_other else "read as missing")
    )
    return np.where(is_tiny | is_other, np.nan, periods)


def without_spikes(values: Floats, table: Table, measured: Measured) -> Floats:
    """A weather column's values, with NaN where the file's quality flags mark them as faulty.

    A value is faulty if its flag says so, or if it is a spike and its flag is not the usual one.
    A spike with no flag is kept, with a warning unless it is a wave period.
    """
    header, dimension = measured.column.header, DIMENSION_OF[measured.quantity]
    spikes, dropped = _spikes(np.abs(values), dimension), np.zeros(len(values), bool)
    for flag in flags_of(table, measured):
        marks, mark_of, counts = np.unique(flag.texts(), return_inverse=True, return_counts=True)
        is_bad = np.array([bool(_BAD.search(each)) for each in marks])[mark_of]
        is_odd = (mark_of != counts.argmax()) & ~is_bad & ~is_bad[mark_of == counts.argmax()].any()
        left_out = (is_bad | (is_odd & spikes)) & ~np.isnan(values)
        if left_out.any():
            warn(
                f'{table.place(left_out.argmax())}: "{flag.header}" flags '
                f'{counted(left_out.sum(), "value")} of "{header}"; read as missing'
            )
        if (kept := is_odd & ~spikes & ~np.isnan(values)).any():
            warn(
                f'{table.place(kept.argmax())}: "{flag.header}" is '
                f'"{marks[mark_of[kept.argmax()]]}", '
                f'where most rows have "{marks[counts.argmax()]}". Such rows are used unless they '
                "spike; leave their values blank if the flag means that they are bad"
            )
        dropped |= left_out
    if (unflagged := spikes & ~dropped).any() and dimension != "period":
        warn(
            f'{table.place(unflagged.argmax())}: "{header}" jumps to over {SPIKE_TIMES} times the '
            f"values on either side ({counted(unflagged.sum(), 'such row')}). If that is a fault "
            "of the sensor, leave it blank"
        )
    return np.where(dropped, np.nan, values)


def flags_of(table: Table, measured: Measured) -> list[Column]:
    """The columns of quality flags that apply to the `measured` column, or to whole rows."""
    names = ("", measured.name, measured.name.replace("_", ""))
    return [each for each in table.columns if flagged_by(each.header) in names]


def _spikes(values: Floats, dimension: str) -> Bools:
    rows, spikes = np.flatnonzero(~np.isnan(values)), np.zeros(len(values), bool)
    if dimension in SPIKE_RISE and len(rows) > 2:
        known = np.pad(values[rows], 1, mode="reflect")
        beside = np.maximum(known[:-2], known[2:])
        spikes[rows] = known[1:-1] > np.maximum(
            SPIKE_TIMES * beside, beside + SPIKE_RISE[dimension]
        )
    return spikes


def _check_angles(known: Floats, start: str, key: str, is_long: bool) -> None:
    most, are_whole = np.abs(known).max(), (known % 1 == 0).all()
    if most < 6.3 and (np.ptp(known) > 3 or not are_whole):
        doubt = f"{start} never passes {most:.2f}, which looks like radians. "
        doubt += f"Set {key}: radians (or degrees)"
        if is_long and np.ptp(known) > 3:
            raise InputError(doubt)
        warn(doubt)
    elif most <= 36 and are_whole and np.ptp(known) > 18 and len(known) >= 24:
        warn(
            f"{start} never passes {most:g}. If it counts tens of degrees, set {key}: tens of "
            "degrees"
        )
