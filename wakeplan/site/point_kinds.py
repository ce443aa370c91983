"""Telling the turbines of a layout from its substations and its other points."""

import re
from enum import Enum, auto

from wakeplan.site.tables.fields import Fields


class PointKind(Enum):
    TURBINE = auto()
    SUBSTATION = auto()
    OTHER = auto()
    #: Of another type or layer than the points that are called turbines.
    NOT_CALLED_TURBINE = auto()


#: The words for each kind. "Offshore wind turbine substation" is a substation, so order counts.
_WORDS = {
    PointKind.SUBSTATION: r"sub ?station|oss|osp|ohvs|umspann\w+|converter( station| platform)?",
    PointKind.OTHER: r"(met ?)?mast|f?lidar|buoy|port|harbou?r|electroly[sz]er|landfall",
    PointKind.TURBINE: r"(wind ?)?turbine|wtg|wea|generator",
}
#: Where a text must have such a word. "North OSS 2" is a substation, and "OSS2-A1" a turbine of it.
_ANYWHERE, _AT_THE_END = r"(?<![a-z])({})s?(?![a-z])", r"(?<![a-z])({})( ?\d*| [a-z]+)$"


def kinds_of_points(fields: Fields) -> list[PointKind]:
    """The kind of each row of a layout. A row of which nothing says is a turbine.

    The first of these counts: its type, which OpenStreetMap gives under "power"; being the
    substation that rows name as theirs; its own name; and its map layer.
    """
    said = [_kinds_in(fields.texts(key)) for key in ("type", "rated_power")]
    if fields.find("substation") and (own_ids := fields.table.find("id") or fields.find("name")):
        fed = set(fields.texts("substation")) - {""}
        said.append([PointKind.SUBSTATION if each in fed else None for each in own_ids.texts()])
    by_name = list(map(_kind_of_name, fields.texts("name")))
    said += [by_name] if None in by_name else []  # a farm may be called Port, with Port 1, Port 2
    layers = [
        "turbines" if _says(PointKind.TURBINE, each) else each for each in fields.texts("layer")
    ]
    said += [_kinds_in(layers)] if len(set(layers)) > 1 else []  # a lone one is just a file's name
    return [next(filter(None, row), PointKind.TURBINE) for row in zip(*said, strict=True)]


def _kinds_in(cells: list[str]) -> list[PointKind | None]:
    """What a column of types says. Where it calls some rows turbines, its other types are none."""
    kinds = {cell: _kind_in(cell) for cell in set(cells)}
    names_turbines = PointKind.TURBINE in kinds.values()
    otherwise = PointKind.NOT_CALLED_TURBINE if names_turbines else None
    return [kinds[cell] or (otherwise if re.search("[a-zA-Z]", cell) else None) for cell in cells]


def _kind_of_name(name: str) -> PointKind | None:
    kind = _kind_in(name, _AT_THE_END)
    return None if kind is PointKind.TURBINE else kind


def _kind_in(text: str, form: str = _ANYWHERE) -> PointKind | None:
    return next((kind for kind in _WORDS if _says(kind, text, form)), None)


def _says(kind: PointKind, text: str, form: str = _ANYWHERE) -> bool:
    """Whether the text has a word for that kind, at the place that `form` asks for."""
    spaced = re.sub(r"[\W_]+", " ", text.casefold()).strip()
    return bool(re.search(form.format(_WORDS[kind]), spaced))
