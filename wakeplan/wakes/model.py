"""Which wake model to run, as a FLORIS configuration."""

import math
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, field_validator

from wakeplan.arrays import Floats
from wakeplan.errors import InputError, nearest_hint
from wakeplan.notes import assume, warn
from wakeplan.settings import NameOrFile, Settings
from wakeplan.site.farm import Farm
from wakeplan.site.floris_files import is_version_3, version_3_remedy
from wakeplan.site.floris_library import floris_folder
from wakeplan.site.turbine import Turbine
from wakeplan.site.yaml_file import expecting, read_with_includes
from wakeplan.wakes import inflow

YAW_TERMS = (
    "enable_secondary_steering",
    "enable_yaw_added_recovery",
    "enable_transverse_velocities",
)
#: Whether each built-in model has the yaw terms on.
BUILT_IN_MODELS = {"gauss": False, "gch": True}
GAUSS_SUBMODELS = {
    "velocity_model": "gauss",
    "deflection_model": "gauss",
    "turbulence_model": "crespo_hernandez",
    "combination_model": "sosfs",
}
#: How far downwind, and how far to either side, a wake adds turbulence, in rotor diameters.
TURBULENCE_REACH = 15.0
TURBULENCE_SPREAD = 2.0
#: The keys of a FLORIS file that describe the wind. The study's weather replaces them.
WIND_KEYS = {"wind_speeds", "wind_directions", "turbulence_intensities", "reference_wind_height"}


class WakeSettings(Settings):
    #: The wake model: gauss, gch, or the path of a FLORIS v4 input file.
    model: NameOrFile = "gauss"
    #: What computes the wakes. auto takes the compiled engine if it covers the model, or else
    #: FLORIS.
    engine: Literal["auto", "floris"] = "auto"
    #: The ambient turbulence intensity, as 0.06 for 6%. If left out, a FLORIS file's own applies.
    turbulence_intensity: Annotated[float, Field(gt=0, lt=1)] = 0.06
    #: The wind speed at the hub, in m/s, at which sets of turbines to stop are ranked. If left out,
    #: it is the knee of the power curve.
    ranking_wind_speed: Annotated[float, Field(gt=0, le=50)] | None = None

    #: The standard deviation of the wind direction, in degrees. Above 0, farm power is averaged
    #: over the uncertain direction.
    direction_std_deg: Annotated[float, Field(ge=0, le=45)] = 0
    #: The step, in degrees, between the wind directions for which sets are ranked.
    direction_step_deg: Annotated[float, Field(ge=0.5, le=90)] = 5

    @property
    def sets_turbulence(self) -> bool:
        """Whether the study gives a turbulence intensity, which then replaces a FLORIS file's."""
        return "turbulence_intensity" in self.model_fields_set

    @property
    def directions_deg(self) -> Floats:
        """The wind directions for which sets are ranked, in degrees."""
        return np.arange(round(360 / self.direction_step_deg)) * float(self.direction_step_deg)

    @field_validator("direction_step_deg")
    @classmethod
    def _divides_the_compass(cls, step: float) -> float:
        if not math.isclose(360 / step, round(360 / step)):
            raise ValueError(f"{step:g} does not divide 360. Give a step such as 1, 2.5 or 5")
        return step

    @field_validator("model")
    @classmethod
    def _built_in_or_file(cls, model: Path | str) -> Path | str:
        if isinstance(model, str) and model not in BUILT_IN_MODELS:
            hint = nearest_hint(model, [*BUILT_IN_MODELS, "a FLORIS input file"])
            raise ValueError(f'no model is called "{model}". {hint}')
        return model


@dataclass(frozen=True, eq=False)
class WakeModel:
    """A farm and the sections of a FLORIS configuration: all that farm power depends on."""

    farm: Farm
    turbulence_intensity: float
    direction_std_deg: float
    solver: dict[str, Any]
    flow_field: dict[str, Any]
    wake: dict[str, Any]
    source: str

    @property
    def is_plain_gauss(self) -> bool:
        """Whether wakes are Gaussian and blow straight downwind, in a uniform wind."""
        return self._is_gaussian_with(set())

    @property
    def is_plain_gch(self) -> bool:
        steering = _all_numbers(self.parameters("deflection"), "alpha", "beta", "ka", "kb", "dm")
        return self._is_gaussian_with(set(YAW_TERMS)) and steering

    def _is_gaussian_with(self, terms: set[str]) -> bool:
        deflection, deficit, turbulence = map(
            self.parameters, ("deflection", "velocity", "turbulence")
        )
        return (
            self.wake["model_strings"] == GAUSS_SUBMODELS
            and {key for key, value in self.wake.items() if key.startswith("enable_") and value}
            == terms
            and not (deflection.get("ad") or deflection.get("bd"))
            and self.solver == {"type": "turbine_grid", "turbine_grid_points": 3}
            and not self.flow_field.get("wind_veer")
            and not self.flow_field.get(inflow.KEY)
            and _all_numbers(self.flow_field, "wind_shear", "air_density")
            and _all_numbers(deficit, "alpha", "beta", "ka", "kb")
            and _all_numbers(turbulence, "initial", "constant", "ai", "downstream")
            # The kernels bound a wake's reach on the usual signs.
            and min(
                deficit["alpha"],
                deficit["ka"],
                deficit["kb"],
                turbulence["ai"],
                -turbulence["downstream"],
            )
            > 0
        )

    @property
    def facts(self) -> dict[str, Any]:
        """Every input that farm power depends on, as plain data."""
        return {
            "x_m": self.farm.x_m.tolist(),
            "y_m": self.farm.y_m.tolist(),
            "turbine_types": [asdict(turbine) for turbine in self.farm.types],
            "type_index": self.farm.type_index.tolist(),
            "solver": self.solver,
            "flow_field": self.flow_field,
            "wake": self.wake,
            "turbulence_intensity": self.turbulence_intensity,
            "direction_std_deg": self.direction_std_deg,
        }

    def parameters(self, submodel: str) -> dict[str, Any]:
        """The parameters of the chosen velocity, deflection or turbulence model."""
        chosen = self.wake["model_strings"].get(f"{submodel}_model")
        return (self.wake.get(f"wake_{submodel}_parameters") or {}).get(chosen) or {}

    def power_without_wakes_mw(self, speed: Floats) -> Floats:
        """Farm power in MW at each hub wind speed (m/s), if no turbine stood in a wake.

        The wind is averaged over each rotor's heights as on FLORIS's grid.
        """
        points = self.solver.get("turbine_grid_points", 3)
        offsets = np.linspace(-0.25, 0.25, points) if points > 1 else np.zeros(1)
        power_kw = np.zeros(len(speed))
        for turbine, count in zip(self.farm.types, np.bincount(self.farm.type_index), strict=True):
            heights = (
                turbine.hub_height_m + offsets * turbine.rotor_diameter_m
            ) / self.farm.hub_height_m
            cubes = np.mean(heights ** (3 * self.flow_field["wind_shear"]))
            on_rotor = speed * np.cbrt(cubes * self.flow_field["air_density"] / turbine.air_density)
            power_kw += count * np.interp(
                on_rotor, turbine.wind_speed, turbine.power_kw, left=0, right=0
            )
        return power_kw / 1000

    def floris_configuration(self, direction_deg: Floats, speed: Floats) -> dict[str, Any]:
        """The input of a `FlorisModel` for these wind directions and hub wind speeds (m/s)."""
        types = [_floris_turbine(each, index) for index, each in enumerate(self.farm.types)]
        wind: dict[str, Any] = {
            "wind_directions": direction_deg,
            "wind_speeds": speed,
            "turbulence_intensities": np.full(len(speed), self.turbulence_intensity),
            "reference_wind_height": self.farm.hub_height_m,
        }
        if self.flow_field.get(inflow.KEY):
            wind[inflow.KEY] = inflow.in_winds(self.flow_field[inflow.KEY], direction_deg, speed)
        return {
            "name": "wakeplan",
            "description": "",
            "floris_version": "v4",
            "logging": {
                "console": {"enable": False, "level": "ERROR"},
                "file": {"enable": False, "level": "ERROR"},
            },
            "solver": self.solver,
            "wake": self.wake,
            "flow_field": self.flow_field | wind,
            "farm": {
                "layout_x": self.farm.x_m.tolist(),
                "layout_y": self.farm.y_m.tolist(),
                "turbine_type": [types[index] for index in self.farm.type_index],
            },
        }


def wake_model(farm: Farm, settings: WakeSettings) -> WakeModel:
    chosen = settings.model
    path = chosen if isinstance(chosen, Path) else floris_folder() / "default_inputs.yaml"
    sections = read_with_includes(path)
    if is_version_3(sections):
        raise InputError(f"{path}: this is a FLORIS v3 file. {version_3_remedy(path)}")
    for key in ("solver", "flow_field", "wake"):
        if not isinstance(sections.get(key), dict):
            raise InputError(f'{path}: no "{key}" section. Give a FLORIS v4 input file')
    wake = sections["wake"]
    if not isinstance(wake.get("model_strings"), dict):
        raise InputError(f'{path}: no "wake.model_strings". Give a FLORIS v4 input file')
    if isinstance(chosen, str):
        wake |= dict.fromkeys(YAW_TERMS, BUILT_IN_MODELS[chosen])
    flow = {key: value for key, value in sections["flow_field"].items() if key not in WIND_KEYS}
    turbulence = settings.turbulence_intensity
    if isinstance(chosen, Path):
        with expecting(path, "a FLORIS v4 input file"):
            turbulence = _turbulence(sections["flow_field"], settings, path)
            if flow.get(inflow.KEY):
                flow[inflow.KEY] = inflow.checked(sections["flow_field"], farm, path)
    return WakeModel(
        farm,
        turbulence,
        float(settings.direction_std_deg),
        sections["solver"],
        flow,
        wake,
        str(chosen),
    )


def _turbulence(flow: dict[str, Any], settings: WakeSettings, path: Path) -> float:
    own = np.ravel(flow.get("turbulence_intensities") or []).astype(float)
    given = settings.turbulence_intensity
    if settings.sets_turbulence or not len(own):
        if (own != given).any():
            assume(f"wakes.turbulence_intensity, {given:g}, replaces the value in {path}.")
        return given
    if not ((own > 0) & (own < 1)).all():
        raise InputError(f"{path}: a turbulence intensity is not between 0 and 1. Give 0.06 for 6%")
    if np.ptp(own):
        warn(
            f"{path} has turbulence intensities from {own.min():g} to {own.max():g}; their mean, "
            f"{own.mean():.3g}, is used in every wind. Set wakes.turbulence_intensity to use "
            "another value"
        )
    return float(own.mean() if np.ptp(own) else own[0])


def _all_numbers(section: dict[str, Any], *keys: str) -> bool:
    return all(isinstance(section.get(key), int | float) for key in keys)


def _floris_turbine(turbine: Turbine, index: int) -> dict[str, Any]:
    return {
        "turbine_type": f"type{index}",
        "hub_height": turbine.hub_height_m,
        "rotor_diameter": turbine.rotor_diameter_m,
        "TSR": turbine.tip_speed_ratio,
        # Under its default operation model FLORIS ignores `disable_turbines` without a word.
        "operation_model": "mixed",
        "power_thrust_table": {
            "wind_speed": list(turbine.wind_speed),
            "power": list(turbine.power_kw),
            "thrust_coefficient": list(turbine.thrust_coefficient),
            "ref_air_density": turbine.air_density,
            "ref_tilt": turbine.tilt_deg,
            # Required, but without effect on a turbine that faces the wind.
            "cosine_loss_exponent_yaw": 1.88,
            "cosine_loss_exponent_tilt": 1.88,
        },
    }
