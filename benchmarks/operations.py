"""The `operations` example as a whole process: its time and memory, and how they grow with years.

The peer is FLORIS, which would need one case for each hour in which the same turbines are stopped.
Memory is that of the command and its workers together, so it needs Linux.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
import xarray as xr
import yaml
from timing import NEW_YORK, floris_rate, write_study

from wakeplan.study.examples import example_file


def family_mb(pid):
    try:
        children = (
            task.read_text().split() for task in Path(f"/proc/{pid}/task").glob("*/children")
        )
        own = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * 4096 / 1e6
        return own + sum(family_mb(child) for each in children for child in each)
    except OSError:  # it has just ended
        return 0


def run(folder, years):
    with xr.open_dataset(NEW_YORK) as weather:
        weather.sel(time=slice(None, str(1989 + years))).to_netcdf(folder / "weather.nc")
    keys = yaml.safe_load(example_file("operations").read_text()) | {
        "weather": {"file": "weather.nc"}
    }
    study = write_study(folder, "study.yaml", **keys)
    command = [sys.executable, "-m", "wakeplan", "hindcast", study, "--out", "out"]
    start, peak_mb = time.perf_counter(), 0
    with subprocess.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        while process.poll() is None:
            peak_mb = max(peak_mb, family_mb(process.pid))
            time.sleep(0.2)
    assert not process.returncode
    return time.perf_counter() - start, peak_mb


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(folder, 4)  # compiles
        for years in (10, 20, 31):
            seconds, peak_mb = run(folder, years)
            print(
                f"{years} years: {seconds:.0f} s, {seconds / years:.2f} s a year, {peak_mb:,.0f} MB"
            )
        spans = pd.read_csv(folder / "out/schedule.csv")
        start, end = (
            pd.to_timedelta(spans[edge] + ":00") / pd.Timedelta("1h") for edge in ("start", "end")
        )
        cases = (-(-end // 1) - start // 1).sum() + 31 * 8766
        floris = cases / floris_rate(80)
        print(
            f"FLORIS, for the {cases:,.0f} cases of the losses alone: "
            f"{floris / seconds:,.0f} times as long"
        )
        columns = [
            "strategy",
            "lost_routine_mwh",
            "lost_fault_mwh",
            "years_incomplete",
            "total_cost",
        ]
        print(pd.read_csv(folder / "out/summary.csv")[columns].round().to_string(index=False))
