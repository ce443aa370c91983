"""Reading an hourly CSV into the weather record, beside pandas reading it with known types."""

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

from wakeplan.site.weather.load import merged, read_sources
from wakeplan.site.weather.settings import SiteSettings, WeatherSettings

with tempfile.TemporaryDirectory() as folder:
    path = Path(folder) / "weather.csv"
    for years in (40, 320):
        times = pd.date_range("1860-01-01", periods=years * 8766, freq="h")
        values = np.random.default_rng(0).random((len(times), 3)) * [15, 360, 3]
        table = pd.DataFrame(
            values.round(3), times.rename("time"), ["wind_speed", "wind_direction", "wave_height"]
        )
        table.to_csv(path)
        start = time.perf_counter()
        merged(read_sources(WeatherSettings(file=path), SiteSettings(), 150))
        middle = time.perf_counter()
        pd.read_csv(path, parse_dates=["time"])
        ours, peer = middle - start, time.perf_counter() - middle
        print(
            f"{years} years: {ours:.2f} s, {ours / peer:.1f} times pandas.read_csv's {peer:.2f} s"
        )
