"""Map projections: finding the one that a file names, and converting from it to degrees."""

import re
from collections.abc import Iterable

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.notes import assume, warn
from wakeplan.site.tables.table import quoted

BY_NAME = {
    r"british national grid|\bOSGB|\bBNG\b": "EPSG:27700",
    r"\bRD new|rijksdriehoek": "EPSG:28992",
    r"(web|pseudo).mercator": "EPSG:3857",
    r"lambert.?93": "EPSG:2154",
}
#: The northings of UTM's latitude band S, which lies north of the equator.
BAND_S_M = (3.5e6, 4.5e6)
#: How many degrees a place may lie outside its projection's area without a warning.
MARGIN_DEG = 3

_UTM = re.compile(r"UTM\W*(?:zone\W*)?(\d\d?)(?!\d) ?(north|south|[c-x](?![a-z]))?", re.IGNORECASE)
_SOME_PROJECTION = re.compile(
    r"\bUTM|projection|mercator|lambert|state plane|gau(ss|ß)|\bcrs\b", re.I
)


def checked_crs(name: str) -> str:
    """Check a projection's code, PROJ string or UTM zone, and return a name that pyproj accepts."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    for each in (name, _named_in(name, northing_m=0)):
        try:
            crs = CRS(each or "")
        except CRSError:
            continue
        if each and (crs.is_projected or crs.is_geographic):
            return each
    raise ValueError(f'"{name[:80]}" is no known projection. Give its code, as in EPSG:32631')


def is_projected(name: str) -> bool:
    from pyproj import CRS

    return CRS(checked_crs(name)).is_projected


def are_same_crs(one: str, other: str) -> bool:
    """Whether two names, however they are spelled, stand for the same projection."""
    from pyproj import CRS

    try:
        return CRS(checked_crs(one)).equals(checked_crs(other), ignore_axis_order=True)
    except ValueError:
        return False


def stated_crs(texts: Iterable[str], northing_m: float, source: str) -> str | None:
    texts = [text.replace("_", " ") if "+proj" not in text else text for text in texts]
    # "WGS 84 (EPSG:4326)" may stand beside the projection of other columns.
    named = {each for text in texts if (each := _named_in(text, northing_m))}
    named = named - {"EPSG:4326"} or named
    codes = {each for each in named if not each.startswith("+proj=utm")} or named
    if len(codes) > 1:
        raise InputError(
            f"{source}: it names the projections {quoted(sorted(codes)[:5])}. Give all turbines "
            "in one projection, and name it in farm.crs"
        )
    if not codes and (vague := [text[:60] for text in texts if _SOME_PROJECTION.search(text)]):
        warn(
            f"{source}: {quoted(vague[:1])} does not identify one projection, so the layout's "
            "north is taken as true north and its distances as true distances. Set farm.crs, as "
            "in EPSG:32631"
        )
    return next(iter(codes), None)


def to_degrees(
    crs_name: str, east: Floats, north: Floats, are_metres: bool, source: str
) -> tuple[Floats, Floats]:
    """Convert positions in a projection to longitude and latitude, in degrees.

    The positions are in the projection's own unit, unless `are_metres` is set.
    """
    from pyproj import CRS, Transformer
    from pyproj.exceptions import ProjError

    try:
        crs = CRS(checked_crs(crs_name))
        size = crs.axis_info[0].unit_conversion_factor if are_metres and crs.is_projected else 1
        way = Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except (ValueError, ProjError) as fault:
        raise InputError(f"{source}: {fault}, in farm.crs") from None
    longitude, latitude = np.array(way.transform(east / size, north / size))
    if not (np.isfinite(longitude) & (np.abs(latitude) <= 90)).all():
        raise InputError(
            f"{source}: its coordinates are not in {crs_name[:60]}. Check that x is east and y "
            "north, and set farm.crs"
        )
    if area := crs.area_of_use:
        is_beside = (longitude - area.west + MARGIN_DEG) % 360 > (
            area.east - area.west - 1e-9
        ) % 360 + 2 * MARGIN_DEG
        is_beyond = (latitude < area.south - MARGIN_DEG) | (latitude > area.north + MARGIN_DEG)
        if (is_beside | is_beyond).any():
            warn(
                f"{source}: in {crs.name} the position lies at {np.mean(latitude):.1f} north, "
                f"{np.mean(longitude):.1f} east, outside that projection's area. Check that x is "
                "east and y north, and that farm.crs is right"
            )
    return longitude, latitude


def _named_in(text: str, northing_m: float) -> str | None:
    if found := re.search(r"EPSG\W*(\d{4,5})", text, re.IGNORECASE):
        return f"EPSG:{found[1]}"
    if found := re.search(r"\+proj=\S+(\s+\+\S+)*", text):
        return found[0]
    if found := _UTM.search(text):
        side = (found[2] or "n").lower()
        is_band_s = side == "s" and BAND_S_M[0] < northing_m < BAND_S_M[1]
        if is_band_s or not found[2]:
            assume(f'"{found[0].strip()}" is taken to lie north of the equator (farm.crs).')
        is_south = side < "n" or (side in ("s", "south") and not is_band_s)
        return f"+proj=utm +zone={int(found[1])}{' +south' * is_south} +datum=WGS84"
    return next((code for form, code in BY_NAME.items() if re.search(form, text, re.I)), None)
