"""A turbine from the FLORIS library, a FLORIS or windIO file, or a table of its curves."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import Discriminator, Tag

from wakeplan.errors import InputError
from wakeplan.settings import NameOrFile, Positive, Settings, StudyPath
from wakeplan.site.floris_files import floris_turbine, library_turbine
from wakeplan.site.turbine import Turbine, checked
from wakeplan.site.windio import windio_turbine
from wakeplan.site.yaml_file import read_yaml

YAML_ENDINGS = (".yaml", ".yml")
KW_PER = {"w": 0.001, "kw": 1.0, "mw": 1000.0}


class TurbineCurves(Settings):
    """A table of `wind_speed,power_kw,thrust_coefficient`, and the sizes that it leaves out."""

    curves: StudyPath
    rotor_diameter_m: Positive
    hub_height_m: Positive


def _curves_or_name(given: Any) -> str:
    return "<curves>" if isinstance(given, dict | TurbineCurves) else "<name>"


TurbineChoice = Annotated[
    Annotated[TurbineCurves, Tag("<curves>")] | Annotated[NameOrFile, Tag("<name>")],
    Discriminator(_curves_or_name),
]


def load_turbine(choice: TurbineCurves | Path | str, place: str = "farm.turbine") -> Turbine:
    if isinstance(choice, TurbineCurves):
        return _table_turbine(choice)
    if isinstance(choice, str):
        return library_turbine(choice, place)
    if choice.suffix.lower() not in YAML_ENDINGS:
        raise InputError(
            f"{choice}: a table of curves needs the turbine's sizes too. Write farm.turbine: "
            f"{{curves: {choice.name}, rotor_diameter_m: ..., hub_height_m: ...}}"
        )
    entries = read_yaml(choice)
    return (windio_turbine if "performance" in entries else floris_turbine)(entries, choice)


def _table_turbine(given: TurbineCurves) -> Turbine:
    from wakeplan.site.tables.numbers import required_numbers
    from wakeplan.site.tables.read import read_table
    from wakeplan.site.tables.table import header_key, named

    speed_names = ("wind_speed", "wind_speed_ms", "wind_speed_m_s", "ws", "speed")
    power_names = ("power_kw", "power", "power_mw", "power_w")
    thrust_names = ("thrust_coefficient", "ct", "thrust")
    table = read_table(given.curves, named(*speed_names, *power_names, *thrust_names))
    power = table.require(*power_names)
    marks = [*map(str.lower, power.remarks), header_key(power.header).split("_")[-1]]
    unit = next((mark for mark in marks if mark in KW_PER), "kw")
    speeds = required_numbers(table, table.require(*speed_names))
    order = speeds.argsort()
    turbine = Turbine(
        given.curves.stem,
        given.hub_height_m,
        given.rotor_diameter_m,
        tuple(speeds[order].tolist()),
        tuple((required_numbers(table, power, large=unit != "mw")[order] * KW_PER[unit]).tolist()),
        tuple(required_numbers(table, table.require(*thrust_names))[order].tolist()),
    )
    return checked(turbine, str(given.curves))
