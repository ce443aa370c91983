"""Classifying the rows of a layout as turbines, substations or other points."""

import re
from enum import Enum, auto

from wakeplan.site.tables.fields import Fields
from wakeplan.site.tables.table import named


class PointKind(Enum):
    TURBINE = auto()
    SUBSTATION = auto()
    OTHER = auto()
    #: A point whose type or map layer differs from that of the points that are called turbines.
    NOT_CALLED_TURBINE = auto()


#: What may follow the word for a kind of point. So "OSS 2" is a substation, but "OSS 2 A1" is one
#: of its turbines.
_ENDING = (
    r"s?( ?\d+| [a-z]| north| south| east| west| (hv)?[ad]c| platform| topside| cent(re|er)|"
    r" (location|position|point)s?)?$"
)
#: The names, types and layers of each kind of point, in lower case with spaces between words.
_FORMS = {
    PointKind.SUBSTATION: r"(?<![a-z])(sub ?station|oss|osp|ohvs|umspann\w+|converter( station)?)"
    + _ENDING,
    PointKind.OTHER: r"^(port|harbou?r)s?$|(met ?mast|^(floating |wave |weather )?"
    rf"(mast|f?lidar|buoy|electroly[sz]er|landfall)){_ENDING}",
    PointKind.TURBINE: r"^(offshore )?(wind ?)?(turbine|wtg|wea|generator)( generator)?" + _ENDING,
}


def kinds_of_points(fields: Fields) -> list[PointKind]:
    """The kind of each row of a layout. A row counts as a turbine unless something says otherwise.

    The first of these decides: its type, being its own substation, its name, and its map layer.
    """
    names, layers = fields.texts("name"), fields.texts("layer")
    said = [
        _kinds_by_type(fields.texts("type")),
        _kinds_by_type(fields.texts("rated_power")),  # OpenStreetMap's types are under "power"
        _own_substations(fields),
        [_kind_if_no_turbine(name) for name in names],
        # A shapefile's one layer is just its name, and KML folders often split the turbines.
        _kinds_by_type(layers) if len(set(layers)) > 1 else [None] * len(names),
        [_kind_if_no_turbine(folder) for folder in fields.texts("folder")],
    ]
    return [next(filter(None, row), PointKind.TURBINE) for row in zip(*said, strict=True)]


def _kinds_by_type(types: list[str]) -> list[PointKind | None]:
    """The kind of point that each cell of a column of types names; None if it names none.

    If the column calls some rows turbines, rows of any other type are not turbines.
    """
    kinds = {each: _kind_of(each) for each in set(types)}
    otherwise = PointKind.NOT_CALLED_TURBINE if PointKind.TURBINE in kinds.values() else None
    return [kinds[each] or (otherwise if re.search("[a-zA-Z]", each) else None) for each in types]


def _own_substations(fields: Fields) -> list[PointKind | None]:
    """Mark as substations the rows whose id equals their substation_id, as in ORBIT's files.

    Other files number their turbines and their substations apart, so there equal numbers say
    nothing.
    """
    ids = fields.table.find("id") or fields.find("name")
    is_array_file = any(map(named("string"), fields.table.headers))
    pairs = zip(
        ids.texts() if ids else fields.texts("name"), fields.texts("substation"), strict=True
    )
    return [
        PointKind.SUBSTATION if own == fed != "" and (is_array_file or not own.isdigit()) else None
        for own, fed in pairs
    ]


def _kind_if_no_turbine(text: str) -> PointKind | None:
    return None if (kind := _kind_of(text)) is PointKind.TURBINE else kind


def _kind_of(text: str) -> PointKind | None:
    spaced = re.sub(r"[\W_]+", " ", text.casefold()).strip()
    if re.search(r"(turbine|wtg)s? (and )?(sub|oss)", spaced):  # a layer or a folder of both
        return PointKind.TURBINE
    return next((kind for kind, form in _FORMS.items() if re.search(form, spaced)), None)
