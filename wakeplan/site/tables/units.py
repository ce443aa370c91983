"""The units that tables come in."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from wakeplan.site.tables.money import read_money

_LENGTHS = {
    "m": (1.0, "m meter meters metre metres"),
    "cm": (0.01, "cm centimeters centimetres"),
    "ft": (0.3048, "ft feet foot"),
}
_ANGLES = {
    "degrees": (1.0, "deg degree degrees degt degn degtrue degreetrue degreestrue grad graden"),
    "radians": (180 / math.pi, "rad radian radians"),
}
#: The units of each dimension, by name: each one's size in the first unit, and its spellings.
UNITS: dict[str, dict[str, tuple[float, str]]] = {
    "speed": {
        "m/s": (
            1.0,
            "ms1 ms mps msec meterspersecond metrespersecond meterpersecond metrepersecond "
            "metersecond1 meterssecond metressecond",
        ),
        "km/h": (1 / 3.6, "kmh kph kmh1 kmhr kmph kilometersperhour kilometresperhour kmperhour"),
        "knots": (1852 / 3600, "knots knot kn kt kts knoten knopen"),
        "mph": (0.44704, "mph mih milesperhour"),
        "ft/s": (0.3048, "fts fps fts1 feetpersecond"),
        "cm/s": (0.01, "cms cms1"),
    },
    "angle": _ANGLES,
    "length": _LENGTHS | {"dm": (0.1, "dm decimeters decimetres"), "mm": (0.001, "mm")},
    "distance": _LENGTHS
    | {
        "km": (1000.0, "km kilometers kilometres"),
        "US ft": (1200 / 3937, "usft ftus ussurveyfeet ussurveyfoot"),
        "miles": (1609.344, "mi miles"),
        "nautical miles": (1852.0, "nm nmi nauticalmiles"),
    },
    "period": {"s": (1.0, "s sec secs second seconds")},
    "duration": {
        "hours": (1.0, "h hr hrs hour hours std"),
        "minutes": (1 / 60, "min mins minutes"),
        "seconds": (1 / 3600, "s sec secs seconds"),
    },
    "minutes": {"minutes": (1.0, "min mins minutes"), "hours": (60.0, "h hr hrs hour hours")},
    "days": {
        "days": (1.0, "d day days"),
        "weeks": (7.0, "weeks"),
        "hours": (1 / 24, "h hrs hours"),
    },
    "power": {
        "kW": (1.0, "kw kilowatt kilowatts"),
        "MW": (1e3, "mw megawatt megawatts"),
        "GW": (1e6, "gw"),
        "W": (1e-3, "w watt watts"),
    },
    "share": {"fractions": (1.0, "fraction share pu"), "%": (0.01, "pct percent percentage")},
    "count": {"people": (1.0, "people persons number count no")},
    "shift per metre": {"m/m": (1.0, "mm m mperm ftft"), "cm/m": (0.01, "cmm")},
    "turn per metre": {
        "degrees/m": (1.0, "degm degreesm degperm deg degrees"),
        "radians/m": (180 / math.pi, "radm radperm rad"),
        "degrees/ft": (1 / 0.3048, "degft"),
    },
}
#: Units of things that no reader converts.
OTHER_UNITS = (
    "hpa pa mbar degc degf k kgm2 d day days weeks shifts manhours personhours manhrs mandays hz "
    "rads bft beaufort n diameters rotordiameters"
)
_SCALES = {
    0.1: r"0[.,]1(?!\d)|1/10(?:ths?)?(?!\d)|10(?:\^|\*\*)-1|1e-0?1|tenths?",
    0.01: r"0[.,]01(?!\d)|1/100(?:ths?)?(?!\d)|10(?:\^|\*\*)-2|1e-0?2|hundredths?",
    0.001: r"0[.,]001(?!\d)|1/1000(?!\d)|10(?:\^|\*\*)-3|1e-0?3",
    10: r"tens\b",
}


@dataclass(frozen=True)
class Unit:
    name: str
    #: The unit's size in the first unit of its dimension, in whole units of money, or per MWh.
    size: float = 1.0
    currency: str = ""


def usual_unit(dimension: str) -> Unit:
    if dimension in ("money", "price"):
        return Unit("money per MWh" if dimension == "price" else "whole units of money")
    return Unit(next(iter(UNITS[dimension])))


@lru_cache(maxsize=4096)
def find_unit(dimension: str, text: str) -> Unit | None:
    """The unit that `text` spells, perhaps with a scale, as in 0.1 m/s."""
    if dimension in ("money", "price"):
        money = read_money(text, per_energy=dimension == "price")
        return Unit(text.strip(), *money) if money else None
    text = text.strip().lower()
    for scale, spelled in _SCALES.items():
        if found := re.fullmatch(rf"(?:{spelled})[ _*]*(?:of )?(?:an? )?(.*)", text):
            unit = _plain_unit(dimension, found[1]) if found[1] else usual_unit(dimension)
            word = "tens of" if scale == 10 else f"{scale:g}"
            is_whole = found[1] or text[0] == "t" or text[0] == "h"  # a bare 0.1 is only a number
            return Unit(f"{word} {unit.name}", scale * unit.size) if unit and is_whole else None
    return _plain_unit(dimension, text)


def is_a_unit(text: str) -> bool:
    """Whether `text` spells a unit of any dimension, even one that no reader converts."""
    return squeezed(text) in OTHER_UNITS.split() or any(find_unit(each, text) for each in UNITS)


def squeezed(text: str) -> str:
    """A unit's spelling in lower case, without spaces or punctuation, for looking it up."""
    spelled = re.sub(r"[°º]", "deg", text.lower()).replace("\u00b9", "1").replace("%", "pct")
    return re.sub(r"[\W_]", "", spelled)


def _plain_unit(dimension: str, text: str) -> Unit | None:
    spelled = squeezed(text)
    units = UNITS[dimension].items()
    return next((Unit(name, size) for name, (size, each) in units if spelled in each.split()), None)
