"""Latitudes and longitudes as people write them: with a hemisphere, minutes and seconds."""

import re

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.notes import warn
from wakeplan.site.tables.fields import Fields
from wakeplan.site.tables.headings import Heading
from wakeplan.site.tables.marks import clauses_on
from wakeplan.site.tables.table import Column, Table

#: What a header may say beside the name of its coordinate.
_BESIDE = (
    r"°? ?(?<![a-z])(deg(rees?)?_? ?)?([nsew]|north|south|east|west)\b|\b(positive|negative|"
    r"d?dm?s?|dec(imal)?|wgs.?84|etrs.?89|nad.?83|ed.?50|epsg\W*4\d{3})\b"
)
HEADINGS = {
    "latitude": Heading(
        "latitude lat ylat breitengrad koordinate_breitengrad", "angle", known=_BESIDE
    ),
    "longitude": Heading(
        "longitude lon long lng xlong längengrad koordinate_längengrad", "angle", known=_BESIDE
    ),
    "latitude_minutes": Heading("lat_min latitude_min latitude_minutes"),
    "longitude_minutes": Heading("lon_min long_min longitude_min longitude_minutes"),
    "latitude_seconds": Heading("lat_sec latitude_sec latitude_seconds"),
    "longitude_seconds": Heading("lon_sec long_sec longitude_sec longitude_seconds"),
    "latitude_side": Heading("n_s lat_hemisphere latitude_hemisphere lat_dir"),
    "longitude_side": Heading("e_w lon_hemisphere longitude_hemisphere lon_dir long_dir"),
}
#: Each coordinate's positive and negative side.
SIDES = {"latitude": ("north", "south"), "longitude": ("east", "west")}

#: Patterns that find a side, such as west, in a header or in prose. `format` fills in its name.
_SIDE_IN_HEADER = r"(?:(?<![a-z])|(?<=deg))(?:{0}|{0[0]})(?![a-z])"
_SIDE_IN_PROSE = (
    r"\b(?:degrees?|are|is|in|all) {0}\b|(?:°|\bdeg(?:rees?)?)[ _]?(?:{0}|{0[0]})\b|"
    r"{0}(?:ern hemisphere| (?:is )?positive)|positive(?: to the)? {0}|^{0}$"
)
_SIDE_OF_MINUS = r"negative\W*(is |are |for )?{0[0]}|{0}\W*(is )?negative|-\s*{0[0]}"
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([NSEW])?\s*([-+\u2212])?{_NUMBER}\s*(?:[°ºd:\s-]\s*(?:{_NUMBER}\s*(?:['\u2032\u2019m:\s-]\s*"
    rf"(?:{_NUMBER}\s*(?:[\"\u2033\u201d]|''|s(?=\s*[NSEW]|$))?)?)?)?)?\s*([NSEWnew])?"
)


def degrees_of(fields: Fields, key: str) -> Floats:
    """Read the column of latitudes or of longitudes, in degrees with north and east positive."""
    table, column, unit = fields.table, fields.require(key), fields.unit(key)
    positive, negative = (side[0].upper() for side in SIDES[key])
    in_header = negative if _names_negative_side(table, column, key) else ""
    parts = sum(
        np.nan_to_num(fields.numbers(f"{key}_{part}")) / size
        for part, size in (("minutes", 60), ("seconds", 3600))
    ) + np.zeros(len(table))
    degrees = np.empty(len(table))
    for row, (text, beside) in enumerate(
        zip(column.texts(), fields.texts(f"{key}_side"), strict=True)
    ):
        place = f'{table.place(row)}: "{text[:40]}" in column "{column.header}"'
        if not text:
            raise InputError(
                f'{table.place(row)}: column "{column.header}" has no value. Fill it in'
            )
        size, has_minus, side = _read_angle(text, place)
        side = side or beside[:1].upper() or in_header
        if side not in ("", positive, negative):
            raise InputError(f"{place} is not a {key}. Check that the columns are not swapped")
        if has_minus and side == positive:
            raise InputError(f"{place} has a minus and is marked {side}. Keep one of them")
        if has_minus and side:
            warn(
                f'{table.source}: column "{column.header}" has a minus and is marked {side}; both '
                f"are taken to mean {SIDES[key][1]}"
            )
        degrees[row] = (size + parts[row]) * (-1 if has_minus or side == negative else 1)
    return degrees * (unit.size if unit else 1)


def _read_angle(text: str, place: str) -> tuple[float, bool, str]:
    """Read an angle as its size in degrees, whether it has a minus, and its letter (N, S, E, W)."""
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?", text):
        return abs(float(text)), text[0] == "-", ""
    found = _ANGLE.fullmatch(text[:60])
    numbers = (
        [float(each.replace(",", ".")) for each in found.groups()[2:5] if each] if found else []
    )
    is_sound = all(each % 1 == 0 for each in numbers[:-1]) and all(
        each <= 60 for each in numbers[1:]
    )
    if not (found and is_sound) or (found[1] and found[6]) or text.endswith("-"):
        raise InputError(f"{place} is not an angle. Write decimal degrees, or as in 3° 25.5' W")
    size = sum(each / 60**at for at, each in enumerate(numbers))
    return size, found[2] not in (None, "+"), (found[1] or found[6] or "").upper()


def _names_negative_side(table: Table, column: Column, key: str) -> bool:
    """Whether the file says that a column counts south or west, as in "Longitude (°W)".

    A text that names both sides, or a minus, only explains the signs, and does not count.
    """
    negative = SIDES[key][1]
    own = f"{column.header} {column.stated_unit}".replace("_", " ")
    above = [column.legend, *clauses_on(table, f"{key}|degrees|hemisphere|coordinates")]
    for text, form in ((own, _SIDE_IN_HEADER), *((each, _SIDE_IN_PROSE) for each in above)):
        said = [bool(re.search(form.format(side), text, re.IGNORECASE)) for side in SIDES[key]]
        if any(said):
            is_sign = re.search(_SIDE_OF_MINUS.format(negative), text, re.IGNORECASE)
            return said == [False, True] and not is_sign
    return False
