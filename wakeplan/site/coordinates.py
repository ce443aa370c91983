"""The sets of coordinates in a layout's table: a map's own, degrees, and x and y."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from wakeplan.errors import InputError
from wakeplan.notes import run_with_notes, warn
from wakeplan.site import degrees
from wakeplan.site.positions import Positions, in_degrees_if_known, in_studys_crs, metres_from
from wakeplan.site.projection import stated_crs
from wakeplan.site.tables.fields import Fields
from wakeplan.site.tables.table import quoted

#: The headings of the east and the north column of one set of coordinates.
Pair = tuple[str, str]
GEOMETRY, DEGREES, GRID = ("east", "north"), ("longitude", "latitude"), ("x", "y")
#: Two sets of coordinates agree if one fits the other within these limits, which allow for
#: rounding, another datum, and the scale and the north of a projection.
MOST_MISFIT_M, MOST_SHIFT_M, MOST_STRETCH, MOST_TURN_DEG = 50, 250, 0.02, 5


def pairs_in(fields: Fields) -> list[Pair]:
    """The sets of coordinates that a table has, with the one to use first.

    A set that the study names is preferred, then a map's own, and then degrees, which also say
    where the site is and where true north is.
    """
    pairs = [pair for pair in (GEOMETRY, DEGREES, GRID) if all(map(fields.find, pair))]
    if not pairs:
        raise InputError(
            f"{fields.table.source}: no coordinates among the columns "
            f"{fields.table.listed_headers}. Name them in tables.layout.columns, as x and y in "
            "metres or as latitude and longitude"
        )

    def rank(pair: Pair) -> tuple[bool, bool]:
        is_placeholder = (
            pair == DEGREES and len({*fields.texts(pair[0]), *fields.texts(pair[1])}) <= 2
        )
        return not set(pair) & set(fields.settings.chosen_headers), is_placeholder

    return sorted(pairs, key=rank)


def positions_in(
    fields: Fields, pair: Pair, names: list[str], map_crs: str | None, study_crs: str | None
) -> Positions:
    """Read a layout's positions from one pair of columns, with the file's projection."""
    table = fields.table
    if pair == DEGREES:
        east, north = (degrees.degrees_of(fields, key) for key in pair)
        return Positions(table.source, names, east, north, in_degrees=True)
    if pair == GEOMETRY:
        east, north = (np.array(fields.require(key).cells, float) for key in pair)
        in_degrees = not map_crs and (np.abs(east) <= 360).all() and (np.abs(north) <= 90).all()
        if not (in_degrees or map_crs or study_crs):
            raise InputError(
                f"{table.source}: its points are not in degrees, and it names no projection. Set "
                "farm.crs, as in EPSG:32631"
            )
        return Positions(table.source, names, east, north, bool(in_degrees), map_crs)
    east, north = (fields.numbers(key, required=True, large=True) for key in pair)
    crs = None if study_crs else _stated_crs(fields, north.mean() if len(north) else 0)
    return Positions(table.source, names, east, north, False, crs, fields.unit("x") is not None)


def _stated_crs(fields: Fields, northing_m: float) -> str | None:
    columns = [fields.require(key) for key in GRID]
    texts = [text for each in columns for text in (each.header, each.stated_unit, each.legend)]
    if marker := fields.find("crs"):
        kind = "UTM" if "utm" in marker.header.lower() else "EPSG"
        texts += [
            f"{kind} {text}" if text[:1].isdigit() else f"crs {text}"
            for text in set(marker.texts())
            if text
        ]
    return stated_crs([*texts, *fields.table.clauses], northing_m, fields.table.source)


def warn_if_pairs_disagree(
    fields: Fields, pairs: list[Pair], read: Callable[[Pair], Positions], study_crs: str | None
) -> None:
    """Warn if a layout's other sets of coordinates place the turbines elsewhere than the first.

    A set that can't be read is not compared.
    """

    def placed(pair: Pair) -> Positions:
        own = read(pair)
        return in_degrees_if_known(in_studys_crs(own, study_crs) if study_crs else own)

    for pair in pairs[1:] if len(fields.table) > 1 else ():
        with suppress(InputError):
            used, spare = (run_with_notes(placed, each)[0] for each in (pairs[0], pair))
            if difference := _difference(used, spare):
                first, other = (
                    "its points"
                    if each == GEOMETRY
                    else quoted(fields.require(key).header for key in each)
                    for each in (pairs[0], pair)
                )
                warn(
                    f"{used.source}: its two sets of coordinates disagree. By {first}, which are "
                    f"used, {difference[0]}; by {other}, {difference[1]}. Correct the file, or "
                    "name the right pair in tables.layout.columns"
                )


def _difference(used: Positions, spare: Positions) -> tuple[str, str] | None:
    """Describe where two sets of turbine positions differ most, as a phrase for each set.

    Gives None if they agree.
    """
    known = next((each for each in (used, spare) if each.in_degrees), used)
    centre = float(known.north[0]), float(known.east[0])

    def on_plane(each: Positions) -> np.ndarray:
        """The positions in metres, as complex numbers: east + i north."""
        x_m, y_m = (
            metres_from(centre, each.north, each.east)
            if each.in_degrees
            else (each.east, each.north)
        )
        return x_m + 1j * y_m

    first, second = on_plane(used), on_plane(spare)
    one, other = first - first.mean(), second - second.mean()
    least_spread_m = np.abs([one, other]).max(axis=1).min()
    if not 1 < least_spread_m < np.inf:  # a column of placeholders
        return None
    fit = np.vdot(one, other) / np.vdot(one, one)  # the stretch and the turn that fit best
    misfit_m = np.abs(other - fit * one)
    is_alike = abs(abs(fit) - 1) <= MOST_STRETCH and abs(np.angle(fit, deg=True)) <= MOST_TURN_DEG
    if not is_alike or misfit_m.max() > MOST_MISFIT_M:
        at = int(misfit_m.argmax())
        beside = int(np.where(np.arange(len(one)) == at, np.inf, np.abs(one - one[at])).argmin())
        ways = [
            f"{abs(way):,.0f} m at {(90 - np.angle(way, deg=True)) % 360:.0f} degrees"
            for way in (one[beside] - one[at], other[beside] - other[at])
        ]
        return (
            f"the way from {used.names[at]} to {used.names[beside]} is {ways[0]}",
            f"it is {ways[1]}",
        )
    shift_m = abs(first.mean() - second.mean())
    if used.in_degrees and spare.in_degrees and shift_m > MOST_SHIFT_M:
        place = f"{used.north.mean():.3f} north, {used.east.mean():.3f} east"
        return f"the farm is at {place}", f"it is {shift_m:,.0f} m from there"
    return None
