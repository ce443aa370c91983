"""The `farm` section of a study, and the farm that it describes."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from wakeplan.arrays import Floats
from wakeplan.notes import warn
from wakeplan.settings import Positive, Settings, StudyPath, number_or_file
from wakeplan.site.farm import MAX_TURBINES, Farm, grid_farm
from wakeplan.site.floris_files import floris_layout
from wakeplan.site.layout_table import LayoutSettings, read_layout_table
from wakeplan.site.positions import Positions, in_studys_crs, placed_farm
from wakeplan.site.projection import checked_crs
from wakeplan.site.turbine import Turbine, checked
from wakeplan.site.turbine_files import YAML_ENDINGS, TurbineChoice, load_turbine
from wakeplan.site.weather.settings import Position
from wakeplan.site.windio import windio_layout
from wakeplan.site.yaml_file import read_yaml

#: The shares by which the rotor diameter and the rated power in a layout file may differ from those
#: of the study's turbine without a warning. Published sizes vary this much.
SIZE_TOLERANCE = (0.03, 0.07)
MAX_TEAMS_PER_TURBINE, MAX_PLACES = 7, 200
NO_LAYOUT_KEYS = LayoutSettings()


class GridLayout(Settings):
    rows: Annotated[int, Field(ge=1)] = 5
    columns: Annotated[int, Field(ge=1)] = 5
    spacing_diameters: Annotated[float, Field(gt=1, le=100)] = 8

    @model_validator(mode="after")
    def _within_limit(self) -> "GridLayout":
        if self.rows * self.columns > MAX_TURBINES:
            raise ValueError(
                f"{self.rows * self.columns:,} turbines is past the limit of {MAX_TURBINES:,}. "
                "Give fewer rows or columns"
            )
        return self


def _grid_or_file(given: Any) -> str:
    return "<file>" if isinstance(given, str | Path) else "<grid>"


class FarmSettings(Settings):
    layout: Annotated[
        Annotated[GridLayout, Tag("<grid>")] | Annotated[StudyPath, Tag("<file>")],
        Discriminator(_grid_or_file),
    ] = GridLayout()
    #: The projection of the layout's x and y.
    crs: Annotated[str, AfterValidator(checked_crs)] | None = None
    turbine: TurbineChoice = "iea_15MW"
    #: The turbine that each name in a layout's turbine_type column stands for. Names from the
    #: FLORIS library need no entry.
    turbine_types: dict[str, TurbineChoice] = Field(default={})
    #: How many different jobs may go on side by side on one turbine.
    teams_per_turbine: Annotated[int, Field(ge=1, le=MAX_TEAMS_PER_TURBINE)] = 1
    #: Places of work that are not turbines, such as a substation.
    places: Annotated[dict[str, Position], Field(max_length=MAX_PLACES)] = Field(default={})
    #: The most that the farm may deliver: one number, or a file of `time,max_mw`.
    export_limit_mw: (
        Annotated[
            Annotated[Positive, Tag("<number>")] | Annotated[StudyPath, Tag("<file>")],
            Discriminator(number_or_file),
        ]
        | None
    ) = None


def load_farm(settings: FarmSettings, table_keys: LayoutSettings = NO_LAYOUT_KEYS) -> Farm:
    """Build the farm from the study's `farm` section.

    `table_keys` is the study's `tables.layout`, which says how to read a layout file.
    """
    layout = settings.layout
    is_yaml = isinstance(layout, Path) and layout.suffix.lower() in YAML_ENDINGS
    if table_keys.model_dump(exclude_defaults=True) and (is_yaml or isinstance(layout, GridLayout)):
        warn("tables.layout is for a layout that is a table or a map, and is not used")
    if isinstance(layout, GridLayout):
        if settings.crs:
            warn("farm.crs is for a layout file, and is not used with a grid")
        return grid_farm(
            layout.rows, layout.columns, layout.spacing_diameters, load_turbine(settings.turbine)
        )
    positions, own = (
        _yaml_layout(layout) if is_yaml else _table_layout(layout, settings, table_keys)
    )
    if own and is_yaml and "turbine" in settings.model_fields_set:
        warn(
            f"{layout} names its own turbines, but farm.turbine replaces them. Remove "
            "farm.turbine to use the file's turbines"
        )
        own = None
    if settings.crs:
        positions = in_studys_crs(positions, settings.crs)
    return placed_farm(
        positions, tuple(own or [load_turbine(settings.turbine)] * len(positions.names))
    )


def is_floris_file(layout: GridLayout | Path) -> bool:
    if isinstance(layout, GridLayout) or layout.suffix.lower() not in YAML_ENDINGS:
        return False
    return "farm" in read_yaml(layout)


def _yaml_layout(path: Path) -> tuple[Positions, list[Turbine] | None]:
    return floris_layout(path) if is_floris_file(path) else windio_layout(read_yaml(path), path)


def _table_layout(
    path: Path, settings: FarmSettings, table_keys: LayoutSettings
) -> tuple[Positions, list[Turbine]]:
    rows = read_layout_table(path, table_keys, settings.crs)
    if rows.is_wombat and "turbine" not in settings.model_fields_set:
        warn(
            f"{path}: WOMBAT's turbine files have no rotor or thrust, so iea_15MW stands in. Set "
            "farm.turbine"
        )
    choices = {"": settings.turbine} | settings.turbine_types
    types = {
        name: load_turbine(choices.get(name, name), f"{path}, turbine_type")
        for name in set(rows.type_names)
    }
    studied = [types[name] for name in rows.type_names]
    _warn_of_other_turbines(path, rows.rotor_diameters_m, rows.rated_powers_kw, studied)
    turbines = [
        types[name]
        if np.isnan(hub_m)
        else checked(replace(types[name], hub_height_m=hub_m), f"{path} with farm.turbine")
        for name, hub_m in zip(rows.type_names, rows.hub_heights_m.tolist(), strict=True)
    ]
    return rows.positions, turbines


def _warn_of_other_turbines(
    path: Path, rotors_m: Floats, ratings_kw: Floats, turbines: list[Turbine]
) -> None:
    """Warn if the rotor diameters or rated powers in a layout differ from the study's turbines.

    The layout's sizes serve only as a check, since it has no curves to go with them.
    """
    for rotor_m, rated_kw, turbine in zip(rotors_m, ratings_kw, turbines, strict=True):
        ratios = np.array([rotor_m / turbine.rotor_diameter_m, rated_kw / turbine.rated_power_kw])
        if (np.abs(ratios - 1) > SIZE_TOLERANCE).any():
            stated = [f"{rated_kw / 1000:g} MW"] * bool(rated_kw > 0) + [
                f"a {rotor_m:g} m rotor"
            ] * bool(rotor_m > 0)
            warn(
                f"{path} gives {' and '.join(stated)}, but {turbine.name} is run, with "
                f"{turbine.rated_power_kw / 1000:.3g} MW and {turbine.rotor_diameter_m:g} m. Set "
                "farm.turbine to the farm's own turbine type"
            )
            return
