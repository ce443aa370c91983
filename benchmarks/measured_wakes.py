"""wakeplan's wakes beside the power that was measured at Lillgrund and Horns Rev 1.

pip install py_wake; python benchmarks/measured_wakes.py FOLDER

FOLDER has DTU's measurements, the files *_WFdata_*.dat of py_wake/validation/data in PyWake's
repository (MIT). The layouts and the turbines' curves come from the installed package. Each
measurement is a mean over a bin of wind direction and speed, so the model's figure is too.
The direction's uncertainty that `init` writes is chosen on Horns Rev, and checked on Lillgrund.
"""

import itertools
import logging
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from py_wake.examples.data import hornsrev1, lillgrund

import wakeplan
from wakeplan.api.inputs import Inputs

#: Evenly over a measurement's bin: offsets from its middle, in degrees and in m/s.
BIN_DEG, BIN_MS = np.linspace(-2.25, 2.25, 10), np.array([-1, 0, 1]) / 3
#: Lillgrund's rows from upwind, as indices of PyWake's layout. None is a place with no turbine.
LILLGRUND_ROWS = {
    "RowB": [14, 13, 12, 11, 10, 9, 8, 7],
    "RowD": [29, 28, 27, None, 26, 25, 24, 23],
    "Row6": [2, 9, 17, 25, 32, 37, 42, 46],
    "Row4": [4, 11, 19, None, None, 39, 44],
}
#: By the wind's direction: the row with a gap, a full row, and the place just behind the gap.
GAPS = {222: ("RowD", "RowB", 4), 120: ("Row4", "Row6", 5)}
#: In place of a study's `wakes` section: asks for the measured figures.
MEASURED = object()
HORNS_REV_ERROR = "Horns Rev: error along the rows"


@dataclass(frozen=True)
class MeasuredFarm:
    """A farm as a study's `farm` section, and its measurements, at one wind speed in m/s."""

    keys: dict
    wind_speed: float
    measurements: Path

    def measured_row(self, name):
        """The measured power along a row, as a share of its first turbine's."""
        power = np.loadtxt(self.measurements / f"{name}.dat")[:, 1]
        return power / power[0]

    def turbine_power_mw(self, wakes, direction_deg):
        """Each turbine's mean power over the bin around that direction, under those settings."""
        engine = Inputs(wakeplan.load_study({"farm": self.keys, "wakes": wakes}), jobs=1).engine
        turbines = len(engine.model.farm)
        cases = itertools.product(
            direction_deg + BIN_DEG, self.wind_speed + BIN_MS, range(turbines)
        )
        directions, speeds, counted = np.array(list(cases)).T
        # All cast their wakes, and the power of one alone is counted.
        power_mw = engine.power_mw(directions, speeds, None, np.eye(turbines)[counted.astype(int)])
        return power_mw.reshape(-1, turbines).mean(axis=0)

    def efficiency(self, wakes, directions_deg):
        """By direction, the farm's power over that of as many turbines in the free wind."""
        study = wakeplan.load_study({"farm": self.keys, "wakes": wakes})
        speeds = self.wind_speed + BIN_MS
        directions = directions_deg[:, None, None] + BIN_DEG[:, None] * 3 / 5  # bins of 3 degrees
        power_mw = wakeplan.farm_power(study, directions, speeds, jobs=1).to_numpy()
        free_mw = Inputs(study).wake_model.power_without_wakes_mw(speeds)
        return power_mw.mean(axis=(1, 2)) / free_mw.mean()


def farm_keys(folder, example, turbine):
    """Write one of PyWake's example farms as the files that a study names."""
    layout, curves = (folder / f"{turbine.name()}-{each}.csv" for each in ("layout", "curves"))
    pd.DataFrame({"x": example.wt_x, "y": example.wt_y}).to_csv(layout, index=False)
    speeds = example.power_curve[:, 0]
    columns = {"power_kw": turbine.power(speeds) / 1000, "thrust_coefficient": turbine.ct(speeds)}
    pd.DataFrame({"wind_speed": speeds} | columns).to_csv(curves, index=False)
    sizes = {"rotor_diameter_m": turbine.diameter(), "hub_height_m": turbine.hub_height()}
    sizes = {key: float(value) for key, value in sizes.items()}
    return {"layout": layout, "turbine": {"curves": curves} | sizes}


def measured_farms(measurements, scratch):
    """Horns Rev 1 and Lillgrund. Their layouts and curves are written in the folder `scratch`."""
    return (
        MeasuredFarm(farm_keys(scratch, hornsrev1, hornsrev1.V80()), 8, measurements),
        MeasuredFarm(farm_keys(scratch, lillgrund, lillgrund.SWT23()), 9, measurements),
    )


def root_mean_square(errors):
    return np.sqrt(np.nanmean(np.square(errors)))


def at_horns_rev(farm, wakes):
    """The figures of the six inner rows in a west wind. `wakes` may be MEASURED."""
    along = measured = farm.measured_row("Hornsrev1_WFdata_wd270_InnerRowMean")
    if wakes is not MEASURED:
        along = farm.turbine_power_mw(wakes, 270).reshape(10, 8)[:, 1:7].mean(axis=1)
        along /= along[0]
    return {
        "Horns Rev: the second row's power": along[1],
        HORNS_REV_ERROR: root_mean_square((along - measured)[1:]),
    }


def at_lillgrund(farm, wakes):
    """The gains behind the gaps, and the errors. `wakes` may be MEASURED."""
    figures, errors = {}, []
    for direction, (with_gap, full, place) in GAPS.items():
        rows = measured = {
            row: farm.measured_row(f"Lillgrund_WFdata_wd{direction}_{row}")
            for row in (with_gap, full)
        }
        if wakes is not MEASURED:
            power_mw = farm.turbine_power_mw(wakes, direction)
            rows = {row: along_row(power_mw, LILLGRUND_ROWS[row]) for row in measured}
        gain = rows[with_gap][place] - rows[full][place]
        figures[f"Lillgrund, {direction} degrees: gain behind the gap"] = gain
        errors += [(rows[row] - measured[row])[1:] for row in measured]
    directions, measured, _ = np.loadtxt(farm.measurements / "Lillgrund_WFdata_WFeff.dat").T
    efficiency = measured if wakes is MEASURED else farm.efficiency(wakes, directions)
    return figures | {
        "Lillgrund: error along those four rows": root_mean_square(np.concatenate(errors)),
        "Lillgrund: efficiency, mean of all directions": efficiency.mean(),
        "Lillgrund: error of the efficiency by direction": root_mean_square(efficiency - measured),
    }


def along_row(power_mw, row):
    return np.array([np.nan if at is None else power_mw[at] for at in row]) / power_mw[row[0]]


def best_direction_std_deg(horns_rev, **wakes):
    """The whole degrees of uncertainty that give the least error along the rows, and that error."""
    errors = {
        degrees: at_horns_rev(horns_rev, wakes | {"direction_std_deg": degrees})[HORNS_REV_ERROR]
        for degrees in range(13)
    }
    return min(errors.items(), key=lambda each: each[1])


def comparison(horns_rev_farm, lillgrund_farm, settings):
    """A row for each figure, and a column for the measurements and for each of the `settings`."""
    columns = {"measured": MEASURED} | settings
    return pd.DataFrame(
        {
            name: at_horns_rev(horns_rev_farm, wakes) | at_lillgrund(lillgrund_farm, wakes)
            for name, wakes in columns.items()
        }
    )


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as scratch:
        farms = measured_farms(Path(sys.argv[1]), Path(scratch))
        for turbulence in (0.04, 0.06, 0.08, 0.10):
            degrees, error = best_direction_std_deg(farms[0], turbulence_intensity=turbulence)
            print(f"Horns Rev at turbulence {turbulence}: {degrees} degrees, error {error:.3f}")
        # Turbulence is a site's own, and these data hardly tell it from the direction's spread.
        chosen = {"direction_std_deg": best_direction_std_deg(farms[0])[0]}
        settings = {"default": {}, "5 degrees": {"direction_std_deg": 5}, "chosen": chosen}
        print(comparison(*farms, settings).round(3).to_string())
