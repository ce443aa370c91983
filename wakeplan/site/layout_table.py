"""Layouts as tables: plain files, spreadsheets, WOMBAT's, and the points of a map."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.files import require_file
from wakeplan.notes import assume, mention, run_with_notes, some_of, warn
from wakeplan.site import coordinates, degrees, map_files
from wakeplan.site.archives import unpacked
from wakeplan.site.gis_files import gis_points, is_gis_file, with_companions
from wakeplan.site.point_kinds import PointKind, kinds_of_points
from wakeplan.site.positions import Positions, Substation
from wakeplan.site.tables.fields import Fields
from wakeplan.site.tables.headings import Heading, wanted_by
from wakeplan.site.tables.read import BINARY_TABLES, SMALL_TABLE_BYTES, only_file, table_of
from wakeplan.site.tables.settings import TableSettings
from wakeplan.site.tables.table import Table, frame_table
from wakeplan.site.tables.where import kept_rows
from wakeplan.site.text import decode

#: The usual headers of a column of names. Turbines that are named under one of these can't also be
#: referred to by their numbers.
PLAIN_NAMES = Heading("name turbine turbine_name turbine_id id wtg wtg_id label")
_OF_A_PROJECTION = (
    r"\b(utm\W*(zone\W*)?(\d\d? ?[a-z]?)?|epsg\W*\d+|etrs.?89|wgs.?84|ed.?50|nad.?83|"
    r"osgb.?(36)?|bng|coord(inate)?s?|pos(ition)?)(?![a-z\d])"
)
_POSITION = r"coordinat|position|easting|northing|\b[xy]\b"
HEADINGS = degrees.HEADINGS | {
    "name": Heading(
        f"{PLAIN_NAMES.names} wind_turbine_name wind_turbine_id wind_turbine wtg_name turbine_no "
        "turbine_number wtg_no wtg_number asset_id asset_name structure_id identifier case_id "
        "anzeige_name_der_einheit",
        matters=True,
    ),
    "x": Heading("x easting east", "distance", _POSITION, _OF_A_PROJECTION),
    "y": Heading("y northing north", "distance", _POSITION, _OF_A_PROJECTION),
    "crs": Heading("crs epsg srid projection utm_zone"),
    "type": Heading("type feature_type structure_type asset_type object_type kind category"),
    "substation": Heading("substation_id"),
    "turbine_type": Heading("turbine_type"),
    "hub_height": Heading(
        "hub_height t_hh", "distance", "hub", r"\b(a?msl|lat|agl|asl)\b", matters=True
    ),
    "rotor_diameter": Heading("rotor_diameter t_rd rotor", "distance", "rotor"),
    "rated_power": Heading(
        "rated_power t_cap rating rated_capacity capacity power bruttoleistung_der_einheit", "power"
    ),
    "project": Heading("p_name project wind_farm"),
}
#: The columns that the points of a map have beside their properties.
MAP_HEADINGS = {
    "east": Heading(map_files.EAST.replace(" ", "_")),
    "north": Heading(map_files.NORTH.replace(" ", "_")),
    "layer": Heading(map_files.LAYER.replace(" ", "_")),
    "folder": Heading(map_files.FOLDER.replace(" ", "_")),
}
#: What the US turbine database writes for no data.
UNKNOWN_SIZE = -9999


class LayoutSettings(TableSettings):
    """The study's `tables.layout` section: how to read a layout that is a table or a map."""

    key, headings = "tables.layout", HEADINGS


@dataclass(frozen=True, eq=False)
class LayoutRows:
    positions: Positions
    #: Each turbine's type name and sizes. Where the file gives none, a name is blank and a size
    #: NaN.
    type_names: list[str]
    hub_heights_m: Floats
    rotor_diameters_m: Floats
    rated_powers_kw: Floats
    is_wombat: bool


def read_layout_table(path: Path, settings: LayoutSettings, crs: str | None) -> LayoutRows:
    """Read the turbines and the substations in a layout file. `crs` is the study's `farm.crs`."""
    table, map_crs = _table(path, settings)
    every_point = Fields(kept_rows(table, settings), HEADINGS | MAP_HEADINGS, settings)
    kinds = np.array(kinds_of_points(every_point), object)
    fields = every_point.rows(kinds == PointKind.TURBINE)
    for key in ("project", "layer"):
        if len(groups := dict.fromkeys(filter(None, fields.texts(key)))) > 1:
            warn(
                f"{path} holds {len(groups)} {key}s of turbines ({some_of([*groups], 5)}), and all "
                f"count as one farm. If they are not, keep one with tables.layout.where: "
                f"{{{fields.require(key).header}: ...}}"
            )
    pairs = coordinates.pairs_in(fields)
    names, were_numbered = _names(fields)
    read = partial(coordinates.positions_in, map_crs=map_crs, study_crs=crs)
    positions = read(fields, pairs[0], names)
    coordinates.warn_if_pairs_disagree(fields, pairs, lambda pair: read(fields, pair, names), crs)
    substations = _other_points(every_point, kinds, lambda row: read(row, pairs[0], [""]))
    hubs = fields.numbers("hub_height")
    replace(fields, headings=_headings_read(pairs[0])).note_unused()
    return LayoutRows(
        replace(positions, were_numbered=were_numbered, substations=substations),
        fields.texts("turbine_type"),
        np.where(hubs == UNKNOWN_SIZE, np.nan, hubs),
        _sizes(fields, "rotor_diameter"),
        _sizes(fields, "rated_power"),
        is_wombat="subassembly" in table.headers,
    )


def _headings_read(pair: coordinates.Pair) -> dict[str, Heading]:
    """The layout's headings, without those of the pairs of coordinates that are not used."""
    of_pairs = {coordinates.DEGREES: [*degrees.HEADINGS], coordinates.GRID: ["x", "y", "crs"]}
    spare = {key for other, keys in of_pairs.items() if other != pair for key in keys}
    return {key: each for key, each in (HEADINGS | MAP_HEADINGS).items() if key not in spare}


def _table(path: Path, settings: LayoutSettings) -> tuple[Table, str | None]:
    """A file's rows or points, and the projection that a map names."""
    require_file(path, SMALL_TABLE_BYTES)
    content, wanted = path.read_bytes(), wanted_by(HEADINGS | MAP_HEADINGS, settings.chosen_headers)
    if is_gis_file(content):
        files = with_companions(path, SMALL_TABLE_BYTES)
    else:
        files = unpacked(content, str(path), SMALL_TABLE_BYTES)
    if any(is_gis_file(data) for _, data in files):
        source, points = str(path), gis_points(files, str(path), settings.sheet)
    else:
        data, source = only_file(files, path)
        text = "" if data.startswith(BINARY_TABLES) else decode(data, source).lstrip()
        if re.match(r'\{\s*"', text):
            points = map_files.geojson_points(text, source)
        elif text.startswith("<") and "<kml" in text[:2000]:
            points = map_files.kml_points(text, source)
        else:
            return table_of(data, source, wanted, settings), None
        if settings.sheet:
            mention(f"{source} has no sheets, so tables.layout.sheet is not used.")
    return replace(frame_table(points.frame, source, wanted), line_word="point"), points.crs


def _other_points(
    fields: Fields, kinds: np.ndarray, read: Callable[[Fields], Positions]
) -> tuple[Substation, ...]:
    """Read the substations among a layout's rows, and tell the user which points are left out."""
    table, names, substations, left_out = fields.table, fields.texts("name"), [], []
    for row in np.flatnonzero(kinds != PointKind.TURBINE):
        if kinds[row] is PointKind.SUBSTATION:
            with suppress(InputError):  # it need not say where it is
                place = run_with_notes(read, fields.rows(np.array([row])))[0]
                substations.append(Substation(names[row], place.east[0], place.north[0]))
                continue
        left_out.append(names[row] or f"{table.line_word} {table.lines[row]}")
    if left_out:
        (warn if PointKind.NOT_CALLED_TURBINE in kinds else mention)(
            f"{table.source}: left out because they are not turbines: {some_of(left_out, 30)}. To "
            'keep one, give it the type "turbine"'
        )
    return tuple(substations)


def _names(fields: Fields) -> tuple[list[str], bool]:
    """The turbines' names, and whether logs may also refer to the turbines by their numbers."""
    table, column = fields.table, fields.find("name")
    numbers = [str(index) for index in range(len(table))]
    if column is None:
        assume(f"{table.source} has no name column, so its turbines are named 0, 1, 2, ...")
        return numbers, False
    names, is_plain = column.texts(), PLAIN_NAMES.rank(column.header) is not None
    is_plain |= "name" in fields.settings.chosen_headers
    is_ambiguous = len({*names} - {""}) < len(names) or any(
        name in numbers and name != number for name, number in zip(names, numbers, strict=True)
    )
    if is_ambiguous and not is_plain:
        warn(
            f"{table.source}: its turbines are named 0, 1, 2, ... To name them by "
            f'"{column.header}", name it in tables.layout.columns.name'
        )
        return numbers, False
    if "" in names:
        raise InputError(f"{table.place(names.index(''))}: the turbine has no name. Give it one")
    return names, not is_plain


def _sizes(fields: Fields, key: str) -> Floats:
    """Read a layout's rotor diameters in metres or its rated powers in kW; NaN where unknown.

    These sizes only check the study's turbine, so a column that can't be read is just a warning.
    """
    try:
        sizes = fields.numbers(key, large=key == "rated_power")
    except InputError as fault:
        warn(f"{fault}. Until then the column is not compared with farm.turbine")
        return np.full(len(fields.table), np.nan)
    sizes = np.where(sizes > 0, sizes, np.nan)
    if key == "rated_power" and fields.find(key) and not fields.unit(key):  # MW, kW or W
        return sizes * np.select([sizes < 50, sizes < 50_000], [1e3, 1], 1e-3)
    return sizes
