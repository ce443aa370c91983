"""Turbines in WAsP's .wtg files."""

from pathlib import Path

import numpy as np

from wakeplan.errors import InputError
from wakeplan.notes import assume, warn
from wakeplan.site.tables.read import SMALL_TABLE_BYTES
from wakeplan.site.text import read_text
from wakeplan.site.turbine import Turbine, checked
from wakeplan.site.xml_file import read_xml
from wakeplan.site.yaml_file import expecting

ENDING = ".wtg"


def wasp_turbine(path: Path, rotor_m: float | None = None, hub_m: float | None = None) -> Turbine:
    """Read a WAsP turbine, from its table whose air density is nearest to the standard one.

    `rotor_m` and `hub_m` are the study's rotor diameter and hub height, which overrule the file's.
    """
    root = read_xml(read_text(path, SMALL_TABLE_BYTES), str(path))
    with expecting(path, "a WAsP turbine file"):
        tables = root.findall("PerformanceTable")
        if not tables:
            raise KeyError("PerformanceTable")
        table = min(
            tables, key=lambda each: abs(float(each.attrib["AirDensity"]) - Turbine.air_density)
        )
        points = sorted(
            [float(point.attrib[key]) for key in ("WindSpeed", "PowerOutput", "ThrustCoEfficient")]
            for point in table.iter("DataPoint")
        )
        given, watts, thrust = np.array(points).T
        limits = next((each.attrib for each in table.iter("StartStopStrategy")), {})
        cut_in = max(float(limits.get("LowSpeedCutIn", 0)), given[0])
        cut_out = min(float(limits.get("HighSpeedCutOut", given[-1])), given[-1])
        heights = [float(each.text or "") for each in root.iter("Height")]
        own_rotor_m = float(root.attrib["RotorDiameter"])
        density = float(table.attrib["AirDensity"])
    with_sizes = f"{{curves: {path.name}, rotor_diameter_m: {own_rotor_m:g}, hub_height_m: ...}}"
    if not (hub_m or heights):
        raise InputError(f"{path}: it gives no hub height. Write farm.turbine: {with_sizes}")
    if not hub_m and len(set(heights)) > 1:
        warn(
            f"{path} suggests hubs at {', '.join(f'{each:g}' for each in heights)} m; the first is "
            f"used. For another, write farm.turbine: {with_sizes}"
        )
    if rotor_m and not np.isclose(rotor_m, own_rotor_m, rtol=0.01):
        warn(f"{path}: its rotor is {own_rotor_m:g} m, but rotor_diameter_m makes it {rotor_m:g} m")
    if len(tables) > 1:
        assume(f"{path}: of its {len(tables)} tables, the first for {density:g} kg/m3 is used.")
    speeds = np.unique(given.clip(cut_in, cut_out))
    turbine = Turbine(
        root.get("Description") or path.stem,
        hub_m or heights[0],
        rotor_m or own_rotor_m,
        tuple(speeds.tolist()),
        tuple((np.interp(speeds, given, watts) / 1000).tolist()),
        tuple(np.interp(speeds, given, thrust).tolist()),
        density,
    )
    return checked(turbine, str(path))
