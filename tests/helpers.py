"""Small farms, made-up weather and a way to run the command."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
import yaml
from typer.testing import CliRunner

from wakeplan.cli import app
from wakeplan.site.farm import Farm
from wakeplan.site.turbine_files import load_turbine
from wakeplan.study.examples import examples_folder
from wakeplan.wakes.choice import choose_engine
from wakeplan.wakes.model import WakeSettings, wake_model

SMALL_FARM = {"layout": {"rows": 2, "columns": 3, "spacing_diameters": 6}}


def long_but_for(cases, quick):
    """The cases of a test: the `quick` ones for every run, and the rest marked as long."""
    return [pytest.param(each, marks=[pytest.mark.long] * (each not in quick)) for each in cases]


def scattered(count, seed, side=25, least=2.0):
    """Positions in diameters."""
    random, places = np.random.default_rng(seed), []
    while len(places) < count:
        place = random.uniform(0, side, 2)
        if all(np.hypot(*(place - other)) > least for other in places):
            places.append(place)
    return np.array(places).T


def farm_at(x, y, turbines=("iea_15MW",)):
    types = {name: load_turbine(name) for name in set(turbines)}
    chosen = tuple(types[turbines[index % len(turbines)]] for index in range(len(x)))
    return Farm(tuple(map(str, range(len(x)))), np.array(x, float), np.array(y, float), chosen)


def engine_for(farm, cores=1, **wakes):
    settings = WakeSettings(**wakes)
    return choose_engine(wake_model(farm, settings), settings.engine, cores)


def made_weather(start="2001-01-01", end="2001-12-31 23:00", seed=0, waves=1.1):
    """Spells of wind and waves a few days long, to three decimals."""
    time = pd.date_range(start, end, freq="h")
    random = np.random.default_rng(seed)

    def spells():
        knots = np.arange(0, len(time) + 40, 40)
        return np.interp(np.arange(len(time)), knots, random.normal(size=len(knots)))

    columns = {
        "wind_speed": 6 * np.exp(0.5 * spells()),
        "wind_direction": (240 + 100 * spells()).round(3) % 360,
        "wave_height": waves * np.exp(0.5 * spells()),
    }
    return pd.DataFrame(
        {"time": time} | {name: values.round(3) for name, values in columns.items()}
    )


def steady_weather(start="2001-01-01", end="2001-12-31 23:00", **values):
    columns = {"wind_speed": 5.0, "wind_direction": 270.0, "wave_height": 1.0} | values
    return pd.DataFrame({"time": pd.date_range(start, end, freq="h")} | columns)


def example_weather(name="new-york-bight"):
    with xr.open_dataset(examples_folder() / name / "weather.nc") as dataset:
        return dataset.to_dataframe()


def write_study(folder, **keys):
    path = folder / "study.yaml"
    path.write_text(yaml.safe_dump(keys, sort_keys=False))
    return path


def run(*arguments):
    return CliRunner().invoke(app, [str(each) for each in arguments], catch_exceptions=False)
