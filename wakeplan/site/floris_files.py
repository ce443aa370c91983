"""Turbines and layouts in FLORIS's files."""

from pathlib import Path
from typing import Any

import numpy as np

from wakeplan.errors import InputError, nearest_hint
from wakeplan.site.floris_library import library_turbines
from wakeplan.site.positions import Positions
from wakeplan.site.turbine import Turbine, checked
from wakeplan.site.windio import followed
from wakeplan.site.yaml_file import expecting, read_yaml

#: Operation models that act alike on a turbine that faces the wind and is either on or off.
PLAIN_OPERATION = ("simple", "cosine-loss", "simple-derating", "mixed")


def library_turbine(name: str, place: str) -> Turbine:
    library = library_turbines()
    if name not in library:
        raise InputError(
            f'{place}: the FLORIS library has no "{name}". {nearest_hint(name, library)}'
        )
    return floris_turbine(read_yaml(library[name]), library[name])


def floris_turbine(entries: dict[str, Any], path: Path) -> Turbine:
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


def floris_layout(entries: dict[str, Any], path: Path) -> tuple[Positions, list[Turbine] | None]:
    with expecting(path, "a FLORIS v4 input file"):
        farm = entries["farm"]
        x, y = np.array(farm["layout_x"], float), np.array(farm["layout_y"], float)
        own_library = path.parent / farm.get("turbine_library_path", ".")
        by_name: dict[str, Turbine] = {}

        def turbine(given: Any) -> Turbine:
            given, given_in = followed(given, path)
            if isinstance(given, dict):
                return floris_turbine(given, given_in)
            if given not in by_name:
                own = own_library / f"{given.removesuffix('.yaml')}.yaml"
                by_name[given] = (
                    floris_turbine(read_yaml(own), own)
                    if own.is_file()
                    else library_turbine(given, str(path))
                )
            return by_name[given]

        turbines = [turbine(each) for each in farm.get("turbine_type", [])]
        positions = Positions(str(path), [str(index) for index in range(len(x))], x, y)
    return positions, (turbines * len(x) if len(turbines) == 1 else turbines) or None
