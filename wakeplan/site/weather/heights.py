"""The height that a file gives its wind."""

import re

from wakeplan.notes import assume, warn
from wakeplan.site.tables.marks import clauses_on
from wakeplan.site.tables.table import Column, Table, quoted
from wakeplan.site.weather.settings import WeatherSettings
from wakeplan.site.weather.vocabulary import height_in

_OF_THE_WIND = re.compile(r"wind(?! ?(farm|turbine|park))|anemo|sensor|measur|lidar", re.IGNORECASE)
_OF_A_LEVEL = r"height|h[öo]he|hoogte|\bat\b|above|@|level|\d ?m wind"
_OF_OTHER_THINGS = re.compile(r"wave|swell|barom|from (the )?(shore|coast|site)", re.IGNORECASE)
#: A height whose unit comes before its number, as in "Anemometer height (m): 4".
_UNIT_FIRST = re.compile(r"[(\[](m|ft)[)\]]\W*(\d+(?:\.\d+)?)")


def height_of(table: Table, column: Column, in_name: float | None) -> float | None:
    """A wind column's height in metres, from its coordinate, name, brackets or legend."""
    stated = [column.height_m, in_name, *map(height_in, [*column.remarks, column.legend])]
    heights = list(dict.fromkeys(filter(None, stated)))
    if len(heights) > 1:
        warn(
            f'{table.source}: column "{column.header}" is taken to be at {heights[0]:g} m, though '
            f"the file also says {heights[1]:g} m. Correct the one that is wrong"
        )
    return next(iter(heights), None)


def height_of_rest(table: Table, header: str, settings: WeatherSettings, caution: str) -> float:
    """The height in metres of a wind column that states none.

    That is the study's `wind_height_m` if it differs from the default, or else the height in the
    lines above the table, or else the default.
    """
    key, taken = f"{settings.section}.wind_height_m", settings.wind_height_m
    clauses = [
        _UNIT_FIRST.sub(r"\2 \1", clause)
        for clause in clauses_on(table, _OF_A_LEVEL)
        if not _OF_OTHER_THINGS.search(clause)
    ]
    heights = {height_in(each) for each in clauses if _OF_THE_WIND.search(each)} - {None}
    if len(heights) == 1 and not settings.gives_wind_height:
        return heights.pop() or taken
    others = [
        each[:60]
        for each in clauses
        if height_in(each) not in (None, taken)
        or (not height_in(each) and re.search(r"height\W+\d", each, re.IGNORECASE))
    ]
    is_set = "wind_height_m" in settings.model_fields_set
    if others and (heights or not is_set):
        caution = f"the file says {quoted(others[:3])}"
    elif is_set:
        caution = ""
    elif re.search(r"(?<!\d)\d{2,3}(?!\d)", re.sub(r"\d+[ _-]?min|member_?\d+|\(.*", "", header)):
        caution = f'the number in "{header}" may be its height'
    if caution:
        remedy = f"because of {key}" if settings.gives_wind_height else ""
        warn(
            f"{table.source}: wind is taken to be at {taken:g} m{remedy and ' '}{remedy}, but "
            f"{caution}" + f". Set {key}" * (not remedy)
        )
    else:
        assume(f"Where a file gives no height, wind is taken to be at {taken:g} m ({key}).")
    return taken
