"""What the benchmarks share: whole-process timings, and FLORIS as the peer."""

import os
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from pathlib import Path

import joblib
import numpy as np
import pandas as pd
import psutil
import xarray as xr
import yaml

from wakeplan.study.examples import examples_folder

ROOT = Path(__file__).parents[1]
CORES = joblib.cpu_count()
MEMORY_SAMPLE_S = 0.2
NEW_YORK = str(examples_folder() / "new-york-bight" / "weather.nc")


def measure(folder, *arguments, **environment):
    """The seconds that `wakeplan ARGUMENTS` takes, and the peak MB of all its processes together.

    A copy of wakeplan in `folder` is the one that runs, since the working folder is first on
    Python's path.
    """
    command = [sys.executable, "-m", "wakeplan", *map(str, arguments)]
    start, peak_mb = time.perf_counter(), 0
    with (Path(folder) / "log").open("w") as log:
        process = subprocess.Popen(
            command, cwd=folder, env=os.environ | environment, stdout=log, stderr=log
        )
        with ThreadPoolExecutor(1) as pool:
            ended = pool.submit(lambda: (process.wait(), time.perf_counter()))
            while not wait([ended], MEMORY_SAMPLE_S).done:
                peak_mb = max(peak_mb, _megabytes(process.pid))
    status, end = ended.result()
    if status:
        sys.exit((Path(folder) / "log").read_text())
    return end - start, peak_mb


def _megabytes(pid):
    """The memory of a process and its workers. On Linux, pages that they share count once."""
    try:
        process = psutil.Process(pid)
        family = (process, *process.children(recursive=True))
        sizes = [each.memory_full_info() for each in family]
    except psutil.Error:  # one of them has just ended
        return 0
    return sum(getattr(each, "pss", each.rss) for each in sizes) / 1e6


def timed(folder, *arguments, runs=3, **environment):
    """The median seconds and the peak MB of `wakeplan ARGUMENTS` over several runs."""
    seconds, peaks_mb = zip(
        *(measure(folder, *arguments, **environment) for _ in range(runs)), strict=True
    )
    return statistics.median(seconds), max(peaks_mb)


def install(source, folder):
    """Install the wakeplan whose source is there into `folder`, without its dependencies."""
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--target", folder, source]
    subprocess.run(pip, check=True)


def unpack_release(commit, folder):
    """Put the source of that commit in a new folder. It needs git and the project's history."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True, check=True)
    folder.mkdir()
    subprocess.run(["tar", "x"], cwd=folder, input=archive.stdout, check=True)


def write_study(folder, name, /, **keys):
    (Path(folder) / name).write_text(yaml.safe_dump(keys))
    return name


def repeated_record(folder, years):
    """Write a weather file of so many years, with the New York record over and over."""
    with xr.open_dataset(NEW_YORK) as source:
        time = pd.date_range("1870-01-01", f"{1869 + years}-12-31 23:00", freq="h")
        columns = {name: ("time", np.resize(source[name], len(time))) for name in source.data_vars}
    path = Path(folder) / f"{years}.nc"
    xr.Dataset(columns, {"time": ("time", time, {"timezone": "local"})}).to_netcdf(path)
    return str(path)


def irregular_layout(count, seed=0):
    """As dense as a grid 8 diameters apart, and no two turbines closer than 4."""
    random, places = np.random.default_rng(seed), []
    while len(places) < count:
        place = random.uniform(0, 1920 * (count**0.5 - 1), 2).round(1)
        if all(np.hypot(*(place - other)) > 960 for other in places):
            places.append(place)
    return np.array(places).T


def write_layout(folder, count):
    rows = [f"T{index},{x},{y}" for index, (x, y) in enumerate(irregular_layout(count).T)]
    (Path(folder) / f"layout-{count}.csv").write_text("\n".join(["name,x,y", *rows]))
    return {"layout": f"layout-{count}.csv"}


def random_cases(turbines, count, set_size=6):
    """A direction and a set to stop for each case."""
    random = np.random.default_rng(1)
    stopped = random.random((count, turbines)).argsort(axis=1) < set_size
    return 5.0 * random.integers(72, size=count), stopped


def best_rate(solve, turbines, batches):
    """Cases a second on one core, at the best of these batch sizes. `solve` is warmed first."""
    rates = []
    solve(*random_cases(turbines, batches[0]))
    for count in batches:
        cases = random_cases(turbines, count)
        start = time.perf_counter()
        solve(*cases)
        rates.append(count / (time.perf_counter() - start))
    return max(rates)


def floris_solver(x, y, gch=False):
    import numexpr
    from floris import FlorisModel

    numexpr.set_num_threads(1)
    configuration = FlorisModel.get_defaults()
    for term in ("secondary_steering", "yaw_added_recovery", "transverse_velocities"):
        configuration["wake"][f"enable_{term}"] = gch
    configuration["farm"].update(layout_x=list(x), layout_y=list(y), turbine_type=["iea_15MW"])
    model = FlorisModel(configuration)
    model.set_operation_model("mixed")

    def solve(direction, stopped):
        model.reset_operation()
        each = np.ones(len(direction))
        model.set(
            wind_directions=direction,
            wind_speeds=10.59 * each,
            turbulence_intensities=0.06 * each,
            disable_turbines=stopped,
        )
        model.run()
        return model.get_farm_power() / 1e6

    return solve


@cache
def floris_rate(turbines=25, gch=False):
    """FLORIS's best batched rate on one core, times the cores."""
    batches = [25 * size // turbines for size in (100, 300, 1000, 3000)]
    return CORES * best_rate(floris_solver(*irregular_layout(turbines), gch), turbines, batches)
