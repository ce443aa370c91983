"""A file is read back right, or a message names the mark that was not understood."""

import os
import random

import numpy as np
import pandas as pd
import pytest

import wakeplan
from tests.helpers import SMALL_FARM
from tests.site import written
from wakeplan.api.inputs import Inputs
from wakeplan.notes import taking_notes

SEEDS = range(int(os.environ.get("WAKEPLAN_SEEDS", 120)))


def weather_is_right(path, truth):
    study = {"farm": SMALL_FARM, "site": {"timezone": "UTC"}, "weather": {"file": path}}
    weather = Inputs(wakeplan.load_study(study)).weather
    names = ("wind_speed_10m", "wind_direction_deg", "wave_height_m", "peak_period_s")
    read = pd.DataFrame({name: getattr(weather, name) for name in names}, weather.times).dropna()
    return read.index.tolist() == truth.index.tolist() and np.allclose(read, truth, atol=1e-3)


def prices_are_right(path, truth):
    study = {"farm": SMALL_FARM, "site": {"timezone": "UTC"}, "price": path, "currency": "EUR"}
    prices = Inputs(wakeplan.load_study(study)).prices
    hours = truth.index.to_numpy("datetime64[h]").astype(int)
    return np.array_equal(prices.hours, hours) and np.allclose(prices.per_mwh, truth)


def layout_is_right(path, truth):
    farm = Inputs(wakeplan.load_study({"farm": {"layout": path}})).farm
    east, north = farm.x_m[1:] - farm.x_m[0], farm.y_m[1:] - farm.y_m[0]
    metres, bearings = truth
    return (
        farm.names == ("A", "B", "C", "D")
        and np.allclose(np.hypot(east, north), metres, atol=0.1)
        and np.allclose(np.degrees(np.arctan2(east, north)) % 360, bearings, atol=0.03)
    )


@pytest.mark.long
@pytest.mark.parametrize(
    ("write", "is_right"),
    [
        (written.weather_file, weather_is_right),
        (written.price_file, prices_are_right),
        (written.layout_file, layout_is_right),
    ],
)
def test_no_file_is_silently_wrong_and_what_is_known_is_used(write, is_right, tmp_path):
    wrong = []
    for seed in SEEDS:
        text, marks, truth = write(random.Random(seed))
        (path := tmp_path / f"{seed}.csv").write_text(text, encoding="utf-8")
        with taking_notes() as notes:
            try:
                was_right, said = is_right(path, truth), notes.warnings
            except wakeplan.InputError as refusal:
                was_right, said = False, [*notes.warnings, str(refusal)]
        is_excused = any(mark in each for mark in marks for each in said)
        if not is_excused and (said or not was_right):
            wrong.append(f"seed {seed}: {said}\n{text[:330]}")
    assert not wrong, f"{len(wrong)} files\n" + "\n\n".join(wrong[:8])
