"""Turbines and layouts in FLORIS's files."""

from pathlib import Path
from typing import Any

import numpy as np

from wakeplan.errors import InputError, nearest_hint
from wakeplan.notes import assume, warn
from wakeplan.site.floris_library import library_turbines
from wakeplan.site.positions import Positions
from wakeplan.site.turbine import Turbine, checked
from wakeplan.site.yaml_file import expecting, read_with_includes, read_yaml

#: Operation models that act alike on a turbine that faces the wind and is either on or off.
PLAIN_OPERATION = ("simple", "cosine-loss", "simple-derating", "mixed")


def is_version_3(entries: dict[str, Any]) -> bool:
    flow = entries.get("flow_field")
    return (
        str(entries.get("floris_version")).lstrip("v").startswith("3")
        and not (isinstance(flow, dict) and "turbulence_intensities" in flow)
    ) or (isinstance(flow, dict) and "turbulence_intensity" in flow)


def version_3_remedy(path: Path, kind: str = "floris_input") -> str:
    return f"Convert it with: python -m floris.convert_{kind}_v3_to_v4 {path.name}"


def library_turbine(name: str, place: str) -> Turbine:
    library = library_turbines()
    if name not in library:
        raise InputError(
            f'{place}: the FLORIS library has no "{name}". {nearest_hint(name, library)}'
        )
    return floris_turbine(read_yaml(library[name]), library[name])


def floris_turbine(entries: dict[str, Any], path: Path) -> Turbine:
    table = entries.get("power_thrust_table")
    if isinstance(table, dict) and "thrust" in table and "thrust_coefficient" not in table:
        raise InputError(
            f"{path}: this is a FLORIS v3 turbine. {version_3_remedy(path, 'turbine')}"
        )
    operation = entries.get("operation_model", "cosine-loss")
    if operation not in PLAIN_OPERATION or entries.get("correct_cp_ct_for_tilt"):
        raise InputError(
            f"{path}: FLORIS can't stop a turbine with this operation model or a tilt "
            "correction. Set operation_model: cosine-loss and correct_cp_ct_for_tilt: false"
        )
    if entries.get("multi_dimensional_cp_ct"):
        raise InputError(
            f"{path}: its curves depend on more than wind speed. Give a turbine with one power "
            "curve and one thrust curve"
        )
    with expecting(path, "a FLORIS v4 turbine"):
        table = entries["power_thrust_table"]
        turbine = Turbine(
            name=str(entries["turbine_type"]),
            hub_height_m=float(entries["hub_height"]),
            rotor_diameter_m=float(entries["rotor_diameter"]),
            wind_speed=tuple(map(float, table["wind_speed"])),
            power_kw=tuple(map(float, table["power"])),
            thrust_coefficient=tuple(map(float, table["thrust_coefficient"])),
            air_density=float(table["ref_air_density"]),
            tip_speed_ratio=float(entries["TSR"]),
            tilt_deg=float(table["ref_tilt"]),
        )
    return checked(turbine, str(path))


def floris_layout(path: Path) -> tuple[Positions, list[Turbine] | None]:
    entries = read_with_includes(path)
    if is_version_3(entries):
        assume(
            f"{path} is a FLORIS v3 file; turbines that it only names are taken from the FLORIS "
            "v4 library."
        )
    with expecting(path, "a FLORIS v4 input file"):
        farm = entries["farm"]
        x, y = np.array(farm["layout_x"], float), np.array(farm["layout_y"], float)
        given = farm.get("turbine_type", [])
        named = {
            name: _named_turbine(name, path, farm.get("turbine_library_path"))
            for name in {each for each in given if isinstance(each, str)}
        }
        turbines = [
            named[each] if isinstance(each, str) else floris_turbine(each, path) for each in given
        ]
        positions = Positions(str(path), [str(index) for index in range(len(x))], x, y)
    return positions, (turbines * len(x) if len(turbines) == 1 else turbines) or None


def _named_turbine(given: str, path: Path, own_library: str | None) -> Turbine:
    """Load a turbine that a FLORIS file names, from a file of that name or from the library.

    FLORIS looks for the folder `own_library` from the working folder. wakeplan first looks for it
    from the folder of the FLORIS file.
    """
    name, folder = given.removesuffix(".yaml"), (own_library or ".").replace("\\", "/")
    starts = [path.parent, Path.cwd()] if own_library else [path.parent]
    own = next(
        (each for start in starts if (each := start / folder / f"{name}.yaml").is_file()), None
    )
    if own is None:
        looked = (
            f' (turbine_library_path "{own_library}" has no {name}.yaml)' if own_library else ""
        )
        return library_turbine(name, f"{path}{looked}")
    if name in library_turbines():
        if not own_library:
            warn(
                f"{own} is not used: as in FLORIS, the name {name} means the library's turbine. "
                "Rename your file to use it"
            )
            return library_turbine(name, str(path))
        warn(
            f"{own} is used, though the FLORIS library has a {name} too. FLORIS itself refuses "
            "such a clash of names, so rename your file"
        )
    return floris_turbine(read_with_includes(own), own)
