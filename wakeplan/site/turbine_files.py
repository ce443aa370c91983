"""A turbine from the FLORIS library, a FLORIS, windIO or WAsP file, or a table of its curves."""

import re
from pathlib import Path
from typing import Annotated, Any

from pydantic import Discriminator, Tag

from wakeplan.errors import InputError
from wakeplan.settings import NameOrFile, Positive, Settings, StudyPath
from wakeplan.site import wasp
from wakeplan.site.floris_files import floris_turbine, library_turbine
from wakeplan.site.tables.fields import Fields
from wakeplan.site.tables.headings import Heading, wanted_by
from wakeplan.site.tables.read import read_table
from wakeplan.site.turbine import Turbine, checked
from wakeplan.site.windio import windio_turbine
from wakeplan.site.yaml_file import read_with_includes, read_yaml

YAML_ENDINGS = (".yaml", ".yml")
HEADINGS = {
    "wind_speed": Heading("wind_speed ws speed wind v", "speed", known=r"\bhub(.height)?"),
    "power_kw": Heading("power electrical_power power_output p", "power"),
    "thrust_coefficient": Heading(
        "thrust_coefficient ct thrust", "share", known="dimensionless|^ct$"
    ),
}
_AIR_DENSITY = re.compile(r"(?:density|rho)\D{0,20}?([01][.,]\d+)", re.IGNORECASE)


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
        if choice.curves.suffix.lower() == wasp.ENDING:
            return wasp.wasp_turbine(choice.curves, choice.rotor_diameter_m, choice.hub_height_m)
        return _table_turbine(choice)
    if isinstance(choice, str):
        return library_turbine(choice, place)
    if choice.suffix.lower() == wasp.ENDING:
        return wasp.wasp_turbine(choice)
    if choice.suffix.lower() not in YAML_ENDINGS:
        raise InputError(
            f"{choice}: a table of curves needs the turbine's sizes too. Write farm.turbine: "
            f"{{curves: {choice.name}, rotor_diameter_m: ..., hub_height_m: ...}}"
        )
    entries = read_yaml(choice)
    if "performance" in entries:
        return windio_turbine(entries, choice)
    return floris_turbine(read_with_includes(choice), choice)


def _table_turbine(given: TurbineCurves) -> Turbine:
    fields = Fields(read_table(given.curves, wanted_by(HEADINGS)), HEADINGS)
    speeds, power_kw, thrust = (
        fields.numbers(key, required=True, large=key == "power_kw") for key in HEADINGS
    )
    fields.note_unused()
    order = speeds.argsort()
    density = _AIR_DENSITY.search("\n".join(fields.table.title_lines))
    turbine = Turbine(
        given.curves.stem,
        given.hub_height_m,
        given.rotor_diameter_m,
        tuple(speeds[order].tolist()),
        tuple(power_kw[order].tolist()),
        tuple(thrust[order].tolist()),
        float(density[1].replace(",", ".")) if density else Turbine.air_density,
    )
    return checked(turbine, str(given.curves))
