"""Turbines and layouts in windIO, versions 1 and 2."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from wakeplan.arrays import Floats
from wakeplan.errors import InputError
from wakeplan.notes import assume, mention, warn
from wakeplan.settings import as_list
from wakeplan.site.positions import Positions, Substation
from wakeplan.site.turbine import Turbine, checked
from wakeplan.site.yaml_file import Included, expecting, read_yaml_with_lines

AIR_DENSITY = 1.225


def followed(value: Any, path: Path) -> tuple[Any, Path]:
    """Return the content and the path of the file that `value` includes, or else both as given."""
    if not isinstance(value, Included):
        return value, path
    included = path.parent / value.replace("\\", "/")
    return read_yaml_with_lines(included, of_any_kind=True)[0], included


def windio_turbine(entries: dict[str, Any], path: Path) -> Turbine:
    with expecting(path, "a windIO plant turbine"):
        performance, _ = followed(entries["performance"], path)
        diameter_m = float(entries["rotor_diameter"])
        power_speeds, power_kw = _power_curve(performance, diameter_m, path)
        thrust_speeds, thrust = _curve(performance, "Ct", path)
        cut_in = float(performance.get("cutin_wind_speed", power_speeds[0]))
        cut_out = float(performance.get("cutout_wind_speed", power_speeds[-1]))
        speeds = np.unique([*power_speeds, *thrust_speeds, cut_in, cut_out])
        speeds = speeds[(speeds >= cut_in) & (speeds <= cut_out)]
        turbine = Turbine(
            name=str(entries.get("name", path.stem)),
            hub_height_m=float(entries["hub_height"]),
            rotor_diameter_m=diameter_m,
            wind_speed=tuple(speeds.tolist()),
            power_kw=tuple(np.interp(speeds, power_speeds, power_kw).tolist()),
            thrust_coefficient=tuple(np.interp(speeds, thrust_speeds, thrust).tolist()),
            tip_speed_ratio=float(entries.get("TSR", Turbine.tip_speed_ratio)),
        )
    return checked(turbine, str(path))


def _curve(performance: dict[str, Any], name: str, path: Path) -> tuple[Floats, Floats]:
    curve, _ = followed(performance[f"{name}_curve"], path)
    speeds, values = (
        np.array(curve[f"{name}_{part}"], float) for part in ("wind_speeds", "values")
    )
    if speeds.shape != values.shape or not (np.diff(speeds) > 0).all():
        raise InputError(
            f"{path}: {name}_curve needs one value for each wind speed, and speeds that rise"
        )
    return speeds, values


def _power_curve(
    performance: dict[str, Any], diameter_m: float, path: Path
) -> tuple[Floats, Floats]:
    """A turbine's wind speeds in m/s and its power in kW.

    The curve comes from whichever of windIO's three descriptions the file has. windIO's unit is W.
    """
    if "power_curve" in performance:
        speeds, watts = _curve(performance, "power", path)
    elif "Cp_curve" in performance:
        speeds, coefficient = _curve(performance, "Cp", path)
        watts = 0.5 * AIR_DENSITY * np.pi / 4 * diameter_m**2 * coefficient * speeds**3
        watts = np.minimum(
            watts * performance.get("generator_efficiency", 1),
            performance.get("rated_power", np.inf),
        )
        assume(f"{path}: power is from its Cp curve, in air of {AIR_DENSITY} kg/m3.")
    else:
        cut_in, rated = performance["cutin_wind_speed"], performance["rated_wind_speed"]
        speeds = np.append(np.linspace(cut_in, rated, 41), performance["cutout_wind_speed"])
        watts = (
            performance["rated_power"] * np.minimum((speeds - cut_in) / (rated - cut_in), 1) ** 3
        )
        assume(
            f"{path} has no power curve, so power rises as a cube from cut-in to rated, as in the "
            "IEA 37 cases."
        )
    return speeds, watts / 1000


def _substations(farm: dict[str, Any], path: Path) -> Iterator[Substation]:
    """Read a farm's substations, which windIO 1 lists together and windIO 2 one by one."""
    listed, path = followed(farm.get("electrical_substations") or [], path)
    for entry in as_list(listed):
        own, own_path = followed(entry.get("electrical_substation", entry), path)
        coordinates, _ = followed(own.get("coordinates") or {}, own_path)
        try:
            pairs = zip(as_list(coordinates["x"]), as_list(coordinates["y"]), strict=True)
            yield from [Substation(str(own.get("name", "")), float(x), float(y)) for x, y in pairs]
        except (LookupError, TypeError, ValueError):
            mention(f"{path}: a substation with no x and y is left out.")


def windio_layout(entries: dict[str, Any], path: Path) -> tuple[Positions, list[Turbine] | None]:
    """Read the positions and any turbine types of a windIO wind farm or wind energy system."""
    with expecting(path, "a windIO wind farm"):
        farm, path = followed(entries.get("wind_farm", entries), path)
        if isinstance(farm, list):
            if len(farm) > 1:
                warn(
                    f"{path} holds {len(farm)} wind farms; the first is used, without the others' "
                    "wakes"
                )
            farm, path = followed(farm[0], path)
        layouts, _ = followed(farm["layouts"], path)
        if isinstance(layouts, dict):
            layouts = [layouts] if "coordinates" in layouts else list(layouts.values())
        if len(layouts) > 1:
            warn(f"{path} holds {len(layouts)} layouts; the first is used")
        layout, _ = followed(layouts[0], path)
        coordinates, _ = followed(layout["coordinates"], path)
        x, y = np.array(coordinates["x"], float), np.array(coordinates["y"], float)
        given = layout.get("turbine_identifiers", layout.get("identifiers", range(len(x))))
        names = [str(name) for name in followed(given, path)[0]]
        crs = coordinates.get("crs") or (
            f"EPSG:{coordinates['epsg']}" if "epsg" in coordinates else None
        )
        were_numbered = "turbine_identifiers" not in layout
        positions = Positions(
            str(path),
            names,
            x,
            y,
            crs=crs and str(crs),
            were_numbered=were_numbered,
            substations=tuple(_substations(farm, path)),
        )
        if "turbine_types" in layout:
            kinds, kinds_path = followed(farm["turbine_types"], path)
            types = {
                str(key): windio_turbine(*followed(kind, kinds_path)) for key, kind in kinds.items()
            }
            return positions, [types[str(key)] for key in layout["turbine_types"]]
        if "turbines" in farm:
            return positions, [windio_turbine(*followed(farm["turbines"], path))] * len(x)
    return positions, None
