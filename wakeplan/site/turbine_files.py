"""Turbines from the FLORIS library and from FLORIS turbine files."""

from pathlib import Path
from typing import Any

from wakeplan.errors import InputError, nearest_hint
from wakeplan.site.floris_library import library_turbines
from wakeplan.site.turbine import Turbine, checked
from wakeplan.site.yaml_file import read_yaml

#: Operation models that act alike on a turbine that faces the wind and is either on or off.
PLAIN_OPERATION = ("simple", "cosine-loss", "simple-derating", "mixed")


def load_turbine(choice: str | Path) -> Turbine:
    """The turbine of a library name or a file."""
    if isinstance(choice, str):
        library = library_turbines()
        if choice not in library:
            raise InputError(
                f'farm.turbine: the FLORIS library has no "{choice}". '
                f"{nearest_hint(choice, library)}"
            )
        return floris_turbine(read_yaml(library[choice]), f"turbine {choice}")
    return floris_turbine(read_yaml(choice), str(choice))


def floris_turbine(entries: dict[str, Any], source: str) -> Turbine:
    operation = entries.get("operation_model", "cosine-loss")
    if operation not in PLAIN_OPERATION or entries.get("correct_cp_ct_for_tilt"):
        raise InputError(
            f"{source}: FLORIS can't stop a turbine with this operation model or a tilt "
            "correction. Set operation_model: cosine-loss and correct_cp_ct_for_tilt: false"
        )
    if entries.get("multi_dimensional_cp_ct"):
        raise InputError(
            f"{source}: its curves depend on more than wind speed. Give a turbine with one power "
            "curve and one thrust curve"
        )
    try:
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
    except KeyError as key:
        raise InputError(f"{source}: no key {key}. Give a FLORIS v4 turbine file") from None
    except (TypeError, ValueError) as error:
        raise InputError(f"{source}: a value is not a number ({error}). Correct it") from None
    return checked(turbine, source)
