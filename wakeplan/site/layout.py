"""The `farm` section of a study, and the farm that it describes."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import Discriminator, Field, Tag, model_validator

from wakeplan.settings import NameOrFile, Settings, StudyPath
from wakeplan.site.farm import MAX_TURBINES, Farm, grid_farm
from wakeplan.site.turbine_files import load_turbine


class Grid(Settings):
    rows: Annotated[int, Field(ge=1)] = 5
    columns: Annotated[int, Field(ge=1)] = 5
    spacing_diameters: Annotated[float, Field(gt=1, le=100)] = 8

    @model_validator(mode="after")
    def _within_limit(self) -> "Grid":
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
        Annotated[Grid, Tag("<grid>")] | Annotated[StudyPath, Tag("<file>")],
        Discriminator(_grid_or_file),
    ] = Grid()
    turbine: NameOrFile = "iea_15MW"


def load_farm(settings: FarmSettings) -> Farm:
    turbine = load_turbine(settings.turbine)
    layout = settings.layout
    if isinstance(layout, Grid):
        return grid_farm(layout.rows, layout.columns, layout.spacing_diameters, turbine)
    from wakeplan.site.layout_table import read_layout_table
    from wakeplan.site.positions import placed_farm

    positions = read_layout_table(layout)
    return placed_farm(positions, (turbine,) * len(positions.names))
